"""A scatter table's text as rows of cells."""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from rolltail.errors import RolltailError
from rolltail.formats.numerals import common_mark
from rolltail.formats.tables import MOST_BYTES, MOST_CHARACTERS_IN_A_LINE, is_comment
from rolltail.formats.text import excerpt
from rolltail.sea.scatter.labels import label_of
from rolltail.sea.scatter.words import without_commas_in_names

_MOST_LINES = 10_000
_SEPARATORS = (";", "\t", "|", ",", " ")
_LINES_THAT_SHOW_THE_SEPARATOR = 100
_RULE = re.compile(r"[\s|+:]*[-=_]{3}[-=_\s|+:]*")
_WORD = r"(?:[<>≤≥]=? )?\S+"
# Where columns are aligned, a dash between single spaces is a range and not an empty cell.
_ALIGNED_WORD = rf"[\d.,]+ (?:[-\u2010-\u2015]|to) [\d.,]+|{_WORD}"


class NoScatterTableError(RolltailError):
    """The text is nothing like a scatter table."""

    def __init__(self, path: Path, reason: str) -> None:
        super().__init__(
            f"{path} is no scatter table: {reason}. Give a row of periods and then a row for each "
            "Hs, or three columns headed hs, tp and count, or a spectrum file with many records."
        )


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]
    is_comment: bool = False
    spans: tuple[tuple[int, int], ...] = ()
    """Where each cell stands, if spaces separate them."""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    path: Path
    rows: list[Row]
    separator: str

    def fault(self, line: int, message: str) -> RolltailError:
        return RolltailError(f"{self.path}, line {line}: {message}")

    def decimal_mark(self, numerals: Iterable[tuple[int, str]]) -> str:
        """That of numbers, each given with its line."""
        found = list(numerals)
        mark = common_mark([each for _, each in found], comma_is_usual=self.separator == ";")
        if mark is None:
            holding = ([each for each in found if sign in each[1]] for sign in ",.")
            line, numeral = min(filter(None, holding), key=len)[0]
            raise self.fault(
                line,
                f"{excerpt(numeral)} can be read in two ways. "
                "Write every number with a decimal point and no thousands separator.",
            )
        return mark


def read_sheet(text: str, path: Path) -> Sheet:
    lines = {
        number: line
        for number, line in enumerate(text.split("\n"), start=1)
        if line.strip(' \t,;|"') and not _RULE.fullmatch(line)
    }
    longest = max(map(len, lines.values()), default=0)
    if len(text) > MOST_BYTES or len(lines) > _MOST_LINES or longest > MOST_CHARACTERS_IN_A_LINE:
        raise NoScatterTableError(path, "it is far too long for one")
    lines = {number: without_commas_in_names(line) for number, line in lines.items()}
    content = [line for line in lines.values() if not is_comment(line)]
    votes = {
        separator: sum(
            _is_numbers(_row(0, line, separator))
            for line in content[:_LINES_THAT_SHOW_THE_SEPARATOR]
        )
        for separator in _SEPARATORS
    }
    separator = next(each for each in votes if 2 * votes[each] >= max(votes.values()))
    rows = [_row(*each, separator) for each in lines.items()]
    return Sheet(path, rows if separator == " " else _without_empty_columns(rows), separator)


def _without_empty_columns(rows: list[Row]) -> list[Row]:
    used = {i for row in rows if not row.is_comment for i, cell in enumerate(row.cells) if cell}
    return [
        replace(
            row, cells=[c for i, c in enumerate(row.cells) if i in used or (c and row.is_comment)]
        )
        for row in rows
    ]


def _is_numbers(row: Row) -> bool:
    numbers = [cell.rstrip("%‰ ") for cell in row.cells if re.search(r"\d", cell)]
    return len(numbers) > 1 and all(map(label_of, numbers))


def _row(number: int, line: str, separator: str) -> Row:
    comment = is_comment(line)
    if comment:
        line = re.sub(r"[#%!/]+", lambda mark: " " * len(mark[0]), line, count=1)
    else:
        line = re.split(r"\s#\s", line, maxsplit=1)[0]
    if separator != " ":
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        return Row(number, [" ".join(cell.split()) for cell in cells], comment)
    line = line.expandtabs()
    words = list(re.finditer(_ALIGNED_WORD if "  " in line.strip() else _WORD, line))
    cells = [word[0].strip('"') for word in words]
    return Row(number, cells, comment, tuple(word.span() for word in words))
