"""What the runs, each on its own course, say of the roll on every course."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.clusters import cluster_in, usual_cluster
from rolltail.methods.episodes.correction import Inputs
from rolltail.methods.episodes.posterior import Posterior, indicators_in
from rolltail.methods.episodes.voyages import screen_in
from rolltail.methods.episodes.window import CountingWindow, drift_over
from rolltail.methods.polar.course_effect import course_features
from rolltail.methods.polar.field_energy import Energy, rescaling

# In degrees, so that a course with no roll at all has a logarithm.
_LEAST_LEVEL = 1e-3
# Of the extreme, from the first stretch to the last: more growth is never put down to chance.
_MOST_BY_CHANCE = 0.12


@dataclass(frozen=True, eq=False)
class Screened:
    """One course's events, by the screen."""

    condition: Condition
    stretches: list[CountingWindow]
    window: CountingWindow
    energy_at: Callable[[float], Energy | None]
    """Of its fields, with the damping at so many degrees of roll."""

    @cached_property
    def energy(self) -> Energy | None:
        return self.energy_at(
            float(np.average(self.window.scores[:, 0], weights=self.window.weight))
        )

    def unless_growing_by_chance(self, limit: float) -> Self:
        """With all of its time counted, if it grows little and the fields' energy explains it.

        That rules out parametric roll, but not a growth that all the fields share.
        """
        start = self.stretches[0].start
        if start == self.window.start or drift_over(self.stretches) > _MOST_BY_CHANCE:
            return self
        whole = replace(self, window=replace(self.window, start=start))
        is_steady = whole.energy and rescaling(whole.window, whole.energy, limit) is not None
        return whole if is_steady else self

    def level(self, per_hour: float) -> float:
        """The roll that is passed so often, as far as the events can tell."""
        roll = self.window.scores[:, 0]
        often = self.window.rates(roll)
        return float(roll[often >= min(per_hour, often.max())].max(initial=_LEAST_LEVEL))


@dataclass(frozen=True, eq=False)
class Diagram:
    """`hours` are the exposure's."""

    courses: Sequence[Screened]
    hours: float

    @cached_property
    def levels(self) -> Array:
        """The screen's most probable extremes."""
        return np.array([each.level(1 / self.hours) for each in self.courses])

    @cached_property
    def usual_cluster(self) -> float | None:
        return usual_cluster(each.window for each in self.courses)

    @cached_property
    def columns(self) -> Array:
        """(course, score): what each adds to the scores of its events."""
        courses = [each.condition.course for each in self.courses]
        return np.column_stack([self.levels, course_features(courses, self.levels)])


@dataclass(frozen=True, eq=False, kw_only=True)
class PolarPosterior(Posterior[CountingWindow]):
    """On the diagram's course of this `number`, from the runs on all."""

    diagram: Diagram
    number: int

    def on(self, number: int) -> Self:
        there = self.diagram.courses[number]
        return replace(
            self,
            number=number,
            stretches=there.stretches,
            events=there.window,
            conditions=[there.condition],
        )

    def on_every_course(self) -> list[Self]:
        return [self.on(number) for number in range(len(self.diagram.courses))]

    def with_its_screen(self) -> Self:
        """Its rates need no model to be built for the course, but its episodes do."""
        screen = screen_in(self.fit.screen, self.conditions[0])
        return replace(self, fit=replace(self.fit, screen=screen))

    @cached_property
    def course_of_runs(self) -> NDArray[np.intp]:
        labels = [each.condition.course.label for each in self.diagram.courses]
        return np.array([labels.index(each.course.label) for each in self.observations], np.intp)

    @property
    def runs(self) -> NDArray[np.intp]:
        """On each course: those of this sea that gave a roll."""
        telling = [each.status != "failed" and not each.foreign for each in self.observations]
        return np.bincount(self.course_of_runs[telling], minlength=len(self.diagram.courses))

    @property
    def inputs(self) -> Inputs:
        return Inputs(course_features=len(self.diagram.courses), has_level=True)

    @cached_property
    def scores(self) -> Array:
        own = self.fit.predicted, indicators_in(self.observations)
        return np.column_stack([*own, self.diagram.columns[self.course_of_runs]])

    @property
    def event_scores(self) -> Array:
        scores, columns = self.events.scores, self.diagram.columns[self.number]
        return np.hstack([scores, np.broadcast_to(columns, (len(scores), len(columns)))])

    @property
    def cluster(self) -> float:
        return cluster_in(self.events, self.diagram.usual_cluster)

    @cached_property
    def rescaling(self) -> Array | None:
        energy = self.diagram.courses[self.number].energy
        return rescaling(self.events, energy, self.limit) if energy else None

    @property
    def untested(self) -> float:
        return float(not self.runs[self.number])

    @property
    def largest_run(self) -> float:
        here = np.flatnonzero(self.course_of_runs == self.number).tolist()
        return max((self.observations[each].value for each in here), default=0.0)
