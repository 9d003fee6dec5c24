"""The risk figures, as summary.json holds them. Angles are in degrees, and times in seconds."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

MODEL_ITSELF = "The error of the ship's model itself."
"""Among what the intervals leave out."""

Mark = Literal["acceptable", "undecided", "unacceptable"]
Mechanism = Literal["resonance", "parametric roll", "loss of stability on a crest", "forced roll"]


@dataclass(frozen=True)
class Estimate:
    """A value with its 95% interval."""

    value: float
    lower: float
    upper: float


@dataclass(frozen=True)
class OpenEstimate:
    """Likewise, where None means unbounded."""

    value: float | None
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class Shares:
    """How an interval splits between the simulations and the finite ensemble."""

    surrogate: float
    ensemble: float


@dataclass(frozen=True)
class DesignGroup:
    amplitude: float
    length: float


@dataclass(frozen=True)
class DesignEpisode:
    """`file` is in the campaign's folder, and `roll` is the largest expected in it."""

    file: str
    realization: int
    berth: int
    """The number of its track, under the name that summary.json has."""
    periods: float
    roll: float
    hs: float | None = None
    tp: float | None = None
    """Of its sea, in a climate."""
    heading: float | None = None
    speed: float | None = None
    mechanism: Mechanism | None = None
    """These three are given for a whole ship."""


@dataclass(frozen=True)
class Evidence:
    """What the rate past a level rests on. The events of one wave field count as one."""

    independent_events: float
    realization: int
    """The field that gives most of the rate."""
    share_of_realization: float
    crest: float
    """Over Hs: the tallest crest or deepest trough before the median event."""
    decided_by_one_field: bool
    decided_by_rare_crests: bool
    """By those far beyond Forristall's distribution."""


@dataclass(frozen=True)
class AngleRisk:
    angle: float
    per_group: Estimate | None
    per_hour: Estimate
    probability: Estimate
    mean_time_between: OpenEstimate
    share: Shares
    beyond_observed: bool
    design_group: DesignGroup | None = None
    design_episode: DesignEpisode | None = None
    evidence: Evidence | None = None


@dataclass(frozen=True)
class Extreme:
    """A roll angle. `upper` is None where nothing short of capsize can be ruled out."""

    value: float
    lower: float
    upper: float | None
    per_group: float | None
    share: Shares
    beyond_observed: bool
    capsizes: bool
    evidence: Evidence | None = None


@dataclass(frozen=True)
class Unresolved:
    """What failed samples leave unknown: a share of the groups, and its chance of being met."""

    per_group: float | None
    probability: float


@dataclass(frozen=True)
class Advice:
    buy: Literal["simulations", "waves", "nothing"]
    text: str


@dataclass(frozen=True)
class LevelRisk:
    """Of a level of a response other than the roll, in its unit."""

    level: float
    per_hour: Estimate
    probability: Estimate
    mean_time_between: OpenEstimate
    beyond_observed: bool
    evidence: Evidence | None = None


@dataclass(frozen=True)
class Curve:
    """Times an hour that each level is passed, with the 95% interval."""

    levels: list[float]
    per_hour: list[float]
    lower: list[float]
    upper: list[float]


@dataclass(frozen=True)
class QuantityRisk:
    """A response other than the roll, in its `unit`."""

    height: float | None
    """Of its place, if it has one, in m above the keel."""
    exposure: float
    levels: list[LevelRisk]
    most_probable_extreme: Extreme
    one_percent_extreme: Extreme
    runs: int
    """Those whose motion corrects the screen; none if the answer is by brute force."""
    curve: Curve
    twenty_five_year: Extreme | None = None
    """Only over a climate, where the exposure is a year."""
    name: str = "acceleration across the deck"
    unit: str = "m/s²"
    """The defaults are for summaries of release 0.4.0, which had no other quantity."""
    place: str = ""


@dataclass(frozen=True)
class Failure:
    """A roll past `angle`, or an `acceleration` in m/s² at the user's place, if there is one.

    The upper ends of its intervals hold the model's own error, where that is known.
    """

    angle: float
    acceleration: float | None
    per_hour: Estimate
    probability: Estimate
    independent_hours: float
    """Those counted, over the number of tracks that meet one and the same wave group."""
    acceptable_per_hour: float | None
    mark: Mark | None
    """None for a climate as a whole."""
    can_be_decided: bool
    """Whether it is undecided for want of waves or runs, and not by the model's own error."""
    mechanism: Mechanism | None = None
    design_episode: DesignEpisode | None = None
    """One that just fails or, if none does, the worst. A course without one may have the mechanism
    of its neighbours."""


@dataclass(frozen=True)
class Risk:
    exposure: float
    groups_per_hour: float
    groups_observed: int
    capsize_angle: float
    largest_observed: float
    angles: list[AngleRisk]
    capsize: AngleRisk
    most_probable_extreme: Extreme
    one_percent_extreme: Extreme
    tail_level: Extreme | None
    unresolved: Unresolved
    noise: float
    leaves_out: list[str]
    advice: Advice
    acceleration: QuantityRisk | None = None
    failure: Failure | None = None
    """Only by episodes."""

    @property
    def further(self) -> dict[str, QuantityRisk]:
        """The responses that were asked for besides the roll, by key."""
        return {key: each for key, each in vars(self).items() if isinstance(each, QuantityRisk)}

    def with_further(self, further: Mapping[str, Any]) -> "Risk":
        return replace(self, **further)
