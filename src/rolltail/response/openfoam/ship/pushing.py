"""The push on the water, all over the tank, that keeps the undisturbed waves at their height.

Waves from the sides alone would reach the hull late and low: a record rises from calm everywhere at
once, and the cells damp short waves. A push adds a share of each wave's own orbital velocity. Half
of it goes into that wave, and half into one that runs back, whose parts cancel within a period.
"""

from dataclasses import dataclass

import numpy as np

from rolltail.arrays import Array
from rolltail.response.openfoam.ship.incident import PlaneWaves
from rolltail.sea.course import Course
from rolltail.sea.dispersion import angular_frequency

# Times omega (k dx)^2: the rate of push that keeps a wave's height. Tuned on episodes with no hull.
_MESH_DAMPING = 0.065


@dataclass(frozen=True, eq=False)
class Push:
    """One comes every `interval` (s). The record has been multiplied by `rise` at each `time`.

    `damping` (1/s) is the rate at which the mesh takes from each plane wave, (left, along).
    """

    interval: float
    time: Array
    rise: Array
    damping: Array

    def gain(self, time: float) -> Array:
        """The share of each wave's velocity that is added, (left, along)."""
        around = time + self.interval * np.array([-0.5, 0, 0.5])
        before, now, after = np.interp(around, self.time, self.rise)
        growth = float(after - before) / max(now, abs(after - before), 1e-9)
        return 2 * (growth + self.damping * self.interval)


def mesh_damping(
    waves: PlaneWaves, course: Course, cell: tuple[float, float], depth: float
) -> Array:
    """On cells of that size across and along the ship. It is at its most at six to a wave."""
    forward, port = course.in_ship_axes(waves.along, waves.left[:, None])
    coarseness = np.minimum((port * cell[0]) ** 2 + (forward * cell[1]) ** 2, 1)
    k = np.maximum(np.hypot(forward, port), 1e-12)
    return _MESH_DAMPING * angular_frequency(k, depth) * coarseness
