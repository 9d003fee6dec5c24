"""Linear and quadratic damping from the record of a free roll decay.

They are those of roll'' + 2 linear w roll' + quadratic roll' |roll'| + w^2 roll = 0, in radians.
Neither has a dimension, so a model's record serves for its ship. A rig's dry friction takes the
same angle off every swing, however small. It is fitted apart, or it would pass for linear damping
and hide the quadratic damping that large rolls depend on.
"""

import math
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.columns import Chosen, Quantity
from rolltail.formats.series import read_series
from rolltail.formats.units import ANGLES

_ROLL = Quantity(
    "roll",
    ["roll|rollwinkel|roulis|heel|phi|φ|ϕ|rx", "angle|theta|θ"],
    ANGLES,
    r"(roll|phi)(rate|dot|vel|acc|moment)\w*|moment|gyro|pitch|yaw|heave|sway|surge",
)
_FEWEST_SWINGS = 5
_FEWEST_POINTS_A_PERIOD = 6
# Of the largest swing: the smallest that is looked for, and the smallest that is fitted unless that
# leaves under so many. In the tail, reflected waves and the rig take over.
_SMALLEST_SWING, _SMALLEST_FITTED, _ENOUGH_SWINGS = 0.04, 0.2, 8
# Friction counts only if it leaves under this share of the squared misfit. Tuned on noisy decays.
_WITH_FRICTION = 0.5
_WORST_FIT = 0.08
# The first free swing is at least this share of the release, at any damping that leaves five.
_LEAST_OF_THE_RELEASE = 0.1


@dataclass(frozen=True)
class Decay:
    linear: float
    quadratic: float
    period: float
    """In the record's own seconds."""
    largest: float
    """The first amplitude that was fitted, in degrees."""
    swings: int
    chosen: Chosen = field(default_factory=dict, compare=False)

    def share_at(self, degrees: float) -> float:
        """The share of critical damping that takes as much energy at this amplitude."""
        return self.linear + 4 / (3 * math.pi) * self.quadratic * math.radians(degrees)


def read_decay(path: Path, whole_tail: bool = False) -> Decay:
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
        return replace(fit_decay(time, roll, whole_tail), chosen=series.chosen)
    except RolltailError as error:
        raise RolltailError(f"{path} is not a free decay: {error}") from None


def fit_decay(time: Array, roll: Array, whole_tail: bool = False) -> Decay:
    """Fit the swings from one extreme to the next, on which a steady heel has no effect.

    `time` (s) and `roll` (degrees) are (sample,). `whole_tail` is the fit of release 0.4.0, on
    which the samples of its campaigns rest.
    """
    times, extremes = _extremes(time, roll)
    amplitudes = np.radians(abs(np.diff(extremes))) / 2
    release = abs(roll - np.median(roll))
    first_swing = np.degrees(amplitudes[0]) if len(amplitudes) else np.inf
    if first_swing < _LEAST_OF_THE_RELEASE * release.max() and not whole_tail:
        raise RolltailError(
            f"its largest roll, {time[release.argmax()] - time[0]:.6g} s after the start, is "
            "followed by no such swings. If that is a sensor's spike, remove it."
        )
    if len(amplitudes) < _FEWEST_SWINGS:
        raise RolltailError(
            f"it has under {_FEWEST_SWINGS} clear swings after its largest. Give a longer record "
            f"of one release, with at least {_FEWEST_POINTS_A_PERIOD} points a period."
        )
    small = np.flatnonzero(amplitudes < _SMALLEST_FITTED * amplitudes[0])
    count = len(amplitudes) if whole_tail or not small.size else max(small[0], _ENOUGH_SWINGS)
    fitted, tail = amplitudes[:count], amplitudes[count:]
    scale = np.sqrt(fitted * fitted[0])
    values, misfit = _fit(fitted, scale if whole_tail else fitted[0], [fitted[0], 0.02, 0.1])
    if not whole_tail and len(fitted) >= _ENOUGH_SWINGS:
        with_friction, less = _fit(fitted, fitted[0], [*values, 1e-5])
        if less @ less < _WITH_FRICTION * (misfit @ misfit):
            values, misfit = with_friction, less
    grows_again = (tail > 2 * _SMALLEST_FITTED * fitted[0]).any()
    is_ragged = np.sqrt(np.mean((misfit / scale) ** 2)) > _WORST_FIT
    if is_ragged or grows_again or fitted[-1] > 0.9 * fitted[0]:
        raise RolltailError("its swings do not die away steadily. Give one release in calm water.")
    first, linear, quadratic, *friction = values
    # Friction stays as the damping that it is worth in the first swing, which it then matches.
    # Rounded, so that a stored sample does not rest on one machine's last digits.
    linear, quadratic = (float(f"{round(x, 5):.3g}") for x in (linear + sum(friction), quadratic))
    period = 2 * np.polyfit(np.arange(len(fitted) + 1), times[: len(fitted) + 1], 1)[0]
    return Decay(linear, quadratic, float(period), float(np.degrees(first)), len(fitted))


def _fit(amplitudes: Array, scale: Array | float, start: list[float]) -> tuple[Array, Array]:
    """The arguments of `_peaks`, as many as `start` has, and each swing's misfit in radians."""
    from scipy.optimize import least_squares

    def misfit(values: Array) -> Array:
        peaks = _peaks(len(amplitudes) + 1, *values)
        return ((peaks[:-1] + peaks[1:]) / 2 - amplitudes) / scale

    most, sizes = (np.pi, 0.5, 20, 0.5)[: len(start)], (0.1, 0.01, 1, 0.01)[: len(start)]
    found = least_squares(misfit, start, bounds=(0, most), x_scale=sizes)
    return found.x, found.fun * scale


def _peaks(count: int, first: float, linear: float, quadratic: float, friction: float = 0) -> Array:
    """Successive extremes, each less than the last by c + a A + b A^2: a Riccati equation.

    `friction` is a share of critical damping at the first extreme.
    """
    a = np.pi * max(linear, 1e-9) / np.sqrt(1 - linear**2)
    b, c = 4 / 3 * quadratic, np.pi * friction * first
    root = np.sqrt(complex(a**2 / 4 - b * c)) or 1e-12
    swings = (np.tanh(root * np.arange(count)) / root).real
    return (first - swings * (c + a * first / 2)) / (1 + swings * (a / 2 + b * first))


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
