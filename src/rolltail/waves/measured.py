"""A user's record of elevation, made fit to drive a ship: even, whole, and calm at its start."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.columns import Quantity, says
from rolltail.formats.missing import FLAGS, SMALL_FLAGS
from rolltail.formats.series import Series, Told, read_series
from rolltail.formats.text import excerpt
from rolltail.formats.units import LENGTHS
from rolltail.sea.dispersion import wavenumber
from rolltail.waves.linear import peak_period
from rolltail.waves.quality import LONGEST_GAP, without_faults
from rolltail.waves.record_file import is_record_file, read_record

_DOWNWARD = re.compile(
    r"(positive|\+ve|\+)[ _]?down|air[ _-]?gap|ullage|freeboard"
    r"|(range|distance)[ _](down[ _])?to[ _](the[ _])?(water|surface|sea)",
    re.IGNORECASE,
)
_OTHERS = (
    "roll|pitch|yaw|sway|pressure|force|volts?|voltage|hs|hm|swh|significant|dir|direction|period"
    "|relative|rel|(wave)?maker|paddle|flap|piston"
)
# A sensor may look down from a deck, or up from the bed.
_EITHER_WAY = "range|distance|dist"
_ELEVATION = Quantity(
    "elevation",
    [
        "elevation|elev|eta|η|zeta|ζ",
        "waves?|surface|level|wp|wg|probe|gauge",
        "z|outz|heave|height|up|vertical",
        _DOWNWARD.search,
    ],
    LENGTHS,
    lambda heading: (
        says(heading, _OTHERS) or (says(heading, _EITHER_WAY) and not _DOWNWARD.search(heading))
    ),
    how_to_choose="Name one with --column.",
)
# What loggers write for a missing value, in any unit of length.
_FLAGS = np.outer([*SMALL_FLAGS, *FLAGS], [each.size for each in LENGTHS])
_FEWEST_SAMPLES = 8
_MOST_SAMPLES = 2_000_000
_LONGEST_STEP = 8.0
# In peak periods.
_RAMP, _CALM_START = 3, 0.125
# Of the standard deviation.
_CALM = 0.25
# Standard deviation times peak wavenumber. The steepest regular wave has 0.31.
_STEEPEST = 0.35


@dataclass(frozen=True, eq=False)
class Measured:
    """`clock` holds the file's own instants, and `time` even ones over the same span."""

    clock: Array
    time: Array
    elevation: Array
    period: float
    notes: list[str]
    is_whole_file: bool
    """Whether it is a `{waves}` file that needed no change."""


def read_measured(path: Path, depth: float, told: Told | None = None) -> Measured:
    told = replace(told or Told(), how_to_give_the_rate="--rate")
    is_netcdf = is_record_file(path)
    series = _from_netcdf(path, depth, told) if is_netcdf else read_series(path, _ELEVATION, told)
    if _DOWNWARD.search(series.heading):
        note = f"{excerpt(series.heading)} is measured downwards, so its sign is turned."
        series = replace(series, values=-series.values, notes=[*series.notes, note])
    notes, read = list(series.notes), len(series.notes)
    series = replace(series, values=without_faults(series, _flagged(series.values), notes, path))
    known = np.flatnonzero(np.isfinite(series.values) & ~_flagged(series.values))
    if len(known) < _FEWEST_SAMPLES:
        raise RolltailError(f"{path} has {len(known)} values of elevation, too few for a wave.")
    clock, given = series.time[known[0] : known[-1] + 1], series.time[known]
    time = _even(clock, path)
    step = float(time[1] - time[0])
    # Straight lines across a long gap add no waves of their own.
    period = peak_period(np.interp(time, given, series.values[known]), step)

    gaps = np.diff(given)
    if gaps.max() > max(LONGEST_GAP * period, 1.5 * step):
        where = gaps.argmax()
        line = f", line {series.lines[known[where]]}" if series.lines else ""
        raise RolltailError(
            f"{path}{line}: there is no elevation {_between(given, where)}, "
            f"too long to fill in waves of {period:.3g} s. "
            "Run the parts before and after apart."
        )
    if missing := len(series.values) - len(known):
        notes.append(f"{missing} missing values are filled in, or left off at the record's ends.")
    if len(time) != len(clock) or abs(time - clock).max() > 0.1 * step:
        notes.append(f"The steps are uneven, so the record is interpolated to {step:.4g} s.")
        elevation = CubicSpline(given, series.values[known])(time)
    else:  # a clock that was only rounded
        elevation = CubicSpline(time[known - known[0]], series.values[known])(time)

    _check_steepness(elevation, period, depth, path)
    elevation = _from_calm(elevation, period / step, step, notes)
    return Measured(clock, time, elevation, period, notes, is_netcdf and len(notes) == read)


