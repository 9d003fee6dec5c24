"""samples.csv: a row for each finished sample."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from rolltail.formats.atomic import write_text
from rolltail.store.samples import FinishedSample

_OF_RESULT = ("amplitude", "length", "response", "status", "largest_roll", "cause", "imported_from")
COLUMNS = ("sample", *_OF_RESULT)


def table_rows(finished: Sequence[FinishedSample]) -> list[list[object]]:
    """Times and job ids stay in each result.json, so that a repeated campaign repeats these."""
    return [
        [sample.number, *(getattr(sample.result, name) for name in _OF_RESULT)]
        for sample in finished
    ]


def write_table(path: Path, finished: Sequence[FinishedSample]) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows(map(_cell, row) for row in table_rows(finished))
    write_text(path, text.getvalue())


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value
