"""What the runs, each of its own sea, say of the roll in every sea."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.methods.climate.pool import Pool, in_climate
from rolltail.methods.climate.tail import SeaEvents
from rolltail.methods.episodes.correction import Inputs
from rolltail.methods.episodes.fitting import Observation
from rolltail.methods.episodes.posterior import (
    Posterior,
    PosteriorSample,
    expected_roll,
    indicators_in,
)
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.timing import FOLLOWING
from rolltail.methods.episodes.window import CountingWindow
from rolltail.methods.polar.course_effect import course_features
from rolltail.risk.rates import Rates
from rolltail.sea.course import Course
from rolltail.waves.records import INSTANTS_A_PERIOD

# A sea within this factor of the runs' range of Hs and Tp counts as inside it.
_AS_GOOD = 1.03
_EVERY_SO_MANY_LEVELS = 5


@dataclass(frozen=True, eq=False)
class Setting:
    """A run's sea, and its episode on that sea's instants."""

    hs: float
    tp: float
    observation: Observation


@dataclass(frozen=True, eq=False)
class ClimatePosterior(Posterior[Pool]):
    """The observations and the fit are on the instants of the shortest sea that was run."""

    settings: Sequence[Setting] = ()
    courses: Sequence[Course] = ()
    """The study's. Among several, the correction may differ."""

    def among(self, seas: Sequence[SeaEvents]) -> Self:
        """From the same runs, for a climate of these seas alone."""
        pool = Pool(seas, self.events.shared, self.events.usual_cluster)
        return replace(self, events=pool, conditions=[sea.condition for sea in seas])

    @property
    def cluster(self) -> float:
        return self.events.cluster

    @property
    def inputs(self) -> Inputs:
        return Inputs(course_features=self._columns.shape[1])

    @property
    def event_scores(self) -> Array:
        columns = self._columns_on(each.course for each in self.conditions)
        return np.hstack([self.events.scores, columns[self.events.sea]])

    @cached_property
    def _columns(self) -> Array:
        """(course, feature)."""
        return course_features(self.courses) if self.courses[1:] else np.empty((1, 0))

    def _columns_on(self, courses: Iterable[Course]) -> Array:
        numbers = {each.label: number for number, each in enumerate(self.courses)}
        return self._columns[[numbers.get(each.label, 0) for each in courses]]

    @cached_property
    def scores(self) -> Array:
        own = np.column_stack(
            [self.fit.predicted, indicators_in([s.observation for s in self.settings])]
        )
        pairs = zip(own, self.settings, strict=True)
        rows = np.vstack([in_climate(row[None], each.hs, each.tp) for row, each in pairs])
        return np.hstack([rows, self._columns_on(s.observation.course for s in self.settings)])

    @cached_property
    def carried(self) -> float:
        def lacking(each: Setting, screen: Screen) -> float:
            periods = len(each.observation.elevation) / INSTANTS_A_PERIOD
            return screen.in_sea(each.hs, each.tp).lacking(periods - FOLLOWING)

        return float(np.mean([lacking(each, self.fit.screen) for each in self.settings]))

    @cached_property
    def untested(self) -> Array:
        run = {s.observation.course.label for s in self.settings}
        no_run = [bool(self.courses[1:]) and c.course.label not in run for c in self.conditions]
        beyond = self.lies_beyond(self.events.scores[:, -2:])
        return np.maximum(beyond, np.array(no_run)[self.events.sea])

    @property
    def windows(self) -> Sequence[CountingWindow]:
        return [sea.window for sea in self.events.seas]

    @property
    def condition_of(self) -> NDArray[np.intp]:
        return self.events.sea

    def place_of(self, event: int) -> tuple[int, int, float]:
        return self.events.seas[self.events.sea[event]].window.place_of(self.events.event[event])

    @property
    def shares_of_risk(self) -> Array:
        return self.events.shares_of_one_year

    def unsolved(self, rates: Rates) -> float:
        """Such a field counts in each sea that uses it."""
        per_hour = sum(
            sea.condition.state.share * sea.condition.unsolved(sea.fields) / sea.window.hours
            for sea in self.events.seas
        )
        return per_hour / rates.events_per_hour

    def marked(self, rates: Rates, samples: Sequence[PosteriorSample]) -> Rates:
        """With the height that the waves lack, and the lowest level that few seen rolls pass."""
        pool = self.events
        seen = np.array([sea.largest for sea in pool.seas])
        unseen = pool.scores[:, 0] > seen[pool.sea]

        def is_modelled(level: float) -> bool:
            passing = self.chances(samples, level) * pool.weight
            return bool(passing @ unseen > passing.sum() / 2)

        levels = rates.levels[1::_EVERY_SO_MANY_LEVELS].tolist()
        return replace(
            rates,
            lost_height=max(1 - self.spectrum_met.value, 0),
            modelled_from=next(filter(is_modelled, levels), math.inf),
            draws_vary_the_tail=True,
        )

    def roll_in(self, condition: int, samples: Sequence[PosteriorSample]) -> Array:
        """The pool holds only some of the window's events."""
        scores, state = self.windows[condition].scores, self.conditions[condition].state
        if not self.events.seas[condition].fields:
            return np.zeros(len(scores))  # they are another sea's
        if not samples:
            return scores[:, 0]
        columns = self._columns_on([self.conditions[condition].course] * len(scores))
        scores = np.hstack([in_climate(scores, state.hs, state.tp), columns])
        here = [replace(each, features=each.correction.warp.features(scores)) for each in samples]
        return np.minimum(expected_roll(here, np.inf) * self.mesh_factor, self.limit)

    def in_their_seas(self, screen: Screen) -> list[tuple[Screen, Observation]]:
        return [
            (screen.on(each.observation.course).in_sea(each.hs, each.tp), each.observation)
            for each in self.settings
        ]

    def of_runs(self, kept: Sequence[int]) -> Self:
        return replace(super().of_runs(kept), settings=[self.settings[each] for each in kept])

    def lies_beyond(self, seas: Array) -> Array:
        """1 for each row of Hs and Tp that is outside the range of its own runs with a roll."""
        own = (each for each in self.settings if not each.observation.foreign)
        run = [(each.hs, each.tp) for each in own if each.observation.status != "failed"]
        if not run:
            return np.full(len(seas), float(bool(self.settings)))
        outside = (seas * _AS_GOOD < np.min(run, axis=0)) | (seas > _AS_GOOD * np.max(run, axis=0))
        return outside.any(axis=1).astype(float)
