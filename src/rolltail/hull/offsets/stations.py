"""One station of a whole table of offsets: a list of points, blocks of them, or a grid."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rolltail.errors import RolltailError
from rolltail.formats.columns import Column, Quantity, settle
from rolltail.formats.missing import is_blank
from rolltail.formats.numerals import decimal_marks, to_float, to_numbers
from rolltail.formats.sheet import Row, Sheet, read_sheet
from rolltail.formats.tables import NUMBERS, table_of
from rolltail.formats.text import excerpt
from rolltail.formats.units import LENGTHS, heading_unit, unit_named
from rolltail.hull.offsets.columns import Points, choose_columns, role

_STATION = r"(?:stations?|stn?|sta|frame|fr|section|ordinate|x)(?![a-z])[\s._:=#]*(?:no\b\.?\s*)?"
_LABEL = r"[-+]?\d[\d.,]*(?: \d/\d|[½¼¾])?|ap|fp"
_WATERLINE = re.compile(
    r"(?P<name>water ?line|wl|z|h|t|draft|draught)?[\s_=:]*(?P<height>-?\d[\d.,]*)"
    r"(?P<rest>[\sa-z'\"_()\[\]]*)",
    re.IGNORECASE,
)
_BASE = re.compile(r"base ?(line)?|bl|keel", re.IGNORECASE)
_HEIGHTS = ("height", "z", "level")
_MOST_STATIONS = 300


@dataclass(frozen=True, eq=False)
class Station:
    points: Points
    notes: str
    """The titles and comments of the table."""
    keel: float | None = None
    """The height of the whole ship's keel, if the table has several stations."""
    unused: tuple[str, ...] = ()
    """Headings of a grid that are not waterlines."""


def read_station(text: str, wanted: str | None, path: Path) -> Station:
    stations, notes, unused = read_stations(read_sheet(text, path, NUMBERS), wanted)
    points = stations[_choose(stations, wanted, path)]
    refuse_gaps(points, path)
    if len(stations) == 1:
        return Station(points, notes, None, unused)
    heights = np.concatenate([each.values[:, 1] for each in stations.values()])
    keel = np.nanmin(heights, initial=np.inf)
    return Station(points, notes, keel, unused)


def read_stations(
    sheet: Sheet, wanted: str | None = None
) -> tuple[dict[str, Points], str, tuple[str, ...]]:
    """Every station by its label, then the `notes` and `unused` of a Station."""
    rows, path = [row for row in sheet.rows if row.text], sheet.path
    data = [row for row in rows if _count_numbers(row.cells) > 1 and not row.is_comment]
    above = rows[: rows.index(data[0])] if data else []

    def notes(*table: Row) -> str:
        lines = {row.line for row in table}
        return "\n".join(row.written for row in sheet.rows if row.line not in lines)

    for top in [*above[-4:], *data[:1]]:
        below = [row for row in rows if row.line > top.line and not row.is_comment]
        if grid := _read_grid(*_stations_first(_whole_labels(top), below), path):
            stations, unused = grid
            return stations, notes(top, *data), unused
    labels = _labels_of_blocks(rows, data) or _labels_in_a_column(above, data, wanted, path)
    return _read_lists(sheet, labels), notes(*data), ()


def refuse_gaps(points: Points, path: Path) -> None:
    for line, row in zip(points.lines, points.values, strict=True):
        if np.isnan(row).any():
            raise RolltailError(f"{path}, line {line}: a value is missing. Fill it in.")


def _choose(stations: Iterable[str], wanted: str | None, path: Path) -> str:
    names = list(stations)
    if wanted is None and len(names) == 1:
        return names[0]
    if names == [""]:
        raise RolltailError(f"{path} holds one section and names no stations. Remove hull.station.")
    for name in names:
        if wanted is not None and plain_label(name) == plain_label(wanted):
            return name
    listed = ", ".join(names[:60])
    missing = "" if wanted is None else f", but no {excerpt(wanted)}"
    raise RolltailError(
        f"{path} has the stations {listed}{missing}. Choose one, near midships, with hull.station."
    )


def plain_label(label: str) -> str | float:
    label = re.sub(rf"^{_STATION}|\s*m$", "", label.strip().lower())
    label = re.sub(r" ?(½|1/2)$", ".5", label)
    marks = decimal_marks(label)
    return to_float(label, max(marks)) if marks else label


def _count_numbers(row: list[str]) -> int:
    return sum(bool(decimal_marks(cell)) for cell in row)


