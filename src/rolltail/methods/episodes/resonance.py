"""The waves that roll a whole ship: those from abeam that it meets near its roll frequency, and
those along the keel that it meets near twice that.

Parametric roll has no linear response, so these stand for one in the check of the spectrum met.
"""

import numpy as np
from scipy import fft

from rolltail.arrays import Array
from rolltail.response.fast import Series
from rolltail.sea.course import Course
from rolltail.sea.dispersion import angular_frequency
from rolltail.sea.spectrum import Sea
from rolltail.sea.spreading import DIRECTIONS

# The damping ratio of the two bands.
_BREADTH = 0.1
_BINS = 300


def band_gains(met: Array, roll_period: float) -> Array:
    """(band, ...), on the variance of waves that are `met` at these frequencies (rad/s)."""
    ratios = np.multiply.outer([1, 0.5], met * roll_period / (2 * np.pi))
    damped = (2 * _BREADTH * ratios) ** 2
    return np.asarray(damped / ((1 - ratios**2) ** 2 + damped))


def direction_gains(kx: Array, ky: Array, course: Course) -> Array:
    """(band, ...), on the amplitude of waves that travel along these wavenumbers."""
    forward, port = course.in_ship_axes(kx, ky)
    return np.abs([port, forward]) / np.hypot(kx, ky)


def variance_met(elevations: Series, step: float, roll_period: float) -> Array:
    """(instant,), in m2, from (band, ship, instant) by each band's `direction_gains`."""
    instants = elevations.shape[-1]
    gains = np.sqrt(band_gains(2 * np.pi * fft.rfftfreq(instants, step), roll_period))
    bands = fft.irfft(fft.rfft(elevations) * gains[:, None].astype("f4"), instants)
    return np.asarray((bands**2).sum(axis=0).mean(axis=0))


def variance_stated(sea: Sea, course: Course, roll_period: float) -> float:
    """The same by the spectral calculation, which knows nothing of a field's modes."""
    edges = np.geomspace(max(sea.wavenumber[0], sea.k0 / 20), sea.wavenumber[-1], _BINS + 1)
    k = np.sqrt(edges[1:] * edges[:-1])[:, None]
    kx, ky = k * np.cos(DIRECTIONS), k * np.sin(DIRECTIONS)
    met = angular_frequency(k, sea.depth) - kx * course.velocity[0] - ky * course.velocity[1]
    gains = band_gains(met, roll_period) * direction_gains(kx, ky, course) ** 2
    return float((gains * sea.variance_by_direction(edges)).sum())
