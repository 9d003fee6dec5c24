"""A whole table of offsets: its stations as a section's reader finds them, and where each lies."""

import re
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats import units
from rolltail.formats.numerals import decimal_marks, to_numbers
from rolltail.formats.sheet import Sheet, read_sheet
from rolltail.formats.tables import MOST_BYTES, NUMBERS
from rolltail.formats.text import excerpt, read_bytes
from rolltail.formats.workbooks import read_table
from rolltail.hull.offsets.columns import Points, role
from rolltail.hull.offsets.reading import column_scales, with_decimal_feet, without_empty_waterlines
from rolltail.hull.offsets.stations import Station, plain_label, read_stations, refuse_gaps
from rolltail.ship.reading.drawing import Drawing, digest_of
from rolltail.ship.reading.lofting import FEWEST_FOR_CURVES, loft
from rolltail.ship.reading.sides import one_side

_X_IN_A_TITLE = re.compile(r"(?<![a-z])x\s*[=:]?\s*([-+]?\d[\d.,]*\d|\d)\s*([a-z]*)", re.I)
_X_AFTER_A_STATION = re.compile(
    r"(?im)^(\W*(?:station|stn?|frame|fr|section)\W*[\w.]+)[ \t,;:(]+(?:at )?x ?[=:].*$"
)
_AT_THEIR_X = "at their x"
_INTERVALS = (10, 20, 40, 100)
"""Into which stations usually divide the length between perpendiculars."""


def has_several_stations(path: Path) -> bool:
    """False too for a table that cannot be read, of which a section's reader says why."""
    with suppress(RolltailError):
        return count_stations(path) > 1
    return False


def count_stations(path: Path) -> int:
    return _count(read_bytes(path, MOST_BYTES), path)


@lru_cache(maxsize=2)
def _count(content: bytes, path: Path) -> int:
    def count(text: str) -> int:
        return len(read_stations(_sheet(with_decimal_feet(text)[0], path))[0])

    return read_table(content, path, count)[0]


def read_whole_table(content: bytes, path: Path, length: float | None) -> Drawing:
    """`length` is that between perpendiculars, at the table's scale, for numbered stations."""
    return read_table(content, path, partial(_read, path=path, length=length))[0]


def _read(text: str, path: Path, length: float | None) -> Drawing:
    text, unit = with_decimal_feet(text)
    sheet = _sheet(text, path)
    stations, titles, unused = read_stations(sheet)
    stations = {name: points for name, points in stations.items() if points.lines}
    if len(stations) < 2:
        raise RolltailError(f"{path} holds one section. A whole ship needs several stations.")
    for points in stations.values():
        refuse_gaps(points, path)
    # One reading for all, since the heights of a single station may not show which way they run.
    every = np.concatenate([points.values for points in stations.values()])
    first = next(iter(stations.values()))
    whole = Station(Points(every, [], first.headings), titles)
    scales, notes, is_stated = column_scales(whole, unit, path)
    halves = [
        one_side(_trimmed(points.values * scales), f"{path}, line {points.lines[0]}")
        for points in stations.values()
    ]
    x, how = _places(text, sheet, stations, abs(scales[1]), length)
    if len(set(x)) < len(x) / 2:
        raise RolltailError(f"{path} has most of its stations at one x. Give each its own.")
    names = [name.lower() for name in stations]
    bow = np.sign(x[names.index("fp")] - x[names.index("ap")]) if {"ap", "fp"} <= {*names} else 0
    joins = "fair curves" if len(x) >= FEWEST_FOR_CURVES else "straight lines"
    notes.append(f"has {len(x)} stations, {how}, and joined by {joins}")
    if unused:
        listed = ", ".join(map(excerpt, unused))
        notes.append(f"has {listed}, which is left out: the deck is at the highest waterline")
    lines, digest = loft(x, halves, path), digest_of([x, every * scales])
    return Drawing(
        lines,
        digest,
        tuple(notes),
        is_in_metres=is_stated,
        bow=int(bow),
        has_own_length=how == _AT_THEIR_X,
    )


def _sheet(text: str, path: Path) -> Sheet:
    """The x in a title such as `Station 5, x = 12.5` would make it look like a row of numbers."""
    return read_sheet(_X_AFTER_A_STATION.sub(r"\1", text), path, NUMBERS)


def _trimmed(points: Array) -> Array:
    """Without the waterlines that pass under a station, if it is listed by waterlines."""
    rises = np.sign(np.diff(points[:, 1]))
    is_by_waterlines = points[:, 0].any() and abs(rises.sum()) == len(rises)
    return without_empty_waterlines(points) if is_by_waterlines else points


