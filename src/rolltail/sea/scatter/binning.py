"""A scatter table from the records of a spectrum file."""

import math

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.sea.files.records import HIGHEST_HS, SpectrumRecord
from rolltail.sea.files.spectra import Spectra
from rolltail.sea.parametric import HS_RANGE, PERIOD_RANGE
from rolltail.sea.scatter.cells import Cell, Scatter
from rolltail.sea.times import format_time

_ROWS = 20
_COLUMNS_IN_THE_MEDIAN_PERIOD = 10
_TAIL_POWER = 16
"""A level that one wave in 3000 passes is passed at a rate that goes as this power of Hs."""
_HOUR, _DAY = 3600, 86400
_LONGEST_STEP = 6 * _HOUR
_YEAR = 365.25 * _DAY


def bin_records(spectra: Spectra, location: str | None) -> Scatter:
    """By T0m1, which noise and a buoy's highest frequency move far less than Tp or Tz."""
    found = spectra.at_location(location)
    records = [each for each in found if not math.isnan(each.hs)]
    if len(records) < 2:
        raise RolltailError(
            f"{spectra.path} holds {'one' if records else 'no'} whole spectrum, and a climate "
            "needs many. For one sea, name the file in sea.file."
        )
    highest = max(records, key=lambda each: each.hs)
    if not HS_RANGE.lowest <= highest.hs <= HIGHEST_HS:
        raise RolltailError(
            f"{spectra.name(highest)}, the highest record, has Hs {highest.hs:.3g} m. Check the "
            "file's units, and that no code for a missing value stands among its densities."
        )
    seconds = _durations(records)
    is_sea = np.array([each.hs >= HS_RANGE.lowest for each in records])
    seas = [each for each, kept in zip(records, is_sea, strict=True) if kept]
    hs, share = np.array([each.hs for each in seas]), seconds[is_sea] / seconds.sum()
    period = np.array([_energy_period(each, spectra) for each in seas])
    height_step = _round_step(highest.hs / _ROWS)
    period_step = _round_step(float(np.median(period)) / _COLUMNS_IN_THE_MEDIAN_PERIOD)
    missing = len(found) - len(records)
    left_out = f" {missing:,} with missing values are left out." if missing else ""
    notes = (
        f"{spectra.path.name} ({spectra.kind}): {len(records):,} records, each weighted by the "
        f"time that it stands for, are counted in bins of {height_step:g} m of Hs and "
        f"{period_step:g} s of T0m1. Only those two are kept of each spectrum.{left_out}",
        f"{_span(records, seconds)} No sea is taller than its highest, Hs {highest.hs:.3g} m, so "
        "the answer for any longer time is too low.",
    )
    cells = _cells(hs, period, share, height_step, period_step)
    return Scatter(
        spectra.path, cells, ("t0m1",), notes, highest.depth, spectra.takes_units, is_binned=True
    )


def _cells(
    hs: Array, period: Array, share: Array, height_step: float, period_step: float
) -> tuple[Cell, ...]:
    """A row's Hs and a column's period are means that weigh each record as the tail does."""
    _, row = np.unique(hs // height_step, return_inverse=True)
    _, column = np.unique(period // period_step, return_inverse=True)
    in_the_tail = share * hs**_TAIL_POWER
    heights = (np.bincount(row, in_the_tail) / np.bincount(row, share)) ** (1 / _TAIL_POWER)
    periods = np.bincount(column, in_the_tail * period) / np.bincount(column, in_the_tail)
    table = np.zeros((heights.size, periods.size))
    np.add.at(table, (row, column), share)
    return tuple(
        Cell(float(f"{heights[i]:.4g}"), float(f"{periods[j]:.4g}"), float(table[i, j]))
        for i, j in np.argwhere(table)
    )


def _energy_period(record: SpectrumRecord, spectra: Spectra) -> float:
    # What is slower than any sea is a buoy's drift, and would swamp this moment.
    is_wave = record.frequency >= 1 / PERIOD_RANGE.highest
    frequency, density = record.frequency[is_wave], record.density[is_wave]
    variance = np.trapezoid(density, frequency)
    if not variance > 0:
        raise RolltailError(f"{spectra.name(record)} holds no waves under 40 s. Check its units.")
    return float(np.trapezoid(density / frequency, frequency) / variance)


def _durations(records: list[SpectrumRecord]) -> Array:
    """Half of the time to each neighbour. A gap in the file belongs to no record."""
    if any(each.time is None for each in records):
        return np.ones(len(records))
    stamps = np.array([each.time for each in records], "datetime64[s]").astype(float)
    times, which, copies = np.unique(stamps, return_inverse=True, return_counts=True)
    steps = np.diff(times)
    usual = float(np.median(steps)) if steps.size else 1.0
    steps = np.where(steps > max(_LONGEST_STEP, 1.5 * usual), usual, steps)
    steps = np.pad(steps, 1, constant_values=usual)
    return ((steps[:-1] + steps[1:]) / 2 / copies)[which]


def _span(records: list[SpectrumRecord], seconds: Array) -> str:
    times = [each.time for each in records if each.time is not None]
    if len(times) < len(records):
        return "They have no times, so each counts alike."
    covered = float(seconds.sum())
    length = f"{covered / _YEAR:.3g} years" if covered >= _YEAR else f"{covered / _DAY:.3g} days"
    span = f"They cover {length}, from {format_time(min(times))} to {format_time(max(times))} UTC"
    if len({time.astype("datetime64[M]").astype(int) % 12 for time in times}) < 12:
        return f"{span}. That is not a whole year, so the answer is for their season alone."
    return f"{span}."


def _round_step(rough: float) -> float:
    """The nearest of 1, 2 or 5 times a power of ten."""
    steps = (each * 10.0 ** math.floor(math.log10(rough)) for each in (1, 2, 5, 10))
    return min(steps, key=lambda step: abs(math.log(step / rough)))
