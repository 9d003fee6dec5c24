"""Columns of numbers, from a table as a person or a spreadsheet saved it."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.numerals import common_mark, decimal_marks, to_float
from rolltail.formats.text import excerpt

MOST_BYTES = 2_000_000
MOST_LINES = 50_000
MOST_CHARACTERS_IN_A_LINE = 5000

_MISSING = frozenset({"", "-", "mm", "na", "n/a", "#n/a", "nan", "nodata", "null"})
_SEPARATORS = (";", "\t", ",", "|", " ")
_LINES_THAT_SHOW_THE_LAYOUT = 2000
_MOST_LINES_ACROSS = 60
# A spreadsheet's #REF! or #N/A starts no comment.
_HASH = r"#(?!N/A|[A-Z/0]+[!?])"
_COMMENT = re.compile(rf'\s*"?({_HASH}|%|!|//)')
_UNIT = re.compile(
    r"[(\[].*[)\]]|(?>[\W\d²¹]|deg|rad|sec|hz|ft|feet|in|cm|db|re |per |[mskj])*", re.IGNORECASE
)
_LEGEND = re.compile(r"\W*col(?:umn)?\.? ?#?(\d{1,3})\s*[-=:.),;\t ]\s*(\S.*)", re.IGNORECASE)
_RULE = re.compile(r"[\s#%|+:,;]*[-=_]{3}[-=_\s|+:,;]*")
_SUMMARY = re.compile(r"(total|sum|mean|average|m0|hs|hm0|tp)\b", re.IGNORECASE)

Rows = dict[int, list[str]]
"""Cells by line number."""


class NoTableError(RolltailError):
    """The text is nothing like a table."""

    def __init__(self, path: Path, reason: str) -> None:
        super().__init__(f"{path} holds no table: {reason}. Check that it is the right file.")
        self.reason = reason


class DamagedRowError(RolltailError):
    """Lines among the rows of numbers are unlike them."""

    def __init__(self, path: Path, lines: dict[int, str], headings: list[str]) -> None:
        self.line, self.count, self.headings = min(lines), len(lines), headings
        super().__init__(
            f"{path}, line {self.line}: {excerpt(lines[self.line])} is not a row of numbers "
            "like the others. Mend it, or put # before it."
        )


@dataclass(frozen=True, eq=False)
class Table:
    values: Array
    """A row for each row of numbers. A missing value is NaN."""
    lines: list[int]
    """The line of the file that each row came from."""
    headings: list[str]
    """The text above each column, units included; empty where there is none."""
    preamble: str
    """Everything above the numbers."""
    footer: str = ""
    """Everything below them."""


def parse_table(
    text: str, path: Path, most_cells: int = MOST_BYTES, most_lines: int = MOST_LINES
) -> Table:
    """Titles, notes, blank rows and columns of text are passed over; a damaged row never is."""
    lines = dict(enumerate(text.split("\n"), start=1))
    filled = _filled(lines)
    if len(filled) > most_lines or max(map(len, lines.values())) > MOST_CHARACTERS_IN_A_LINE:
        raise NoTableError(
            path,
            f"it is over a table's limit of {most_lines:,} lines, each of "
            f"{MOST_CHARACTERS_IN_A_LINE:,} characters",
        )
    content = {n: line for n, line in filled.items() if not _COMMENT.match(line)}
    separator, columns = _layout(list(islice(content.values(), _LINES_THAT_SHOW_THE_LAYOUT)))
    if not columns:
        raise NoTableError(path, "no line has two cells with just a number")
    cells = {n: _split(line, separator) for n, line in content.items()}
    rows = {n: row for n, row in cells.items() if _is_data(row, columns, separator)}
    used = sorted({i for row in rows.values() for i in _numeric_columns(row)})
    damaged = _damaged_lines(cells, rows, columns)
    first = min([*rows, *damaged])
    above = [line for n, line in filled.items() if n < first]
    headings = _headings(above, separator, used)
    if damaged:
        raise DamagedRowError(path, {n: lines[n] for n in damaged}, headings)
    if len(used) * len(rows) > most_cells:
        raise NoTableError(path, "its rows differ widely in length")
    rows = {n: [row[i] if i < len(row) else "" for i in used] for n, row in rows.items()}
    last = max(rows)
    footer = "\n".join(line for n, line in filled.items() if n > last)
    return Table(_numbers(rows, separator, path), list(rows), headings, "\n".join(above), footer)


def parse_rows(text: str, path: Path) -> Table | None:
    """A table that runs across, each quantity in a row after its heading; None if it is not one."""
    filled = _filled(dict(enumerate(text.split("\n"), start=1)))
    if len(filled) > _MOST_LINES_ACROSS or max(map(len, filled.values()), default=0) > 100_000:
        return None
    for separator in _SEPARATORS:
        split = {
            n: _heading_and_numbers(_split(line, separator))
            for n, line in filled.items()
            if not _COMMENT.match(line)
        }
        rows = {n: numbers for n, (_, numbers) in split.items() if len(numbers) > 1}
        lengths = set(map(len, rows.values()))
        if len(lengths) == 1 and 1 < len(rows) < min(lengths):
            headings = [split[n][0] for n in rows]
            above = [line for n, line in filled.items() if n < min(rows)]
            runs_down = above and len(_split(above[-1], separator)) in lengths
            if runs_down and separator != " " and not any(headings):
                return None
            if any(decimal_marks(word) for each in headings for word in each.split()[:1]):
                continue
            values = _numbers(rows, separator, path).T
            return Table(values, [min(rows)] * len(values), headings, "\n".join(above))
    return None


def _filled(lines: dict[int, str]) -> dict[int, str]:
    return {n: line for n, line in lines.items() if line.strip(' \t,;|"')}


def _heading_and_numbers(row: list[str]) -> tuple[str, list[str]]:
    while row and not row[-1]:
        row = row[:-1]
    text = [
        i for i, cell in enumerate(row) if not (decimal_marks(cell) or cell.lower() in _MISSING)
    ]
    start = text[-1] + 1 if text else 0
    start += next((i for i, cell in enumerate(row[start:]) if cell), 0)
    return " ".join(row[:start]).strip(), row[start:]


def split_cells(text: str) -> Rows:
    """The cells of every line that has any, also of a comment, which may hold the headings."""
    lines = dict(enumerate(text.split("\n")[:MOST_LINES], start=1))
    lines = {n: line[:MOST_CHARACTERS_IN_A_LINE] for n, line in lines.items()}
    content = [line for line in lines.values() if line.strip() and not is_comment(line)]
    separator, _ = _layout(content[:_LINES_THAT_SHOW_THE_LAYOUT])
    rows = {
        n: _split(_COMMENT.sub("", line, count=1) if is_comment(line) else line, separator)
        for n, line in lines.items()
    }
    return {n: row for n, row in rows.items() if any(row)}


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def _layout(lines: list[str]) -> tuple[str, tuple[int, ...]]:
    """The separator, and the columns of numbers, that most lines agree on."""
    votes: Counter[tuple[str, tuple[int, ...]]] = Counter()
    for separator in _SEPARATORS:
        for line in lines:
            row = _split(line, separator)
            columns = _numeric_columns(row)
            if len(columns) > 1 and _is_data(row, columns, separator):
                votes[separator, columns] += 1
    return max(votes, key=votes.__getitem__, default=(" ", ()))


def _split(line: str, separator: str) -> list[str]:
    line = re.split(rf"\s{_HASH}", line, maxsplit=1)[0]
    if separator == " ":
        line = " ".join(line.split())
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _numeric_columns(row: list[str]) -> tuple[int, ...]:
    return tuple(i for i, cell in enumerate(row) if decimal_marks(cell))


def _is_data(row: list[str], columns: tuple[int, ...], separator: str) -> bool:
    numeric = set(_numeric_columns(row))
    text = {i for i, cell in enumerate(row) if i not in numeric and cell.lower() not in _MISSING}
    # Between spaces a word may be a unit; and "1,5;2,5" holds no column of text.
    if any(separator == " " or re.fullmatch(r"[\d\s;|+-]+\d", row[i]) for i in text):
        return False
    return len(row) > columns[-1] and text.isdisjoint(columns) and not numeric.isdisjoint(columns)


def _damaged_lines(cells: Rows, rows: Rows, columns: tuple[int, ...]) -> list[int]:
    """Lines among the data, or next to them and like them, that are not data."""
    numbers = list(cells)
    start, stop = numbers.index(min(rows)), numbers.index(max(rows)) + 1
    edges = []
    if start and _may_be_data(before := cells[numbers[start - 1]], columns):
        is_row_count = before == [str(len(rows))]
        edges += [] if is_row_count else [numbers[start - 1]]
    edges += [n for n in numbers[stop : stop + 1] if _may_be_data(cells[n], columns)]
    return sorted(edges + [n for n in numbers[start:stop] if n not in rows])


def _may_be_data(row: list[str], columns: tuple[int, ...]) -> bool:
    given = [cell for cell in row if cell]
    if not given or _SUMMARY.match(given[0]):
        return False
    characters = "".join(given)
    if 2 * sum(map(str.isdigit, characters)) > len(characters):
        return True
    in_place = not set(_numeric_columns(row)).isdisjoint(columns)
    return in_place and len(given) <= len(columns) + 1


def _numbers(rows: Rows, separator: str, path: Path) -> Array:
    found = [(n, cell) for n, row in rows.items() for cell in row if decimal_marks(cell)]
    mark = common_mark([cell for _, cell in found], comma_is_usual=separator == ";")
    if mark is None:
        rarer = min(",.", key=lambda each: sum(each in cell for _, cell in found) or len(found) + 1)
        line, cell = next((line, cell) for line, cell in found if rarer in cell)
        raise RolltailError(
            f"{path}, line {line}: {excerpt(cell)} can be read in two ways. "
            "Write every number with a decimal point and no thousands separator."
        )
    values = {cell: to_float(cell, mark) for _, cell in found}
    for line, cell in found:
        if abs(values[cell]) > 1e100:
            raise RolltailError(f"{path}, line {line}: {excerpt(cell)} is too large. Mend it.")
    return np.array([[values.get(cell, np.nan) for cell in row] for row in rows.values()])


def _headings(above: list[str], separator: str, used: list[int]) -> list[str]:
    """Join the names and, if they have a row of their own, the units."""
    legend = {int(m[1]) - 1: m[2].strip(' ",;') for m in map(_LEGEND.fullmatch, above) if m}
    if legend.keys() >= set(used):
        return [legend[i] for i in used]
    above = _down_to_the_headings(above, separator, used)
    lines = [_COMMENT.sub(lambda mark: " " * len(mark[0]), line, count=1) for line in above[-2:]]
    rows = [_heading_cells(line.strip(" "), separator, used) for line in lines]
    if len(rows) == 2 and rows[0]:
        units = rows[1] or _cells_under(rows[0], lines[0], lines[1], separator, used)
        given = [bool(_UNIT.fullmatch(unit)) for unit in units if unit]
        if 2 * sum(given) > len(given):
            return [f"{name} {unit}".strip() for name, unit in zip(rows[0], units, strict=True)]
    return rows[-1] if rows and rows[-1] else [""] * len(used)


def _down_to_the_headings(above: list[str], separator: str, used: list[int]) -> list[str]:
    """Without ruled lines, and without remarks that stand between the headings and the numbers."""
    above = [line for line in above if not _RULE.fullmatch(line)]
    kept = list(above)
    while kept and is_comment(kept[-1]) and not {separator, "(", "["} & set(kept[-1]):
        kept.pop()
    return kept if kept and len(_split(kept[-1], separator)) == used[-1] + 1 else above


def _cells_under(
    names: list[str], upper: str, lower: str, separator: str, used: list[int]
) -> list[str]:
    """A row of units with gaps, by the separators or else by the names that they stand under."""
    if separator != " ":
        cells = _split(lower, separator)
        return [cells[i] if i < len(cells) else "" for i in used]
    upper, centres, end = upper.expandtabs(), [], 0
    for name in names:
        end = upper.find(name, end) + len(name)
        centres.append(end - len(name) / 2)
    under = [""] * len(names)
    for word in re.finditer(r"\S+", lower.expandtabs()):
        nearest = int(np.argmin(np.abs(np.subtract(centres, sum(word.span()) / 2))))
        under[nearest] = f"{under[nearest]} {word[0]}".strip()
    return under


def _heading_cells(line: str, separator: str, used: list[int]) -> list[str]:
    if separator != " ":
        cells = _split(line, separator)
        if len(cells) > used[-1] and cells[used[-1]]:
            return [cells[i] for i in used]
    # In a table aligned by spaces, a heading may hold spaces itself.
    for gap in (r"[\t;,]|\s{2}", r"(?<=[)\]])\s(?![(\[])", r"\s(?![(\[])"):
        cells = [cell.strip(' "') for cell in re.split(gap, line) if cell.strip()]
        if len(cells) == len(used):
            return cells
    return []
