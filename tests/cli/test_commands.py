import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from rolltail import __version__, bundled
from rolltail.cli import machine_checks, main
from rolltail.cli.locating import results_home
from rolltail.config.hull_account import hull_warnings
from rolltail.config.loading import load_config, understand
from rolltail.config.root import Config
from rolltail.store.campaign import resolve
from rolltail.system import mpi
from tests.workflow.whole_ship import HULL


@pytest.fixture
def rolltail(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, arguments)


def test_help_and_version_import_nothing_heavy(rolltail):
    assert __version__ in rolltail("--version").output
    code = "import sys, rolltail.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "click" in loaded.split()
    assert not {"numpy", "snakemake", "pydantic", "matplotlib"} & set(loaded.split())


def test_init_offers_a_ship_of_which_nothing_is_amiss(rolltail, tmp_path):
    rolltail("init")
    config, remarks = understand([tmp_path / "config.yaml"])
    ship = resolve(config, tmp_path)
    assert (config.response.model, remarks.warnings) == ("section", [])
    assert list(hull_warnings(config, ship.hull, ship.sea)) == []


def test_init_offers_a_whole_ship_that_is_marked_as_a_stand_in(rolltail, tmp_path):
    rolltail("init", "--whole")
    config, remarks = understand([tmp_path / "config.yaml"])
    assert (config.response.model, remarks.warnings) == ("ship", [])
    assert "The hull is a stand-in container ship" in " ".join(resolve(config, tmp_path).warnings)


def test_init_offers_the_readmes_polar(rolltail, tmp_path):
    rolltail("init", "--polar")
    config, remarks = understand([tmp_path / "config.yaml"])
    assert (config.response.model, remarks.warnings) == ("ship", [])
    assert resolve(config, tmp_path).is_polar


def test_init_writes_the_defaults_and_overwrites_nothing(rolltail, tmp_path):
    rolltail("init", "new", "--paper")
    assert load_config([tmp_path / "new" / "config.yaml"]) == Config()
    assert "executor: slurm" in (tmp_path / "new" / "slurm" / "config.yaml").read_text()
    (tmp_path / "new" / "config.yaml").write_text("seed: 3")
    assert "Kept" in rolltail("init", "new").output
    assert (tmp_path / "new" / "config.yaml").read_text() == "seed: 3"


@pytest.mark.parametrize(
    "path", sorted((bundled.ROOT / "config").glob("*.yaml")), ids=lambda p: p.name
)
def test_every_example_config_loads(path):
    config = load_config([path])
    # A whole ship is counted in every field, so its samples are only the episodes that are shown.
    assert config.sampling.budget >= {"polar": 2, "whole-ship": 3}.get(path.stem, 18)


def test_status_needs_only_the_campaigns_name(rolltail, tmp_path):
    (tmp_path / "c.yaml").write_text("campaign: storm\nsea: {file: gone.txt}")
    assert json.loads(rolltail("status", "c.yaml", "--json").output)["stage"] == "not_started"
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize("command", ["run", "status", "report"])
def test_a_missing_config_gets_one_line(rolltail, command):
    result = rolltail(command, "none.yaml")
    assert result.exit_code == 1
    assert result.output == "Error: none.yaml does not exist. Check the path.\n"


def test_a_campaign_begun_beside_its_config_is_found_from_elsewhere(tmp_path):
    (tmp_path / "results" / "begun").mkdir(parents=True)
    for name in "begun", "new":
        (tmp_path / "c.yaml").write_text(f"campaign: {name}\n")
        assert (results_home(tmp_path / "c.yaml", None) == tmp_path) == (name == "begun")
        assert results_home(tmp_path / "c.yaml", None, ["--config", "campaign=begun"]) == tmp_path


@pytest.mark.slow
@pytest.mark.needs("mpi", "openfoam")
def test_doctor_passes_this_machine_and_catches_copies_of_rank_zero(
    rolltail, tmp_path, monkeypatch
):
    (tmp_path / "c.yaml").write_text("response: {model: openfoam}")
    healthy = rolltail("doctor", "c.yaml")
    assert healthy.exit_code == 0, healthy.output
    assert "joined 2 ranks" in healthy.output
    assert "with OpenFOAM v" in healthy.output

    # Another MPI's launcher starts processes that do not know of each other.
    foreign = ["sh", "-c", 'shift; "$@"; "$@"']
    monkeypatch.setattr(mpi, "find_launcher", lambda: foreign)
    faulty = rolltail("doctor")
    assert faulty.exit_code == 1
    assert "2 copies of rank 0" in faulty.output


def test_doctor_loads_openfoam_as_a_whole_ships_config_says(tmp_path):
    config = tmp_path / "c.yaml"
    setup = "response: {openfoam: {setup: echo no such module; false}}"
    config.write_text(f"hull: {HULL}\ncourse: {{heading: 150}}\n{setup}")
    with pytest.raises(machine_checks.Absent, match="no such module"):
        machine_checks.check_openfoam(config, tmp_path)


def test_a_second_config_is_refused(rolltail):
    result = rolltail("run", "a.yaml", "b.yaml")
    assert result.exit_code == 2
    assert "To lay b.yaml over a.yaml, put --configfile before it" in result.output


def test_an_error_cannot_steer_the_terminal(rolltail):
    assert rolltail("status", "a\x07.yaml").output.startswith("Error: a?.yaml does not exist")


def test_a_commands_measure_is_not_called_idle_where_the_screen_follows_it(tmp_path):
    (tmp_path / "c.yaml").write_text("response: {command: [a, '{waves}'], measure: max}")
    assert understand([tmp_path / "c.yaml"])[1].warnings == []


def test_doctor_takes_a_folder_that_is_yet_to_be_made(rolltail, tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(machine_checks, "check_mpi", lambda: "fine")
    monkeypatch.setattr(machine_checks, "check_openfoam", refuse)
    monkeypatch.setattr(machine_checks, "check_slurm", lambda *_: "fine")
    lines = rolltail("doctor", "-d", "new/deeper").output.splitlines()
    assert [line.split()[0] for line in lines] == ["ok", "ok", "FAULT", "ok", "ok"]
    assert list(tmp_path.iterdir()) == []


def test_doctor_reads_a_profile_that_lists_its_resources(tmp_path):
    profile = tmp_path / "config.yaml"
    profile.write_text(
        "default-resources: [mem_mb=10, slurm_partition=short]\n"
        "set-resources: ['simulate:slurm_partition=long']"
    )
    assert machine_checks._partitions_in(profile) == {"short", "long"}
