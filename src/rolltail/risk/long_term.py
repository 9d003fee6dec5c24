"""The figures of a climate, as summary.json holds them. Angles are in degrees."""

from dataclasses import dataclass, field

from rolltail.constants import HOUR, YEAR
from rolltail.risk.estimates import chance_within
from rolltail.risk.figures import AngleRisk, DesignEpisode, Estimate, Extreme, Failure
from rolltail.sea.climate import PeriodName

LONG_RETURN = 25
"""In years."""


@dataclass(frozen=True)
class Yearly:
    angle: float
    times: Estimate
    chance: Estimate


@dataclass(frozen=True)
class SeaShares:
    """Of the long-term rate past each figure. `angles` are in the order of `risk.angles`."""

    one_year: float
    twenty_five_year: float
    angles: list[float]
    capsize: float


@dataclass(frozen=True)
class SeaRisk:
    hs: float
    period: float
    tp: float
    share_of_time: float
    share_of_risk: SeaShares
    fields: int
    hours: float
    hs_met: float
    runs: int
    too_steep: bool


@dataclass(frozen=True)
class Part:
    """Some of the seas, with their share of the time and of the 1-year roll's rate."""

    seas: int
    share_of_time: float
    share_of_risk: float
    at_most: float
    """The upper end of that share, by the wave fields alone."""


@dataclass(frozen=True)
class CourseInClimate:
    """In degrees and m/s."""

    heading: float
    speed: float
    share_of_time: float
    share_of_risk: float
    """Of the 1-year roll's rate."""
    share_avoided: float
    """Of its own time, in seas where it is not marked acceptable."""
    one_year: Extreme
    """If it were held all year."""


@dataclass(frozen=True)
class HsLimit:
    """Among the table's seas of one period, on one course. None where no sea has that mark."""

    period: float
    heading: float
    speed: float
    acceptable: float | None
    """The highest Hs that is, in m."""
    unacceptable: float | None
    """The lowest. Those between are undecided."""
    tallest: float


@dataclass(frozen=True)
class Avoiding:
    """The ship turns from each course that is not marked acceptable, to those that are."""

    acceptable_per_hour: float
    share_of_time: float
    """That it would have spent on such courses."""
    share_undecided: float
    share_with_no_course: float
    """Two parts of that, as shares of all the time. It keeps out of a sea that has no course."""
    one_year: Extreme | None = None
    twenty_five_year: Extreme | None = None
    failure: Failure | None = None
    """These are None if no course is acceptable in any sea."""


@dataclass(frozen=True)
class LongTerm:
    source: str
    period_name: PeriodName
    one_year: Extreme
    twenty_five_year: Extreme
    angles: list[Yearly]
    capsize: Yearly
    worst_sea: SeaRisk
    """The one with the largest share of the 1-year roll's rate."""
    one_year_episode: DesignEpisode | None
    twenty_five_year_episode: DesignEpisode | None
    years_watched: float
    """The seas that matter were simulated for as long as they occur in so many years."""
    ensembles: int
    fields: int
    failed_fields: int
    height_met: float
    """The Hs that the ships met over the table's, in the seas that matter."""
    first_pass_only: Part
    too_steep: Part
    beyond_the_runs: Part | None
    """Taller, lower, longer or shorter than any sea that was simulated. None by brute force."""
    seas: list[SeaRisk]
    course: str = "beam seas, no speed"
    wind: str = "no wind"
    """Each as it is assumed, in words."""
    courses: list[CourseInClimate] = field(default_factory=list)
    limits: list[HsLimit] = field(default_factory=list)
    avoiding: Avoiding | None = None
    """These three need several courses."""


def yearly(row: AngleRisk) -> Yearly:
    ends = row.per_hour.value, row.per_hour.lower, row.per_hour.upper
    return Yearly(
        row.angle,
        Estimate(*(each * YEAR / HOUR for each in ends)),
        Estimate(*(chance_within(each, YEAR) for each in ends)),
    )
