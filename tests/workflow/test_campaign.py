"""A whole campaign on this machine, through `snakemake`."""

import json
import math
import os
import re
import shutil
import subprocess

import numpy as np
import pytest
import xarray as xr

from benchmarks.public_data import data_file
from tests.workflow.project import BIN, ROOT

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("config", "expected"),
    [([], "18 simulations"), (["--configfile", "config/paper-cfd.yaml"], "GM 6.67 m")],
)
def test_dry_run_prints_the_plan_and_needs_no_tools(project, config, expected):
    for program in ("bash", "which"):  # Snakemake's own needs
        (project.folder / program).symlink_to(shutil.which(program))
    project.environment["PATH"] = str(project.folder)
    command = [BIN / "snakemake", "-n", "--directory", project.folder, *config]
    output = project.finish(project.start(command=command))
    assert "400 realizations in 4 jobs" in output
    assert "core hours" in output
    assert expected in output
    assert not (project.folder / "results").exists()


def test_bad_config_gets_one_message_before_any_job(project):
    project.configure(waves={"realisations": 3})
    assert "realizations" in project.run(succeeds=False)
    assert not (project.folder / "results").exists()


def test_samples_hold_the_simulators_responses(reference):
    rows = reference.rows()
    assert [row["status"] for row in rows] == ["completed"] * 4
    for row in rows:
        amplitude, length = float(row["amplitude"]), float(row["length"])
        assert float(row["response"]) == 1.5 * amplitude * (1 + 0.1 * math.log(length / 700))
    assert reference.calls("start") == [1, 2, 3, 4]


def test_exceedance_is_that_of_the_simulator_on_the_groups_themselves(reference):
    groups = xr.load_dataset(reference.results / "groups.nc")
    answer = xr.load_dataset(reference.results / "response_pdf.nc")
    rolls = 1.5 * groups["amplitude"] * (1 + 0.1 * np.log(groups["length"] / 700))
    for share in (0.5, 0.25):
        passed = answer["exceedance"].interp(response=float(rolls.quantile(1 - share)))
        assert passed == pytest.approx(share, abs=0.07)


def test_stored_arrays_have_units_and_names(reference):
    for path in reference.results.rglob("*.nc"):
        for name, variable in xr.load_dataset(path).variables.items():
            assert {"units", "long_name"} <= variable.attrs.keys(), (path.name, name)


def test_summary_says_that_the_budget_ran_out(reference):
    summary = reference.summary()
    assert summary["format_version"] == 1
    assert summary["sea"]["hs"] == pytest.approx(12)
    assert summary["samples"]["completed"] == 4
    assert (summary["state"], summary["converged"]) == ("budget_spent", False)
    assert any("Not converged" in warning for warning in summary["warnings"])
    assert [(each["count"], each["q"] >= 0) for each in summary["rounds"]] == [(3, True), (4, True)]
    assert summary["answer"] in (reference.folder / "driver-0.log").read_text()


@pytest.mark.needs("mpi")
def test_wave_jobs_run_on_two_ranks(reference):
    receipts = [json.loads(p.read_text()) for p in reference.results.glob("waves/*/[0-9]*.json")]
    assert [receipt["ranks"] for receipt in receipts] == [min(2, os.cpu_count())] * 2


def test_without_mpi_a_wave_job_uses_all_its_cores_and_its_waves_are_the_same(project, reference):
    project.without_mpi().configure(waves={"chunk_size": 16})
    project.run("--cores", "2", "--until", "groups")
    (receipt,) = project.results.glob("waves/*/[0-9]*.json")
    assert json.loads(receipt.read_text())["ranks"] == min(2, os.cpu_count())
    xr.testing.assert_identical(
        *(xr.load_dataset(each.results / "groups.nc") for each in (project, reference))
    )


def test_a_copy_with_shuffled_times_has_nothing_to_do(finished):
    rng = np.random.default_rng(0)
    for path in finished.results.rglob("*"):
        os.utime(path, (0, 1e9 + 1e6 * rng.random()))
    before = finished.written("**/*.nc")
    output = finished.run()
    assert "Nothing to be done" in output
    assert finished.summary()["answer"] in output
    assert finished.written("**/*.nc") == before
    assert finished.calls("start") == []
    status = finished.status()
    assert (status["stage"], status["config_changed"]) == ("done", False)


def test_snakemakes_own_report_holds_ours(finished):
    finished.run("--report", finished.folder / "snakemake.html")
    assert "exceedance.png" in (finished.folder / "snakemake.html").read_text()


def test_snakemake_lint_has_only_the_explained_exceptions(tmp_path):
    """docs/reference/architecture.md gives the reasons."""
    command = [BIN / "snakemake", "--directory", tmp_path, "--lint"]
    lints = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stderr
    titles = set(re.findall(r"^    \* (.*):$", lints, re.MULTILINE))
    assert titles == {
        "Specify a conda environment or container for each rule.",
        "No log directive defined",
    }


def test_ndbc_storm_completes_warns_of_its_breadth_and_validates(project):
    project.without_mpi().configure(
        sea={"file": str(data_file("ndbc_2018_swden.txt")), "time": "2018-01-18 12:40"},
        waves={"realizations": 8, "periods": 10},
        response={"model": "roll_equation", "command": []},
        sampling={"unit": "group", "initial": 3, "budget": 3},
    )
    project.run("validate")
    summary = project.summary()
    assert summary["sea"]["hs"] == pytest.approx(10.44, abs=0.01)
    assert any("broader" in warning for warning in summary["warnings"])
    assert json.loads((project.results / "validation.json").read_text())["continuous"] > 0
    assert (project.results / "samples" / "1" / "history.nc").exists()
