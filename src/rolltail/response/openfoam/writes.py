"""The time folders that a solver wrote: which can be restarted from, and pruning the rest."""

import os
import re
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

_RESTART_FILES = (
    "U",
    "Uf",
    "alpha.water",
    "p_rgh",
    "phi",
    "pointDisplacement",
    "polyMesh/points",
    "uniform/sixDoFRigidBodyMotionState",
    "uniform/time",
)
# OpenFOAM closes every file with a rule of stars.
FILE_END = b"********** //\n"


def processors(case: Path) -> list[Path]:
    return sorted(case.glob("processor[0-9]*"))


def written_times(case: Path) -> list[str]:
    """Names of the time folders after the start, on any rank, in order of time."""
    names = {entry.name for part in (case, *processors(case)) for entry in part.iterdir()}
    times = [name for name in names if re.fullmatch(r"\d+(\.\d+)?(e[+-]\d+)?", name)]
    return sorted((name for name in times if float(name) > 0), key=float)


def complete_times(
    case: Path, parts: list[Path] | None = None, *, newest: int | None = None
) -> list[str]:
    """Times that every one of `parts` has whole; by default, the parts that the solver runs in."""
    parts = parts or processors(case) or [case]
    whole = (
        time
        for time in reversed(written_times(case))
        if all(is_closed(path) for part in parts for path in restart_files(part / time))
    )
    return list(islice(whole, newest))[::-1]


def latest_time(case: Path) -> float:
    """Of a whole write, or the start."""
    return max(map(float, complete_times(case, newest=1)), default=0.0)


@contextmanager
def editing(folders: list[Path]) -> Iterator[None]:
    """Make one write look unfinished meanwhile, so that a kill cannot leave it half changed."""
    clocks = [folder / "uniform" / "time" for folder in folders]
    for clock in clocks:
        clock.rename(clock.with_suffix(".held"))
    yield
    for clock in clocks:
        clock.with_suffix(".held").rename(clock)


def remove_times(case: Path, times: Collection[str]) -> None:
    for part in (case, *processors(case)):
        for time in times:
            # A folder that lacks this file is never taken for whole, however far the removal got.
            (part / time / "uniform" / "time").unlink(missing_ok=True)
            shutil.rmtree(part / time, ignore_errors=True)


def remove_after(case: Path, moment: float) -> None:
    remove_times(case, [time for time in written_times(case) if float(time) > moment])


def keep_only(case: Path, times: Collection[str]) -> None:
    remove_times(case, set(written_times(case)) - set(times))


def nearest(times: list[str], moment: float) -> list[str]:
    """The one time nearest a moment, if there is any."""
    return sorted(times, key=lambda time: abs(float(time) - moment))[:1]


def restart_files(folder: Path) -> set[Path]:
    """What a restart reads from a time folder, with any field that the user's template adds."""
    return {folder / name for name in _RESTART_FILES} | set(filter(Path.is_file, folder.glob("*")))


def is_closed(path: Path) -> bool:
    """Whether OpenFOAM wrote this file to its end."""
    try:
        with path.open("rb") as file:
            file.seek(-len(FILE_END), os.SEEK_END)
            return file.read() == FILE_END
    except OSError:
        return False
