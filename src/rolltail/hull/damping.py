"""All the roll damping of a hull but that of the waves that it radiates."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from rolltail.arrays import Array
from rolltail.hull import ikeda
from rolltail.hull.cross_section import CrossSection
from rolltail.hull.resonance import RollMode, roll_mode

# Bilge keels and friction are not quite linear plus quadratic, so they are fitted over these rolls.
AMPLITUDES = np.radians(np.linspace(2.5, 25, 10))


@dataclass(frozen=True)
class RollDamping:
    """Moment / density = -linear * rate - quadratic * rate * |rate|, with the rate in rad/s.

    A section's is per metre of its length.
    """

    linear: float
    quadratic: float

    def equivalent(self, omega: float, amplitude: float) -> float:
        """The linear coefficient that takes as much energy from a roll of this size, in rad."""
        return self.linear + self.quadratic * ikeda.LINEARISED * omega * amplitude

    def share_of_critical(self, mode: RollMode, roll: float) -> float:
        """With the mode's own waves, in a free roll of this amplitude in degrees."""
        viscous = self.equivalent(2 * np.pi / mode.period, math.radians(roll))
        return mode.wave_damping + viscous / mode.critical


@lru_cache
def viscous_damping(
    hull: CrossSection, depth: float = math.inf, sharpness: float = ikeda.SHARPNESS
) -> RollDamping:
    """The user's damping less that of the waves, if there is any; else Ikeda's."""
    mode = roll_mode(hull, depth)
    if hull.damping is None and hull.quadratic_damping is None:
        return _by_ikeda(hull, 2 * np.pi / mode.period, sharpness)
    return users_damping(mode, hull.damping, hull.quadratic_damping, mode.wave_damping)


def users_damping(
    mode: RollMode, share: float | None, quadratic: float | None, radiated: float
) -> RollDamping:
    """What makes up this `share` of critical beside the mode's own waves, and this `quadratic`.

    Less than the share that is truly `radiated` would make the hull give out energy.
    """
    viscous = max(share or 0.0, radiated) - mode.wave_damping
    inertia = mode.critical / (2 * (2 * np.pi / mode.period))
    return RollDamping(viscous * mode.critical, (quadratic or 0.0) * inertia)


def beyond_bare_hull(hull: CrossSection, depth: float = math.inf) -> RollDamping:
    """What the keels or the user add to the bare section's own friction and eddies.

    Either term is negative where the user's is less than the bare section's.
    """
    bare = replace(hull, bilge_keel=0.0, damping=None, quadratic_damping=None)
    if hull == bare:
        return RollDamping(0.0, 0.0)
    # Stored CFD runs rest on the published constant.
    whole, own = (viscous_damping(each, depth, ikeda.PUBLISHED_SHARPNESS) for each in (hull, bare))
    return RollDamping(whole.linear - own.linear, whole.quadratic - own.quadratic)


def share_of_critical(hull: CrossSection, roll: float, depth: float = math.inf) -> float:
    """All the damping of a free roll of this amplitude in degrees, the waves' included."""
    return viscous_damping(hull, depth).share_of_critical(roll_mode(hull, depth), roll)


def _by_ikeda(hull: CrossSection, omega: float, sharpness: float) -> RollDamping:
    total = ikeda.friction(hull, omega, AMPLITUDES)
    total += ikeda.eddies(hull, omega, AMPLITUDES, sharpness)
    if hull.bilge_keel:
        for part in (ikeda.keel_drag, ikeda.keel_pressure):
            total += hull.bilge_keel_span * part(hull, omega, AMPLITUDES)
    return linear_and_quadratic(total, omega)


def linear_and_quadratic(total: Array, omega: float) -> RollDamping:
    """The fit to a `total` (m^4/s) at each of the `AMPLITUDES`, in a roll of `omega` rad/s."""
    from scipy.optimize import nnls

    terms = np.column_stack([np.ones_like(total), ikeda.LINEARISED * omega * AMPLITUDES])
    return RollDamping(*nnls(terms / total[:, None], np.ones_like(total))[0].tolist())