def _labels_of_blocks(rows: list[Row], data: list[Row]) -> dict[Row, str]:
    """The station of each row, where a line such as `Station 5` heads each block of points."""
    labels: dict[Row, str] = {}
    current, numeric = None, set(data)
    for row in rows:
        title = re.match(rf"{_STATION}({_LABEL})(?!\w)", " ".join(row.cells).strip(), re.I)
        if title:
            current = title[1].rstrip(".,")
        if current is not None and (title or row in numeric or len(set(labels.values())) > 1):
            labels[row] = current
    return labels if len({labels.get(row) for row in data}) > 1 else {}


def _labels_in_a_column(
    above: list[Row], data: list[Row], wanted: str | None, path: Path
) -> dict[Row, str]:
    """The station of each row, where a column has it."""
    for head in reversed(above[-2:]):
        headings = [cell for cell in head.cells if not re.fullmatch(r"[(\[].*[)\]]", cell)]
        roles = [*map(role, headings)]
        is_along = {"y", "half", "full"} & set(roles) and set(_HEIGHTS) & set(roles)
        if len(roles) < 3 or not ("station" in roles or ("x" in roles and is_along)):
            continue
        naming = "station" if "station" in roles else "x"
        columns = {i: _labels(data, i) for i, each in enumerate(roles) if each == naming}
        labels = _with_the_wanted(columns, headings, wanted, path)
        # A drawing of one section has x across it, and nothing along its third axis.
        is_flat = any(
            len({row.cell(i) for row in data}) == 1
            for i, each in enumerate(roles)
            if each in ("y", "z")
        )
        if "station" in roles or not is_flat:
            return labels
    return {}


def _labels(data: list[Row], column: int) -> dict[Row, str]:
    """An empty cell repeats the one above."""
    labels, current = {}, ""
    for row in data:
        current = labels[row] = row.cell(column) or current
    return labels


def _with_the_wanted(
    columns: dict[int, dict[Row, str]], headings: list[str], wanted: str | None, path: Path
) -> dict[Row, str]:
    """A table may number both frames and stations, and then 5 can mean two sections."""
    marked = (
        Column(
            i + 1,
            headings[i],
            np.array([plain_label(x) == plain_label(wanted) for x in labels.values()]),
        )
        for i, labels in columns.items()
        if wanted is not None
    )
    if not (found := [each for each in marked if each.values.any()]):
        return columns[min(columns)]
    return columns[settle(found, Quantity("station", []), path).number - 1]


def _read_lists(sheet: Sheet, labels: dict[Row, str]) -> dict[str, Points]:
    def read(name: str) -> Points:
        title = re.compile(rf"\W*{_STATION}{re.escape(name)}\W*", re.IGNORECASE)
        own = [row for row in sheet.rows if labels.get(row, name) == name]
        table = table_of(sheet.only(row for row in own if not title.fullmatch(row.written)))
        return choose_columns(table, sheet.path)

    names = dict.fromkeys(labels.values())
    if len(names) > _MOST_STATIONS:
        raise RolltailError(
            f"{sheet.path} has {len(names)} stations, and the limit is {_MOST_STATIONS}. Keep "
            "fewer: one for a section, or about 40 for a whole ship."
        )
    return {name: read(name) for name in names or [""]}


def _whole_labels(top: Row) -> Row:
    """In a table aligned by spaces, `WL 2 m` arrives as three cells."""
    labels: list[str] = []
    for cell in top.cells:
        last = labels[-1] if len(labels) > 1 else ""
        is_named = re.fullmatch(r"wl|stn?\.?|z ?=?", last, re.I) and decimal_marks(cell)
        if is_named or (last[-1:].isdigit() and unit_named(cell, LENGTHS)):
            labels[-1] += f" {cell}"
        else:
            labels.append(cell)
    return replace(top, cells=labels)


def _stations_first(top: Row, below: list[Row]) -> tuple[Row, list[Row]]:
    found, corner = [i for i, cell in enumerate(top.cells) if role(cell) == "station"], top.cell(0)
    if len(found) != 1 or (role(corner) in _HEIGHTS and not _WATERLINE.fullmatch(corner)):
        return top, below
    (at,) = found

    def moved(row: Row) -> Row:
        return replace(row, cells=[row.cell(at), *row.cells[:at], *row.cells[at + 1 :]])

    return moved(top), [*map(moved, below)]


