"""Campaigns of episodes, through `snakemake`."""

import os
import shutil
import signal
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from tests.workflow.project import Project, wait_for

pytestmark = pytest.mark.slow

SEA = {"spectrum": "jonswap", "hs": 6, "tp": 13}
EPISODES = {
    "sea": SEA,
    "waves": {"realizations": 24, "wavelengths": 16, "chunk_size": 24},
    "response": {
        "command": [sys.executable, "episode_ship.py", "{waves}"],
        "screening": {"roll_period": 13},
    },
    "sampling": {"initial": 3, "budget": 5, "batch": 2},
}


def with_episodes(project, **changes):
    shutil.copy(Path(__file__).with_name("episode_ship.py"), project.folder)
    project.configure(**EPISODES | changes)
    return project


def test_a_commands_campaign_is_right_survives_a_kill_and_knows_its_sea(project, tmp_path):
    unbroken = with_episodes(Project(tmp_path / "unbroken"))
    unbroken.run()
    summary, page = unbroken.summary(), (unbroken.results / "report.html").read_text()
    assert f"Hs {summary['episodes']['hs_met']:.2f} m" in page
    assert 13 * np.exp(summary["episodes"]["screen"]["log_period"]) == pytest.approx(14.5, rel=0.02)
    assert summary["risk"]["angles"][0]["per_group"] is summary["risk"]["tail_level"] is None
    for path in unbroken.results.rglob("*.nc"):
        for name, variable in xr.load_dataset(path).variables.items():
            assert {"units", "long_name"} <= variable.attrs.keys(), (path.name, name)
    waves = xr.load_dataset(unbroken.results / "samples/1/waves.nc")
    assert waves["elevation"][0] == 0
    assert waves["surface"].sel(x=0).to_numpy() == pytest.approx(waves["elevation"], abs=1e-5)
    assert (unbroken.results / "groups.nc").exists()

    # Killed in the second round, and resumed on one rank without the waves or their screening.
    with_episodes(project.without_mpi())
    shutil.copytree(unbroken.results / "waves", project.results / "waves")
    (hold := project.folder / "hold-5").touch()
    driver = project.start()
    wait_for(
        lambda: 5 in project.calls("start") and (project.results / "samples/4/result.json").exists()
    )
    os.killpg(driver.pid, signal.SIGKILL)
    driver.wait()
    hold.unlink()
    shutil.rmtree(project.results / "waves")
    project.run("--cores", "1")
    assert project.calls("start") == [1, 2, 3, 4, 5, 5]
    assert project.rows() == unbroken.rows()
    assert project.summary()["risk"] == summary["risk"]

    paid = project.written("samples/*/*")
    with_episodes(
        project, sea=SEA | {"hs": 4, "tp": 12}, sampling={"initial": 2, "budget": 2}
    ).run()
    assert project.written("samples/*/*").items() >= paid.items()
    calmer, rows = project.summary(), project.rows()
    assert [row["sea"] == rows[0]["sea"] for row in rows] == [True] * 5 + [False] * 2
    assert any("another sea" in warning for warning in calmer["warnings"])
    assert calmer["risk"]["largest_observed"] < float(rows[1]["response"])


def test_the_roll_equation_answers_by_brute_force_and_samples_its_worst_episodes(project):
    project.without_mpi().configure(
        waves={"chunk_size": 16, "periods": 30},
        response={"model": "roll_equation", "command": []},
        sampling={"initial": 2, "budget": 2},
    )
    assert "brute force" in project.run("validate")
    summary = project.summary()
    assert summary["converged"]
    assert summary["with_model_error"] is None
    assert "leave out the error of the roll equation" in summary["answer"]
    assert not list(project.results.glob("logs/simulate-*")), "a sample took a job of its own"
    assert float(project.rows()[0]["response"]) == pytest.approx(
        summary["risk"]["largest_observed"], rel=0.005
    )
    assert summary["risk"]["most_probable_extreme"]["share"]["ensemble"] > 0.99
    assert (project.results / "validation.json").exists()
    design = summary["risk"]["angles"][0]["design_episode"]
    replay = project.rolltail(
        "simulate",
        "config.yaml",
        "--waves",
        project.results / design["file"],
        "--out",
        "motion.csv",
    )
    roll = np.loadtxt(project.folder / "motion.csv", delimiter=",", skiprows=1)[:, 1]
    assert np.abs(roll).max() == pytest.approx(design["roll"], rel=0.01), replay
    assert 9.8 < design["roll"] < 10.6
    assert "Gaussian groups would put" in (project.results / "report.html").read_text()
    assert project.status()["stage"] == "done"
