"""The OpenFOAM response model: from waves to an outcome, however often it is interrupted."""

import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Generic, TypeVar

from rolltail.errors import Interrupted
from rolltail.formats import atomic
from rolltail.hull.shape import Hull
from rolltail.response.interface import SNAPSHOT, Measure, Outcome
from rolltail.response.mooring import moored
from rolltail.response.openfoam import verdict, writes
from rolltail.response.openfoam.case import Case
from rolltail.response.openfoam.design import tank_design
from rolltail.response.openfoam.installation import Installation, check_case_path
from rolltail.response.openfoam.log import solver_health
from rolltail.response.openfoam.motion import Motion, read_motion
from rolltail.response.openfoam.programs import Crash, Programs, exclusive, probe_disk
from rolltail.response.openfoam.progress import (
    CASE,
    FIRST_ATTEMPT,
    SOLVER_LOG,
    read_end_time,
    solver_cpu_seconds,
)
from rolltail.response.openfoam.record_tank import record_tank
from rolltail.response.openfoam.section_case import SectionCase
from rolltail.response.openfoam.steering_plan import needs_steering
from rolltail.response.openfoam.tank import Preset, Tank, plan_tank
from rolltail.response.openfoam.verdict import Ending
from rolltail.response.waves import Group, IncidentWave
from rolltail.system.processes import is_disk_full

HullType = TypeVar("HullType")
CaseAt = Callable[[Path, Programs, bool], Case]
"""From its folder, its programs, and whether it is the safer second attempt."""

_ENDING = "ending.json"
# The newest write may be unfinished, and the one before it damaged.
_WRITES_IN_HAND = 3


