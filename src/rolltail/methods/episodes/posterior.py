"""All that the runs so far say of the roll in each event."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, Self, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from rolltail.arrays import Array
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.capsize_boundary import CapsizeBoundary, draw_boundary
from rolltail.methods.episodes.clusters import cluster_in, usual_cluster
from rolltail.methods.episodes.correction import Correction, Inputs, fit_corrections
from rolltail.methods.episodes.events import Events, cause_most_of_the_risk
from rolltail.methods.episodes.fitting import Fit, Observation, aligned, fit_screen, tried_on
from rolltail.methods.episodes.peaks import find_indicators
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import Screening
from rolltail.methods.episodes.spectrum_met import amplitude_ratio, variance_ratios
from rolltail.methods.episodes.timing import FOLLOWING
from rolltail.methods.episodes.window import CountingWindow, choose_window, stretches
from rolltail.methods.interface import MeshError
from rolltail.risk.figures import Estimate
from rolltail.risk.rates import Rates
from rolltail.waves.records import INSTANTS_A_PERIOD
from rolltail.waves.settings import WaveSettings

_Counted = TypeVar("_Counted", bound=Events, covariant=True)


@dataclass(frozen=True, eq=False)
class PosteriorSample:
    """One draw of the correction and the capsize boundary, at the counted events."""

    correction: Correction
    boundary: CapsizeBoundary | None
    features: Array

    @cached_property
    def latent(self) -> Array:
        return self.features @ self.correction.weights.mean

    @cached_property
    def sudden_capsize(self) -> Array:
        if self.boundary is None:
            return np.zeros(len(self.features))
        return self.boundary.chance(self.correction, self.features)

    def chances(self, level: float) -> Array:
        correction = self.correction
        smoothly = ndtr((self.latent - correction.warp.of_roll(level)) / correction.noise)
        return np.asarray(self.sudden_capsize + (1 - self.sudden_capsize) * smoothly)


@dataclass(frozen=True, eq=False)
class Posterior(Generic[_Counted]):
    """In one condition; a climate extends it. Without observations, the screen is the ship."""

    fit: Fit
    observations: Sequence[Observation]
    stretches: list[CountingWindow]
    events: _Counted
    limit: float
    """The response that a capsize counts as."""
    mesh_error: MeshError | None = None
    conditions: Sequence[Condition] = ()
    """Those whose events are counted."""

    @staticmethod
    def from_runs(
        guess: Screen,
        observations: Sequence[Observation],
        screened: Callable[[Screen], Screening],
        waves: WaveSettings,
        capsize_angle: float,
    ) -> "Posterior[CountingWindow]":
        fit, observations = fitted(guess, observations)
        pieces = stretches(screened(fit.screen), fit.screen, waves)
        window = choose_window(pieces, waves, guess.whole_ship is not None)
        return Posterior(fit, observations, pieces, window, capsize_angle)

    @cached_property
    def scores(self) -> Array:
        """Of the observations: over the whole episode, as their largest roll is."""
        return np.column_stack([self.fit.predicted, indicators_in(self.observations)])

    @property
    def inputs(self) -> Inputs:
        return Inputs()

    @property
    def event_scores(self) -> Array:
        """With the columns of `scores`."""
        return self.events.scores

    @property
    def largest_run(self) -> float:
        """Of the responses that the counted events could give."""
        return max(each.value for each in self.observations)

    @property
    def cluster(self) -> float:
        """The events that count as one in an upper end."""
        return cluster_in(self.windows[0], usual_cluster(self.windows))

    @property
    def rescaling(self) -> Array | None:
        """For each event, a factor on its response that makes few fields stand for all."""
        return None

    @property
    def untested(self) -> Array | float:
        """For each event, 1 if its sea lies beyond those of the runs."""
        return 0.0

    @property
    def carried(self) -> float:
        """The share of the roll that builds up before the episodes begin, on the screen's word."""
        lengths = [len(each.elevation) / INSTANTS_A_PERIOD for each in self.observations]
        return float(np.mean([self.fit.screen.lacking(each - FOLLOWING) for each in lengths]))

    @property
    def windows(self) -> Sequence[CountingWindow]:
        """Of each condition."""
        assert isinstance(self.events, CountingWindow)
        return [self.events]

    @property
    def is_drifting(self) -> bool:
        """Whether the roll changes so with time that only the last of the stretches counts."""
        return bool(self.stretches) and self.windows[0].start > self.stretches[0].start

    @property
    def condition_of(self) -> NDArray[np.intp]:
        """For each event, its number among the conditions."""
        return np.zeros(len(self.events.weight), np.intp)

    def place_of(self, event: int) -> tuple[int, int, float]:
        """In its own condition's fields."""
        return self.events.place_of(event)

    @property
    def shares_of_risk(self) -> Array:
        """Each condition's, by the screen."""
        return np.ones(1)

    @cached_property
    def spectrum_met(self) -> Estimate:
        """Over the conditions that cause most of the risk."""
        shares = self.shares_of_risk
        chosen = np.flatnonzero(cause_most_of_the_risk(shares)).tolist()
        pairs = ((self.conditions[each], self.windows[each]) for each in chosen)
        ratios = [variance_ratios(self.fit.screen, c.sea, c.files, window) for c, window in pairs]
        return amplitude_ratio(ratios, shares[chosen])

    def unsolved(self, rates: Rates) -> float:
        """The share of events that are unknown: a field that could not be solved counts as one."""
        lost = self.conditions[0].allocated - len(self.windows[0].field_hours)
        return lost / rates.events_observed

    def marked(self, rates: Rates, samples: Sequence[PosteriorSample]) -> Rates:
        """With whatever else qualifies them."""
        return rates

    def roll_in(self, condition: int, samples: Sequence[PosteriorSample]) -> Array:
        """That expected in each event of the condition's window."""
        return expected_roll(samples, self.limit) if samples else self.events.scores[:, 0]

    def in_their_seas(self, screen: Screen) -> list[tuple[Screen, Observation]]:
        """For each run, the screen and the observation on the instants of the run's own sea."""
        return [(screen.on(each.course), each) for each in self.observations]

    def of_runs(self, kept: Sequence[int]) -> Self:
        return replace(self, observations=[self.observations[each] for each in kept])

    @property
    def mesh_factor(self) -> float:
        return float(np.exp(self.mesh_error.shift)) if self.mesh_error else 1.0

    def samples(self, count: int, rng: np.random.Generator) -> Iterator[PosteriorSample]:
        if not self.observations:
            return
        tables: dict[float, Array] = {}
        for correction in fit_corrections(self.observations, self.scores, count, self.inputs):
            warp = correction.warp
            if warp.power not in tables:
                tables[warp.power] = warp.features(self.event_scores, self.untested)
            boundary = draw_boundary(correction, self.observations, self.scores, self.limit, rng)
            yield PosteriorSample(correction, boundary, tables[warp.power])

    def chances(self, samples: Sequence[PosteriorSample], level: float) -> Array:
        """That each event passes the level."""
        level = min(level, self.limit)
        if not samples:
            # The screen's single precision may leave a capsize a hair short of its angle.
            return (self.events.scores[:, 0] >= level * (1 - 1e-6)).astype(float)
        return np.asarray(np.mean([each.chances(level / self.mesh_factor) for each in samples], 0))

    def unresolved(self) -> float:
        """The share of events as severe as those in which at least half of the runs failed."""
        failed = np.array([each.status == "failed" for each in self.observations])
        if not failed.any():
            return 0.0
        hidden = np.zeros(len(self.events.weight), bool)
        for column, scores in enumerate(self.events.scores.T):
            runs = self.scores[:, column]
            order = np.argsort(-runs)
            failures = np.cumsum(failed[order])
            mostly = failed[order] & (2 * failures >= np.arange(1, len(order) + 1))
            # One failure may be at the top of some indicator by chance.
            if (mostly := mostly & (failures > (column > 0))).any():
                lowest = np.flatnonzero(mostly)[-1]
                hidden |= scores >= runs[order[lowest : lowest + 2]].mean()
        return float(self.events.weight[hidden].sum() / self.events.weight.sum())


def expected_roll(samples: Sequence[PosteriorSample], limit: float) -> Array:
    """In each event."""
    roll = np.median([each.correction.warp.roll(each.latent) for each in samples], axis=0)
    lost = np.mean([each.sudden_capsize for each in samples], axis=0) > 0.5
    return np.where(lost, limit, np.minimum(roll, limit))


def fitted(
    guess: Screen, observations: Sequence[Observation], *, is_kept: bool = False
) -> tuple[Fit, Sequence[Observation]]:
    """With the observations that it rests on: failures alone tell nothing.

    If the guess `is_kept`, only the correction learns from them.
    """
    if all(each.status == "failed" for each in observations):
        return Fit(guess, np.empty(0)), []
    if is_kept:
        return tried_on(Fit(guess, np.empty(0)), observations), observations
    return fit_screen(guess, observations), observations


def indicators_in(observations: Sequence[Observation]) -> Array:
    elevation = aligned([each.elevation for each in observations])
    ships = np.arange(len(elevation), dtype=np.int32)
    ends = np.full_like(ships, elevation.shape[1])
    waves = np.array([each.wave for each in observations])
    return find_indicators(elevation, ships, ends, elevation.shape[1], waves)
