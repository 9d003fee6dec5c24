"""What a case's files say about its run. The same files always get the same verdict."""

from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import numpy as np

from rolltail.response.interface import Measure, Status
from rolltail.response.openfoam import fields, writes
from rolltail.response.openfoam.motion import Motion
from rolltail.response.openfoam.progress import SOLVER_LOG
from rolltail.response.openfoam.record_tank import RecordTank
from rolltail.response.openfoam.tank import Tank

# As shares of the longest time step: a run ends below the first, and is suspect below the second.
_COLLAPSED_STEP = 1 / 50
_SOUND_STEP = 1 / 15
# Of the crests' speed.
JET_SPEED = 0.75
# Degrees. A hull that moves less than this has no peak worth waiting for.
_AT_REST = 0.1


class Timed(Protocol):
    """A tank's periods and its time step, in s."""

    @property
    def wave_period(self) -> float: ...

    @property
    def roll_period(self) -> float: ...

    @property
    def longest_step(self) -> float: ...


@dataclass(frozen=True)
class Ending:
    """The record can be trusted `until` that time. `retry` is for faults of the numerics."""

    status: Status
    until: float
    cause: str = ""
    log: str = SOLVER_LOG
    retry: bool = False


def early_ending(
    motion: Motion, tank: Timed, capsize_angle: float, false_jet: float | None
) -> Ending | None:
    """A capsize or a fault of the solution, whichever came first. `false_jet` is its time."""
    if false_jet is None:
        return _motion_ending(motion, tank, capsize_angle)
    before = motion.until(false_jet - tank.wave_period / 4)
    cause = f"the flow under the hull diverged at t = {false_jet:.4g} s"
    return _motion_ending(before, tank, capsize_angle) or failure(before, tank, cause)


def first_false_jet(case: Path, tank: Tank) -> float | None:
    # A forced tank is looked at after every write.
    for time in writes.complete_times(case, newest=1 if isinstance(tank, RecordTank) else None):
        if any(_has_false_jet(part, time, tank) for part in writes.processors(case) or [case]):
            return float(time)
    return None


def _has_false_jet(part: Path, time: str, tank: Tank) -> bool:
    """Whether deep water moves nearly as fast as a crest. The solver can survive that, wrongly."""
    fast = fields.speed(part, time) > JET_SPEED * tank.wavelength / tank.wave_period
    fast &= fields.water_fraction(part, time) > 0.99
    if not fast.any():
        return False
    deep = max(tank.hull.draft + 0.75 * tank.hull.beam, 0.15 * tank.wavelength)
    return bool(fields.cell_corners(part, time)[fast, :, 1].mean(axis=1).min() < -deep)


def _motion_ending(motion: Motion, tank: Timed, capsize_angle: float) -> Ending | None:
    collapsed = motion.steps < _COLLAPSED_STEP * tank.longest_step
    over = ~(abs(motion.roll) < capsize_angle)
    if not (collapsed | over).any():
        return None
    time = float(motion.time[np.argmax(collapsed | over)])
    motion = motion.until(time)
    if collapsed[len(motion.time) - 1]:
        cause = f"the time step collapsed to {motion.steps[-1]:.2g} s at t = {time:.4g} s"
        return failure(motion, tank, cause)
    if not _is_sound(motion, tank, capsize_angle):
        return failure(motion, tank, f"the hull's motion diverged at t = {time:.4g} s")
    return Ending("capsized", time, f"rolled past {capsize_angle:g} degrees at t = {time:.4g} s")


def failure(motion: Motion, tank: Timed, cause: str, log: str = SOLVER_LOG) -> Ending:
    """A solution throws the hull about as it diverges, so its last moments do not count."""
    last_sound = motion.time[motion.steps >= _SOUND_STEP * tank.longest_step].max(initial=0.0)
    until = float(last_sound) - tank.roll_period / 4
    return Ending("failed", until, cause, log, retry=True)


def peaks_at_the_end(motion: Motion, tank: Tank, measure: Measure) -> bool:
    """Whether the roll might still be growing: no whole period has followed its peak."""
    roll, time = motion.peak(measure)
    return roll > _AT_REST and time > motion.end - 1.05 * tank.slowest_period


def _is_sound(motion: Motion, tank: Timed, capsize_angle: float) -> bool:
    """Whether the last step is one that waves could cause: no faster than a very wide swing."""
    period = min(tank.wave_period, tank.roll_period)
    fastest = max(1.5 * capsize_angle, 60.0) * 2 * np.pi / period
    step, turn = motion.steps[-1], np.diff(motion.roll, prepend=0.0)[-1]
    return bool(step >= _SOUND_STEP * tank.longest_step and abs(turn) <= fastest * step)
