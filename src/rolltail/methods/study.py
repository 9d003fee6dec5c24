"""All that a method is given: the question, the ship, and the waves to answer it from."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from pathlib import Path

from rolltail.constants import YEAR
from rolltail.methods.condition import Condition
from rolltail.methods.interface import Acquisition
from rolltail.response.fast import FastModel
from rolltail.response.interface import Measure
from rolltail.response.quantity import Quantity
from rolltail.response.roll_equation import RollEquation
from rolltail.risk.failure import Criterion
from rolltail.sea.climate import Climate
from rolltail.sea.spectrum import Sea
from rolltail.waves.settings import WaveFile, WaveSettings, files_within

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
class Ship:
    """What a method may know of it before any run."""

    build_screen: Callable[[], tuple[FastModel, float]]
    """The fast model, and the roll at which it has capsized."""
    screen_id: str
    is_the_screen: bool
    longest_lead: float
    """Of an episode, in peak periods."""
    equation: RollEquation | None
    """The response model itself, if it is the roll equation."""
    roll_period: float | None
    """Of any other ship, where it is known."""


@dataclass(frozen=True)
class Sampling:
    seed: int
    acquisition: Acquisition
    initial: int
    finer: range
    """The samples, counted from 0, that run an earlier episode again at a finer resolution."""
    first_pass: int
    """The fields that every sea of a climate gets."""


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
    """One, unless there is a climate."""
    climate: Climate | None
    sea: Sea
    """In a climate, the storm that stands for it."""
    sea_id: str
    waves: WaveSettings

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
        return tuple((each.state, each.allocated, *each.unscaled) for each in self.conditions)
