"""Real interFoam around a whole hull, at the rehearsal preset."""

import os
import re
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.validate_cfd_ship_runs import ShipRun, calm, regular
from rolltail.bundled import SHIP_TEMPLATE
from rolltail.errors import Interrupted
from rolltail.response.mooring import moored_ship
from rolltail.response.openfoam import writes
from rolltail.response.openfoam.installation import find
from rolltail.response.openfoam.motion import read_motion
from rolltail.response.openfoam.programs import exclusive
from rolltail.response.openfoam.ship.calibration import swings
from rolltail.response.openfoam.ship.model import ShipFoam
from rolltail.response.ship.model import ShipModel
from rolltail.response.waves import WaveRecord
from rolltail.sea.course import Course
from rolltail.sea.wind import WindRecord
from rolltail.ship.seakeeping import MODES, roll_mode
from rolltail.waves.regular import RegularWaves
from tests.response.openfoam_helpers import small_ship, solver_at, solver_starts

pytestmark = [pytest.mark.slow, pytest.mark.needs("openfoam")]

COURSE = Course(130, 3.0)
WAVES = RegularWaves(3.0, 10.0, np.inf, COURSE)
RECORD = regular(WAVES, 80, 26)


def model(hull=None, template=SHIP_TEMPLATE, course=COURSE, **keys):
    keys = {"wave_period": WAVES.period, "course": course, **keys}
    return ShipFoam(find(), hull or small_ship(), template, "rehearsal", **keys)


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    return model().simulate(RECORD, folder), folder


def test_every_mode_moves_as_in_the_ship_model_in_oblique_waves_under_way(unbroken):
    history = unbroken[0].history
    ship = ShipModel(moored_ship(small_ship(), WAVES.period), COURSE, np.inf, 60)
    expected = ship.simulate(RECORD, unbroken[1]).history.sel(time=slice(12, 25))
    for mode in MODES:
        # Their rates, which leave out the slow drift.
        fast = np.diff(expected[mode])
        found = np.diff(np.interp(expected.time, history.time, history[mode]))
        assert np.corrcoef(found, fast)[0, 1] > 0.7, mode
        assert found.std() == pytest.approx(fast.std(), rel=0.4), mode


def test_a_sample_keeps_a_picture_one_flow_and_a_mesh_that_checkmesh_can_use(unbroken):
    outcome, folder = unbroken
    assert outcome.response == float(abs(outcome.history["roll"]).max())
    assert (folder / "snapshot.png").stat().st_size > 20_000
    assert len(writes.written_times(folder / "case")) == 1
    assert not (folder / "case/constant/boundaryData").exists()
    with exclusive(find(), folder) as programs:
        programs.run(folder / "case", "checkMesh", "-constant")
    said = (folder / "case/log.checkMesh").read_text()
    assert int(re.search(r"cells: +(\d+)", said)[1]) == outcome.details["cells"]
    for check in (
        "Boundary openness",
        "Max cell openness",
        "Cell volumes",
        "Non-orthogonality check",
    ):
        assert re.search(f"{check}.* OK", said), check


def test_a_killed_run_goes_on_to_the_same_motion(unbroken, tmp_path):
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(model().simulate, RECORD, tmp_path)
        os.kill(solver_at(tmp_path, 12), signal.SIGKILL)
    with pytest.raises(Interrupted):
        run.result()
    history = model().simulate(RECORD, tmp_path).history
    for mode, expected in unbroken[0].history.items():
        found = np.interp(expected.time, history.time, history[mode])
        assert found == pytest.approx(expected.values, abs=0.05 * float(abs(expected).max())), mode


def test_allrun_repeats_the_run(unbroken, tmp_path):
    case = shutil.copytree(unbroken[1] / "case", tmp_path / "case")
    controls = case / "system/controlDict"
    controls.write_text(re.sub(r"\nendTime .*", "\nendTime 8;", controls.read_text()))
    subprocess.run([case / "Allrun"], check=True)
    again = read_motion(case).rows
    assert again[-1, 0] == pytest.approx(8, abs=0.5)
    assert again == pytest.approx(read_motion(unbroken[1] / "case").rows[: len(again)], abs=1e-9)


def test_waves_rise_with_the_record_all_along_the_ship(tmp_path):
    """They run with the ship, so those from the tank's sides would come long after."""
    waves, forward = replace(WAVES, course=Course(40, 4.0)), np.linspace(-40, 40, 5)
    time = np.arange(0, 30, 0.5)
    surface = waves.surface(time, waves.places(80))
    record = WaveRecord(time, surface.at_ship, np.inf, None, surface, waves.course)
    run = ShipRun(tmp_path, small_ship(), record, 10.0, 4, open_water=True, keep_fields=True)
    run.history()
    time, made = run.surfaces(forward)
    true = waves.surface(time, forward * waves.course.ahead).elevation
    assert made.std(axis=0) == pytest.approx(true.std(axis=0), rel=0.1)
    assert (made - true).std() < 0.2 * true.std()


def test_still_water_stays_still(tmp_path):
    run = ShipRun(tmp_path, small_ship(), calm(12), 10.0, cells_a_beam=3.5)
    history = run.history()
    assert abs(history["roll"]).max() < 0.01
    assert abs(history["heave"]).max() < 0.01
    assert run.fastest_water() < 0.05


def test_a_calibrated_model_of_the_ship_decays_with_its_own_period_and_damping(tmp_path):
    ship, scale = small_ship(), 50
    sizes = {
        key: getattr(ship, key) / scale for key in ("draft", "kg", "gyradius", "pitch_gyradius")
    }
    hull = replace(ship, lines=ship.lines.scaled(1 / scale), damping=0.15, **sizes)
    period = roll_mode(hull).period
    run = ShipRun(tmp_path, hull, calm(1.9 * period, 12), None, 3.5, is_calibrated=True)
    history = run.history()
    time, roll = history["time"].to_numpy(), history["roll"].to_numpy()
    run.model.prepare(run.mesh)
    assert roll[0] == pytest.approx(12, abs=0.3)
    times, sizes = swings(time, roll)
    assert times[2] - times[0] == pytest.approx(period, rel=0.04)
    assert np.log(sizes[0] / sizes[2]) / (2 * np.pi) == pytest.approx(0.15, rel=0.2)
    assert solver_starts(run.mesh / "decay-0.000") == 1


def test_a_steady_wind_heels_the_ship_by_its_righting_lever(tmp_path):
    hull, record = replace(small_ship(), damping=0.5), calm(24)
    moment = np.full(len(record.time), 9.81 * hull.mass * hull.gz(8))
    wind = WindRecord(record.step, 0 * moment, 0 * moment, moment, np.array(0.0), 0.0)
    outcome = model(hull, course=Course()).simulate(replace(record, wind=wind), tmp_path)
    assert outcome.history["roll"][-1] == pytest.approx(8, rel=0.15)


def test_a_run_that_breaks_down_is_tried_again_and_a_capsize_ends_it(tmp_path):
    template = shutil.copytree(SHIP_TEMPLATE, tmp_path / "template")
    controls = template / "system/controlDict"
    controls.write_text(
        controls.read_text().replace("0.4 if safer else 0.9", "0.4 if safer else 1e-6")
    )
    outcome = model(template=template, capsize_angle=0.3).simulate(RECORD, tmp_path / "sample")
    assert (outcome.status, outcome.details["attempts"]) == ("capsized", 2)
    assert "time step collapsed" in outcome.details["first_failure"]
    assert outcome.history.time[-1] < 20