@dataclass(frozen=True)
class FoamModel(Generic[HullType]):
    """What a section and a whole hull have in common."""

    installation: Installation
    hull: HullType
    template: Path
    preset: Preset = "coarse"
    measure: Measure = "max_abs"
    capsize_angle: float = 40.0
    keep_fields: bool = False
    wave_period: float | None = None
    """The sea's peak period, for the drift spring in a record."""

    def _run(self, case_at: CaseAt, installation: Installation, folder: Path) -> Outcome:
        with working_in(folder):
            return self._attempts(case_at, installation, folder.resolve())

    def _attempts(self, case_at: CaseAt, installation: Installation, folder: Path) -> Outcome:
        started = time.process_time()
        first = folder / FIRST_ATTEMPT
        with exclusive(installation, folder) as programs:
            case = case_at(folder / CASE, programs, first.exists())
            ending = self._attempt(case)
            if ending.retry and not case.safer:
                case.path.rename(first)
                case = replace(case, safer=True)
                ending = self._attempt(case)
            outcome = self._outcome(case, ending)
        cpu_seconds = solver_cpu_seconds(folder) + time.process_time() - started
        return replace(outcome, details=outcome.details | {"cpu_seconds": cpu_seconds})

    def _attempt(self, case: Case) -> Ending:
        """Solve, unless that is over, and tidy up."""
        case.clear_leftovers()
        ending = _stored_ending(case.path)
        if ending is None:
            try:
                ending = self._solve(case)
            except Crash as crash:
                motion = read_motion(case.path)
                ending = self._early_ending(case, motion)
                ending = ending or verdict.failure(motion, case.tank, str(crash), crash.log)
            atomic.write_json(case.path / _ENDING, asdict(ending))
        writes.keep_only(case.path, writes.complete_times(case.path))
        motion = read_motion(case.path).until(ending.until)
        self._prune(case, motion, latest=int(ending.status != "completed"))
        # The roll is known by now; ParaView can read the ranks' folders as they are.
        with suppress(Crash):
            case.gather()
        return ending

    def _solve(self, case: Case) -> Ending:
        case.set_up()
        while True:
            motion, end_time = read_motion(case.path), read_end_time(case.path)
            if ending := self._early_ending(case, motion):
                return ending
            if motion.has_reached(end_time) and (ending := case.at_the_end(motion, self.measure)):
                return ending
            self._advance(case)

    def _advance(self, case: Case) -> None:
        """Run the solver under the watchdog, to its next stop or to an early ending."""

        def should_stop() -> bool:
            motion = read_motion(case.path)
            if self._early_ending(case, motion):
                return True
            self._prune(case, motion, latest=_WRITES_IN_HAND)
            return False

        ranks = case.rewind()
        start = writes.latest_time(case.path)
        stops_at_writes = case.solve(ranks, should_stop)
        motion = read_motion(case.path)
        if should_stop() or motion.has_reached(read_end_time(case.path)):
            return
        if stops_at_writes and writes.latest_time(case.path) > start:
            return
        probe_disk(case.path)
        if motion.end > 0:
            raise Interrupted(f"the motion record in {case.path} stops short; was the disk full?")
        raise Crash("interFoam", "wrote no motion record: is sixDoFRigidBodyState installed?")

    def _early_ending(self, case: Case, motion: Motion) -> Ending | None:
        return verdict.early_ending(motion, case.tank, self.capsize_angle, case.first_false_jet())

    def _prune(self, case: Case, motion: Motion, *, latest: int) -> None:
        """Keep the write nearest the largest roll, and so many of the latest."""
        if self.keep_fields:
            return
        whole = writes.complete_times(case.path)
        kept = writes.nearest(whole, motion.peak(self.measure)[1]) + whole[::-1][:latest]
        writes.remove_times(case.path, set(whole) - set(kept))

    def _outcome(self, case: Case, ending: Ending) -> Outcome:
        motion = read_motion(case.path).until(ending.until)
        if ending.status == "completed" and motion.end < ending.until:
            # The record was damaged after the event, so the verdict has nothing to stand on.
            (case.path / _ENDING).unlink()
            raise Interrupted(f"the motion record in {case.path} has been cut short")
        largest, moment = motion.peak(self.measure)
        case.draw(moment, case.path.parent / SNAPSHOT)
        details = self._details(case, motion)

        first = case.path.parent / FIRST_ATTEMPT
        if earlier := _stored_ending(first):
            details["first_failure"] = earlier.cause
            if ending.status == "failed":
                largest = max(
                    largest, read_motion(first).until(earlier.until).peak(self.measure)[0]
                )
        return Outcome(
            status=ending.status,
            response=largest if ending.status == "completed" else None,
            largest_roll=self.capsize_angle if ending.status == "capsized" else largest,
            cause=ending.cause,
            log=f"{CASE}/{ending.log}",
            history=case.history(motion) if motion.end else None,
            details=details,
        )

    def _details(self, case: Case, motion: Motion) -> dict[str, object]:
        return {
            "openfoam": self.installation.version,
            "preset": self.preset,
            **case.details(),
            "time_steps": len(motion.time),
            "attempts": 1 + case.safer,
            "simulated_time": motion.end,
            **solver_health(case.path / SOLVER_LOG),
        }


class OpenFoam(FoamModel[Hull]):
    """Of a section."""

    def simulate(self, wave: IncidentWave, folder: Path) -> Outcome:
        if isinstance(wave, Group):
            return self.run(plan_tank(self.hull, wave, self.preset), folder)
        hull = moored(self.hull, self.wave_period)
        return self.run(record_tank(hull, wave, self.preset, tank_design(self.template)), folder)

    def run(self, tank: Tank, folder: Path) -> Outcome:
        """Like `simulate`, in a tank of the caller's own design."""

        def case_at(path: Path, programs: Programs, safer: bool) -> SectionCase:
            return SectionCase(path, tank, self.template, programs, safer)

        installation = self.installation
        if needs_steering(tank):
            installation = installation.for_many_starts()
        return self._run(case_at, installation, folder)


@contextmanager
def working_in(folder: Path) -> Iterator[None]:
    """Make a folder that OpenFOAM can work in. A full disk only interrupts that work."""
    check_case_path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        if is_disk_full(error):
            raise Interrupted(f"the disk that holds {folder} is full") from error
        raise


def _stored_ending(case: Path) -> Ending | None:
    try:
        return Ending(**json.loads((case / _ENDING).read_bytes()))
    except (FileNotFoundError, ValueError):
        return None
