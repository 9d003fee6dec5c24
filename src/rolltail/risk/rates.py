"""What a method hands over: how often each roll is passed, and draws that show how surely."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from rolltail.arrays import Array
from rolltail.risk.figures import Evidence

# If nothing happens in N trials, the 95% interval of its chance ends at this over N.
FEWEST_OBSERVED = float(-np.log(0.025))


@dataclass(frozen=True)
class Draws:
    """Times an hour that each level is passed, a row a draw, and all events an hour in each.

    An event is what the method counts, such as a wave group.
    """

    per_hour: Array
    events_per_hour: Array

    @property
    def per_event(self) -> Array:
        return self.per_hour / np.maximum(self.events_per_hour, 1e-300)[:, None]


@dataclass(frozen=True)
class Rates:
    """At `levels`: the estimate, and draws of the surrogate, of the ensemble, and of both.

    `unresolved` is the share of events about which failed samples leave us ignorant, and
    `events_observed` the number of independent events in the ensemble.
    """

    levels: Array
    estimate: Draws
    surrogate: Draws
    ensemble: Draws
    combined: Draws
    unresolved: float
    events_observed: float
    limit: float
    """The level that a capsize counts as."""
    unseen_reach: Array | None = None
    """By a model of the tail, the chance that an unseen event passes each level."""
    past_the_runs: float = 0.0
    """The share of events that roll further than any run did, where a capsize could hide."""
    untried: float = 0.0
    """That of those among them which could be simulated."""
    unsolved: float = 0.0
    """The share of events that were lost with their wave fields."""
    draws_vary_the_tail: bool = False
    """Whether they hold the doubt of the tail's model, so that it can bound any level."""
    modelled_from: float = math.inf
    """From this level on, the rate rests on a model of the tail, however common it is."""
    lost_height: float = 0.0
    """The share of their height that the waves lacked, weighted by the ship's response. Upper ends
    give it back to the roll."""
    crowding: Array | float = 1.0
    """By level, how many times more events than usual one wave group makes."""
    cluster: float = 1.0
    """The events that one wave group makes, and that count as one."""
    evidence: Callable[[float], Evidence | None] = field(default=lambda _level: None)
    """What the rate past a level rests on."""

    @property
    def events_per_hour(self) -> float:
        return float(self.estimate.events_per_hour[0])

    @property
    def rarest_observed(self) -> float:
        """The least probability per event that the ensemble is large enough to show."""
        return min(FEWEST_OBSERVED / self.events_observed, 1.0)

    def with_unknown(self, draws: Draws, *, failures: bool = True, modelled: bool = False) -> Draws:
        """The draws for an upper end, in which the events that we know nothing of all capsize.

        A bootstrap cannot invent an event worse than the worst observed. So each draw gets one
        more, of random weight, which makes the upper end that of Clopper and Pearson. It is met at
        as many tracks as those seen. If `modelled`, it only goes as far as `unseen_reach`.
        """
        count, events = len(draws.per_hour), draws.events_per_hour
        unseen = -np.log((np.arange(count) + 1) / (count + 1)) / self.events_observed
        reach = self.unseen_reach if modelled and self.unseen_reach is not None else 1.0
        known, unknown = draws.per_event, unseen[:, None] * reach * self.crowding + self.unsolved
        if failures:
            known = np.maximum(self._in_the_whole_sea(draws), self.past_the_runs)
            unknown = unknown + self.unresolved
        return Draws(np.minimum(known + unknown, 1) * events[:, None], events)

    def _in_the_whole_sea(self, draws: Draws) -> Array:
        """Per event."""
        if not self.lost_height:
            return draws.per_event
        met = (1 - self.lost_height) * self.levels
        return np.array([np.interp(met, self.levels, row) for row in draws.per_event])


def pdf_of(curves: Array, levels: Array) -> Array:
    """The density of exceedance curves, which run along the last axis."""
    return np.abs(np.gradient(curves, levels[1], axis=-1))


def level_at(curve: Array, levels: Array, probability: ArrayLike) -> Array:
    """The level that is exceeded with each probability; the last level if none is that rare.

    `curve` (level,) is the probability of passing each of `levels`.
    """
    return np.interp(-np.log(probability), -np.log(np.maximum(curve, 1e-30)), levels)


def interval(estimate: Array, draws: Array) -> tuple[Array, Array]:
    """The middle 95% of `draws` along their first axis, stretched to hold the estimate."""
    lower, upper = np.quantile(draws, [0.025, 0.975], axis=0, method="weibull")
    return np.minimum(lower, estimate), np.maximum(upper, estimate)
