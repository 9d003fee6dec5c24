"""One quantity against time, from a table as a person, a logger or a spreadsheet saved it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats import units
from rolltail.formats.tables import Table, parse_table
from rolltail.formats.text import excerpt, read_text

_MOST_BYTES, _MOST_LINES = 50_000_000, 1_000_000
_FEWEST_ROWS = 4
_TIME = "t|time|times|seconds|sec|secs|elapsed|timestamp|datetime|date|zeit|temps|tid|tiempo|tempo"
_COUNT = "n|i|no|nr|number|index|idx|samples?|frames?|scans?|steps?|count|counter|row"
_RATE = r"rates?|vel|velocity|speed|acc|accel|acceleration|d?dot|dps"
_PER_SECOND = re.compile(r"/\s*s(ec)?(?![a-z])|(?<![a-z])s\^?-[12]", re.IGNORECASE)
_UNITS_OF_A_CLOCK = [unit for unit in units.TIMES if unit.size <= 3600]
_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)?")
_DATE = r"(?<![\d.])(?:\d{1,4}[-/]\d\d?[-/]\d{1,4}|\d\d?\.\d\d?\.\d{4})"
_TIME_OF_DAY = re.compile(rf"(?:{_DATE} )?(?<![\d:])(\d\d?):(\d\d):(\d\d(?:\.\d+)?)")


@dataclass(frozen=True)
class Quantity:
    """`headings` are patterns for a word of its column's heading, the likeliest first.

    `others` is one for a word that shows a column to hold something else, as any rate does.
    """

    name: str
    headings: Sequence[str]
    units: Sequence[units.Unit]
    others: str = ""


@dataclass(frozen=True, eq=False)
class Series:
    """In seconds, and in the first of the quantity's units. A missing value is NaN."""

    time: Array
    values: Array
    lines: list[int]
    notes: list[str]
    heading: str
    has_unit: bool
    columns: Sequence[str] = ()
    """The headings of the whole table."""


def read_series(path: Path, quantity: Quantity, column: str | None = None) -> Series:
    """`column` is a heading or a number, where the user has named one."""
    text, notes = _with_seconds(read_text(path, _MOST_BYTES))
    table = parse_table(text, path, _MOST_BYTES, _MOST_LINES)
    clock = _clock(table, path)
    chosen = _column(table, quantity, clock, column, path)
    if table.headings[clock] and not _headed(table, _TIME):
        notes.append(f"No column is headed `time`, so it is taken from {_label(table, clock)}.")
    if len(table.headings) > 2:
        notes.append(f"The {quantity.name} is the column {_label(table, chosen)}.")
    titles = _titles(table)
    time_unit = _unit(table.headings[clock], "time", units.TIMES, path)
    if not time_unit:
        on_time = "\n".join(re.findall(r"(?im)\b(?:times?|units?)\b.*", titles))
        time_unit = units.stated_unit(on_time, _UNITS_OF_A_CLOCK, path) or units.SECONDS
        if time_unit != units.SECONDS:
            notes.append(f"Time is in {time_unit.name}, as the table's notes say.")
    unit = _unit(table.headings[chosen], quantity.name, quantity.units, path)
    unit = unit or units.stated_unit(titles, quantity.units, path)
    has_unit = unit is not None
    if not unit:
        units.refuse_unknown_unit(titles, path)
        unit = quantity.units[0]
        notes.append(f"The {quantity.name} has no unit, so it is read as {unit.name}.")

    time, values = table.values[:, clock] * time_unit.size, table.values[:, chosen] * unit.size
    lines = table.lines
    if np.isnan(time).any():
        line = lines[np.isnan(time).argmax()]
        raise RolltailError(f"{path}, line {line}: the time is missing. Fill it in.")
    if np.isfinite(values).sum() < _FEWEST_ROWS:
        raise RolltailError(f"{path} has too few values of the {quantity.name} to be a record.")
    if (np.diff(time) < 0).all():
        time, values, lines = time[::-1], values[::-1], lines[::-1]
    if (stalled := np.diff(time) <= 0).any():
        raise RolltailError(
            f"{path}, line {lines[stalled.argmax() + 1]}: the time, in the column "
            f"{_label(table, clock)}, does not rise. Put the rows in order, each time once and "
            "with enough decimals, under the heading `time`."
        )
    return Series(time, values, lines, notes, table.headings[chosen], has_unit, table.headings)


def _with_seconds(text: str) -> tuple[str, list[str]]:
    """Dates and times that fill a column become seconds after the earliest."""
    stamps = [match[0] for match in _STAMP.finditer(text)]
    if 2 * len(stamps) < text.strip().count("\n") or not stamps:
        return _with_seconds_of_the_day(text)
    try:
        moments = {stamp: datetime.fromisoformat(stamp) for stamp in stamps}
        start = min(moments[stamp] for stamp in stamps)
    except (TypeError, ValueError):
        return text, []
    mark = _decimal_mark(text)

    def seconds(match: re.Match[str]) -> str:
        return f"{(moments[match[0]] - start).total_seconds():.6f}".replace(".", mark)

    return _STAMP.sub(seconds, text), [f"Time is in seconds after {start.isoformat(' ')}."]


