"""Linear dispersion of gravity waves.

Wavenumbers are in rad/m, frequencies in rad/s and periods in s. Depth is in m, and may be infinite.
Each result has the shape of its argument.
"""

import numpy as np
from numpy.typing import ArrayLike

from rolltail.arrays import Array

GRAVITY = 9.81
# Past this k h, tanh is 1 to rounding.
_DEEP = 30.0


def _relative_depth(k: Array, depth: float) -> Array:
    return np.full_like(k, _DEEP) if np.isinf(depth) else np.minimum(k * depth, _DEEP)


def angular_frequency(k: ArrayLike, depth: float) -> Array:
    k = np.abs(np.asarray(k, dtype=float))
    return np.sqrt(GRAVITY * k * np.tanh(_relative_depth(k, depth)))


def group_velocity(k: ArrayLike, depth: float) -> Array:
    """Speed of the envelope in m/s, for k > 0."""
    k = np.asarray(k, dtype=float)
    twice = 2 * _relative_depth(k, depth)
    return 0.5 * angular_frequency(k, depth) / k * (1 + twice / np.sinh(twice))


def wavenumber(omega: ArrayLike, depth: float) -> Array:
    """Invert the dispersion relation, for omega > 0."""
    omega = np.asarray(omega, dtype=float)
    k = omega**2 / GRAVITY
    k = k / np.sqrt(np.tanh(_relative_depth(k, depth)))
    for _ in range(6):  # Newton, from a start within 5%
        k = k + (omega - angular_frequency(k, depth)) / group_velocity(k, depth)
    return k


def wavenumber_met(omega: ArrayLike, speed: float, depth: float) -> Array:
    """Of the waves that are met at omega > 0 on a track that goes with them at `speed` (m/s).

    That is slow, as a drift is: waves whose groups it would overtake are not told apart.
    """
    if not speed:
        return wavenumber(omega, depth)
    k = np.geomspace(1e-7, 1e3, 8000)
    met = np.maximum.accumulate(angular_frequency(k, depth) - k * speed)
    rising = slice(int(met.argmax()) + 1)
    return np.interp(np.asarray(omega, dtype=float), met[rising], np.sqrt(k[rising])) ** 2


def period(k: float, depth: float) -> float:
    return float(2 * np.pi / angular_frequency(k, depth))


def wavenumber_of_period(period: float, depth: float) -> float:
    return float(wavenumber(2 * np.pi / period, depth))
