"""What every reader gives: frequency spectra, each with its time and location."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.missing import FLAGS
from rolltail.sea.files.directions import Bearings
from rolltail.sea.parametric import DEPTH_RANGE

MOST_BYTES = 200_000_000
MOST_RECORDS = 1_000_000
MOST_DENSITIES = 50_000_000
MOST_FREQUENCIES = 100_000
HIGHEST_HS = 40.0
"""Metres; about twice the highest sea ever measured."""
_HIGHEST_FREQUENCY = 1000.0
_NOISE = 0.01
"""A density may be this share of the peak below zero."""
_WITH_DIRECTIONS = 0.8
"""Of the variance: a record that gives the directions of less has none."""


@dataclass(frozen=True, eq=False, slots=True)
class SpectrumRecord:
    frequency: Array
    """Rising, in Hz."""
    density: Array
    """In m2/Hz; NaN where it is missing."""
    hs: float
    """NaN if any density is missing."""
    time: np.datetime64 | None = None
    location: int = 0
    spread: float | None = None
    """Directional spread, in degrees."""
    depth: float | None = None
    """The water depth that the file states, in metres."""
    mean_bearing: float | None = None
    """Where all its waves come from on the whole, in degrees clockwise from north."""
    bearings: Bearings | None = None


def make_records(
    path: Path,
    frequency: Array,
    density: Array,
    *,
    times: Sequence[np.datetime64 | None] | None = None,
    locations: Sequence[int] | None = None,
    bearings: Bearings | None = None,
    depths: Sequence[float] | None = None,
) -> Iterator[SpectrumRecord]:
    """A record for each row of `density`, and of `bearings`."""
    order = np.argsort(frequency)
    frequency, density = frequency[order], density[:, order]
    _check(frequency, path)
    density = without_negatives(np.where(density < 1e15, density, np.nan))
    variance = np.trapezoid(density, frequency)
    resultant = np.full(len(density), np.nan, complex)
    if bearings:
        bearings = bearings.at(np.s_[:, order])
        is_known = np.isfinite(bearings.first)
        known = np.asarray(np.trapezoid(density * is_known, frequency))
        has_them = known > _WITH_DIRECTIONS * variance
        weighted = density * np.where(is_known, bearings.first, 0)
        moments = np.asarray(np.trapezoid(weighted, frequency))
        resultant[has_them] = moments[has_them] / known[has_them]
    spread = np.degrees(np.sqrt(2 * (1 - np.minimum(abs(resultant), 1))))
    mean = np.angle(resultant, deg=True) % 360
    for row, hs in enumerate((4 * np.sqrt(variance)).tolist()):
        own = bearings.at(row) if bearings and spread[row] >= 0 else None
        yield SpectrumRecord(
            frequency,
            density[row],
            hs,
            None if times is None else times[row],
            0 if locations is None else locations[row],
            float(spread[row]) if own else None,
            None if depths is None else _water_depth(depths[row]),
            float(mean[row]) if own else None,
            own,
        )


def check_not_cut_off(record: SpectrumRecord, stated_hs: float, path: Path) -> None:
    """For a format that does not count its rows."""
    if stated_hs < HIGHEST_HS and record.hs < 0.9 * stated_hs - 0.01:
        raise RolltailError(
            f"{path} states Hs {stated_hs:g} m, but its densities give {record.hs:.2f} m. "
            "It was cut off or damaged: fetch it again."
        )


def without_negatives(density: Array) -> Array:
    """Zero for numerical noise below zero; NaN for more, or for a code such as -1 or -9."""
    peak = np.nanmax(density, axis=-1, keepdims=True, initial=0)
    noise = (density > -_NOISE * peak) & (density > -1)
    return np.where(density < 0, np.where(noise, 0.0, np.nan), density)


def is_fill(values: Array) -> NDArray[np.bool_]:
    return np.isin(values, FLAGS)


def without_fills(values: Array) -> Array:
    """NaN for each 999 or like code for a missing value, along rows over frequency."""
    values = np.where(is_fill(values), np.nan, values)
    # 99 is such a code too, but also a density that a storm reaches, and then so do its neighbours.
    large = np.pad((values > 5) & (values != 99), [(0, 0), (1, 1)])
    return np.where((values == 99) & ~large[:, :-2] & ~large[:, 2:], np.nan, values)


def _water_depth(depth: float) -> float | None:
    if DEPTH_RANGE.lowest <= depth <= DEPTH_RANGE.highest and depth not in FLAGS:
        return float(f"{depth:.4g}")
    return None


def _check(frequency: Array, path: Path) -> None:
    if not 3 <= frequency.size <= MOST_FREQUENCIES:
        fault = f"has {frequency.size} frequencies, and a spectrum needs 3 to {MOST_FREQUENCIES}"
    elif not np.all((frequency == 0) | ((frequency > 1e-6) & (frequency <= _HIGHEST_FREQUENCY))):
        fault = "has a frequency that is missing, negative or not a water wave's"
    elif (repeated := frequency[1:][np.diff(frequency) < 1e-9]).size:
        fault = f"gives the frequency {repeated[0]:g} Hz twice, and a spectrum has each once"
    else:
        return
    raise RolltailError(f"{path} {fault}. Check that it is the right file.")
