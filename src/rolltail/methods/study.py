"""All that a method is given: the question, the ship, and the waves to answer it from."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from rolltail.constants import YEAR
from rolltail.methods.condition import Condition
from rolltail.methods.interface import Acquisition
from rolltail.response.fast import FastModel
from rolltail.response.interface import Measure
from rolltail.response.quantity import Quantity
from rolltail.response.roll_equation import RollEquation
from rolltail.risk.failure import Criterion
from rolltail.sea.climate import Climate
from rolltail.sea.course import Course
from rolltail.sea.spectrum import Sea
from rolltail.waves.settings import WaveFile, WaveSettings, files_within

if TYPE_CHECKING:
    from rolltail.ship.loaded import LoadedHull

_FIELDS_OF_THE_STORM = 50


@dataclass(frozen=True)
class Question:
    """Angles are in degrees, and the exposure in s."""

    capsize_angle: float
    angles: Sequence[float]
    exposure: float
    measure: Measure
    failure: Criterion
    further: Sequence[tuple[Quantity, Sequence[float]]] = ()
    """The responses that are wanted besides the roll, each with its levels."""


@dataclass(frozen=True)
class KeptFit:
    """A polar's screen is too dear to run again in every round, so a fit of it is kept for many."""

    offsets: tuple[float, ...] = ()
    """Of each parameter from its guess, in its spreads. Empty for the unfitted screen."""
    left_out: dict[str, float] = field(default_factory=dict)
    """By the digest of each episode that it was fitted to: its roll, as if fitted without it."""


@dataclass(frozen=True)
class Ship:
    """What a method may know of it before any run."""

    build_screen: Callable[[Course], tuple[FastModel, float]]
    """The fast model on a course, and the roll at which it has capsized."""
    screen_id: str
    """Alike on every course."""
    is_the_screen: bool
    longest_lead: float
    """Of an episode, in peak periods."""
    equation: RollEquation | None
    """The response model itself, if it is the roll equation."""
    roll_period: float | None
    """Of any other ship, where it is known."""
    fit: KeptFit = field(default_factory=KeptFit)
    hull: "LoadedHull | None" = None
    """A whole ship's, held as in the screen."""


@dataclass(frozen=True)
class Sampling:
    seed: int
    acquisition: Acquisition
    initial: int
    finer: range
    """The samples, counted from 0, that run an earlier episode again at a finer resolution."""
    first_pass: int
    """The fields that every sea of a climate gets."""
    lag: int = 0
    """A round's screen is fitted without so many of the latest runs, and so while they run."""
    is_sparse: bool = False
    """Whether only some of them get any, and the screen is never fitted and run again."""


@dataclass(frozen=True)
class Outputs:
    groups: Path
    pdf: Path
    surrogate: Path
    design: Path


@dataclass(frozen=True, eq=False)
class Study:
    question: Question
    ship: Ship
    sampling: Sampling
    outputs: Outputs
    conditions: Sequence[Condition]
    """Each sea on each course."""
    climate: Climate | None
    sea: Sea
    """In a climate, the storm that stands for it."""
    sea_id: str
    waves: WaveSettings

    @property
    def courses(self) -> list[Course]:
        return list(dict.fromkeys(each.course for each in self.conditions))

    @property
    def is_polar(self) -> bool:
        """Whether each of several courses in one sea has an answer of its own."""
        return self.climate is None and len(self.conditions) > 1

    @property
    def wave_files(self) -> Sequence[WaveFile]:
        """Of `sea`. A climate's are a few of its storm's, for p(A, L)."""
        if self.climate is None:
            return self.conditions[0].files
        storm = min(
            self.conditions,
            key=lambda each: abs(each.sea.hs - self.sea.hs) + abs(each.sea.tp - self.sea.tp),
        )
        return files_within(storm.files, range(_FIELDS_OF_THE_STORM))

    @property
    def main_exposure(self) -> float:
        """That of the extremes at which the runs aim, in s."""
        return YEAR if self.climate else self.question.exposure

    @property
    def waves_counted(self) -> Hashable:
        return tuple((c.state, c.course, c.allocated, *c.unscaled) for c in self.conditions)
