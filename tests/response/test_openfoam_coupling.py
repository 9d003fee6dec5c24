"""One launch of real interFoam with a blend beside each rank, against stopping at every write."""

import re
from pathlib import Path

import numpy as np
import pytest

from benchmarks.validate_cfd_runs import RESONANT_SHIP
from rolltail.errors import Interrupted, RolltailError
from rolltail.response.mooring import moored
from rolltail.response.openfoam import coupling, fields, writes
from rolltail.response.openfoam.motion import read_motion
from rolltail.response.openfoam.overrides import override
from rolltail.response.openfoam.programs import exclusive
from rolltail.response.openfoam.progress import read_end_time
from rolltail.response.openfoam.record_tank import record_tank
from rolltail.response.openfoam.section_case import SectionCase
from rolltail.response.waves import WaveRecord
from tests.response.openfoam_helpers import rehearsal, solver_starts
from tests.response.resting_tank import RestingTank

pytestmark = [pytest.mark.slow, pytest.mark.needs("openfoam")]

TIME = np.linspace(0, 26, 33)
WAVES = 2.5 * np.sin(2 * np.pi * TIME / 13) * np.sin(np.pi / 2 * (TIME / 13).clip(0, 1)) ** 2
TANK = record_tank(moored(RESONANT_SHIP, None), WaveRecord(TIME, WAVES, np.inf), "rehearsal")


@pytest.fixture(autouse=True)
def importable(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))


def run(folder, solve, ranks=1):
    model = rehearsal(ranks=ranks)
    with exclusive(model.installation, folder) as programs:
        case = SectionCase(folder / "case", TANK, model.template, programs, safer=False)
        case.set_up()
        solve(case)
    return read_motion(case.path)


def in_one_launch(case):
    coupling.solve(case.programs, case.path, RestingTank.__module__, case.rewind(), lambda: False)


def with_restarts(case):
    steering, time = RestingTank(case.path, case.path), None
    while not read_motion(case.path).has_reached(end := read_end_time(case.path)):
        stop = "endTime" if end - float(time or 0) < TANK.write_interval else "nextWrite"
        override(case.path / "system/controlDict", f"stopAt {stop}; timePrecision 17;")
        override(case.path / "constant/dynamicMeshDict", steering.restraints(time))
        for name, change in steering.blend(time).items() if time else ():
            fields.edit_field(case.path / time / name, change)
        case.programs.run(case.path, "interFoam")
        time = writes.written_times(case.path)[-1]


@pytest.fixture(scope="module")
def restarted(tmp_path_factory):
    return run(tmp_path_factory.mktemp("restarted"), with_restarts)


def assert_same(motion, reference):
    """A restart itself disturbs the flow a little, and has its restraints a step sooner."""
    assert motion.end == pytest.approx(reference.end, abs=0.5)
    for found, expected in zip(motion.rows.T[1:4], reference.rows.T[1:4], strict=True):
        assert np.ptp(expected) > 1
        found = np.interp(reference.time, motion.time, found)
        assert found == pytest.approx(expected, abs=0.05 * np.ptp(expected))


@pytest.mark.parametrize("ranks", [1, 2])
def test_one_launch_moves_the_hull_as_restarts_do(restarted, tmp_path, ranks):
    assert_same(run(tmp_path, in_one_launch, ranks), restarted)
    assert solver_starts(tmp_path) == 1
    assert not [path for path in tmp_path.rglob("*") if path.is_fifo() or path.suffix == ".change"]


def test_a_blend_that_is_killed_or_fails_loses_nothing(restarted, tmp_path, monkeypatch):
    monkeypatch.setenv("BLEND_FAULT", "kill")
    with pytest.raises(Interrupted):
        run(tmp_path, in_one_launch)
    monkeypatch.setenv("BLEND_FAULT", "error")
    with pytest.raises(RolltailError, match="The waves ran out"):
        run(tmp_path, in_one_launch)
    monkeypatch.delenv("BLEND_FAULT")
    assert_same(run(tmp_path, in_one_launch), restarted)
    starts = re.findall(r"mesh for time = (\S+)", (tmp_path / "case/log.interFoam").read_text())
    assert float(starts[0]) == 0 and float(starts[1]) > 5


def test_a_solver_that_passes_over_the_blend_gives_no_motion(tmp_path):
    def without_its_phase(case):
        path = case.path / "constant/transportProperties"
        path.write_text(re.sub(r"\bair\b", "gas", path.read_text()))
        in_one_launch(case)

    with pytest.raises(RolltailError, match="did not take up the waves"):
        run(tmp_path, without_its_phase)
    assert not read_motion(tmp_path / "case").end
