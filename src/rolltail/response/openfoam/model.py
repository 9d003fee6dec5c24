"""The OpenFOAM response model: from waves to an outcome, however often it is interrupted."""

import json
import time
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import xarray as xr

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
from rolltail.response.openfoam.mesh import plan_mesh
from rolltail.response.openfoam.motion import Motion, read_motion
from rolltail.response.openfoam.programs import Crash, exclusive, probe_disk
from rolltail.response.openfoam.progress import (
    CASE,
    FIRST_ATTEMPT,
    SOLVER_LOG,
    read_end_time,
    solver_cpu_seconds,
)
from rolltail.response.openfoam.record_tank import RecordTank, record_tank
from rolltail.response.openfoam.snapshot import draw_snapshot
from rolltail.response.openfoam.steering import is_steered, steer
from rolltail.response.openfoam.steering_plan import needs_steering
from rolltail.response.openfoam.tank import GroupTank, Preset, Tank, plan_tank
from rolltail.response.openfoam.track import read_track
from rolltail.response.openfoam.verdict import Ending
from rolltail.response.waves import Group, IncidentWave
from rolltail.system.processes import is_disk_full

_ENDING = "ending.json"
# The newest write may be unfinished, and the one before it damaged.
_WRITES_IN_HAND = 3


@dataclass(frozen=True)
class OpenFoam:
    installation: Installation
    hull: Hull
    template: Path
    preset: Preset = "coarse"
    measure: Measure = "max_abs"
    capsize_angle: float = 40.0
    keep_fields: bool = False
    wave_period: float | None = None
    """The sea's peak period, for the drift spring in a record."""

    def simulate(self, wave: IncidentWave, folder: Path) -> Outcome:
        if isinstance(wave, Group):
            return self.run(plan_tank(self.hull, wave, self.preset), folder)
        hull = moored(self.hull, self.wave_period)
        return self.run(record_tank(hull, wave, self.preset, tank_design(self.template)), folder)

    def run(self, tank: Tank, folder: Path) -> Outcome:
        """Like `simulate`, in a tank of the caller's own design."""
        check_case_path(folder)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            return self._run(tank, folder.resolve())
        except OSError as error:
            if is_disk_full(error):
                raise Interrupted(f"the disk that holds {folder} is full") from error
            raise

    def _run(self, tank: Tank, folder: Path) -> Outcome:
        started = time.process_time()
        first = folder / FIRST_ATTEMPT
        installation = self.installation
        if needs_steering(tank):
            installation = installation.for_many_starts()
        with exclusive(installation, folder) as programs:
            case = Case(folder / CASE, tank, self.template, programs, safer=first.exists())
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
        tank = case.tank
        while True:
            motion, end_time = read_motion(case.path), read_end_time(case.path)
            if ending := self._early_ending(case, motion):
                return ending
            if motion.has_reached(end_time):
                if not isinstance(tank, GroupTank):
                    return Ending("completed", motion.end)
                if not verdict.peaks_at_the_end(motion, tank, self.measure):
                    return Ending("completed", motion.end)
                if end_time >= tank.latest_end - tank.longest_step:
                    cause = f"the roll was still growing when the tank ran out, at {end_time:.4g} s"
                    return Ending("failed", motion.end, cause)
                case.extend(min(end_time + 1.5 * tank.slowest_period, tank.latest_end))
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
        if steered := is_steered(case.path):
            steer(case.path)
        case.programs.run(case.path, "interFoam", ranks=ranks, should_stop=should_stop)
        motion = read_motion(case.path)
        if should_stop() or motion.has_reached(read_end_time(case.path)):
            return
        if steered and writes.latest_time(case.path) > start:
            return
        probe_disk(case.path)
        if motion.end > 0:
            raise Interrupted(f"the motion record in {case.path} stops short; was the disk full?")
        raise Crash("interFoam", "wrote no motion record: is sixDoFRigidBodyState installed?")

    def _early_ending(self, case: Case, motion: Motion) -> Ending | None:
        return verdict.early_ending(case.path, motion, case.tank, self.capsize_angle)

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
        draw_snapshot(case.path, case.tank, moment, case.path.parent / SNAPSHOT)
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
            history=self._history(case, motion) if motion.end else None,
            details=details,
        )

    def _history(self, case: Case, motion: Motion) -> xr.Dataset:
        tank, travel = case.tank, read_track(case.path).position(motion.time)
        start = tank.record.time[0] if isinstance(tank, RecordTank) else 0.0
        return motion.to_dataset(self.hull.kg - self.hull.draft, travel, start)

    def _details(self, case: Case, motion: Motion) -> dict[str, object]:
        tank = case.tank
        return {
            "openfoam": self.installation.version,
            "preset": self.preset,
            "cells": plan_mesh(case.tank).cells,
            "time_steps": len(motion.time),
            "attempts": 1 + case.safer,
            **({"simulated_length": tank.group.length} if isinstance(tank, GroupTank) else {}),
            "simulated_time": motion.end,
            **solver_health(case.path / SOLVER_LOG),
        }


def _stored_ending(case: Path) -> Ending | None:
    try:
        return Ending(**json.loads((case / _ENDING).read_bytes()))
    except (FileNotFoundError, ValueError):
        return None
