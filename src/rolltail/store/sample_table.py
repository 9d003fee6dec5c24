"""samples.csv: a row for each finished sample."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from rolltail.formats.atomic import write_text
from rolltail.store.samples import Entry

_COLUMNS = ("amplitude", "length", "response", "status", "largest_roll", "cause", "imported_from")


def write_table(path: Path, finished: Sequence[Entry]) -> None:
    """Times and job ids stay in each result.json, so that a repeated campaign repeats this file."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["sample", *_COLUMNS])
    for entry in finished:
        writer.writerow([entry.number, *(_cell(entry.record.get(name)) for name in _COLUMNS)])
    write_text(path, text.getvalue())


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value