def _with_seconds_of_the_day(text: str) -> tuple[str, list[str]]:
    """A date beside the time is passed over, since its day and month may be either way round."""
    found = _TIME_OF_DAY.findall(text)
    if 2 * len(found) < text.strip().count("\n") or not found:
        return text, []
    seconds = np.unwrap(np.array(found, dtype=float) @ (3600, 60, 1), period=86400)
    mark = _decimal_mark(text)
    cells = (f"{each:.6f}".replace(".", mark) for each in seconds - seconds.min())
    text = re.sub(_DATE, "date", _TIME_OF_DAY.sub(lambda _: next(cells), text))
    return text, [f"Time is in seconds after {':'.join(found[seconds.argmin()])}."]


def _decimal_mark(text: str) -> str:
    return "," if re.search(r";-?\d+,\d", text) else "."


def _clock(table: Table, path: Path) -> int:
    """The column headed as the time, or else with a unit of time, or else the first."""
    named = _headed(table, _TIME) or _headed(table, "|".join(u.pattern for u in units.TIMES[:3]))
    steps = np.diff(table.values, axis=0)
    running = [i for i in named if (steps[:, i] > 0).all() or (steps[:, i] < 0).all()]
    sizes = [units.heading_unit(table.headings[i], units.TIMES) or units.SECONDS for i in running]
    spans = [np.ptp(table.values[:, i]) * unit.size for i, unit in zip(running, sizes, strict=True)]
    if spans and max(spans) > 1.01 * min(spans):
        listed = " and ".join(_label(table, index) for index in running)
        raise RolltailError(f"{path}: {listed} are different times. Keep the one that you want.")
    if not named and 0 in _headed(table, _COUNT):
        raise RolltailError(
            f"{path}: {_label(table, 0)} counts the rows, and no column is headed `time`. "
            "Give the time, in seconds."
        )
    return (running or named or [0])[0]


def _unit(heading: str, name: str, known: Sequence[units.Unit], path: Path) -> units.Unit | None:
    units.refuse_factor(heading, path)
    unit = units.heading_unit(heading, known)
    if not unit and (bracketed := re.search(r"[(\[](?!UTC|GMT|t\)|(?i:hh:)).+[)\]]", heading)):
        raise RolltailError(
            f"{path}: {excerpt(bracketed[0])} is no unit of {name} that rolltail knows. "
            f"Give it in {known[0].name}."
        )
    return unit


def _headed(table: Table, pattern: str) -> list[int]:
    return [
        index
        for index, heading in enumerate(table.headings)
        if any(re.fullmatch(pattern, word) for word in units.words(heading))
    ]


def _column(table: Table, quantity: Quantity, clock: int, asked: str | None, path: Path) -> int:
    others = [index for index in range(len(table.headings)) if index != clock]
    listed = ", ".join(_label(table, index) for index in others[:12])
    if asked is not None:
        for index in others:
            heading = table.headings[index].lower()
            names = heading, re.sub(r"\s*[(\[].*", "", heading), str(index + 1)
            if asked.strip().lower() in names:
                return index
        raise RolltailError(f"{path} has no column {excerpt(asked)}. It has {listed}.")
    unlike = _headed(table, f"{_RATE}|{quantity.others}")
    unlike += [index for index in others if _PER_SECOND.search(table.headings[index])]
    if set(others) <= set(unlike):
        raise RolltailError(
            f"{path}: {listed} is not the {quantity.name}. Give a column headed `{quantity.name}`."
        )
    if len(others) == 1:
        return others[0]
    for pattern in quantity.headings:
        found = [index for index in _headed(table, pattern) if index not in (clock, *unlike)]
        exact = [index for index in found if _is_only(table.headings[index], pattern, quantity)]
        if len(exact or found) == 1:
            return (exact or found)[0]
        if found:
            break
    raise RolltailError(
        f"{path}: which of the columns {listed} is the {quantity.name}? "
        f"Head that one alone `{quantity.name}`."
    )


def _is_only(heading: str, pattern: str, quantity: Quantity) -> bool:
    """Whether the heading holds just the name and perhaps a unit."""
    named = (word for word in units.words(heading) if not units.unit_named(word, quantity.units))
    return all(re.fullmatch(pattern, word) for word in named) and not re.search(r"\d", heading)


def _titles(table: Table) -> str:
    """The lines above and below the numbers, but for the headings."""
    headings = [heading.split()[0] for heading in table.headings if heading]
    lines = f"{table.preamble}\n{table.footer}".splitlines()
    return "\n".join(line for line in lines if not (headings and all(x in line for x in headings)))


def _label(table: Table, index: int) -> str:
    return excerpt(table.headings[index]) if table.headings[index] else str(index + 1)
