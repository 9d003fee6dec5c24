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
_TIME = "t|time|times|seconds|sec|secs|elapsed|timestamp|datetime|date|zeit|temps|tid"
_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)?")


@dataclass(frozen=True)
class Quantity:
    """`headings` are patterns for a word of its column's heading, the likeliest first."""

    name: str
    headings: Sequence[str]
    units: Sequence[units.Unit]


@dataclass(frozen=True, eq=False)
class Series:
    """In seconds, and in the first of the quantity's units. A missing value is NaN."""

    time: Array
    values: Array
    lines: list[int]
    notes: list[str]
    heading: str
    has_unit: bool


def read_series(path: Path, quantity: Quantity, column: str | None = None) -> Series:
    """`column` is a heading or a number, where the user has named one."""
    text, notes = _with_seconds(read_text(path, _MOST_BYTES))
    table = parse_table(text, path, _MOST_BYTES, _MOST_LINES)
    clock = next(iter(_headed(table, _TIME)), 0)
    chosen = _column(table, quantity, clock, column, path)
    if table.headings[clock] and not _headed(table, _TIME):
        notes.append(f"No column is headed `time`, so it is taken from {_label(table, clock)}.")
    if len(table.headings) > 2:
        notes.append(f"The {quantity.name} is the column {_label(table, chosen)}.")
    time_unit = _unit(table.headings[clock], "time", units.TIMES, path) or units.SECONDS
    unit = _unit(table.headings[chosen], quantity.name, quantity.units, path)
    unit = unit or units.stated_unit(_titles(table), quantity.units, path)
    has_unit = unit is not None
    if not unit:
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
    return Series(time, values, lines, notes, table.headings[chosen], has_unit)


def _with_seconds(text: str) -> tuple[str, list[str]]:
    """Dates and times that fill a column become seconds after the earliest."""
    stamps = [match[0] for match in _STAMP.finditer(text)]
    if 2 * len(stamps) < text.strip().count("\n") or not stamps:
        return text, []
    try:
        moments = {stamp: datetime.fromisoformat(stamp) for stamp in stamps}
        start = min(moments[stamp] for stamp in stamps)
    except (TypeError, ValueError):
        return text, []
    mark = "," if re.search(r";-?\d+,\d", text) else "."

    def seconds(match: re.Match[str]) -> str:
        return f"{(moments[match[0]] - start).total_seconds():.6f}".replace(".", mark)

    return _STAMP.sub(seconds, text), [f"Time is in seconds after {start.isoformat(' ')}."]


def _unit(heading: str, name: str, known: Sequence[units.Unit], path: Path) -> units.Unit | None:
    unit = units.heading_unit(heading, known)
    if not unit and (bracketed := re.search(r"[(\[](?!UTC|GMT).+[)\]]", heading)):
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
    if len(others) == 1:
        return others[0]
    for pattern in quantity.headings:
        found = [index for index in _headed(table, pattern) if index != clock]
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
    """The lines above the headings."""
    headings = [heading.split()[0] for heading in table.headings if heading]
    lines = table.preamble.splitlines()
    return "\n".join(line for line in lines if not (headings and all(x in line for x in headings)))


def _label(table: Table, index: int) -> str:
    return excerpt(table.headings[index]) if table.headings[index] else str(index + 1)
