"""Read a climate's file."""

import re
from pathlib import Path

from rolltail.formats.tables import MOST_BYTES, is_comment
from rolltail.formats.text import read_text
from rolltail.sea.climate import PERIOD_LABELS
from rolltail.sea.scatter.cells import Cell, Scatter


def read_scatter(path: Path, units: str | None = None, location: str | None = None) -> Scatter:
    text = read_text(path, MOST_BYTES)
    head, *rows = (line.split(",") for line in text.splitlines() if line and not is_comment(line))
    found = [
        (float(row[0]), float(period), float(weight))
        for row in rows
        for period, weight in zip(head[1:], row[1:], strict=True)
    ]
    total = sum(weight for *_, weight in found)
    cells = sorted(Cell(hs, period, weight / total) for hs, period, weight in found if weight)
    named = (name for name in PERIOD_LABELS if re.search(rf"\b{name}\b", text, re.IGNORECASE))
    return Scatter(tuple(cells), next(named, None), ())
