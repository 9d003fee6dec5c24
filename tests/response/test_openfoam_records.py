"""Real interFoam in records of the waves: what the tank delivers, and how such runs carry on."""

import os
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.validate_cfd_records import calm_record_tank, delivered
from benchmarks.validate_cfd_runs import (
    RESONANT_SHIP,
    SQUARE,
    STIFF_SHIP,
    Runs,
    calm_tank,
    decay,
    edited_template,
)
from rolltail.errors import Interrupted
from rolltail.hull.damping import share_of_critical
from rolltail.response.mooring import moored
from rolltail.response.openfoam import fields, writes
from rolltail.response.openfoam.motion import read_motion
from rolltail.response.openfoam.record_tank import record_tank
from rolltail.response.openfoam.track import read_track
from rolltail.response.section.model import SectionShip
from rolltail.response.waves import WaveRecord
from tests.response.openfoam_helpers import rehearsal, solver_at, solver_starts

pytestmark = [pytest.mark.slow, pytest.mark.needs("openfoam")]

PERIOD, START = 13.0, 100.0
TIME = np.linspace(0, 3 * PERIOD, 49)
WAVES = (
    2.5 * np.sin(2 * np.pi * TIME / PERIOD) * np.sin(np.pi / 2 * (TIME / PERIOD).clip(0, 1)) ** 2
)
RECORD = WaveRecord(START + TIME, WAVES, np.inf)


def model(**keys):
    return rehearsal(hull=RESONANT_SHIP, **keys)


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    return model().simulate(RECORD, folder), folder


def assert_same_motion(outcome, reference, share):
    assert outcome.status == "completed"
    for mode, expected in reference.history.items():
        found = np.interp(expected.time, outcome.history.time, outcome.history[mode])
        assert found == pytest.approx(expected.values, abs=share * float(abs(expected).max()))


def test_the_hull_moves_as_the_section_model_does_on_the_records_own_clock(tmp_path):
    outcome = model(preset="coarse").simulate(RECORD, tmp_path)
    history = outcome.history
    assert outcome.response == float(abs(history["roll"]).max())
    assert history.time[[0, -1]].values == pytest.approx(RECORD.time[[0, -1]], abs=0.6)
    expected = SectionShip(moored(RESONANT_SHIP, None), np.inf, 60, "max_abs").motion(
        WAVES, TIME[1]
    )
    for mode in ("sway", "heave", "roll"):
        found, fast = np.interp(RECORD.time, history.time, history[mode]), getattr(expected, mode)
        assert np.corrcoef(found, fast)[0, 1] > 0.9
        assert found.std() == pytest.approx(fast.std(), rel=0.3)
    assert (tmp_path / "snapshot.png").stat().st_size > 5000
    assert len(writes.written_times(tmp_path / "case")) == 1


def test_a_tank_that_follows_the_hull_gives_the_motion_of_one_at_rest(unbroken, tmp_path):
    tank = record_tank(moored(RESONANT_SHIP, None), RECORD, "rehearsal")
    at_rest = model().run(replace(tank, following_time=np.inf), tmp_path)
    assert not any(read_track(tmp_path / "case").speeds)
    assert abs(read_track(unbroken[1] / "case").position(TIME)).max() > 0.5
    assert_same_motion(at_rest, unbroken[0], 0.05)


def test_with_no_hull_the_recorded_waves_arrive(tmp_path):
    record = WaveRecord(TIME, WAVES, np.inf)
    made, true = delivered(Runs(tmp_path), record_tank(RESONANT_SHIP, record, "coarse"))
    late = TIME > 1.5 * PERIOD
    assert np.std((made - true)[late]) < 0.12 * true[late].std()


def test_kills_of_the_solver_and_of_the_forcing_change_nothing(unbroken, tmp_path, monkeypatch):
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(model().simulate, RECORD, tmp_path)
        while not run.done():
            try:
                os.kill(solver_at(tmp_path, 10), signal.SIGKILL)
            except ProcessLookupError:  # it was between two stretches
                continue
    with pytest.raises(Interrupted):
        run.result()

    edit, edited = fields.edit_field, []

    def killed_half_way(path, change):
        if len(edited) == 13:
            raise KeyboardInterrupt
        edited.append(edit(path, change))

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(fields, "edit_field", killed_half_way)
        model().simulate(RECORD, tmp_path)
    assert_same_motion(model().simulate(RECORD, tmp_path), unbroken[0], 1e-9)
    assert solver_starts(tmp_path) <= solver_starts(unbroken[1]) + 2


