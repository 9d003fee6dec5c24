"""Response amplitude operators: the motion in regular waves, for each metre of their amplitude."""

from numbers import Real

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from rolltail.arrays import Array, finite_numbers
from rolltail.errors import RolltailError
from rolltail.formats.netcdf import variable
from rolltail.hull import seakeeping
from rolltail.hull.cross_section import CrossSection
from rolltail.hull.damping import viscous_damping
from rolltail.sea.dispersion import wavenumber

_ROTATIONS = ("roll", "pitch", "yaw")
# Times the highest wavenumber that moves the hull. The panels resolve no shorter wave.
_SHORTEST_SOLVED = 4.0


def rao_dataset(periods: ArrayLike, **complex_amplitudes: ArrayLike) -> xr.Dataset:
    """Each motion's amplitude, in m/m or degrees/m, and its lag behind the crest, in degrees.

    `periods` (period,) are the waves', in s at a fixed place. Each motion (period,) is in m, or in
    radians if it is roll, pitch or yaw. It multiplies exp(-i omega t), at the frequency of
    encounter, where the elevation at the centre of gravity is 1 m times the same.
    """
    variables = {}
    for name, given in complex_amplitudes.items():
        motion = np.asarray(given)
        size, lag, unit = abs(motion), np.angle(motion, deg=True), "m"
        if name in _ROTATIONS:
            size, unit = np.degrees(size), "degree"
        variables[name] = variable("period", size, f"{unit}/m", f"{name} over wave amplitude")
        variables[f"{name}_phase"] = variable("period", lag, "degree", f"{name}'s lag on the crest")
    return xr.Dataset(variables, {"period": variable("period", periods, "s", "wave period")})


def checked_arguments(periods: ArrayLike, depth: float, roll: float) -> Array:
    """Refuses what no `rao` can take, and returns the periods as an array (period,)."""
    found = finite_numbers(periods)
    if found is None or found.ndim > 1 or not found.size or found.min() <= 0:
        raise RolltailError(
            f"rao takes wave periods above 0, in seconds, such as [8, 10, 12], not {periods!r:.80}."
        )
    if not (isinstance(depth, Real) and depth > 0):
        raise RolltailError(
            f"rao: depth should be the water's, in metres above 0, but is {depth!r}. Leave it out "
            "for deep water."
        )
    if not (isinstance(roll, Real) and 0 <= roll <= 90):
        raise RolltailError(
            f"rao: roll should be the amplitude at which to take the damping, from 0 to 90 "
            f"degrees, but is {roll!r}."
        )
    return np.atleast_1d(found)


def section_rao(
    hull: CrossSection,
    periods: ArrayLike,
    heading: float | str,
    speed: float,
    depth: float,
    roll: float,
) -> xr.Dataset:
    """As `Hull.rao`. The quadratic damping takes as much energy as it would at each period."""
    periods = checked_arguments(periods, depth, roll)
    for name, given, only in ("heading", heading, (90, "beam")), ("speed", speed, (0,)):
        if not isinstance(given, Real | str) or given not in only:
            raise RolltailError(
                f"rao: {name} is {given!r}, but a section lies still in beam seas, at heading=90 "
                "and speed=0. Other courses need a whole ship: use rolltail.Ship."
            )
    seakeeping.check_clearance(hull.draft, depth, "rao: depth")
    viscous, k = viscous_damping(hull, depth), wavenumber(2 * np.pi / periods, depth)
    motions = np.zeros((len(k), 3), complex)
    if (felt := k <= _SHORTEST_SOLVED * seakeeping.shortest_wave(hull)).any():
        waves = seakeeping.solve(hull, k[felt], depth)
        damping = np.array([viscous.equivalent(each, np.radians(roll)) for each in waves.omega])
        motions[felt] = seakeeping.motions(hull, waves, damping)
    sway, heave, rolled = motions.T
    return rao_dataset(periods, sway=sway, heave=heave, roll=rolled)
