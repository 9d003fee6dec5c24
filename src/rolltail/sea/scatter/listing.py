"""A scatter table as a list, with a row for each sea."""

import re
from dataclasses import replace

from rolltail.formats.text import excerpt
from rolltail.sea.scatter import words
from rolltail.sea.scatter.entries import Entry, Written, calm_weights, is_calm
from rolltail.sea.scatter.labels import Label, label_of
from rolltail.sea.scatter.sheet import Row, Sheet
from rolltail.sea.scatter.sums import SUM, check_sums
from rolltail.sea.scatter.weights import is_weight, weight_of

_WEIGHT = re.compile(
    r"count|prob|share|per ?cent|per ?mil|pct|weight|occur|freq|fraction|hours|days|number|[%‰]"
    r"|^[npw]$",
    re.IGNORECASE,
)


def read_listing(sheet: Sheet) -> Written | None:
    """None unless a row heads a column of Hs and one of periods, with numbers under them."""
    for index, row in enumerate(sheet.rows):
        head = replace(row, cells=_headings(row, sheet))
        names = head.cells
        heights, periods = (
            [i for i, name in enumerate(names) if words.quantities(name) == [quantity]]
            for quantity in ("hs", "period")
        )
        if not (heights and periods) or any(map(label_of, names)):
            continue
        below = [each for each in sheet.rows[index + 1 :] if not each.is_comment]
        first = next((each for each in below if any(map(label_of, each.cells))), None)
        if first and _is_headed_by(first, head):
            return _read(sheet, head, heights, periods, below)
    return None


def _is_headed_by(first: Row, head: Row) -> bool:
    """A title over a grid may name both too, but has not a word for each of its labels."""
    given, named = ([i for i, cell in enumerate(row.cells) if cell] for row in (first, head))
    if any(words.quantities(cell) for cell in first.cells if not label_of(cell)):
        return False
    if head.is_comment or head.spans:
        return given == named
    return len(named) > 2 and len(given) <= len(named) + 1


def _headings(row: Row, sheet: Sheet) -> list[str]:
    return re.split(r" (?![(\[])", row.text) if sheet.separator == " " else row.cells


def _read(
    sheet: Sheet, head: Row, heights: list[int], periods: list[int], below: list[Row]
) -> Written:
    columns = [_only(each, head, sheet) for each in (heights, periods)]
    often = _weight_column(head, {*heights, *periods}, sheet)
    entries, calms, sums, prose = [], [], [], [head.cells[often]]
    for row in below:
        if is_calm(row):
            calms += calm_weights(row, sheet)
        elif SUM.match(row.text) and any(map(is_weight, row.cells)):
            sums.append(weight_of([*filter(is_weight, row.cells)][-1], row.line, sheet))
        elif any(map(label_of, row.cells[: len(head.cells)])):
            hs, period = (_label(row, each, sheet) for each in columns)
            if len(row.cells) <= often or any(row.cells[len(head.cells) :]):
                raise sheet.fault(row.line, "it has not one cell under each heading. Mend it.")
            entries.append(Entry(hs, period, weight_of(row.cells[often], row.line, sheet)))
        else:
            prose.append(row.text)
    mark = sheet.decimal_mark(
        (each.weight.line, numeral)
        for each in entries
        for numeral in (*each.hs.numerals, *each.period.numerals, each.weight.numeral)
    )
    parts = [*(each.weight for each in entries), *calms]
    notes = [check_sums([(each, parts) for each in sums], mark, sheet)] if sums else []
    if repeats := len(entries) - len({(each.hs, each.period) for each in entries}):
        notes.append(f"{repeats} rows repeat a sea, and are added to it.")
    prose += [row.text for row in sheet.rows if row.line < head.line or row.is_comment]
    heading = "; ".join(head.cells[each[0]] for each in columns)
    layout = f"lists seas, weighted by {excerpt(head.cells[often])}"
    return Written(entries, calms, mark, heading, "\n".join(prose), layout, notes)


def _only(columns: list[int], head: Row, sheet: Sheet) -> list[int]:
    """One column, or the two of a bin's lower and upper edge."""
    edges = [edge for i in columns for edge in set(words.edges(head.cells[i], "").values())]
    if len(columns) == 1 or (len(columns) == 2 and edges == ["lower edges", "upper edges"]):
        return columns
    listed = " and ".join(excerpt(head.cells[i]) for i in columns)
    raise sheet.fault(head.line, f"{listed} head the same quantity. Keep one of those columns.")


def _weight_column(head: Row, taken: set[int], sheet: Sheet) -> int:
    others = [i for i, name in enumerate(head.cells) if i not in taken]
    named = [
        i for i in others if _WEIGHT.search(head.cells[i]) and "cum" not in head.cells[i].lower()
    ]
    if not named:
        raise sheet.fault(
            head.line,
            "no column says how often each sea occurs. Head one count, share or percent; a series "
            "of Hs and periods must be counted into bins first.",
        )
    return named[0]


def _label(row: Row, columns: list[int], sheet: Sheet) -> Label:
    low, high = (label_of(row.cell(i)) for i in (columns[0], columns[-1]))
    if low is None or high is None:
        cell = row.cell(columns[0] if low is None else columns[-1])
        raise sheet.fault(row.line, f"{excerpt(cell)} is no Hs or period. Mend it.")
    return Label(low.low, high.high)