@pytest.mark.needs("openfoam", "mpi")
def test_two_ranks_agree_with_one(tmp_path):
    record = WaveRecord(TIME[:23], WAVES[:23], np.inf)  # ranks that share cores wait long
    one, two = (model(ranks=each).simulate(record, tmp_path / str(each)) for each in (1, 2))
    assert "nProcs : 1" not in (tmp_path / "2" / two.log).read_text()
    assert_same_motion(two, one, 0.02)


def test_allrun_forces_the_waves_too(unbroken, tmp_path):
    case = shutil.copytree(unbroken[1] / "case", tmp_path / "case")
    controls = case / "system/controlDict"
    controls.write_text(controls.read_text().replace("endTime         39.0", "endTime 12"))
    subprocess.run([case / "Allrun"], check=True)
    again = read_motion(case).rows
    assert again[-1, 0] == pytest.approx(12, abs=0.6)
    assert again == pytest.approx(read_motion(unbroken[1] / "case").rows[: len(again)], abs=1e-9)


def test_a_users_template_is_watched_and_tried_again(tmp_path):
    template = edited_template(
        tmp_path, "system/controlDict", "0.4 if safer else 0.9", "0.4 if safer else 1e-5"
    )
    short = WaveRecord(TIME[:25], WAVES[:25], np.inf)
    outcome = model(template=template).simulate(short, tmp_path / "sample")
    assert (outcome.status, outcome.details["attempts"]) == ("completed", 2)
    assert "time step collapsed" in outcome.details["first_failure"]
    assert outcome.response > 0.5


def test_half_a_beam_of_water_under_the_keel_is_enough(tmp_path):
    depth = RESONANT_SHIP.draft + RESONANT_SHIP.beam / 2
    outcome = model().simulate(replace(RECORD, elevation=WAVES / 2, depth=depth), tmp_path)
    assert (outcome.status, outcome.details["attempts"]) == ("completed", 1)
    assert float(abs(outcome.history["heave"]).max()) == pytest.approx(1.25, rel=0.35)


def test_a_hull_that_twists_the_mesh_far_needs_no_second_attempt(tmp_path):
    tank = calm_record_tank(STIFF_SHIP, "coarse", 0.4)
    tank = replace(tank, kick=(-4.0, 0.6), longest_step=0.02)
    outcome = rehearsal(hull=STIFF_SHIP).run(tank, tmp_path)
    assert (outcome.status, outcome.details["attempts"]) == ("completed", 1)
    assert outcome.response > 30


def test_the_damping_of_heave_does_not_depend_on_the_time_step(tmp_path):
    tank = replace(calm_record_tank(SQUARE, "rehearsal", 2.2), kick=(2.0, 0.0))

    def ratio(step):
        outcome = rehearsal().run(replace(tank, longest_step=step), tmp_path / str(step))
        return decay(outcome, "heave", 12)[1]

    assert ratio(0.4) == pytest.approx(ratio(0.1), abs=0.02)


@pytest.mark.parametrize("of_a_group", [False, True])
def test_the_users_damping_acts_as_a_moment(tmp_path, of_a_group):
    def ratio(name, **keys):
        hull = replace(RESONANT_SHIP, **keys)
        tank = (calm_tank if of_a_group else calm_record_tank)(hull, "rehearsal", 2.5)
        outcome = rehearsal(hull=hull).run(replace(tank, kick=(0.0, 0.05)), tmp_path / name)
        amplitude = 2**0.5 * float(outcome.history["roll"].std())
        return decay(outcome, "roll", hull.roll_period)[1], share_of_critical(hull, amplitude)

    found, expected = np.subtract(
        ratio("damped", damping=0.03, quadratic_damping=1.0), ratio("bare")
    )
    assert found == pytest.approx(expected, rel=0.25)
