"""Linear and quadratic damping from the record of a free roll decay.

They are those of roll'' + 2 linear w roll' + quadratic roll' |roll'| + w^2 roll = 0, in radians.
Neither has a dimension, so a model's record serves for its ship.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.series import Quantity, read_series
from rolltail.formats.units import ANGLES

_ROLL = Quantity(
    "roll",
    ["roll|rollwinkel|roulis|heel|phi|φ|ϕ|rx", "angle|theta|θ"],
    ANGLES,
    r"(roll|phi)(rate|dot|vel|acc|moment)\w*|moment|gyro|pitch|yaw|heave|sway|surge",
)
_FEWEST_SWINGS = 5
_FEWEST_POINTS_A_PERIOD = 6
# Of the largest swing. Under it, friction in the rig and reflected waves take over.
_SMALLEST_SWING = 0.04
_WORST_FIT = 0.08


@dataclass(frozen=True)
class Decay:
    linear: float
    quadratic: float
    period: float
    largest: float
    """The first amplitude that was fitted, in degrees."""
    swings: int


def read_decay(path: Path) -> Decay:
    series = read_series(path, _ROLL)
    time, roll = (each[np.isfinite(series.values)] for each in (series.time, series.values))
    if not series.has_unit and np.ptp(roll) < 2:
        raise RolltailError(
            f"{path}: a roll of {abs(roll).max():.2g} may be in radians or in degrees. "
            "Head the column roll (rad) or roll (deg)."
        )
    if np.ptp(roll) > 180:
        raise RolltailError(f"{path}: the roll spans {np.ptp(roll):.4g}°. Check its unit.")
    try:
        return fit_decay(time, roll)
    except RolltailError as error:
        raise RolltailError(f"{path} is not a free decay: {error}") from None


def fit_decay(time: Array, roll: Array) -> Decay:
    """Fit the swings from one extreme to the next, on which a steady heel has no effect."""
    from scipy.optimize import least_squares

    times, extremes = _extremes(time, roll)
    amplitudes = np.radians(abs(np.diff(extremes))) / 2
    if len(amplitudes) < _FEWEST_SWINGS:
        raise RolltailError(
            f"it has under {_FEWEST_SWINGS} clear swings after its largest. Give a longer record "
            f"of one release, with at least {_FEWEST_POINTS_A_PERIOD} points a period."
        )

    def misfit(values: Array) -> Array:
        first, linear, quadratic = values
        peaks = _peaks(first, linear, quadratic, len(extremes))
        return ((peaks[:-1] + peaks[1:]) / 2 - amplitudes) / np.sqrt(amplitudes * amplitudes[0])

    bounds = ([0, 0, 0], [np.pi, 0.5, 20])
    found = least_squares(misfit, [amplitudes[0], 0.02, 0.1], bounds=bounds, x_scale=(0.1, 0.01, 1))
    if np.sqrt(np.mean(found.fun**2)) > _WORST_FIT or amplitudes[-1] > 0.9 * amplitudes[0]:
        raise RolltailError("its swings do not die away steadily. Give one release in calm water.")
    # Rounded, so that a stored sample does not rest on one machine's last digits.
    linear, quadratic = (float(f"{round(value, 5):.3g}") for value in found.x[1:])
    period = 2 * np.polyfit(np.arange(len(times)), times, 1)[0]
    return Decay(linear, quadratic, float(period), float(np.degrees(found.x[0])), len(amplitudes))


def _peaks(first: float, linear: float, quadratic: float, count: int) -> Array:
    """Successive extremes, by the energy that each half period takes."""
    rate = np.pi * max(linear, 1e-9) / np.sqrt(1 - linear**2)
    growth = np.expm1(rate * np.arange(count))
    return first / (1 + growth * (1 + 4 / 3 * quadratic * first / rate))


def _extremes(time: Array, roll: Array) -> tuple[Array, Array]:
    """The times and values of the free swings' ends, each from a cosine through those around it."""
    even = np.linspace(time[0], time[-1], len(time))
    spectrum = abs(np.fft.rfft(np.interp(even, time, roll) - np.median(roll), 8 * len(time)))
    frequencies = np.fft.rfftfreq(8 * len(time), even[1] - even[0])
    usable = frequencies * np.ptp(time) > 2
    if not usable.any():
        return np.empty(0), np.empty(0)
    # Weighted against the slow part: a drift, or the hold before the release.
    period = 1 / frequencies[usable][(spectrum * np.sqrt(frequencies))[usable].argmax()]

    # The largest extreme may be a hold or a push, so the free swings start at the next.
    centred = roll - np.median(roll)
    sign = -np.sign(centred[abs(centred).argmax()])
    after = np.flatnonzero((sign * centred > 0) & (time > time[abs(centred).argmax()]))
    moment = time[after[0]] + period / 4 if len(after) else np.inf
    found: list[tuple[float, float]] = []
    while moment + period / 8 < time[-1]:
        for _ in range(3):
            moment, value = _crest(time, sign * roll, moment, period)
        swings = abs(np.diff([each for _, each in found] + [sign * value]))
        is_lost = bool(found) and not 0.3 < (moment - found[-1][0]) / period < 0.75
        if np.isnan(value) or is_lost or (swings[-1:] < _SMALLEST_SWING * swings[:1]).any():
            break
        found.append((moment, sign * value))
        moment, sign = moment + period / 2, -sign
    times, values = np.reshape(found, (-1, 2)).T
    return times, values


def _crest(time: Array, roll: Array, near: float, period: float) -> tuple[float, float]:
    reach = max(period / 6, 1.6 * float(np.median(np.diff(time))))
    phase = 2 * np.pi * (time[inside := abs(time - near) <= reach] - near) / period
    if len(phase) < 3 or reach > 1.7 * period / _FEWEST_POINTS_A_PERIOD:
        return near, np.nan
    terms = np.column_stack([np.ones_like(phase), np.cos(phase), np.sin(phase)])
    level, cosine, sine = np.linalg.lstsq(terms, roll[inside])[0]
    return near + np.arctan2(sine, cosine) * period / (2 * np.pi), level + np.hypot(cosine, sine)
