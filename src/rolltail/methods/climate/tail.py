"""One sea's events, with modelled ones where it was counted too briefly to count.

The highest events are fitted by a Weibull tail, rate ~ exp(-(roll / scale)^shape), in every draw.
A capsize, or a roll that the fit cannot explain, is always counted in full.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.methods.climate.shared_draws import SharedDraws
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.window import CountingWindow
from rolltail.risk.tail import fit_weibull

# The model reaches further here than in one sea, so its shape is left more to the events. Tuned on
# the climates of benchmarks/climate.py, which is therefore no blind test of them.
_FITTED, _FEW, _MOST_FITTED_SHARE, _SHAPE_DOUBT = 600, 5, 0.3, 0.5
# In independent events: how many of the highest the model stands for, and how few it must expect
# past a roll for that roll to be unexplained.
_MODELLED, _UNEXPLAINED = 40, 0.02
# The modelled events' edges, over the roll at which they begin.
_EDGES = np.exp(np.append(0, np.cumsum(np.geomspace(0.006, 0.05, 60))))


@dataclass(frozen=True, eq=False)
class SeaEvents:
    """The window's events, and then the modelled ones."""

    condition: Condition
    fields: int
    """With none, its window is a taller sea's, and its scores are scaled from that."""
    window: CountingWindow
    scores: Array
    field_rates: Array
    """(draw, field): how often, an hour in this sea, an event of weight 1 comes."""
    counted: Array
    """(draw, 1): what is left to the events that the model `stands_for`."""
    stands_for: NDArray[np.bool_]
    modelled_rates: Array
    """(draw, modelled event)."""
    is_growing: bool = False
    """Whether the roll was seen to grow until the voyages ended."""

    @property
    def hours(self) -> float:
        """That were counted in this very sea."""
        return self.window.hours if self.fields else 0.0

    @property
    def hours_a_field(self) -> float:
        return self.window.hours / len(self.window.field_hours)

    @property
    def largest(self) -> float:
        """Of the events that were seen in this very sea."""
        return float(self.window.scores[:, 0].max(initial=0)) if self.fields else 0.0

    def for_share(self, share: float) -> Self:
        state = replace(self.condition.state, share=share)
        return replace(self, condition=replace(self.condition, state=state))

    def alone(self) -> Self:
        """As if it were the only sea, however steep."""
        return replace(self, condition=replace(self.condition, stands_in=False)).for_share(1.0)

    def per_hour(self, events: NDArray[np.intp], draws: slice = slice(None)) -> Array:
        """(draw, event): how often each comes in the climate. The events are in order."""
        counted = len(self.stands_for)
        real, modelled = events[events < counted], events[events >= counted] - counted
        rates = self.field_rates[draws][:, self.window.field[real]] * self.window.weight[real]
        rates *= np.where(self.stands_for[real], self.counted[draws], 1)
        return (
            np.hstack([rates, self.modelled_rates[draws][:, modelled]]) * self.condition.state.share
        )

    def passing(self, levels: Array) -> Array:
        """(draw, level): the sea's part of the long-term rate."""
        events = np.flatnonzero(self.scores[:, 0] >= levels.min())
        return self.per_hour(events) @ (self.scores[events, :1] >= levels)


def with_tail(
    condition: Condition, fields: int, window: CountingWindow, shared: SharedDraws, limit: float
) -> SeaEvents:
    """The screen capsizes at `limit`."""
    weights = shared.fields(condition.ensemble_id, fields)[:, window.screening.screened]
    field_rates = weights / np.maximum(weights @ window.field_hours, 1e-30)[:, None]
    stands_for, scores, rates = _modelled(window, field_rates, shared, limit)
    scores[:, 0] = np.minimum(scores[:, 0], limit)
    return SeaEvents(
        condition,
        fields,
        window,
        np.vstack([window.scores, scores]),
        field_rates,
        shared.counted[:, None],
        stands_for,
        rates,
    )


def _modelled(
    window: CountingWindow, field_rates: Array, shared: SharedDraws, limit: float
) -> tuple[NDArray[np.bool_], Array, Array]:
    """The events that the model stands for, and its own events' scores and rates."""
    roll, cluster = window.scores[:, 0], window.cluster_size()
    stands_for = np.zeros(len(roll), bool)
    upright = np.argsort(-roll, kind="stable")[np.count_nonzero(roll >= limit) :]
    count = int(min(_FITTED * cluster, _MOST_FITTED_SHARE * len(upright)))
    count = max(count, min(_FEW, len(upright) - 1))
    capsizes = len(roll) - len(upright)
    if count < 2 or capsizes >= _MODELLED * cluster or roll[upright[count]] <= 0:
        return stands_for, np.empty((0, window.scores.shape[1])), np.empty((len(field_rates), 0))

    fitted, threshold = upright[:count], roll[upright[count]]
    rates = field_rates[:, window.field[fitted]] * window.weight[fitted]
    independent = rates * window.hours / cluster
    shape, scale = fit_weibull(roll[fitted] / threshold, independent, _SHAPE_DOUBT, shared.shape)

    def beyond(levels: Array) -> Array:
        """As a share of the fitted events."""
        return np.exp((1 - (levels / threshold) ** shape[:, None]) / scale[:, None])

    top = int(min(_MODELLED * cluster, count / 2))
    explained = beyond(roll[fitted[:top]])[0] * independent[0].sum() > _UNEXPLAINED
    if not explained.any():
        return stands_for, np.empty((0, window.scores.shape[1])), np.empty((len(field_rates), 0))
    highest = fitted[:top][explained]
    stands_for[highest] = True
    edges = roll[fitted[top]] * _EDGES
    levels = np.sqrt(edges[1:] * edges[:-1])
    reaching = beyond(edges[:-1])
    shares = -np.diff(reaching, append=0, axis=1) / np.maximum(reaching[:, :1], 1e-300)
    shares *= 1 - shared.counted[:, None] * (levels < roll[highest[0]])
    # Each borrows the waves of a real event. A larger roll comes with somewhat larger waves.
    like = window.scores[np.resize(highest[::-1], len(levels))]
    scores = np.column_stack([levels, like[:, 1:] * np.sqrt(levels[:, None] / like[:, :1])])
    return stands_for, scores, shares * rates[:, :top][:, explained].sum(axis=1, keepdims=True)
