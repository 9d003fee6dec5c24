"""A whole ship's response amplitude operators."""

import numpy as np
import xarray as xr

from rolltail.arrays import Array
from rolltail.hull.green import Complex
from rolltail.hull.rao import rao_dataset
from rolltail.hull.seakeeping import check_clearance
from rolltail.sea.course import Course
from rolltail.sea.dispersion import angular_frequency, wavenumber
from rolltail.ship import seakeeping
from rolltail.ship.damping import viscous_damping
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.strip_flow import SHORTEST_TABULATED
from rolltail.ship.strips import strips_of

# Of the wave's own frequency. A ship that keeps pace with a wave has no steady response to it.
_SLOWEST_ENCOUNTER = 1e-3


def motions(hull: LoadedHull, k: Array, course: Course, depth: float, roll: float) -> Complex:
    """(wavenumber, mode), with the damping that a roll of `roll` degrees has at each frequency."""
    strips = strips_of(hull)
    felt = k * strips.size <= SHORTEST_TABULATED
    k = np.minimum(k, SHORTEST_TABULATED / strips.size)
    omega, least = course.encounter(k, depth), _SLOWEST_ENCOUNTER * angular_frequency(k, depth)
    omega = np.copysign(np.maximum(abs(omega), least), omega)
    viscous = viscous_damping(hull, course.speed, depth).total
    damping = np.array([viscous.equivalent(abs(each), np.radians(roll)) for each in omega])
    matrix = seakeeping.impedance(hull, course.speed, omega, depth, damping)
    forces = seakeeping.wave_forces(strips, k, course, depth) * felt[:, None]
    return np.linalg.solve(matrix, forces[..., None])[..., 0]


def rao(hull: LoadedHull, periods: Array, course: Course, depth: float, roll: float) -> xr.Dataset:
    """As `Ship.rao`, for periods (period,) in s at a fixed place."""
    check_clearance(strips_of(hull).draft, depth, "rao: depth")
    motion = motions(hull, wavenumber(2 * np.pi / periods, depth), course, depth, roll)
    return rao_dataset(periods, **dict(zip(seakeeping.MODES, motion.T, strict=True)))
