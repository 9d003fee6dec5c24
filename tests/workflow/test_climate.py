"""Campaigns over a wave climate, through `snakemake`."""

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

TABLE = "Hs (m) / Tp (s),10,14.1\n2,70,25\n4,3,{}\n8,0.01,0.49\n"
CLIMATE = {
    "sea": {"climate": "table.csv"},
    "waves": {"realizations": 18, "wavelengths": 16, "chunk_size": None},
    "response": {
        "command": [sys.executable, "episode_ship.py", "{waves}"],
        "screening": {"roll_period": 13},
    },
    "sampling": {"initial": 3, "budget": 5, "batch": 2},
}


def with_climate(project, **changes):
    shutil.copy(Path(__file__).with_name("episode_ship.py"), project.folder)
    (project.folder / "table.csv").write_text(TABLE.format(1.5))
    project.configure(**CLIMATE | changes)
    return project


def test_a_climate_is_planned_resumed_and_extended_with_nothing_redone(project, tmp_path):
    unbroken = with_climate(Project(tmp_path / "unbroken").without_mpi())
    assert "6 sea states of table.csv" in unbroken.run("--dry-run")
    assert not unbroken.results.exists()
    assert "no wind and no avoiding of storms" in unbroken.run()
    summary = unbroken.summary()
    climate, seas = summary["climate"], summary["climate"]["seas"]
    assert climate["fields"] == 18
    assert (climate["worst_sea"]["hs"], climate["worst_sea"]["period"]) == (8, 14.1)
    assert sum(sea["share_of_risk"]["one_year"] for sea in seas) == pytest.approx(1)
    assert sum(sea["runs"] for sea in seas) == 5
    assert climate["one_year"] == summary["risk"]["most_probable_extreme"]
    assert climate["one_year"]["value"] < climate["twenty_five_year"]["value"]
    per_hour = summary["risk"]["angles"][0]["per_hour"]["value"]
    assert climate["angles"][0]["times"]["value"] == pytest.approx(8766 * per_hour)
    assert "Hs 8 m, Tp 14.1 s" in (unbroken.results / "report.html").read_text()
    waves = xr.load_dataset(unbroken.results / "samples/1/waves.nc")
    assert np.diff(waves["time"]) == pytest.approx(float(unbroken.rows()[0]["tp"]) / 16)

    # Killed between two passes, and again in a round of samples.
    with_climate(project.without_mpi())
    (hold := project.folder / "hold-5").touch()
    for reached in (
        (project.results / "allotment.json").exists,
        lambda: 5 in project.calls("start"),
    ):
        driver = project.start()
        wait_for(reached)
        os.killpg(driver.pid, signal.SIGKILL)
        driver.wait()
        assert project.status()["stage"] in ("waves", "sampling")
    hold.unlink()
    project.run()
    assert project.rows() == unbroken.rows()
    assert project.summary()["climate"] == climate

    paid = project.written("samples/*/*") | project.written("waves/*/[0-9]*")
    with_climate(project, waves=CLIMATE["waves"] | {"realizations": 30}, risk={"angles": [5]})
    (project.folder / "table.csv").write_text(TABLE.format(1.5) + "9,0,0.001\n")
    project.run()
    assert project.written("**/*").items() >= paid.items()
    assert project.status()["waves"] == {"finished": 30, "wanted": 30}
    assert project.rows() == unbroken.rows()


@pytest.mark.needs("slurm", "mpi")
def test_a_new_driver_waits_for_the_wave_jobs_that_a_killed_one_left(project, cluster):
    with_climate(
        project,
        waves={"realizations": 8, "wavelengths": 16},
        hull={"beam": 32, "depth": 19, "bilge_radius": 3, "draft": 11, "gm": 2.5, "damping": 0.05},
        response={"model": "section", "command": []},
        sampling={"initial": 2, "budget": 2},
        risk={"acceleration": {"height": 30, "levels": [2]}},
    )
    (project.folder / "table.csv").write_text("Hs (m) / Tp (s),12\n2,99\n6,1\n")
    cluster.ask("scontrol", "update", "PartitionName=rehearsal", "State=DOWN")
    first = project.start("--profile", "slurm")
    wait_for(lambda: len(cluster.jobs("waves")) == 2)
    os.killpg(first.pid, signal.SIGKILL)
    first.wait()
    second = project.start("--profile", "slurm")
    wait_for(lambda: "Waiting for SLURM jobs" in second.log.read_text())
    cluster.ask("scontrol", "update", "PartitionName=rehearsal", "State=UP")
    project.finish(second)
    chunks = list(project.results.glob("waves/*/[0-9]*.nc"))
    assert [row[1] for row in cluster.jobs("waves")] == ["COMPLETED"] * len(chunks)
    summary = project.summary()
    assert summary["climate"]["fields"] == 8
    # Heel alone makes g sin(roll) of it. The swing 19 m above G adds to that, and so does sway.
    roll, frequency = np.radians(summary["climate"]["one_year"]["value"]), 2 * np.pi / 12
    of_heel, of_swing, of_sway = 9.81 * np.sin(roll), 19 * frequency**2 * roll, 6 * frequency**2
    felt = summary["risk"]["acceleration"]["most_probable_extreme"]["value"]
    assert of_heel < felt < 1.5 * (of_heel + of_swing + of_sway)
