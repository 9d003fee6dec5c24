"""A scatter table from a long record of seas."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.constants import HOUR, YEAR
from rolltail.errors import RolltailError
from rolltail.formats.columns import Chosen
from rolltail.sea.climate import PERIOD_LABELS, Directions, PeriodName
from rolltail.sea.files.records import HIGHEST_HS, SpectrumRecord
from rolltail.sea.files.spectra import Spectra
from rolltail.sea.parametric import HS_RANGE, PERIOD_RANGE
from rolltail.sea.scatter.cells import Cell, Scatter, gather
from rolltail.sea.times import format_time

_SECTOR = 10.0
_ROWS = 20
_COLUMNS_IN_THE_MEDIAN_PERIOD = 10
_TAIL_POWER = 16
"""A level that one wave in 3000 passes is passed at a rate that goes as this power of Hs."""
_SPIKE = 3
_DAY, _LONGEST_STEP = 24 * HOUR, 6 * HOUR


@dataclass(frozen=True, eq=False)
class SeaRecords:
    """An entry for each instant, in metres, seconds and degrees. A missing value is NaN."""

    kind: str
    hs: Array
    period: Array
    period_names: tuple[PeriodName, ...]
    seconds: Array | None
    is_dated: bool
    """Whether the seconds are since 1970."""
    direction: Array
    notes: tuple[str, ...] = ()
    chosen: Chosen = field(default_factory=dict)

    def joined(self, others: Sequence[Self]) -> Self:
        names = ("hs", "period", "seconds", "direction") if others else ()
        arrays = {x: np.concatenate([getattr(each, x) for each in (self, *others)]) for x in names}
        notes = tuple(dict.fromkeys(note for each in (self, *others) for note in each.notes))
        return replace(self, notes=notes, **arrays)  # type: ignore[arg-type]


def bin_spectra(spectra: Spectra, location: str | None) -> Scatter:
    """By T0m1, which noise and a buoy's highest frequency move far less than Tp or Tz."""
    found = spectra.at_location(location)
    whole = [each for each in found if not math.isnan(each.hs)]
    if len(whole) < 2:
        raise RolltailError(
            f"{spectra.path} holds {'one' if whole else 'no'} whole spectrum, and a climate "
            "needs many. For one sea, name the file in sea.file."
        )
    highest = max(whole, key=lambda each: each.hs)
    if not HS_RANGE.lowest <= highest.hs <= HIGHEST_HS:
        raise RolltailError(
            f"{spectra.name(highest)}, the highest record, has Hs {highest.hs:.3g} m. Check the "
            "file's units, and that no code for a missing value stands among its densities."
        )
    is_dated = all(each.time is not None for each in found)
    records = SeaRecords(
        spectra.kind,
        np.array([each.hs for each in found]),
        np.array(
            [_energy_period(x, spectra) if x.hs >= HS_RANGE.lowest else np.nan for x in found]
        ),
        ("t0m1",),
        np.array([each.time for each in found], "datetime64[s]").astype(float)
        if is_dated
        else None,
        is_dated,
        np.array([each.mean_bearing for each in found], float),
    )
    scatter = bin_records(records, spectra.path, of_spectra=True)
    return replace(
        scatter, depth=highest.depth, takes_units=spectra.takes_units, takes_location=True
    )


def bin_records(records: SeaRecords, path: Path, *, of_spectra: bool = False) -> Scatter:
    hs, period, times = records.hs, records.period, records.seconds
    is_calm = hs < HS_RANGE.lowest
    is_whole = is_calm | np.isfinite(hs + period)
    missing, notes = (~is_whole).sum(), list(records.notes)
    if times is not None and not of_spectra:
        _refuse_several_places(hs[is_whole], times[is_whole], path)
        if (is_spike := _spikes(hs, times)).any():
            notes.append(
                f"Records {_SPIKE} times as high as those just before and after are left out as "
                f"faults of the sensor: {is_spike.sum()}, up to Hs {hs[is_spike].max():.3g} m."
            )
            hs, is_whole = np.where(is_spike, np.nan, hs), is_whole & ~is_spike
    if (is_sea := is_whole & ~is_calm).sum() < 1 or is_whole.sum() < 2:
        raise RolltailError(f"{path} has under two records of both Hs and a period. Give more.")
    if (tallest := np.nanmax(hs)) > (highest := hs[is_sea].max()):
        notes.append(f"Its tallest record, Hs {tallest:.3g} m, has no period, and is left out.")
    seconds = np.zeros(hs.size)
    seconds[is_whole] = 1 if times is None else _durations(times[is_whole])
    steps = (
        _round_step(highest / _ROWS),
        _round_step(np.median(period[is_sea]) / _COLUMNS_IN_THE_MEDIAN_PERIOD),
    )
    seas = (each[is_sea] for each in (hs, period, seconds / seconds.sum(), records.direction))
    cells, directions = _cells(*seas, steps=steps)
    name = PERIOD_LABELS[records.period_names[0]] if len(records.period_names) == 1 else "period"
    counted = (
        f"{path.name} ({records.kind}): {is_whole.sum():,} records, each weighted by the time "
        f"that it stands for, are counted in bins of {steps[0]:g} m of Hs and {steps[1]:g} s of "
        f"{name}."
        + " Only those two are kept of each spectrum." * of_spectra
        + f" {missing:,} with missing values are left out." * bool(missing)
    )
    span = _span(None if times is None else times[is_whole], records.is_dated, seconds.sum())
    span += (
        f" No sea is taller than its highest, Hs {highest:.3g} m, so the answer for any longer "
        "time is too low."
    )
    return Scatter(
        path,
        cells,
        records.period_names,
        (counted, span, *notes),
        is_binned=True,
        directions=directions,
        chosen=records.chosen,
    )


