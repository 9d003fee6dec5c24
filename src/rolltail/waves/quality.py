"""The quality checks of a measured wave record: spikes, dropouts, stuck values, range and rate.

The usual limits of so many standard deviations would cut off the very crests that matter here. So
a sample is judged by the waves around it: water is continuous, and a high crest has deep troughs
beside it. The constants are tuned to leave measured and simulated steep crests alone.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import maximum_filter, median_filter, percentile_filter

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.series import Series
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.linear import peak_period

LONGEST_GAP = 0.3
"""That can be filled in, in peak periods."""
_FEWEST_SAMPLES = 16
_MOST_FAULTY = 0.1
# The waves around a sample are those within so many periods, and at least so many samples.
_AROUND, _FEWEST_AROUND = 2, 15
# A usual step is this percentile of the steps from sample to sample.
_USUAL = 70
# A jump departs from the steps beside it by so many usual steps, and this share of the range.
_JUMP, _LEAST_JUMP = 4.0, 0.08
# It also departs so many times further from their trend than do these few steps on either side.
_ABRUPT, _FLANK = 5.0, 2
# A stuck value is repeated more often than this chance allows, and its edges move by so many
# of the last digit and this share of a usual step.
_BY_CHANCE, _EDGE_DIGITS, _EDGE_STEPS = 1e-3, 6, 0.2
# An excursion out of range is so many times those around it, and this share of g duration^2.
_OUT_OF_RANGE, _STEEP = 4.0, 0.02
# Noise bends so many times more sharply than the record as a whole.
_NOISE = 8.0
_MOST_LISTED = 3


@dataclass(frozen=True)
class _Fault:
    first: int
    last: int
    kind: str


def without_faults(series: Series, is_flag: np.ndarray, notes: list[str], path: Path) -> Array:
    """The values with each short fault filled in, and a note added. A long one is refused."""
    known = np.flatnonzero(np.isfinite(series.values) & ~is_flag)
    time, values = series.time[known], series.values[known]
    if len(known) < _FEWEST_SAMPLES or not (faults := _find(time, values)):
        return series.values

    def place(fault: _Fault) -> str:
        return f"{path}, line {series.lines[known[fault.first]]}" if series.lines else str(path)

    def when(fault: _Fault) -> str:
        first, last = time[[fault.first, fault.last]] - series.time[0]
        return f"at {first:.6g} s" if first == last else f"from {first:.6g} s to {last:.6g} s"

    since = " after the start" if series.time[0] else ""
    good = _sound(len(known), faults)
    step = float(np.median(np.diff(time)))
    period = _period(time[good], values[good], len(known)) if good.sum() > 2 else 0.0
    for fault in faults:
        gap = time[min(fault.last + 1, len(time) - 1)] - time[max(fault.first - 1, 0)]
        if gap > max(LONGEST_GAP * period, 2.5 * step):
            raise RolltailError(
                f"{place(fault)}: the record has {fault.kind} {when(fault)}{since}, which is no "
                f"wave, and too long to fill in waves of {period:.3g} s. Correct those lines, or "
                "run the parts before and after apart."
            )
    listed = ", ".join(f"{each.kind} {when(each)}" for each in faults[:_MOST_LISTED]) + since
    listed += f", and {len(faults) - _MOST_LISTED} more" * (len(faults) > _MOST_LISTED)
    if (share := 1 - good.mean()) > _MOST_FAULTY:
        raise RolltailError(
            f"{place(faults[0])}: {share:.0%} of the record is a sensor's faults, too much to fill "
            f"in: {listed}. Give a cleaner record."
        )
    notes.append(f"A sensor's faults are filled in, {(~good).sum()} of the values: {listed}.")
    mended = series.values.copy()
    # At either end of the record this leaves a missing value.
    mended[known[~good]] = CubicSpline(time[good], values[good], extrapolate=False)(time[~good])
    return mended


def _find(time: Array, values: Array) -> list[_Fault]:
    """In order, and apart."""
    steps = np.diff(values) / np.maximum(np.diff(time) / np.median(np.diff(time)), 1)
    if len(moves := np.flatnonzero(steps)) < _FEWEST_SAMPLES // 2:
        return []
    usual = np.percentile(abs(steps[moves]), _USUAL)
    lowest, highest = np.percentile(values[moves], [5, 95])
    # In samples. Clipped, so that no spike can swamp the waves.
    period = peak_period(values[moves].clip(lowest, highest), 1.0)
    around = max(round(_AROUND * period), _FEWEST_AROUND)
    least = _LEAST_JUMP * (highest - lowest)

    jumps = moves[list(_jumps(steps[moves], around, least))]
    faults = [
        *_stuck(values, moves, jumps, usual),
        *_between_jumps(values, jumps, around),
        *_noise(time, values, around, least),
    ]
    good = _sound(len(values), faults)
    if good.any():
        faults += _out_of_range(time, np.interp(time, time[good], values[good]), around)
    return _joined(faults)


def _jumps(steps: Array, around: int, least: float) -> Iterator[int]:
    """Steps that are large, and that nothing leads up to. A steep crest has steep flanks."""
    departure = np.minimum(abs(steps - median_filter(steps, 5, mode="mirror")), abs(steps))
    size = min(2 * around, len(steps)) + 1
    usual = percentile_filter(abs(steps), _USUAL, size, mode="reflect")
    large = np.flatnonzero(departure > np.maximum(_JUMP * usual, least))
    for close in filter(len, np.split(large, 1 + np.flatnonzero(np.diff(large) > _FLANK + 1))):
        flanks = np.r_[steps[: close[0]][-_FLANK:], steps[close[-1] + 1 :][:_FLANK]]
        trend = np.median(flanks) if len(flanks) else 0.0
        # The flanks tell less at the record's ends, and where a wave has few samples.
        limit = _ABRUPT * (2 if len(flanks) < 2 * _FLANK or around == _FEWEST_AROUND else 1)
        if abs(steps[close] - trend).max() > limit * abs(flanks - trend).max(initial=0):
            yield from close


def _between_jumps(values: Array, jumps: np.ndarray, around: int) -> Iterator[_Fault]:
    """A jump goes from its sample to the next. One alone may be the front of a breaking wave."""
    last, mended_to = len(values) - 1, -1
    for number, jump in enumerate(jumps):
        if jump <= mended_to:
            continue
        rise = values[jump + 1] - values[jump]
        later = jumps[number + 1 :]
        # The first that comes back to the level of the waves, and any more straight after it.
        back = later[(values[later + 1] - values[later]) * rise < 0][:1]
        while len(back) and back[-1] + 1 in later:
            back = back + 1
        is_near_start = jump < _FLANK and _stands_off(values, 0, jump, around)
        if len(back) and back[0] - jump <= around and not is_near_start:
            mended_to = back[0]
            yield _Fault(jump + 1, back[0], "a spike" if back[0] - jump < 3 else "a dropout")
        elif is_near_start:
            yield _Fault(0, jump, "a spike")
        elif last - jump <= _FLANK and _stands_off(values, jump + 1, last, around):
            yield _Fault(jump + 1, last, "a spike")
        elif _level_shifts(values, jump, around):
            mended_to = back[0] if len(back) else last
            yield _Fault(jump + 1, mended_to, "a shift of level")


def _stands_off(values: Array, first: int, last: int, around: int) -> bool:
    """Whether these samples all lie outside the range of those around them."""
    others = np.r_[values[max(first - around, 0) : first], values[last + 1 : last + 1 + around]]
    own = values[first : last + 1]
    return bool(own.min() > others.max() or own.max() < others.min())


def _level_shifts(values: Array, jump: int, around: int) -> bool:
    before, after = values[max(jump + 1 - around, 0) : jump + 1], values[jump + 1 :][:around]
    shift = np.median(after) - np.median(before)
    return bool(
        shift / (values[jump + 1] - values[jump]) > 0.6
        and abs(shift) > max(np.ptp(before), np.ptp(after)) / 2
    )


def _stuck(values: Array, moves: np.ndarray, jumps: np.ndarray, usual: float) -> Iterator[_Fault]:
    """Rounding repeats a value too, at a crest or in calm water, but then moves on gently."""
    firsts, lasts = np.r_[0, moves + 1], np.r_[moves, len(values) - 1]
    repeats = lasts - firsts
    beside = maximum_filter(np.r_[abs(np.diff(values)[moves]), 0], 2 * _FLANK)
    digit, level = np.diff(np.unique(values)).min(), np.median(values[firsts])
    is_abrupt = beside > max(_EDGE_DIGITS * digit, _EDGE_STEPS * usual)
    is_unlikely = len(firsts) * np.mean(repeats > 0) ** repeats < _BY_CHANCE
    spread = np.percentile(abs(values[firsts] - level), _USUAL)
    for run in np.flatnonzero((repeats > 1) & is_abrupt & is_unlikely):
        first, last = firsts[run], lasts[run]
        is_at_an_end = run in (0, len(firsts) - 1)
        if not (is_at_an_end and abs(values[first] - level) < spread / 2):  # else calm water
            # Unless the record jumped to it, the first value is a true one.
            yield _Fault(first + (run > 0 and first - 1 not in jumps), last, "a stuck value")


def _noise(time: Array, values: Array, around: int, least: float) -> Iterator[_Fault]:
    """Troughs that accelerate faster than gravity, one after another."""
    step = np.median(np.diff(time))
    bends = np.diff(np.diff(values) / np.maximum(np.diff(time), step)) * step
    usual = np.percentile(abs(bends[bends != 0]), _USUAL) if bends.any() else 0.0
    sharp = 1 + np.flatnonzero(bends > max(_NOISE * usual, GRAVITY * step**2, 2 * least))
    for burst in np.split(sharp, 1 + np.flatnonzero(np.diff(sharp) > max(around / 10, 5))):
        if len(burst) > 4:  # a spike or two make fewer
            yield _Fault(burst[0] - 1, burst[-1] + 1, "noise")


def _out_of_range(time: Array, values: Array, around: int) -> Iterator[_Fault]:
    """Excursions from the mean level that no jump leads to, as behind a logger's filter."""
    height = values - np.median(values)
    edges = np.r_[0, 1 + np.flatnonzero(np.diff(height > 0)), len(values)]
    peaks = np.maximum.reduceat(abs(height), edges[:-1])
    is_high = peaks > _OUT_OF_RANGE * np.percentile(abs(height), _USUAL)
    for (first, stop), peak in zip(
        np.array([*pairwise(edges)])[is_high], peaks[is_high], strict=True
    ):
        others = abs(np.r_[height[max(first - around, 0) : first], height[stop : stop + around]])
        if peak > _OUT_OF_RANGE * others.max(initial=0):
            beyond = first + np.flatnonzero(abs(height[first:stop]) > others.max(initial=0))
            duration = time[min(beyond[-1] + 1, len(time) - 1)] - time[max(beyond[0] - 1, 0)]
            if peak > _STEEP * GRAVITY * duration**2:
                yield _Fault(beyond[0], beyond[-1], "values out of range")


def _joined(faults: list[_Fault]) -> list[_Fault]:
    joined: list[_Fault] = []
    for fault in sorted(faults, key=lambda each: each.first):
        if joined and fault.first <= joined[-1].last + _FLANK:
            joined[-1] = _Fault(joined[-1].first, max(joined[-1].last, fault.last), joined[-1].kind)
        else:
            joined.append(fault)
    return joined


def _sound(count: int, faults: list[_Fault]) -> np.ndarray:
    good = np.ones(count, bool)
    for fault in faults:
        good[fault.first : fault.last + 1] = False
    return good


def _period(time: Array, values: Array, count: int) -> float:
    even, step = np.linspace(time[0], time[-1], count, retstep=True)
    return peak_period(np.interp(even, time, values), float(step))
