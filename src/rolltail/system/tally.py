"""How far a job has got, in small files that the driver's progress bars read."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Literal

# The driver names a folder here, and its jobs and their ranks inherit it.
FOLDER_VARIABLE = "ROLLTAIL_TALLIES"

Counted = Literal["waves", "screening"]


def tally(stage: Counted, part: str, done: int, total: int) -> None:
    """Of `total` wave fields. A job must not fail for the sake of a progress bar."""
    if folder := os.environ.get(FOLDER_VARIABLE):
        with suppress(OSError):
            Path(folder, f"{stage}.{part}").write_text(f"{done} {total}\n")


def part_of(chunk: Path) -> str:
    """What a wave file's work is tallied as: its ensemble and span."""
    return f"{chunk.parent.name}-{chunk.stem}"


def read_tallies(folder: Path, stage: Counted) -> dict[str, tuple[int, int]]:
    """Done and total, by part. One that is being written is left out."""
    found = {}
    for path in folder.glob(f"{stage}.*"):
        with suppress(OSError, ValueError):
            done, total = map(int, path.read_text().split())
            found[path.name.partition(".")[2]] = done, total
    return found
