"""summary.json: the answer, how far to trust it, and where it came from."""

from dataclasses import dataclass
from typing import Literal, Self

from pydantic import Field, JsonValue

from rolltail.hull.hydrostatics import Hydrostatics
from rolltail.methods.interface import EpisodeFigures, GroupCheck
from rolltail.methods.stopping import Assessment
from rolltail.risk.courses import CourseRisk
from rolltail.risk.figures import Risk
from rolltail.risk.long_term import LongTerm
from rolltail.risk.model_error import WithModelError
from rolltail.store.fingerprint import Fingerprint
from rolltail.store.records import Record, Warnings
from rolltail.store.spending import Spending

State = Literal["converged", "budget_spent", "unfinished"]


@dataclass(frozen=True)
class SeaFigures:
    description: str
    hs: float | None
    tp: float | None
    k0: float | None
    depth: float | None
    bandwidth: float | None
    steepness: float | None
    share_off_grid: float


@dataclass(frozen=True)
class Moments:
    """Of the surface's elevation, after so many periods."""

    periods: float
    hs: float
    skewness: float
    kurtosis: float


@dataclass(frozen=True)
class WaveFigures(Moments):
    realizations: int
    retried: int
    failed: int
    snapshots: list[Moments]
    mean_energy_loss: float
    largest_energy_loss: float
    steepest_slope: float
    share_broken: float
    coarse_keys: list[str]
    groups: int
    groups_per_hour: float
    mean_similarity: float
    median_length: float
    amplitude_99: float
    largest_amplitude: float
    limiting_amplitude: float
    groups_over_limit: int
    high_peaks: int
    share_missed: float


@dataclass(frozen=True)
class SampleCounts:
    completed: int
    capsized: int
    failed: int
    total: int
    imported: int
    budget: int


@dataclass(frozen=True)
class Origin:
    rolltail: str
    written: str
    python: str
    packages: dict[str, str]
    openfoam: list[str]
    seed: int
    job_ids: dict[str, list[str]]
    fingerprint: Fingerprint
    config: dict[str, JsonValue]


@dataclass(frozen=True)
class ShipFigures:
    """Of a whole ship, in m, tonnes and s. Its length and beam are the waterline's."""

    length: float
    beam: float
    draft: float
    displacement: float
    kg: float
    gm: float
    roll_period: float
    account: list[str]


class Summary(Record):
    KIND = "summary"

    campaign: str
    title: str
    answer: str
    state: State
    converged: bool
    why_not_converged: str
    rounds: list[Assessment]
    sea: SeaFigures
    hull: Hydrostatics | None
    ship: ShipFigures | None = None
    waves: WaveFigures
    samples: SampleCounts
    risk: Risk
    courses: list[CourseRisk] = Field(default_factory=list)
    worst_course: int = 0
    """Its place in `courses`. `risk` and `episodes` are of that course."""
    group_approximation: GroupCheck
    episodes: EpisodeFigures | None = None
    climate: LongTerm | None = None
    with_model_error: WithModelError | None = None
    columns: dict[str, dict[str, str]] = Field(default_factory=dict)
    cost: Spending
    provenance: Origin
    warnings: Warnings

    @property
    def model_spread(self) -> float | None:
        return self.with_model_error.spread if self.with_model_error else None

    def as_shown(self) -> Self:
        """With the intervals that a user reads, which hold the model's error if it is known."""
        if (wider := self.with_model_error) is None:
            return self
        climate = wider.in_climate(self.climate)
        courses = wider.courses or self.courses
        return self.model_copy(update={"risk": wider.risk, "climate": climate, "courses": courses})
