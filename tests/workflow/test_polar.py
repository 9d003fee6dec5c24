"""Many courses in one campaign, through `snakemake`."""

import os
import shutil
import signal
import sys
from pathlib import Path

import pytest

import rolltail
from tests.workflow.project import wait_for
from tests.workflow.whole_ship import HULL

pytestmark = pytest.mark.slow

POLAR = {
    "hull": HULL,
    "course": {"heading": [90, 120, "head"], "speed": "4 kn"},
    "sea": {"hs": 6, "tp": 13, "spreading": 0},
    "waves": {"realizations": 10, "wavelengths": 16, "periods": 70, "chunk_size": 8},
    "response": {"model": "ship", "command": []},
    "sampling": {"initial": 2, "budget": 2},
    "risk": {"angles": [6]},
}
WITH_RUNS = {
    "hull": HULL | {"gm": 3, "damping": 0.08},
    "course": {"heading": [70, 110]},
    "sea": {"hs": 3, "tp": 14, "spreading": 0},
    "waves": {"realizations": 4, "wavelengths": 16, "periods": 70, "order": 1},
    "response": {"command": [sys.executable, "episode_ship.py", "{waves}"]},
    "sampling": {"initial": 3, "budget": 4},
    "risk": {"angles": [6]},
}
OVER_A_CLIMATE = POLAR | {
    "hull": WITH_RUNS["hull"],
    "course": {"heading": [60, 90]},
    "sea": {"climate": "table.csv", "spreading": 0},
    "waves": {"realizations": 12, "wavelengths": 16, "periods": 60, "order": 1},
    "risk": {"angles": [6], "acceptable_rate": "1/h"},
}


def test_a_polar_resumes_and_takes_another_course_with_nothing_repeated(project):
    project.configure(**POLAR)
    driver = project.start("--cores", "1")
    wait_for((project.results / "passes.json").exists)
    os.killpg(driver.pid, signal.SIGKILL)
    driver.wait()
    first_pass = project.written("waves/*/*0-7.n*")
    assert len(first_pass) == 4  # the fields, and the events of each course

    assert "3 courses: 90°, 120°, 180°" in project.run("--cores", "1")
    summary = project.summary()
    beam, bow, head = courses = summary["courses"]
    assert (head["heading"], head["heading_met"], summary["worst_course"]) == (180, 175, 2)
    assert head.items() >= summary["risk"].items()
    # Parametric roll, at twice the roll's frequency, which no linear theory has.
    extremes = [each["most_probable_extreme"]["value"] for each in courses]
    assert extremes[2] > 2 * extremes[0] > 0
    table = rolltail.open_campaign(project.results).courses
    assert table["most_probable_extreme"].tolist() == pytest.approx(extremes, rel=1e-5)
    assert head["fields"] == 10
    assert sorted([beam["fields"], bow["fields"]]) == [8, 10]
    assert {row["heading"] for row in project.rows()} == {"175.0"}
    assert float(project.rows()[0]["response"]) == pytest.approx(head["largest_observed"], rel=0.02)

    assert head["failure"]["mechanism"] == "parametric roll"
    assert (project.results / head["failure"]["design_episode"]["file"]).exists()
    assert len((project.results / "polar.csv").read_text().splitlines()) == 4
    assert "Of 3 courses" in (project.results / "report.html").read_text()

    paid = project.written("samples/*/*") | project.written("waves/*/*.n*")
    assert paid.items() >= first_pass.items()
    project.configure(**POLAR | {"course": {"heading": [30, 90, 120, 180], "speed": "4 kn"}})
    assert "Waves:" not in project.run("--cores", "1")
    assert project.written("**/*").items() >= paid.items()
    added, *old = project.summary()["courses"]
    assert (added["heading"], added["fields"] >= 8) == (30, True)
    assert old[2]["hours"] == head["hours"]
    assert old[2]["most_probable_extreme"]["value"] == extremes[2]


def test_a_polar_with_runs_is_fitted_screened_again_and_reported(project):
    shutil.copy(Path(__file__).with_name("episode_ship.py"), project.folder)
    project.without_mpi().configure(**WITH_RUNS)
    assert "the screen is fitted to 3 samples" in project.run("--cores", "1")
    assert project.calls("start") == [1, 2, 3, 4]
    assert sum(each["runs"] for each in project.summary()["courses"]) == 4
    assert "Of 2 courses" in (project.results / "report.html").read_text()


def test_a_climate_on_several_headings_is_counted_in_its_plan_and_gives_its_limits(project):
    (project.folder / "table.csv").write_text("# weights\nHs,Tp,n\n1,12,80\n3,12,18\n7,12,2\n")
    project.without_mpi().configure(**OVER_A_CLIMATE)
    assert "the ship through a field" in project.run("--cores", "2")
    climate = project.summary()["climate"]
    assert [each["heading"] for each in climate["limits"]] == [60, 90]
    assert all(each["acceptable"] >= 1 for each in climate["limits"])
    assert len((project.results / "limits.csv").read_text().splitlines()) == 3
    assert "The highest acceptable Hs" in (project.results / "report.html").read_text()
