"""The events of all seas together, each as often as its sea occurs."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.methods.climate.needs import ONCE_A_YEAR, levels_at
from rolltail.methods.climate.shared_draws import SharedDraws
from rolltail.methods.climate.tail import SeaEvents
from rolltail.methods.condition import FAMILY_STRIDE
from rolltail.methods.episodes.clusters import cluster_in
from rolltail.methods.episodes.events import Events, as_high, cause_most_of_the_risk
from rolltail.methods.episodes.peaks import INDICATORS
from rolltail.risk.long_term import LONG_RETURN

# No event is left to stand for more than one over this many of those as high: by roll, then by
# each indicator. Below the rarest rate, that of the rarest holds.
_FINENESS, _RAREST = np.array([2000] + [150] * len(INDICATORS)), ONCE_A_YEAR / 10_000
# A run is not spent on an event that is rarer than this by any score.
_RAREST_RUN = ONCE_A_YEAR / 200
# Nor on a sea outside those that cause most of the rolls that come once in so many years.
_RETURNS_AIMED_AT = (0.1, 1, LONG_RETURN)


class Pool(Events):
    """A sample of the seas' events. `sea` and `event` say where each comes from.

    `per_hour` is (draw, event), and its first row is the estimate. The `usual` cluster size is
    that of the whole climate, of which these seas may be a part.
    """

    def __init__(
        self, seas: Sequence[SeaEvents], shared: SharedDraws, usual: float | None = None
    ) -> None:
        self.seas, self.shared, self.usual_cluster = seas, shared, usual
        sea = np.repeat(np.arange(len(seas)), [len(each.scores) for each in seas])
        event = np.concatenate([np.arange(len(each.scores)) for each in seas])
        scores = np.vstack(
            [
                in_climate(each.scores, each.condition.state.hs, each.condition.state.tp)
                for each in seas
            ]
        )
        chance = _chance_to_be_kept(scores, np.concatenate([_importance(each) for each in seas]))
        kept = _evenly_drawn(chance, np.lexsort((scores[:, 0], sea)))
        self.sea, self.event, self._scores = sea[kept], event[kept], scores[kept]
        rates = [
            each.per_hour(self.event[self.sea == n]).astype("f4") for n, each in enumerate(seas)
        ]
        self.per_hour = np.hstack(rates) / chance[kept].astype("f4")
        self.per_hour[:, self._stands_in] *= shared.stand_ins[:, None].astype("f4")

    @property
    def scores(self) -> Array:
        return self._scores

    @cached_property
    def weight(self) -> Array:
        return self.per_hour[0].astype(float) * self.hours

    @property
    def hours(self) -> float:
        """Of the climate, in which the seas that matter occur for as long as they were counted."""
        return self._least_counted.window.hours / self._least_counted.condition.state.share

    @property
    def negligible(self) -> float:
        """However short the window, the model must reach the 25-year roll and well past it."""
        return min(super().negligible, _RAREST)

    @cached_property
    def is_modelled(self) -> NDArray[np.bool_]:
        seen = [len(each.window.weight) if each.fields else 0 for each in self.seas]
        return self.event >= np.array(seen)[self.sea]

    @cached_property
    def places(self) -> Array:
        places = np.full((len(self.sea), 3), -1.0)
        for number, sea in enumerate(self.seas):
            own = (self.sea == number) & ~self.is_modelled
            places[own] = sea.window.places[self.event[own]]
            places[own, 0] += sea.condition.family * FAMILY_STRIDE
        return places

    @property
    def realization(self) -> Array:
        return self.places[:, 0] % FAMILY_STRIDE

    @cached_property
    def can_be_simulated(self) -> NDArray[np.bool_]:
        real = ~self.is_modelled
        possible = real & ~self._stands_in
        rates = np.array([self.rates(each) for each in self.scores.T[: len(_FINENESS)]])
        # A sea that the screen overlooks may still be found out by an indicator.
        telling = self._matters()[self.sea] | (rates[1:].min(axis=0) <= ONCE_A_YEAR)
        choices = possible & telling & (rates.min(axis=0) >= _RAREST_RUN), possible, real
        return next((each for each in choices if each.any()), real)

    @cached_property
    def height_met(self) -> float:
        """The Hs that the ships met over the table's, in the seas that pass the 1-year roll."""
        met = [sea.window.hs / sea.condition.state.hs for sea in self.seas]
        return float(np.average(met, weights=self.shares_of_one_year))

    @cached_property
    def shares_of_one_year(self) -> Array:
        """Each sea's, of the rate past the screen's 1-year roll in those that were screened."""
        level = levels_at([sea for sea in self.seas if sea.fields], [ONCE_A_YEAR])
        rates = np.array([sea.passing(level)[0, 0] * bool(sea.fields) for sea in self.seas])
        return rates / rates.sum()

    @property
    def cluster(self) -> float:
        return cluster_in(self._least_counted.window, self.usual_cluster)

    def resampled(self, rng: np.random.Generator) -> Array:
        return self.per_hour[rng.integers(1, len(self.per_hour))].astype(float)

    def with_tail(self, curves: Array, levels: Array) -> Array:
        """Each sea has its own already."""
        return curves

    @property
    def _stands_in(self) -> NDArray[np.bool_]:
        return np.array([each.condition.stands_in for each in self.seas])[self.sea]

    def _matters(self) -> NDArray[np.bool_]:
        """For each sea."""
        levels = levels_at(self.seas, ONCE_A_YEAR / np.array(_RETURNS_AIMED_AT))
        rates = np.array([sea.passing(levels)[0] for sea in self.seas])
        shares = (rates / rates.sum(axis=0)).mean(axis=1)
        return cause_most_of_the_risk(shares)

    @cached_property
    def _least_counted(self) -> SeaEvents:
        """Nine tenths of the 25-year roll's rate come from seas counted for as many years."""
        level = levels_at(self.seas, [ONCE_A_YEAR / LONG_RETURN])
        seas = sorted(self.seas, key=lambda sea: sea.window.hours / sea.condition.state.share)
        rates = np.cumsum([sea.passing(level)[0, 0] for sea in seas])
        return seas[int(np.searchsorted(rates, rates[-1] / 10))]


def in_climate(scores: Array, hs: float, tp: float) -> Array:
    """One sea's scores, with its steepest rise by the second, and with its Hs and Tp."""
    scores = np.column_stack([scores, np.full((len(scores), 2), (hs, tp))])
    scores[:, 1 + INDICATORS.index("steep")] /= tp
    return scores


def _importance(sea: SeaEvents) -> Array:
    """Each event's rate, or its mean over the draws if that is more."""
    counted, events = len(sea.window.weight), np.arange(len(sea.scores))
    rates = sea.per_hour(events, slice(1))[0]
    rates[counted:] = np.maximum(rates[counted:], sea.per_hour(events[counted:]).mean(axis=0))
    return rates


def _chance_to_be_kept(scores: Array, importance: Array) -> Array:
    rates = np.transpose([as_high(each, importance) for each in scores.T[: len(_FINENESS)]])
    return np.minimum(importance * (_FINENESS / np.maximum(rates, _RAREST)).max(axis=1), 1)


def _evenly_drawn(chance: Array, order: NDArray[np.intp]) -> NDArray[np.bool_]:
    """At even steps of chance along the order, which errs far less than drawing lots."""
    drawn = np.zeros(len(chance), bool)
    drawn[order] = np.diff(np.floor(0.5 + np.cumsum(chance[order])), prepend=0) > 0
    return drawn | (chance >= 1)
