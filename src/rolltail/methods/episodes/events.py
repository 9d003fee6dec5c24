"""The events that are counted, whether in one sea or over a climate."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array

_MOST_OF_THE_RISK = 0.9


class Events(ABC):
    """Arrays have a row an event."""

    @property
    @abstractmethod
    def scores(self) -> Array:
        """The screen's roll in degrees, the indicators and, in a climate, the sea's Hs and Tp."""

    @property
    @abstractmethod
    def weight(self) -> Array:
        """How often each comes in `hours`."""

    @property
    @abstractmethod
    def hours(self) -> float: ...

    @property
    @abstractmethod
    def places(self) -> Array:
        """(event, 3): the realization, the track, and the time in peak periods."""

    @property
    def realization(self) -> Array:
        """In its own sea's ensemble."""
        return self.places[:, 0]

    @property
    def negligible(self) -> float:
        """A lower rate, an hour, is the normal distribution's and not the ship's."""
        return 1e-3 / self.hours

    @property
    def is_modelled(self) -> NDArray[np.bool_]:
        """Whether it stands for rolls that were not seen, by a model of the tail."""
        return np.zeros(len(self.weight), bool)

    @property
    def can_be_simulated(self) -> NDArray[np.bool_]:
        return np.ones(len(self.weight), bool)

    def crowding(self, per_hour: Array) -> Array:
        """For the highest events, up to each rate: their cluster's size over the usual one."""
        return np.ones_like(per_hour)

    @abstractmethod
    def resampled(self, rng: np.random.Generator) -> Array:
        """How often each might have come, an hour, in other wave fields."""

    @abstractmethod
    def with_tail(self, curves: Array, levels: Array) -> Array:
        """Rates an hour past each level, a row a curve, with a model where events are too few."""

    def rates(self, score: Array) -> Array:
        """For each event, how many an hour have as high a score."""
        return as_high(score, self.weight) / self.hours

    def place_of(self, event: int) -> tuple[int, int, float]:
        realization, track, time = self.places[event]
        return int(realization), int(track), float(time)


def as_high(score: Array, weight: Array) -> Array:
    """For each event, the weight of those with as high a score."""
    order = np.argsort(-score, kind="stable")
    total = np.empty(len(order))
    total[order] = np.cumsum(weight[order])
    return total


def cause_most_of_the_risk(shares: Array) -> NDArray[np.bool_]:
    """For each condition, whether it is among the fewest whose shares make up most of the risk."""
    return as_high(shares, shares) - shares < _MOST_OF_THE_RISK
