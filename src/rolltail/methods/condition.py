"""A sea, the ship's course in it, and its waves. A climate or a polar has many."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rolltail.sea.climate import SeaState
from rolltail.sea.course import Course
from rolltail.sea.spectrum import Sea
from rolltail.sea.wind import Wind
from rolltail.waves.settings import WaveFile, files_within

FAMILY_STRIDE = 10**7
"""Where several ensembles are pooled, their realizations are numbered this far apart."""


@dataclass(frozen=True, eq=False)
class Condition:
    """It shares its ensemble with the others of its `family`."""

    state: SeaState
    """With its share of the time."""
    sea: Sea
    course: Course
    """The screen is built for it."""
    family: int
    solved_in: Sea
    seed: int
    ensemble_id: str
    unscaled: Sequence[WaveFile]
    recorded: float
    """The length of the fields' records, in peak periods."""
    allocated: int
    """How many of the fields the unfitted screen is run in."""
    stands_in: bool
    """Whether it is too steep to exist or to solve, so that gentler waves are raised to its Hs."""
    wind: Wind | None = None

    @property
    def track(self) -> Course:
        """The course with the wind's drift, on which the waves are met."""
        return self.wind.track(self.course) if self.wind else self.course

    @property
    def track_as_solved(self) -> Course:
        """That in the sea that was solved, by Froude's law."""
        track, slower = self.track, math.sqrt(self.scale[1])
        return replace(track, speed=track.speed / slower, drift=track.drift / slower)

    @property
    def scale(self) -> tuple[float, float]:
        """Of the ensemble's heights and lengths."""
        return self.sea.hs / self.solved_in.hs, self.solved_in.k0 / self.sea.k0

    @property
    def files(self) -> list[WaveFile]:
        height, length = self.scale
        return [replace(file, height=height, length=length) for file in self.unscaled]

    @property
    def solved(self) -> int:
        return sum(len(file.realizations) for file in self.unscaled)

    def unsolved(self, fields: int) -> int:
        """How many of the first so many failed at every attempt."""
        from rolltail.waves.files import count_unsound_records  # netCDF is slow to load

        return count_unsound_records(files_within(self.unscaled, range(fields)))[1]
