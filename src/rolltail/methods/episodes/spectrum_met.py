"""The waves that the ships met against the stated spectrum, weighted by the screen's response.

It is the ratio of a linear ship's roll in the records to its roll by the spectral calculation.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import fft

from rolltail.arrays import Array
from rolltail.methods.episodes.resonance import band_gains
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.voyages import SPACING
from rolltail.methods.episodes.window import CountingWindow
from rolltail.risk.figures import Estimate
from rolltail.sea.dispersion import GRAVITY
from rolltail.sea.spectrum import Sea
from rolltail.waves.files import read_records
from rolltail.waves.records import INSTANTS_A_PERIOD
from rolltail.waves.settings import WaveFile, files_within
from rolltail.waves.tracks import TrackWaves

ALLOWED = 0.03
"""The share by which the ratio may miss 1."""

_MOST_FIELDS = 400
# The pulse that the response is measured with, in roll periods: its step, its width, the calm
# before it, and the whole record. Its height is a share of the typical wave.
_STEP, _WIDTH, _CALM, _LENGTH, _HEIGHT = 1 / 32, 1 / 24, 8, 64, 0.05
# Of critical. A small roll lacks the quadratic damping of a large one.
_ADDED_DAMPING = 0.02
# Of the pulse's spectrum. Frequencies at which it is fainter are left out.
_FAINT = 0.02


def response_weights(screen: Screen, frequency: Array) -> Array:
    """The square of the screen's response to small waves of each frequency (Hz)."""
    if screen.whole_ship:
        return _about_resonance(screen, frequency)
    natural, height = screen.model.natural_period, _HEIGHT * screen.typical_wave
    time = np.arange(-_CALM, _LENGTH - _CALM, _STEP)
    pulse = np.exp(-((time / _WIDTH) ** 2) / 2)
    # Up less down leaves out any list, and the even part of the response.
    waves = np.outer([height, -height], pulse).astype(np.float32)
    motion = screen.model.in_waves(TrackWaves(waves, _STEP * natural))(screen.values)
    up, down = screen.quantity.read(motion, _STEP * natural).astype(float)
    roll = (up - down) / (2 * height) * np.exp(-2 * np.pi * _ADDED_DAMPING * np.maximum(time, 0))
    of_pulse, of_roll = np.abs(fft.rfft([pulse, np.nan_to_num(roll)]))
    response = np.where(of_pulse > _FAINT * of_pulse[0], of_roll / np.maximum(of_pulse, 1e-30), 0)
    if not response.any():  # a ship with no linear roll feels all waves alike
        return np.ones_like(frequency)
    return np.interp(frequency, fft.rfftfreq(len(time), _STEP * natural), response**2, right=0)


def _about_resonance(screen: Screen, frequency: Array) -> Array:
    """In long-crested waves, as in deep water."""
    met = screen.course.encounter((2 * np.pi * frequency) ** 2 / GRAVITY, math.inf)
    return band_gains(met, screen.model.natural_period).sum(axis=0)


def variance_ratios(
    screen: Screen, sea: Sea, files: Sequence[WaveFile], counted: CountingWindow
) -> Array:
    """For each field: the weighted variance in the time that counts, over the stated one."""
    if sea.spreading:
        ratios = counted.screening.over_stated[:, counted.start : counted.end]
        return ratios.mean(axis=1, dtype=float)
    first, last = (each * INSTANTS_A_PERIOD for each in (counted.start, counted.end))
    window, step = _tukey(last - first), sea.tp / INSTANTS_A_PERIOD
    size = fft.next_fast_len(2 * len(window), real=True)
    weights = response_weights(screen, fft.rfftfreq(size, step))
    stated = weights @ _expected_periodogram(sea, window, step, size)
    wanted = range(min(int(counted.screening.screened[-1]) + 1, _MOST_FIELDS))
    batches = (batch for file in files_within(files, wanted) for batch in read_records(file))
    records = (batch.elevation[:, ::SPACING, first:last] * window for batch in batches)
    met = [np.mean(np.abs(fft.rfft(each, size)) ** 2, axis=1) for each in records]
    return np.concatenate(met) @ weights / max(stated, 1e-300)


def amplitude_ratio(ratios: Sequence[Array], shares: Sequence[float] | Array = (1.0,)) -> Estimate:
    """Over seas with these shares. The interval is that of the limited number of fields."""
    roots = np.sqrt([each.mean() for each in ratios])
    errors = [math.sqrt(each.var() / max(len(each) - 1, 1)) for each in ratios] / (2 * roots + 1e-9)
    # Seas share their fields, so their errors are taken to add up.
    value, error = (float(np.average(each, weights=shares)) for each in (roots, errors))
    return Estimate(value, max(value - 1.96 * error, 0.0), value + 1.96 * error)


def is_as_stated(ratio: Estimate) -> bool | None:
    """None if so few fields may miss by chance."""
    if abs(ratio.value - 1) <= ALLOWED:
        return True
    return None if ratio.lower <= 1 <= ratio.upper else False


def _tukey(count: int) -> Array:
    """Tukey's window, flat over its middle half. SciPy's takes half a second to load."""
    from_an_end = 0.5 - np.abs(np.linspace(-0.5, 0.5, count))
    return np.sin(2 * np.pi * np.minimum(from_an_end, 0.25)) ** 2


def _expected_periodogram(sea: Sea, window: Array, step: float, size: int) -> Array:
    """Of the stated sea through the same window, so that its leakage cancels."""
    frequency, density = sea.over_frequency()
    fine = fft.rfftfreq(16 * size, step)
    variance = np.interp(fine, frequency, density, 0, 0) * fine[1]
    covariance = fft.irfft(variance / 2, 16 * size, norm="forward")
    lags = np.minimum(np.arange(size), size - np.arange(size))
    overlap = fft.irfft(np.abs(fft.rfft(window, size)) ** 2, size)
    return fft.rfft(covariance[lags] * overlap).real
