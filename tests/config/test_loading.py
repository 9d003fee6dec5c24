"""Configs that are right, however they are written."""

import json
import subprocess
import sys

import pytest
from snakemake.cli import parse_config

from rolltail.config.checks import sea_warnings
from rolltail.config.loading import load_config
from rolltail.config.root import Config
from rolltail.config.sea import build_sea
from scripts import generate_config_docs
from tests.config.files import STARTER, load, write
from tests.sea.samples import DENSITY, HS, ndbc

CLEAN = "title: Tromsø\nsea:\n  spectrum: jonswap\n  hs: 7.5\nwaves:\n  realizations: 2000\n"


def test_the_starter_and_an_empty_file_are_the_defaults(tmp_path):
    assert load(tmp_path, STARTER) == load(tmp_path, "# nothing\n") == Config()
    assert sea_warnings(Config(), build_sea(Config().sea)) == []


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
        CLEAN.replace("\n", "\r\n\r\n"),
        CLEAN.replace("  ", "\t").replace("hs: ", "hs:\t"),
        CLEAN.replace(" ", "\N{NO-BREAK SPACE}"),
        CLEAN.replace("hs", "Hs").replace("sea", "SEA").replace("jonswap", "JONSWAP"),
        CLEAN.replace("7.5", "7,5").replace("2000", "2e3"),
        CLEAN.replace("7.5", "75e-1").replace("2000", "'2000'"),
        CLEAN.replace("  hs: 7.5", "  <<: {hs: 7.5, spectrum: gaussian}"),
        CLEAN.replace("hs: 7.5", "hs: 7.5\n  depth: .inf\n  tp:"),
        f"---\n{CLEAN}hull:\n  # beam: 30\n---\n",
        '{"title": "Tromsø", "sea": {"spectrum": "jonswap", "hs": 7.5},\n'
        '"waves": {"realizations": 2000}}',
    ],
)
def test_a_config_as_people_save_it_equals_the_clean_one(tmp_path, content):
    clean = {"sea": {"spectrum": "jonswap", "hs": 7.5}, "waves": {"realizations": 2000}}
    assert load(tmp_path, content) == Config.model_validate({"title": "Tromsø", **clean})


@pytest.mark.parametrize("text", ["no", "007", "1.10", "2018-01-18", "1e3"])
def test_names_that_yaml_would_convert_stay_text(tmp_path, text):
    config = load(tmp_path, f"campaign: {text}\ntitle: {text}")
    assert (config.campaign, config.title) == (text, text)


def test_a_config_written_as_json_keeps_its_title(tmp_path):
    assert load(tmp_path, json.dumps({"title": "Storm 🌊"})).title == "Storm 🌊"


def test_snakemakes_overrides_mean_what_was_typed(tmp_path):
    typed = ["campaign=2024", "seed=3", "sea={hs: 9, depth: null}", "waves={tolerance: 1e-3}"]
    typed += ["risk={angles: [5, 7.5]}", "response={openfoam: {keep_fields: true}}"]
    config = load_config([write(tmp_path, "sea: {depth: 300, tp: 14}")], parse_config(typed))
    assert (config.campaign, config.seed, config.waves.tolerance) == ("2024", 3, 0.001)
    assert (config.sea.hs, config.sea.tp, config.sea.depth) == (9, 14, None)
    assert config.risk.angles == [5, 7.5]
    assert config.response.openfoam.keep_fields is True


def test_a_later_period_replaces_an_earlier_wavenumber(tmp_path):
    config = load_config(
        [write(tmp_path, "sea: {k0: 0.018}")], {"sea": {"tp": "12", "depth": "50"}}
    )
    assert build_sea(config.sea).tp == pytest.approx(12)


def test_the_papers_rounded_period_agrees_with_its_wavenumber(tmp_path):
    assert build_sea(load(tmp_path, "sea: {tp: 15, k0: 0.018}").sea).k0 == 0.018


def test_paths_start_at_the_file_that_holds_them(tmp_path):
    buoy = write(tmp_path / "a" / "data", ndbc({"2018 01 18 12 40": DENSITY}), "buoy.txt")
    ship = write(tmp_path / "b", "", "ship.py")
    first = write(tmp_path / "a", "sea:\n  file: data\\buoy.txt\n  time: 2018-01-18 12:40:00")
    command = "[python, ship.py, --hull=ship.py, {amplitude}, 1e-3]"
    second = write(tmp_path / "b", f"import_samples: ../old\nresponse:\n  command: {command}")
    config = load_config([first, second])
    assert (config.sea.file, config.import_samples) == (buoy, [tmp_path / "old"])
    assert config.response.command == ["python", str(ship), f"--hull={ship}", "{amplitude}", "1e-3"]
    assert build_sea(config.sea).hs == pytest.approx(HS)

    stored = json.dumps(config.model_dump(mode="json"), allow_nan=False)
    buoy.write_text(ndbc({"2018 01 18 12 40": DENSITY * 4}))
    assert build_sea(config.sea).hs == pytest.approx(2 * HS)
    buoy.unlink()
    assert Config.model_validate(json.loads(stored)) == config


def test_switching_the_spectrum_trips_over_no_default(tmp_path):
    buoy = write(tmp_path, ndbc({"2018 01 18 12 40": DENSITY}), "buoy.txt")
    config = load_config([write(tmp_path, STARTER)], {"sea": {"file": str(buoy)}})
    assert build_sea(config.sea).hs == pytest.approx(HS)
    assert sea_warnings(config, build_sea(config.sea)) == []


def test_a_spectrum_on_few_modes_is_warned_of(tmp_path):
    # A bell of standard deviation s modes amounts to 2 sqrt(pi) s of them: 2.8, and binning adds.
    config = load(tmp_path, "waves: {wavelengths: 16}")
    (warning,) = sea_warnings(config, build_sea(config.sea))
    assert "only 3.0 modes" in warning


def test_loading_imports_nothing_heavier_than_numpy():
    code = "import sys, rolltail.config.loading as m; m.load_config([]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"scipy", "xarray", "pandas", "numba", "sklearn", "matplotlib"} & set(modules)


@pytest.mark.parametrize(
    ("name", "generate"),
    [
        ("config/schema.json", generate_config_docs.schema),
        ("docs/reference/config.md", generate_config_docs.reference),
    ],
)
def test_the_generated_files_are_in_step_with_the_models(name, generate):
    stored = (generate_config_docs.ROOT / name).read_text(encoding="utf-8")
    assert stored == generate(), "run scripts/generate_config_docs.py"