def _read_grid(
    head: Row, below: list[Row], path: Path
) -> tuple[dict[str, Points], tuple[str, ...]] | None:
    """Half-breadths under a row of waterlines, or of stations. The corner names the rows."""
    top, body = head.cells, [row for row in below if _count_numbers(row.cells[1:])]
    corner, rows_hold = top[0], role(re.split(r"[/\\]", top[0])[0])
    if not body or decimal_marks(corner):
        return None
    named = [bool(re.fullmatch(rf"{_STATION}(?:{_LABEL})|ap|fp", each, re.I)) for each in top]
    across = range(1, len(top))
    used = [i for i in across if named[i] or decimal_marks(top[i])]
    if len(used) > 1 and (rows_hold in _HEIGHTS or sum(named) > 1):
        labels = [row.cell(0) for row in body]
        heights = _heights(labels, corner, path, body[0].line)
        lists = {
            top[i]: [(row.line, row.cell(i), z) for row, z in zip(body, heights, strict=True)]
            for i in used
        }
    else:
        used = [i for i in across if _waterline(top[i])]
        labels = [top[i] for i in used]
        has_names = any(re.search("[a-z]", each, re.IGNORECASE) for each in labels)
        if len(used) < 2 or not (rows_hold in ("station", "x") or (has_names and not corner)):
            return None
        heights = _heights(labels, corner, path, head.line)
        lists = {
            row.cell(0): [(row.line, row.cell(i), z) for i, z in zip(used, heights, strict=True)]
            for row in body
        }

    width = max(i for i, cell in enumerate(top) if cell) + 1
    for row in body:
        if len(row.cells) < width or any(row.cells[width:]):
            raise RolltailError(
                f"{path}, line {row.line}: this row does not have the {width} cells of the "
                "headings. Give it one for each, with - for an empty one."
            )
    units = {unit.name for each in labels if (unit := heading_unit(f"z {each}", LENGTHS))}
    if len(units) > 1:
        raise RolltailError(f"{path} gives its waterlines in several units. Use one.")
    of_corner = unit.name if (unit := heading_unit(corner, LENGTHS)) else ""
    if rows_hold in ("station", "x") and not re.search(r"[/\\]", corner):
        of_corner = ""
    headings = ("", f"height {units.pop() if units else of_corner}")
    unused = [top[i] for i in across if i not in used and top[i] and role(top[i]) != "x"]
    return _grid_points(lists, headings, path), tuple(unused)


def _waterline(label: str) -> str:
    """Its height as it is written; empty if the label is no waterline's."""
    match = _WATERLINE.fullmatch("0" if _BASE.fullmatch(label) else label)
    return match["height"] if match else ""


def _heights(labels: list[str], corner: str, path: Path, line: int) -> list[float]:
    """The number in each label of a waterline, the first of which is on this line."""
    found, place = [*map(_waterline, labels)], f"{path}, line {line}"
    if "" in found:
        label = labels[found.index("")]
        raise RolltailError(f"{place}: {excerpt(label)} is no waterline. Give its height.")
    text = " ".join([corner, *labels])
    counted = [str(n) for n in range(len(labels) + 1)]
    is_numbered = found in (counted[1:], counted[:-1]) and re.search(
        r"(wl|line)[\s_]*\d|\bno\b", text, re.IGNORECASE
    )
    if is_numbered and not heading_unit(f"z {text}", LENGTHS):
        raise RolltailError(
            f"{place}: {excerpt(labels[-1])} may be a waterline's number or its "
            "height. Label each waterline with its height and unit, as WL 1.5 m."
        )
    numbers = to_numbers(((line, each) for each in found), path)
    return [numbers[each] for each in found]


def _grid_points(
    lists: dict[str, list[tuple[int, str, float]]], headings: tuple[str, str], path: Path
) -> dict[str, Points]:
    """A station ends where its cells do. A gap between them is NaN."""
    cells = [(n, c) for points in lists.values() for n, c, _ in points if not is_blank(c, "*x")]
    numbers, stations = to_numbers(cells, path), {}
    for name, points in lists.items():
        points = sorted(points, key=lambda point: point[2])
        given = [i for i, (_, cell, _) in enumerate(points) if cell in numbers]
        points = points[given[0] : given[-1] + 1] if given else []
        values = np.reshape([(numbers.get(cell, np.nan), z) for _, cell, z in points], (-1, 2))
        stations[name] = Points(values, [line for line, *_ in points], headings)
    return stations
