"""A whole ship in head seas, through `snakemake`."""

import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from tests.workflow.whole_ship import HULL

pytestmark = pytest.mark.slow

HEAD_SEAS = {
    "hull": HULL,
    "course": {"heading": "head", "speed": "4 kn"},
    "sea": {"hs": 6, "tp": 13, "spreading": "none"},
    "waves": {"realizations": 4, "wavelengths": 16, "periods": 70, "chunk_size": 4},
    "response": {"model": "ship", "command": []},
    "sampling": {"initial": 2, "budget": 2},
    "risk": {"angles": [6], "acceleration": {"height": 40, "forward": -80}},
}


def test_it_rolls_parametrically_replays_exactly_and_screens_for_a_command(project):
    project.configure(**HEAD_SEAS)
    plan = " ".join(project.run().split())
    assert "the waves are met at 175°" in plan
    assert "The roll is still growing when the voyages end" in plan
    summary, page = project.summary(), (project.results / "report.html").read_text()
    risk, (course,) = summary["risk"], summary["courses"]
    assert (course["heading"], course["speed"]) == (180, pytest.approx(2.058, abs=1e-3))
    assert course.items() >= risk.items()
    # In waves 5° off its bow, linear theory gives it under a degree.
    assert 8 < risk["largest_observed"] < 55
    assert float(project.rows()[0]["response"]) == pytest.approx(risk["largest_observed"], rel=0.02)
    gravity = 9.81 * np.sin(np.radians(risk["most_probable_extreme"]["value"]))
    assert gravity < risk["acceleration"]["most_probable_extreme"]["value"] < 2 * gravity
    assert "leaves out broaching" in page
    assert "80 m aft of midships" in page

    design = risk["angles"][0]["design_episode"]
    project.rolltail(
        "simulate", "config.yaml", "--waves", project.results / design["file"], "--out", "m.csv"
    )
    roll = np.loadtxt(project.folder / "m.csv", delimiter=",", skiprows=1)[:, 1]
    assert np.abs(roll).max() == pytest.approx(design["roll"], rel=0.01)

    # The same fields serve another campaign, which solves them again to screen them.
    waves, script = project.results / "waves", Path(__file__).with_name("whole_ship.py")
    command = {"command": [sys.executable, str(script), "{waves}"]}
    project.configure(**HEAD_SEAS | {"campaign": "own", "response": command, "risk": {}})
    shutil.copytree(waves, project.results / "waves")
    assert "Waves:" not in project.run()
    heading, speed, reach = (project.results / "samples/1/command.out").read_text().split()[:3]
    assert (float(heading), float(speed)) == (175, course["speed"])
    assert float(reach) > 1.5 * HULL["length"]
    assert not project.summary()["episodes"]["brute_force"]


def test_short_crests_roll_it_in_exact_head_seas_and_its_episodes_replay(project):
    waves = {"realizations": 2, "periods": 60, "wavelengths": 8, "points_per_wavelength": 8}
    keys = {"sea": {"hs": 6, "tp": 13}, "waves": waves, "risk": {"angles": [50]}}
    project.configure(**HEAD_SEAS | keys)
    project.without_mpi()
    assert "175°" not in project.run()
    largest = project.summary()["risk"]["largest_observed"]
    assert 8 < largest < 55
    assert float(project.rows()[0]["response"]) == pytest.approx(largest, rel=0.03)

    episode = project.results / "samples/1/waves.nc"
    with xr.open_dataset(episode, decode_timedelta=False) as file:
        assert (file.heading, file["surface"].dims) == (180, ("time", "y", "x"))
    project.rolltail("simulate", "config.yaml", "--waves", episode, "--out", "m.csv")
    roll = np.loadtxt(project.folder / "m.csv", delimiter=",", skiprows=1)[:, 1]
    assert np.abs(roll).max() == pytest.approx(largest, rel=0.03)
