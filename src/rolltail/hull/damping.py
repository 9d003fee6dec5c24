"""All the roll damping of a hull but that of the waves that it radiates."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rolltail.arrays import Array
from rolltail.hull import ikeda
from rolltail.hull.shape import Hull

# Bilge keels and friction are not quite linear plus quadratic, so they are fitted over these rolls.
_AMPLITUDES = np.radians(np.linspace(2.5, 25, 10))


@dataclass(frozen=True)
class RollDamping:
    """Per metre of length, moment / density = -linear * rate - quadratic * rate * |rate|.

    The rate is in rad/s.
    """

    linear: float
    quadratic: float

    def equivalent(self, omega: float, amplitude: Array | float) -> Array | float:
        """The linear coefficient that takes as much energy from a roll of this size, in rad."""
        return self.linear + self.quadratic * ikeda.LINEARISED * omega * amplitude


@lru_cache
def viscous_damping(hull: Hull) -> RollDamping:
    return _by_ikeda(hull, 2 * np.pi / hull.roll_period)


def _by_ikeda(hull: Hull, omega: float) -> RollDamping:
    from scipy.optimize import nnls

    total = ikeda.friction(hull, omega, _AMPLITUDES) + ikeda.eddies(hull, omega, _AMPLITUDES)
    if hull.bilge_keel:
        for part in (ikeda.keel_drag, ikeda.keel_pressure):
            total += hull.bilge_keel_span * part(hull, omega, _AMPLITUDES)
    terms = np.column_stack([np.ones_like(total), ikeda.LINEARISED * omega * _AMPLITUDES])
    return RollDamping(*nnls(terms / total[:, None], np.ones_like(total))[0].tolist())