def _places(
    text: str, sheet: Sheet, stations: dict[str, Points], size: float, length: float | None
) -> tuple[list[float], str]:
    """The x of each station in m, and how it was found. `size` is the table's unit."""
    path = sheet.path
    if found := _in_a_column(sheet, stations) or _in_titles(text, stations):
        cells, heading = found
        if re.search(r"%|/\s*l", heading, re.IGNORECASE):
            raise RolltailError(f"{path}: {excerpt(heading)} is a share. Give it as a length.")
        units.refuse_factor(heading, path)
        unit = units.heading_unit(heading, units.LENGTHS)
        lines = (points.lines[0] for points in stations.values())
        x = to_numbers(zip(lines, cells, strict=True), path)
        return [x[cell] * (unit.size if unit else size) for cell in cells], _AT_THEIR_X
    if not length:
        raise RolltailError(
            f"{path} numbers its stations, and does not say where they lie. For the whole ship, "
            "give hull.length between perpendiculars, or add a column x (m). For one section, "
            f"choose among {', '.join(list(stations)[:60])} with hull.station."
        )
    numbers = _numbers([plain_label(name) for name in stations], path)
    last = next((n for n in _INTERVALS if {0, n} <= {*numbers} and max(numbers) <= 1.15 * n), None)
    start, end = (0, last) if last else (min(numbers), max(numbers))
    how = f"with hull.length from station {start:g} to station {end:g}"
    return [(number - start) / (end - start) * length for number in numbers], how


def _in_a_column(sheet: Sheet, stations: dict[str, Points]) -> tuple[list[str], str] | None:
    rows = {row.line: row for row in sheet.rows if row.text}
    lines = [min(points.lines) for points in stations.values()]
    for number in sorted((n for n in rows if n < min(lines)), reverse=True)[:3]:
        for column, heading in enumerate(rows[number].cells):
            if role(re.split(r"\\|/(?!\s*l)", heading, flags=re.IGNORECASE)[0]) != "x":
                continue
            if len(set(lines)) < len(lines):  # a grid with its stations across the top
                continue
            cells = [rows[line].cell(column) for line in lines]
            for line, cell in zip(lines, cells, strict=True):
                if not decimal_marks(cell):
                    raise sheet.fault(line, f"x is {excerpt(cell)}, which is no number. Mend it.")
            if len(set(cells)) > 1:
                return cells, heading
    return None


def _in_titles(text: str, stations: dict[str, Points]) -> tuple[list[str], str] | None:
    """As in `x = 12.5 m`: a grid's heading, or the line above a block of points."""
    found, lines = [_X_IN_A_TITLE.search(name) for name in stations], text.split("\n")
    if not all(found):
        starts = [min(points.lines) - 1 for points in stations.values()]
        above = ("\n".join(lines[max(start - 2, 0) : start]) for start in starts)
        found = [_X_IN_A_TITLE.search(title) for title in above]
    cells = [match[1] for match in found if match and decimal_marks(match[1])]
    if len(set(cells)) < len(stations):
        return None
    return cells, f"x ({found[0][2]})" if found[0] and found[0][2] else "x"


def _numbers(labels: list[str | float], path: Path) -> list[float]:
    """With AP and FP as the first and last of the usual intervals."""
    known = [label for label in labels if isinstance(label, float)]
    last = next((n for n in _INTERVALS if max(known, default=0) <= 1.15 * n), max(known, default=1))
    ends = [label for label in labels if label in ("ap", "fp")]
    is_rising = len(known) < 2 or known[0] < known[-1]
    places: dict[str | float, float] = {
        end: 0.0 if (labels.index(end) < len(labels) / 2) == is_rising else float(last)
        for end in ends
    }
    numbers = [places.get(label, label) for label in labels]
    for number in numbers:
        if isinstance(number, str) or numbers.count(number) > 1:
            raise _in_doubt(number, path)
    found = [float(number) for number in numbers]
    # After stations 0 to 7, an FP that is put at 10 would stretch the bow.
    gaps = np.diff(sorted(number for number in found if number <= last))
    for end, place in places.items():
        if place and len(gaps) > 1 and gaps[-1] > 1.01 * gaps[:-1].max():
            raise _in_doubt(str(end).upper(), path)
    return found


def _in_doubt(station: str | float, path: Path) -> RolltailError:
    return RolltailError(
        f"{path}: where station {excerpt(station)} lies is in doubt. Add a column x (m)."
    )