def _refuse_several_places(hs: Array, times: Array, path: Path) -> None:
    if np.unique(times + 1j * hs).size > 1.2 * np.unique(times).size:
        raise RolltailError(
            f"{path} has several seas at the same time. Keep the rows of one place, and give each "
            "its date and hour."
        )


def _spikes(hs: Array, times: Array) -> NDArray[np.bool_]:
    """No sea grows and dies so fast, and one such record would make the whole tail."""
    order = np.flatnonzero(np.isfinite(hs))
    order = order[np.argsort(times[order], kind="stable")]
    height, is_near = hs[order], np.diff(times[order]) <= 3 * HOUR
    is_spike = np.zeros(hs.size, dtype=bool)
    beside = np.maximum(np.maximum(height[:-2], height[2:]), 1)
    is_spike[order[1:-1]] = (height[1:-1] > _SPIKE * beside) & is_near[:-1] & is_near[1:]
    return is_spike


def _cells(
    hs: Array, period: Array, share: Array, direction: Array, *, steps: tuple[float, float]
) -> tuple[tuple[Cell, ...], tuple[Directions, ...]]:
    """A row's Hs and a column's period are means that weigh each record as the tail does."""
    _, row = np.unique(hs // steps[0], return_inverse=True)
    _, column = np.unique(period // steps[1], return_inverse=True)
    in_the_tail = share * hs**_TAIL_POWER
    heights = (np.bincount(row, in_the_tail) / np.bincount(row, share)) ** (1 / _TAIL_POWER)
    periods = np.bincount(column, in_the_tail * period) / np.bincount(column, in_the_tail)
    heights, periods = (np.array([float(f"{x:.4g}") for x in each]) for each in (heights, periods))
    sector = np.floor(direction / _SECTOR + 0.5) * _SECTOR % 360
    return gather(
        zip(*(x.tolist() for x in (heights[row], periods[column], share, sector)), strict=True)
    )


def _energy_period(record: SpectrumRecord, spectra: Spectra) -> float:
    # What is slower than any sea is a buoy's drift, and would swamp this moment.
    is_wave = record.frequency >= 1 / PERIOD_RANGE.highest
    frequency, density = record.frequency[is_wave], record.density[is_wave]
    variance = np.trapezoid(density, frequency)
    if not variance > 0:
        raise RolltailError(f"{spectra.name(record)} holds no waves under 40 s. Check its units.")
    return float(np.trapezoid(density / frequency, frequency) / variance)


def _durations(stamps: Array) -> Array:
    """Half of the time to each neighbour. A gap in the file belongs to no record."""
    times, which, copies = np.unique(stamps, return_inverse=True, return_counts=True)
    steps = np.diff(times)
    usual = float(np.median(steps)) if steps.size else 1.0
    steps = np.where(steps > max(_LONGEST_STEP, 1.5 * usual), usual, steps)
    steps = np.pad(steps, 1, constant_values=usual)
    return ((steps[:-1] + steps[1:]) / 2 / copies)[which]


def _span(seconds: Array | None, is_dated: bool, covered: float) -> str:
    if seconds is None:
        return "No times were found, so each counts alike: check that they cover all seasons."
    if not is_dated:
        return "They have no dates, so check that they cover all seasons alike."
    times = seconds.round().astype("datetime64[s]")
    length = f"{covered / YEAR:.3g} years" if covered >= YEAR else f"{covered / _DAY:.3g} days"
    span = f"They cover {length}, from {format_time(times.min())} to {format_time(times.max())} UTC"
    if np.unique(times.astype("datetime64[M]").astype(int) % 12).size < 12:
        return f"{span}. That is not a whole year, so the answer is for their season alone."
    return f"{span}."


def _round_step(rough: float) -> float:
    """The nearest of 1, 2 or 5 times a power of ten."""
    steps = (each * 10.0 ** math.floor(math.log10(rough)) for each in (1, 2, 5, 10))
    return min(steps, key=lambda step: abs(math.log(step / rough)))
