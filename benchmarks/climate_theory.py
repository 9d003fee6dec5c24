"""A linear ship over a scatter table, by the textbook's spectral long-term calculation."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from rolltail.constants import YEAR

_OMEGA = np.linspace(0.05, 6, 4000)


def response(omega: np.ndarray, period: float, damping: float) -> np.ndarray:
    """Degrees of roll a metre of wave: the slope at 4 m depth drives a damped oscillator."""
    ratio, k = omega * period / (2 * np.pi), omega**2 / 9.81
    return 0.7j * np.degrees(k) * np.exp(-4 * k) / (1 - ratio**2 + 2j * damping * ratio)


def largest_roll(elevation: np.ndarray, step: float, period: float, damping: float) -> float:
    size = 4 * len(elevation)
    gain = response(2 * np.pi * np.fft.rfftfreq(size, step), period, damping)
    roll = 4 * np.fft.irfft(np.fft.rfft(elevation, size) * gain, 4 * size)
    return float(np.abs(roll[:size]).max())


def spectral_roll(cells: list[tuple[float, float, float]], gain: Callable, years: float) -> float:
    """The amplitude passed once in so many years. A cell is Hs, Tz and its share of the time.

    Each sea has Pierson and Moskowitz's spectrum, and Rayleigh's law for its roll's amplitudes.
    `gain` takes a frequency in rad/s.
    """
    hs, tz, share = np.transpose(cells)[..., None]
    scaled = (2 * np.pi / tz) ** 4 / _OMEGA**4
    spectrum = hs**2 / (4 * np.pi) * scaled / _OMEGA * np.exp(-scaled / np.pi)
    m0, m2 = (np.trapezoid(spectrum * abs(gain(_OMEGA)) ** 2 * _OMEGA**n, _OMEGA) for n in (0, 2))
    swings = share[:, 0] * np.sqrt(m2 / m0) / (2 * np.pi) * years * YEAR
    return brentq(lambda roll: swings @ np.exp(-(roll**2) / (2 * m0)) - 1, 0, 500)
