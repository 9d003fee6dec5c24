"""A mesh's own error in a free roll, measured by one decay so that later runs can take it off.

Rows of cells that tilt through the surface stir it, which damps the roll. On a mesh that one can
afford, that is often more than the bare hull's true damping. Such a mesh also lacks added inertia.
"""

import json
import math
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.formats import atomic
from rolltail.response.interface import Outcome
from rolltail.response.openfoam.accuracy import PRESET_KEY
from rolltail.response.openfoam.ship.mesh import UnfitMesh
from rolltail.response.waves import WaveRecord
from rolltail.sea.course import Course
from rolltail.ship.damping import share_of_critical
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.seakeeping import roll_mode
from rolltail.ship.stability import vanishing_angle

# The decay's heel (degrees), its roll periods, and the share of critical damping that it is given.
_HEEL, DECAY_PERIODS, _DAMPING = 20.0, 5.5, 0.04
# So that a roll never grows by the decay's scatter, only this share of the false damping is taken
# off; and rolls under the decay's last are given so much of critical. Tuned on KCS and KVLCC2.
_TAKEN_OFF, _MARGIN = 0.85, 0.0075
# Of the heel. A smaller swing is lost among the hull's other motions.
_SMALLEST = 0.03


@dataclass(frozen=True)
class Calibration:
    """`false_damping` is a share of critical, at each of the rising `amplitudes` (degrees)."""

    amplitudes: tuple[float, ...] = (0.0,)
    false_damping: tuple[float, ...] = (0.0,)
    period_error: float = 0.0
    """The decay's period over the ship model's, less 1."""

    def save(self, path: Path) -> None:
        atomic.write_json(path, asdict(self))

    @classmethod
    def load(cls, path: Path) -> "Calibration":
        stored = json.loads(path.read_bytes())
        amplitudes, damping = tuple(stored["amplitudes"]), tuple(stored["false_damping"])
        return cls(amplitudes, damping, stored["period_error"])


def decay_test(hull: LoadedHull, speed: float, depth: float) -> tuple[LoadedHull, WaveRecord]:
    """The hull with a known damping, and calm water to let it go in."""
    time = np.linspace(0, DECAY_PERIODS * roll_mode(hull, speed, depth).period, 65)
    heel = min(_HEEL, vanishing_angle(hull) / 2)
    bare = replace(hull, bilge_keel=0.0, damping=None, quadratic_damping=None)
    # With less than a fast hull's lift gives, the added moment would feed the roll.
    damping = max(_DAMPING, share_of_critical(bare, 0.0, speed, depth))
    known = replace(bare, damping=damping, quadratic_damping=0.0)
    return known, WaveRecord(time, 0 * time, depth, course=Course(180, speed), heel=heel)


def calibration_from(
    outcome: Outcome, hull: LoadedHull, record: WaveRecord, folder: Path
) -> Calibration:
    """From the run of a `decay_test`, in `folder`."""
    times = sizes = np.zeros(0)
    if outcome.status == "completed" and outcome.history:
        times, sizes = swings(
            outcome.history["time"].to_numpy(), outcome.history["roll"].to_numpy()
        )
        is_clear = np.minimum.accumulate(sizes) > _SMALLEST * record.heel
        times, sizes = times[is_clear], sizes[is_clear]
    if len(sizes) < 3:
        raise UnfitMesh(
            f"The roll decay that measures the mesh's own damping gave no answer: "
            f"{outcome.cause or 'the roll died within two periods'}. See {folder}, and choose a "
            f"finer {PRESET_KEY}, or response.model: ship."
        )
    speed, depth = record.course.speed, record.depth
    # Over whole periods, so that a slight list cancels.
    decrements, amplitudes = np.log(sizes[:-2] / sizes[2:]), np.sqrt(sizes[:-2] * sizes[2:])
    slower = (times[2:] - times[:-2])[-3:].mean() / roll_mode(hull, speed, depth).period
    given = share_of_critical(hull, 0.0, speed, depth) / slower
    false = decrements / np.hypot(2 * math.pi, decrements) - given
    false = np.minimum(false, _TAKEN_OFF * false)
    order = np.argsort(amplitudes)
    return Calibration(
        tuple(np.append(0.8 * amplitudes.min(), amplitudes[order]).round(2).tolist()),
        tuple(np.append(min(false.min(), 0) - _MARGIN, false[order]).round(5).tolist()),
        round(float(slower - 1), 4),
    )


def swings(time: Array, roll: Array) -> tuple[Array, Array]:
    """The middle and the largest roll of each swing to one side."""
    before = np.flatnonzero(roll[:-1] * roll[1:] < 0)
    crossings = time[before] - roll[before] * np.diff(time)[before] / np.diff(roll)[before]
    sizes = np.maximum.reduceat(abs(roll), before)[:-1] if len(before) else np.zeros(0)
    return (crossings[1:] + crossings[:-1]) / 2, sizes
