"""samples.csv: a row for each finished sample."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from rolltail.formats.atomic import write_text
from rolltail.sea.course import BEAM_ON
from rolltail.store.samples import FinishedSample

_OF_RESULT = ("amplitude", "length", "response", "status", "largest_roll", "cause", "imported_from")
_OF_EPISODE = ("realization", "berth", "periods", "reason", "sea")
_OF_CLIMATE = ("hs", "tp")
_OF_COURSE = ("heading", "speed")


def table_of(finished: Sequence[FinishedSample]) -> tuple[list[str], list[list[object]]]:
    """Headings and rows. Times and job ids stay in each result.json, so a repeat repeats these."""
    of_episode: tuple[str, ...] = (
        _OF_EPISODE if any(sample.result.episode for sample in finished) else ()
    )
    if any(sample.result.episode and sample.result.episode.hs for sample in finished):
        of_episode += _OF_CLIMATE
    if any(sample.result.choice.course != BEAM_ON for sample in finished):
        of_episode += _OF_COURSE
    rows = [
        [
            sample.number,
            *(getattr(sample.result, name) for name in _OF_RESULT),
            *(getattr(sample.result.episode, name) for name in of_episode),
        ]
        for sample in finished
    ]
    return ["sample", *_OF_RESULT, *of_episode], rows


def write_table(path: Path, finished: Sequence[FinishedSample]) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    headings, rows = table_of(finished)
    writer.writerow(headings)
    writer.writerows(map(_cell, row) for row in rows)
    write_text(path, text.getvalue())


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value
