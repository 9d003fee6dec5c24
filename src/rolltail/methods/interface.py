"""What every method takes and gives. Importing this loads no method."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar, Literal, Protocol

from rolltail.methods.stopping import Assessment
from rolltail.response.interface import Status
from rolltail.response.waves import Group, IncidentWave, WaveRecord
from rolltail.risk.courses import CourseRisk
from rolltail.risk.figures import Estimate, Risk
from rolltail.risk.long_term import LongTerm
from rolltail.sea.course import BEAM_ON, Course
from rolltail.sea.spectrum import Sea

Acquisition = Literal["likelihood_weighted", "paper", "random"]
# The reason for an episode that is run again, at the next finer resolution.
FINER = "finer"


@dataclass(frozen=True)
class GroupChoice:
    """A Gaussian group to simulate. Both are in metres."""

    amplitude: float
    length: float
    is_finer: ClassVar[bool] = False
    course: ClassVar[Course] = BEAM_ON

    def incident(self, sea: Sea, waves: Path) -> IncidentWave:
        return Group(self.amplitude, self.length, sea.k0, sea.depth)

    def __str__(self) -> str:
        return f"A {self.amplitude:.3g} m, L {self.length:.0f} m"


@dataclass(frozen=True)
class EpisodeChoice:
    """An event to simulate, at `periods` peak periods, and the instants that lead up to it.

    `sea` and `ensemble` are digests: the first of the sea and the solver, the second with the seed.
    """

    sea: str
    ensemble: str
    realization: int
    berth: int
    """The number of its track, under the name that stored samples have."""
    periods: float
    first_instant: int
    last_instant: int
    reason: str
    hs: float | None = None
    tp: float | None = None
    """Of its sea, in a climate."""
    heading: float = BEAM_ON.heading
    speed: float = BEAM_ON.speed
    """Of the course on which it is met, in degrees and m/s."""

    @property
    def course(self) -> Course:
        return Course(self.heading, self.speed)

    @property
    def is_finer(self) -> bool:
        return self.reason == FINER

    def incident(self, sea: Sea, waves: Path) -> IncidentWave:
        from rolltail.waves.record_file import read_record, read_wind  # xarray is slow to import

        time, elevation, _ = read_record(waves)
        return WaveRecord(time, elevation, sea.depth, waves, wind=read_wind(waves))

    def __str__(self) -> str:
        place = f"realization {self.realization}, track {self.berth}, at {self.periods:.1f} periods"
        if self.hs and self.tp:
            place = f"Hs {self.hs:.3g} m, Tp {self.tp:.3g} s, {place}"
        if self.course != BEAM_ON:
            place = f"{self.course.in_brief}, {place}"
        return f"{place}, on a finer mesh" if self.is_finer else place


Choice = GroupChoice | EpisodeChoice


@dataclass(frozen=True)
class Run:
    """A finished simulation. `value` is its response in degrees, or else a lower bound."""

    choice: Choice
    status: Status
    value: float
    waves: Path
    history: Path
    """Where the sample keeps each, if it has them."""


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
class Stretch:
    """The most probable extreme, and the Hs, if only these peak periods were counted."""

    start: int
    end: int
    extreme: float
    hs: float


@dataclass(frozen=True)
class MeshError:
    """By so many `reruns`. The logarithm of the roll is moved by `shift`, give or take `spread`."""

    reruns: int
    shift: float
    spread: float


@dataclass(frozen=True)
class ByGroups:
    """The screen's most probable extreme by Gaussian groups, and in the real waves."""

    groups: float
    episodes: float


@dataclass(frozen=True)
class EpisodeFigures:
    """What was counted, from `start` to `end` peak periods, and with which screen."""

    brute_force: bool
    hours: float
    events_per_hour: float
    independent_events: float
    start: int
    end: int
    steady: bool | None
    """None if too little time could be counted to tell."""
    hs_met: float
    by_time: list[Stretch]
    by_groups: ByGroups | None
    screen: dict[str, float]
    memory: float
    """Seconds in which the screen's roll dies away to 1 / e."""
    mesh_error: MeshError | None = None
    spectrum_met: Estimate | None = None
    """The waves' amplitude over the stated spectrum's, weighted by the screen's response. In a
    climate, over the seas that matter."""


@dataclass(frozen=True)
class Answer:
    risk: Risk
    warnings: list[str]
    group_check: GroupCheck = field(default_factory=GroupCheck)
    episodes: EpisodeFigures | None = None
    climate: LongTerm | None = None
    courses: Sequence[CourseRisk] = ()
    """Of a polar, on the courses as they are met. All the rest is then of the worst course."""


class Method(Protocol):
    """Each step is a pure function of the study and the runs, so a resumed campaign repeats."""

    rounds_refitted: int
    """New waves void every earlier fit. So many of the last are made again."""

    def prepare(self) -> None:
        """Refuse waves that cannot give an answer, before any sample is paid for."""

    def propose(self, runs: Sequence[Run], count: int) -> Sequence[Choice]: ...

    def keep_waves(self, choice: Choice, path: Path) -> None:
        """Write the choice's waves, unless the choice itself says all."""

    def assess(self, runs: Sequence[Run]) -> Assessment:
        """How far the tail has settled."""

    def answer(self, runs: Sequence[Run]) -> Answer:
        """Also writes the study's PDF and surrogate."""