def read_unchanged(path: Path, depth: float, told: Told) -> Measured:
    """A `{waves}` file that has the surface too, which no mend of its elevation would reach."""
    series = _from_netcdf(path, depth, told)
    steps = np.diff(series.time)
    if len(steps) < _FEWEST_SAMPLES or np.ptp(steps) > 1e-3 * steps.mean():
        raise RolltailError(f"{path} must have {_FEWEST_SAMPLES} or more even steps of time.")
    if not np.isfinite(series.values).all():
        raise RolltailError(f"{path} has gaps in its elevation. Fill them in.")
    period = peak_period(series.values, float(steps[0]))
    return Measured(series.time, series.time, series.values, period, [], True)


def _from_netcdf(path: Path, depth: float, told: Told) -> Series:
    if told.column or told.rate or told.unit:
        raise RolltailError(
            f"{path} is netCDF, and no table. Leave out --column, --rate and --unit."
        )
    time, elevation, own_depth = read_record(path)
    if not (np.diff(time) > 0).all():
        raise RolltailError(f"{path}: its times do not rise. Put them in order, each once.")
    if own_depth is not None and not np.isclose(own_depth, depth, rtol=0.01):
        setting = (
            "leave out sea.depth" if np.isinf(own_depth) else f"set sea.depth to {own_depth:g}"
        )
        raise RolltailError(f"{path} is for another depth of water than the config's: {setting}.")
    return Series(time, elevation, [], [], has_unit=True, heading="elevation")


def _flagged(values: Array) -> NDArray[np.bool_]:
    is_flag = np.isclose(abs(values)[:, None], _FLAGS.ravel(), rtol=1e-9, atol=0).any(axis=1)
    others = values[np.isfinite(values) & ~is_flag]
    if not others.size:
        return is_flag
    return is_flag & (abs(values - others.mean()) > np.ptp(others))


def _even(clock: Array, path: Path) -> Array:
    gaps = np.diff(clock)
    usual = gaps[gaps < 1.5 * np.median(gaps)].mean()
    count = round((clock[-1] - clock[0]) / usual) + 1
    if count > _MOST_SAMPLES:
        where = gaps.argmax()
        raise RolltailError(
            f"{path} spans over {_MOST_SAMPLES:,} steps of {usual:.3g} s; its longest runs "
            f"{_between(clock, where)}. Check its times, or cut it into parts."
        )
    if usual > _LONGEST_STEP:
        raise RolltailError(
            f"{path} has a value every {usual:.4g} s, which shows no wave. Put the time's unit in "
            "its heading, as in `time (ms)`."
        )
    return np.linspace(clock[0], clock[-1], count)


def _between(time: Array, index: np.intp) -> str:
    start, stop = time[index : index + 2] - time[0]
    return f"from {start:.7g} to {stop:.7g} s after the start"


def _check_steepness(elevation: Array, period: float, depth: float, path: Path) -> None:
    deviation = elevation.std()
    if deviation * max(float(wavenumber(2 * np.pi / period, depth)), 1 / depth) > _STEEPEST:
        raise RolltailError(
            f"{path} has waves of Hs {4 * deviation:.3g} m and period {period:.3g} s, which would "
            "break. Put the units in the headings, as in `time (s)` and `elevation (mm)`, and "
            "check sea.depth."
        )


def _from_calm(elevation: Array, a_period: float, step: float, notes: list[str]) -> Array:
    """About its mean level, and rising from calm. `a_period` is in samples."""
    start, calm = slice(max(2, round(_CALM_START * a_period))), _CALM * elevation.std()
    # The weights keep a part of a wave at either end out of the mean.
    mean = np.average(elevation, weights=np.hanning(len(elevation)))
    if abs(elevation[start]).max() <= calm and abs(mean) <= calm / 2:
        return elevation
    elevation = elevation - mean
    if abs(mean) > 0.02 * calm:
        notes.append(f"The record's mean, {mean:.3g} m, is taken as still water.")
    if abs(elevation[start]).max() <= calm:
        return elevation
    ramp = min(_RAMP * a_period, len(elevation) / 3)
    notes.append(f"The record does not start calm, so its first {ramp * step:.3g} s are ramped up.")
    return elevation * np.sin(np.pi / 2 * np.minimum(np.arange(len(elevation)) / ramp, 1)) ** 2
