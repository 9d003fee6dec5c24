"""The roll damping of a whole ship, beyond what strip theory gives it, over the water's density.

The sources of Ikeda's parts are in `hull/ikeda.py`. The effects of speed are those of Ikeda, Himeno
and Tanaka (1978), Components of roll damping of ship at forward speed, J. Soc. Nav. Arch. Japan.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from rolltail.arrays import Array
from rolltail.hull import ikeda
from rolltail.hull.damping import AMPLITUDES, RollDamping, linear_and_quadratic, users_damping
from rolltail.sea.course import Course
from rolltail.sea.dispersion import GRAVITY, group_velocity, wavenumber
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.seakeeping import free_roll, impedance, roll_mode, wave_forces
from rolltail.ship.strips import Strips, strips_of

# Of the draft. Ikeda's formulas do not hold for the flat overhang of a stern. Not tuned.
_SHALLOWEST = 0.2
_MOST_HEADINGS = 96


@dataclass(frozen=True, eq=False)
class ShipDamping:
    total: RollDamping
    """Its linear part is negative where the strips radiate more than the whole ship would."""
    shares: Array
    """(wet strip,): each one's share of the quadratic part."""


@dataclass(frozen=True)
class _Section:
    waterline_beam: float
    draft: float
    area: float
    kg: float
    bilge_keel: float


@lru_cache
def viscous_damping(hull: LoadedHull, speed: float = 0.0, depth: float = math.inf) -> ShipDamping:
    """What makes up the user's damping, if there is any; else Ikeda's."""
    mode = roll_mode(hull, speed, depth)
    omega = 2 * np.pi / mode.period
    by_strip = _by_strip(hull, omega, speed)
    growth = np.maximum(by_strip[:, -1] - by_strip[:, 0], 1e-9 * by_strip[:, -1])
    free = replace(hull, sway_period=None)
    waves = _radiated(free, omega, depth)
    if hull.damping is None and hull.quadratic_damping is None:
        total = linear_and_quadratic(by_strip.sum(axis=0), omega)
        waves *= _more_waves(hull.draft, omega, speed)
        waves -= roll_mode(free, speed, depth).wave_damping * mode.critical
        total = RollDamping(total.linear + waves + _lift(hull, speed), total.quadratic)
    else:
        total = users_damping(mode, hull.damping, hull.quadratic_damping, waves / mode.critical)
    return ShipDamping(total, growth / growth.sum())


def share_of_critical(
    hull: LoadedHull, roll: float, speed: float = 0.0, depth: float = math.inf
) -> float:
    """All the damping of a free roll of this amplitude in degrees, the waves' included."""
    viscous = viscous_damping(hull, speed, depth).total
    return viscous.share_of_critical(roll_mode(hull, speed, depth), roll)


def _radiated(hull: LoadedHull, omega: float, depth: float) -> float:
    """The damping of a free roll at rest by its waves, in three dimensions.

    Strips radiate each for itself, though in waves as long as the ship those of its ends and its
    middle cancel. Newman's (1962) relation gives the damping from the forces of all headings.
    """
    k, strips = wavenumber([omega], depth), strips_of(hull)
    motion = free_roll(impedance(hull, 0.0, np.array([omega]), depth))[1][0]
    count = min(8 + math.ceil(k[0] * hull.length), _MOST_HEADINGS)
    headings = 180 * (np.arange(count) + 0.5) / count
    forces = [wave_forces(strips, k, Course(each), depth)[0] @ motion for each in headings]
    return float(k[0] * np.mean(np.abs(forces) ** 2) / (4 * GRAVITY * group_velocity(k[0], depth)))


def _more_waves(draft: float, omega: float, speed: float) -> float:
    """Ikeda's wave damping under way, over that at rest."""
    xi, tau = omega**2 * draft / GRAVITY, omega * speed / GRAVITY
    hump, fast = 1 + xi**-1.2 * math.exp(-2 * xi), 0.5 + math.exp(-2 * xi) / xi

    def factor(at: float) -> float:
        rise = fast + 1 + (fast - 1) * math.tanh(20 * (at - 0.3))
        return (rise + (2 * hump - fast - 1) * math.exp(-150 * (at - 0.25) ** 2)) / 2

    return factor(tau) / factor(0.0)


def _by_strip(hull: LoadedHull, omega: float, speed: float) -> Array:
    """(wet strip, amplitude): friction, eddies and keels. Speed sweeps the eddies away."""
    strips, reduced_speed = strips_of(hull), speed / (omega * hull.length)
    more_friction, fewer_eddies = 1 + 4.1 * reduced_speed, 1 / (1 + (25 * reduced_speed) ** 2)
    table = np.zeros((len(strips.wet), len(AMPLITUDES)))
    for row, strip, keeled in zip(table, strips.wet, _keeled(hull, strips), strict=True):
        if strip.draft < _SHALLOWEST * hull.draft:
            continue
        # The formulas need the axis above the keel, which it may not be where that rises.
        kg = max(strip.draft + strips.centre, _SHALLOWEST * strip.draft)
        section = _Section(strip.wetted_beam, strip.draft, strip.area, kg, hull.bilge_keel)
        row += more_friction * ikeda.friction(section, omega, AMPLITUDES)
        row += fewer_eddies * ikeda.eddies(section, omega, AMPLITUDES)
        if hull.bilge_keel and keeled:
            for part in ikeda.keel_drag, ikeda.keel_pressure:
                row += keeled * part(section, omega, AMPLITUDES)
    return strips.spacing * table


def _keeled(hull: LoadedHull, strips: Strips) -> Array:
    """(wet strip,): the share of each one's length that has keels, which are amidships."""
    to_the_keels_end = hull.bilge_keel_span * hull.length / 2 - abs(strips.arms + strips.lcg)
    return (to_the_keels_end / strips.spacing + 0.5).clip(0, 1)


def _lift(hull: LoadedHull, speed: float) -> float:
    """Ikeda's linear damping by the lift of the hull as a wing."""
    strips, draft, length = strips_of(hull), hull.draft, hull.length
    midship = max(strips.wet, key=lambda strip: strip.area)
    fullness = midship.area / (midship.wetted_beam * draft)
    kappa = 0.0 if fullness <= 0.92 else 0.1 if fullness <= 0.97 else 0.3
    slope = 2 * np.pi * draft / length + kappa * (4.1 * hull.beam / length - 0.045)
    inflow_arm, force_arm, centre = 0.3 * draft, 0.5 * draft, strips.centre
    arms = inflow_arm * (force_arm + 1.4 * centre) + 0.7 * centre**2
    return max(0.0, 0.5 * speed * length * draft * slope * arms)
