"""What the workflow adds to the work itself, as ratios within one run."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.critical_path import timed
from rolltail import bundled
from rolltail.methods.episodes.screening import find_events
from rolltail.methods.episodes.voyages import guessed_screen
from rolltail.store.campaign import load
from rolltail.store.ensembles import ensemble_of, wave_files
from rolltail.store.samples import RESULT, Result
from rolltail.store.study import study_of
from rolltail.system.forking import usable_cores
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.files import read_records

SAMPLES = 300
SMALL = {"waves": {"realizations": 16, "wavelengths": 32, "order": 3, "periods": 20}}
SNAKEMAKE = [sys.executable, "-m", "snakemake"]
MAKE_RUN = [*SNAKEMAKE, "--snakefile", str(bundled.ROOT / "Snakefile")]
NO_MPI = {"MPI4PY_LIBMPI": "/nowhere/libmpi.so"}
# The bare work is timed on every so many of the fields.
EVERY = 4


def seconds(folder: Path, command: list[str], variables: dict | None = None) -> float:
    folder.mkdir(exist_ok=True)
    started, environment = time.perf_counter(), os.environ | (variables or {})
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    return time.perf_counter() - started


def rolltail(folder: Path, config: dict, name: str, *options: str) -> tuple[Path, list[str]]:
    folder.mkdir(exist_ok=True)
    (folder / "config.yaml").write_text(json.dumps(config))
    return folder, [sys.executable, "-m", "rolltail", name, "config.yaml", *options]


def multiply_samples(samples: Path) -> None:
    """Planning reads only the records, so shifted copies of a real sample will do."""
    for number in range(3, SAMPLES + 1):
        folder = shutil.copytree(samples / "1", samples / str(number))
        result = Result.read(folder / RESULT)
        shift = {"length": result.length + number, "round": (number, number)}
        result.model_copy(update=shift).write(folder / RESULT)


def planning(base: Path) -> None:
    (base / "empty.smk").touch()
    begun, long = (
        SMALL | {"sampling": {"unit": "group", "initial": 2, "budget": budget}}
        for budget in (2, SAMPLES + 10)
    )
    seconds(*rolltail(base / "long", begun, "run"))
    multiply_samples(base / "long" / "results" / "paper-roll" / "samples")
    wide = {"waves": {"realizations": 10**5}}
    commands = {
        "snakemake -n, empty Snakefile": (base, [*SNAKEMAKE, "-n", "--snakefile", "empty.smk"]),
        "snakemake -n (target 1.5)": (base, [*MAKE_RUN, "-n"]),
        "rolltail run -n": rolltail(base / "plain", {"seed": 0}, "run", "-n"),
        "  with 100,000 realizations": rolltail(base / "wide", wide, "run", "-n"),
        f"  with {SAMPLES} samples": rolltail(base / "long", long, "run", "-n"),
        f"rolltail status, {SAMPLES} samples": rolltail(base / "long", long, "status"),
    }
    # They take turns, so that they meet the same load.
    rounds = [[seconds(*command) for command in commands.values()] for _ in range(3)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    for what, taken in zip(commands, best, strict=True):
        print(f"{what:<32}{taken:6.2f} s{taken / best[0]:6.2f} x")


def bare_work(results: Path) -> float:
    """The CPU seconds of a campaign's waves and screening, with nothing to start or to load."""
    campaign = load(results)
    study, stored = study_of(campaign, wave_files(campaign)), ensemble_of(campaign)
    ensemble, screen = Ensemble(study.sea, study.waves, study.sampling.seed), guessed_screen(study)
    batches = [batch for file in study.wave_files for batch in read_records(file)]
    ensemble.realize(0, [0], 1)
    find_events(screen, batches[0])
    started = time.process_time()
    for index in range(0, study.waves.realizations, EVERY):
        ensemble.realize(index, stored.times, stored.recorded)
    waves, started = EVERY * (time.process_time() - started), time.process_time()
    for batch in batches:
        find_events(screen, batch)
    return waves + time.process_time() - started


def whole_run(folder: Path) -> None:
    """Of the section that `rolltail init` writes. A busy machine gives the same ratios."""
    command, cores = [sys.executable, "-m", "rolltail"], usable_cores()
    seconds(folder, [*command, "init"])
    command += ["run", "config.yaml"]
    tiny = "campaign=compiling", "waves={realizations: 2}", "sampling={initial: 2, budget: 2}"
    seconds(folder, [*command, "--config", *tiny], NO_MPI)
    timing = timed(command, cores, cwd=folder)
    bare = bare_work(folder / "results" / "my-ship")
    shared, taken = bare / cores, timing.on_idle_cores
    print(f"{'waves and screening, CPU':<32}{bare:6.2f} s")
    print(f"{'rolltail run, CPU':<32}{timing.total:6.2f} s{timing.total / bare:6.2f} x")
    print(f"{f'  on {cores} idle cores':<32}{taken:6.2f} s{taken / shared:6.2f} x (target 1.3)")


def one_job_without_mpi(base: Path) -> None:
    config, cores = {"waves": {"realizations": 200, "chunk_size": 200}}, usable_cores()
    one, every = (
        seconds(*rolltail(base / name, config, "run", "--until", "waves", "--cores", name), NO_MPI)
        for name in ("1", "all")
    )
    print(f"one wave job without MPI, start-up included: {cores} cores are {one / every:.2f} x one")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        planning(Path(name))
        whole_run(Path(name) / "whole")
        one_job_without_mpi(Path(name))


if __name__ == "__main__":
    main()
