"""The screen's roll in each of a field's many waves, by linear strip theory and in little time."""

from functools import lru_cache

import numpy as np
from scipy.interpolate import make_interp_spline

from rolltail.arrays import Array
from rolltail.hull.green import Complex
from rolltail.methods.episodes.screen import Screen
from rolltail.sea.course import Course
from rolltail.sea.dispersion import angular_frequency
from rolltail.ship import seakeeping
from rolltail.ship.damping import viscous_damping
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.seakeeping import ROLL
from rolltail.ship.strips import strips_of

# The forces are smooth, and are tabulated at few wavenumbers and headings. Resonance is sharp.
_WAVENUMBERS, _HEADINGS, _FREQUENCIES = 24, tuple(range(0, 181, 15)), 300
# In rad/s. A ship that keeps pace with a wave has no steady response to it.
_SLOWEST = 0.01


def roll_in_waves(
    hull: LoadedHull, screen: Screen, depth: float, forward: Array, port: Array, roll: float
) -> Array:
    """(wave,): radians a metre, for wavenumbers in the ship's axes, in rad/m.

    The speed and the stiffness are the screen's. The damping is that at `roll` degrees.
    """
    k, speed = np.hypot(forward, port), screen.course.speed
    met = angular_frequency(k, depth) - forward * speed
    answers = _roll_per_force(hull, screen, depth, np.maximum(np.abs(met), _SLOWEST), roll)
    answers = np.where(met[:, None] < 0, answers.conj(), answers)
    headings = np.degrees(np.arctan2(np.abs(port), forward))
    return np.abs((answers * _forces(hull, speed, depth, k, headings)).sum(axis=1))


def _roll_per_force(
    hull: LoadedHull, screen: Screen, depth: float, met: Array, roll: float
) -> Complex:
    """(wave, force)."""
    speed, omega = screen.course.speed, np.geomspace(met.min(), 1.01 * met.max(), _FREQUENCIES)
    natural = 2 * np.pi / screen.model.natural_period
    damping = viscous_damping(hull, speed, depth).total.equivalent(natural, np.radians(roll))
    matrix = seakeeping.impedance(hull, speed, omega, depth, damping)
    restoring = seakeeping.hydrostatic_stiffness(strips_of(hull))[ROLL, ROLL]
    matrix[:, ROLL, ROLL] += (screen.named_values["stiffness"] - 1) * restoring
    return np.asarray(make_interp_spline(omega, np.linalg.inv(matrix)[:, ROLL], k=1)(met))


def _forces(hull: LoadedHull, speed: float, depth: float, k: Array, headings: Array) -> Complex:
    """(wave, force)."""
    # Without their last digits they are alike on every heading, which then shares the tables.
    lowest, highest = (float(f"{each:.6g}") for each in (k.min(), k.max()))

    def on(heading: float) -> Complex:
        roots, table = _table(hull, Course(heading, speed), depth, lowest, highest)
        return np.asarray(make_interp_spline(roots, table)(np.sqrt(k)))

    if np.ptp(headings) < 1e-6:
        return on(headings[0])
    shares = make_interp_spline(_HEADINGS, np.eye(len(_HEADINGS)))(headings)
    return np.asarray(np.einsum("wh,hwf->wf", shares, [on(each) for each in _HEADINGS]))


@lru_cache(maxsize=8 * len(_HEADINGS))
def _table(
    hull: LoadedHull, course: Course, depth: float, lowest: float, highest: float
) -> tuple[Array, Complex]:
    """Square roots of wavenumbers, and the forces at them."""
    roots = np.linspace(np.sqrt(lowest), np.sqrt(highest), _WAVENUMBERS)
    return roots, seakeeping.wave_forces(strips_of(hull), roots**2, course, depth)
