"""What every method takes and gives. Importing this loads no method."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, Protocol

from rolltail.methods.stopping import Assessment
from rolltail.response.interface import Status
from rolltail.response.roll_equation import RollEquation
from rolltail.response.waves import Group, IncidentWave
from rolltail.risk.figures import Risk
from rolltail.sea.spectrum import Sea
from rolltail.waves.settings import WaveFile, WaveSettings

Acquisition = Literal["likelihood_weighted", "paper", "random"]


@dataclass(frozen=True)
class GroupChoice:
    """A Gaussian group to simulate. Both are in metres."""

    amplitude: float
    length: float

    def incident(self, sea: Sea) -> IncidentWave:
        return Group(self.amplitude, self.length, sea.k0, sea.depth)

    def __str__(self) -> str:
        return f"A {self.amplitude:.3g} m, L {self.length:.0f} m"


Choice = GroupChoice


@dataclass(frozen=True)
class Run:
    """A finished simulation. `value` is its response in degrees, or else a lower bound."""

    choice: Choice
    status: Status
    value: float


@dataclass(frozen=True, eq=False)
class Study:
    """The question, and the waves to answer it from."""

    sea: Sea
    waves: WaveSettings
    seed: int
    acquisition: Acquisition
    initial: int
    capsize_angle: float
    angles: Sequence[float]
    exposure: float
    equation: RollEquation | None
    """The response model itself, if it is the roll equation."""
    roll_period: float | None
    """Of any other ship, where it is known."""
    wave_files: Sequence[WaveFile]
    groups_path: Path
    pdf_path: Path
    surrogate_path: Path


@dataclass(frozen=True)
class GroupCheck:
    """The most probable extreme in `exposure`, by isolated groups and in the continuous sea.

    Without a ship to check with, all is None.
    """

    ship: str | None = None
    natural_period: float | None = None
    realizations: int | None = None
    hours: float | None = None
    exposure: float | None = None
    groups: float | None = None
    continuous: float | None = None
    error: float | None = None
    passed: bool | None = None


@dataclass(frozen=True)
class Answer:
    risk: Risk
    warnings: list[str]
    group_check: GroupCheck = field(default_factory=GroupCheck)


class Method(Protocol):
    """Each step is a pure function of the study and the runs, so a resumed campaign repeats."""

    def prepare(self) -> None:
        """Refuse waves that cannot give an answer, before any sample is paid for."""

    def propose(self, runs: Sequence[Run], count: int) -> Sequence[Choice]: ...

    def assess(self, runs: Sequence[Run]) -> Assessment:
        """How far the tail has settled."""

    def answer(self, runs: Sequence[Run]) -> Answer:
        """Also writes the study's PDF and surrogate."""
