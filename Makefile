PYTHON ?= python3
CONFIG ?= config/polar.yaml
BIN := .venv/bin
ENVIRONMENT := .venv/installed
DEV_ENVIRONMENT := .venv/installed-dev
PIP := $(BIN)/pip install --quiet --no-compile
# pip would use one core, and compile the libraries' own tests too.
COMPILE := -$(BIN)/python -m compileall -qq -j 0 -x /tests/ src .venv/lib

.PHONY: run env test suite quick lint tools bench bench-sampling bench-groups validate-cfd docs lock
.PHONY: bench-capytaine bench-climate bench-polar validate-ship paper-equation paper-nonlinearity

run: $(ENVIRONMENT)  ## the README's polar; or CONFIG=my.yaml
	$(BIN)/snakemake --configfile "$(CONFIG)"

env: $(ENVIRONMENT)

test: lint suite  ## everything, with real MPI, SLURM and OpenFOAM

# Three workers for two cores, since the tests of SLURM spend much of their time waiting.
suite: tools $(DEV_ENVIRONMENT)
	$(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder --durations 40

quick: lint  ## for daily work
	$(BIN)/pytest --numprocesses 2 -m "not slow"

lint: $(DEV_ENVIRONMENT)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow

tools:
	scripts/install-tools

bench: $(DEV_ENVIRONMENT)  ## HOS_OCEAN=path adds the comparison with that binary
	$(BIN)/python -m benchmarks.waves $(HOS_OCEAN)
	$(BIN)/python -m benchmarks.waves_directional cost
	$(BIN)/python -m benchmarks.section
	$(BIN)/python -m benchmarks.ship
	$(BIN)/python -m benchmarks.workflow
	$(BIN)/python -m benchmarks.spectra
	$(BIN)/python -m benchmarks.hull_files

bench-capytaine:  ## in an environment of its own, since capytaine needs an older pandas
	$(PYTHON) -m venv build/bench
	build/bench/bin/pip install --quiet --editable '.[bench]'
	build/bench/bin/python -m benchmarks.section_capytaine
	build/bench/bin/python -m benchmarks.ship_capytaine
	build/bench/bin/python -m benchmarks.waterline_capytaine

bench-sampling: $(DEV_ENVIRONMENT)
	$(BIN)/python -m benchmarks.episodes
	$(BIN)/python -m benchmarks.episode_cost
	$(BIN)/python -m benchmarks.ship_voyages
	$(BIN)/python -m benchmarks.short_crested_voyages

bench-polar: $(DEV_ENVIRONMENT)
	$(BIN)/python -m benchmarks.polar_linear
	$(BIN)/python -m benchmarks.polar_scatter
	$(BIN)/python -m benchmarks.polar
	$(BIN)/python -m benchmarks.polar_cost

bench-climate: $(DEV_ENVIRONMENT)
	$(BIN)/python -m benchmarks.climate
	$(BIN)/python -m benchmarks.climate_cost section
	$(BIN)/python -m benchmarks.climate_cost ship
	$(BIN)/python -m benchmarks.climate_headings

bench-groups: $(DEV_ENVIRONMENT)
	$(BIN)/python -m benchmarks.sampling

validate-ship: $(DEV_ENVIRONMENT)
	$(BIN)/python -m benchmarks.ship_validation

validate-cfd: $(DEV_ENVIRONMENT)
	$(BIN)/pytest benchmarks/validate_cfd_bounds.py
	$(BIN)/python -m benchmarks.validate_cfd

paper-equation: $(ENVIRONMENT)
	$(BIN)/snakemake validate --configfile config/paper-equation.yaml
	$(BIN)/python -m studies.equation

paper-nonlinearity: $(ENVIRONMENT)
	$(BIN)/snakemake --configfile config/paper-nonlinearity.yaml
	$(BIN)/python -m studies.nonlinearity

docs: $(DEV_ENVIRONMENT)  ## the config reference and schema, then build/docs/index.html
	$(BIN)/python scripts/generate_config_docs.py
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs build/docs

lock:  ## pin today's versions
	rm -rf build/lock && $(PYTHON) -m venv build/lock
	build/lock/bin/pip install --quiet '.[dev]'
	build/lock/bin/pip list --format freeze --exclude rolltail --exclude pip --exclude setuptools \
		> envs/requirements.txt

$(ENVIRONMENT): pyproject.toml envs/requirements.txt
	$(PYTHON) -m venv .venv
	$(PIP) --constraint envs/requirements.txt --editable .
	$(COMPILE)
	touch $@

$(DEV_ENVIRONMENT): $(ENVIRONMENT)
	$(PIP) --constraint envs/requirements.txt --editable '.[dev]'
	$(COMPILE)
	touch $@
