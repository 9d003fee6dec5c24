"""The hull's motion, joined from every stretch of a run that was restarted."""

import shutil
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from rolltail.arrays import Array
from rolltail.formats import atomic
from rolltail.response.interface import Measure

if TYPE_CHECKING:
    import xarray as xr

# A time is printed to fewer digits in the record than in a folder's name.
TIME_ROUNDING = 1e-9

_RECORDS = "postProcessing/*/*/sixDoFRigidBodyState.dat"
# Time, then five vectors: centre of rotation, centre of mass, angles and two velocities.
_COLUMNS = 16
# Those that are kept, and their signs. Roll is positive to leeward, which for a whole hull is port:
# steep waves heel a section that way, so `max` gets the worse side.
_KEPT, _SIGNS = (0, 4, 5, 9, 6, 7, 8), (1, 1, 1, -1, 1, -1, 1)
_HEADING = b"# Time centreOfRotation centreOfMass rotation velocity omega\n"
_MOST_STRETCHES = 12
_NO_BRACKETS = bytes.maketrans(b"()", b"  ")


@dataclass(frozen=True, eq=False)
class Motion:
    """A row for each time step: time (s), x and y of the centre of gravity (m), roll (degrees).

    Then come z, pitch and yaw, which only a whole hull has.
    """

    rows: Array

    @property
    def time(self) -> Array:
        return self.rows[:, 0]

    @property
    def roll(self) -> Array:
        return self.rows[:, 3]

    @property
    def steps(self) -> Array:
        return np.diff(self.time, prepend=0.0)

    @property
    def end(self) -> float:
        return float(self.time.max(initial=0.0))

    def until(self, time: float) -> "Motion":
        return Motion(self.rows[self.time <= time])

    def has_reached(self, end_time: float) -> bool:
        """OpenFOAM stops within half a step of its end time."""
        return len(self.time) > 0 and self.end >= end_time - 0.51 * self.steps[-1]

    def peak(self, measure: Measure) -> tuple[float, float]:
        """The largest roll and its time, counting the upright start."""
        roll = np.append(0.0, abs(self.roll) if measure == "max_abs" else self.roll)
        return float(roll.max()), float(np.append(0.0, self.time)[roll.argmax()])

    def to_dataset(
        self, resting_height: float, travel: Array | float = 0.0, start: float = 0.0
    ) -> "xr.Dataset":
        """`travel` is the tank's own, at each step. The clock begins at `start`."""
        import xarray as xr

        from rolltail.formats.netcdf import variable

        time, x, y, roll = self.rows.T[:4]
        time, x = time + start, x + travel
        variables = {
            "roll": (roll, "degree", "roll angle, positive to leeward"),
            "sway": (x, "m", "sway of the centre of gravity, positive with the waves"),
            "heave": (y - resting_height, "m", "heave of the centre of gravity, positive up"),
        }
        return xr.Dataset(
            {name: variable("time", *content) for name, content in variables.items()},
            {"time": variable("time", time, "s", "time")},
        )


def read_motion(case: Path) -> Motion:
    """The record from the start for as long as it is unbroken. Later stretches override earlier."""
    rows = np.empty((0, len(_KEPT)))
    for start, path in _stretches(case):
        rows = rows[rows[:, 0] <= start * (1 + TIME_ROUNDING)]
        if Motion(rows).end < start * (1 - TIME_ROUNDING):
            break
        stretch = _read_rows(path)
        rows = np.vstack([rows, stretch[stretch[:, 0] > start * (1 + TIME_ROUNDING)]])
    return Motion(rows)


def forget_motion(case: Path, since: float) -> None:
    """Remove the stretches that began at or after a time, before the solver goes over it again."""
    for start, path in reversed(_stretches(case)):
        if start >= since * (1 - TIME_ROUNDING):
            shutil.rmtree(path.parent)


def join_stretches(case: Path) -> None:
    """Move many stretches into the first, since a steered run reads them all at every stop."""
    stretches = _stretches(case)
    if len(stretches) < _MOST_STRETCHES:
        return
    last = read_motion(case).end
    lines: list[bytes] = []
    for start, path in reversed(stretches):
        rows, earliest = _read_rows(path), start * (1 + TIME_ROUNDING)
        kept = (earliest < rows[:, 0]) & (rows[:, 0] <= last)
        lines[:0] = compress(_lines(path), kept)
        last = min(last, earliest)
    with atomic.replacing(stretches[0][1]) as partial:
        partial.write_bytes(b"".join([_HEADING, *lines]))
    for _, path in stretches[1:]:
        shutil.rmtree(path.parent)


def _stretches(case: Path) -> list[tuple[float, Path]]:
    return sorted((float(path.parent.name), path) for path in case.glob(_RECORDS))


def _lines(path: Path) -> list[bytes]:
    """The last may have been cut short."""
    lines = path.read_bytes().splitlines(keepends=True)
    return [line for line in lines if line.endswith(b"\n") and not line.startswith(b"#")]


def _read_rows(path: Path) -> Array:
    status = path.stat()
    return _parse_rows(path, status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=2 * _MOST_STRETCHES)
def _parse_rows(path: Path, *_version: int) -> Array:
    rows = []
    for words in (line.translate(_NO_BRACKETS).split() for line in _lines(path)):
        if len(words) < _COLUMNS:
            break
        try:
            rows.append([float(words[column]) for column in _KEPT])
        except ValueError:
            break
    return np.reshape(rows, (-1, len(_KEPT))) * _SIGNS
