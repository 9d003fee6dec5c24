"""The courses on which to simulate next. On each, the event is chosen as on any one course."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr

from rolltail.arrays import Array
from rolltail.methods.episodes.correction import fit_corrections
from rolltail.methods.polar.course_effect import distances
from rolltail.methods.polar.posterior import Diagram, PolarPosterior, Screened
from rolltail.risk.failure import Criterion

_CORRECTIONS, _DRAWS = 8, 50
# What the worst course's extreme is worth, beside the marks together and all extremes together.
_OF_THE_MARKS, _OF_ALL = 1.0, 0.5
# In the logarithm of a roll: what the fields leave unknown, however many runs there are.
_OF_THE_FIELDS = 0.04
# A course's events stand for its extreme if they come within this factor of once in the exposure.
_ABOUT = 5.0


def first_courses(diagram: Diagram, count: int) -> Iterator[int]:
    """By turns: one that the screen finds bad, and that which is furthest from all so far."""
    apart = distances([each.condition.course for each in diagram.courses])
    runs = np.zeros(len(apart))
    for number in range(count):
        merit = diagram.levels**2 / (1 + runs)
        if number % 2 and not runs.all():
            merit = apart[runs > 0].min(axis=0)
        runs[course := int(merit.argmax())] += 1
        yield course


class Stakes:
    """What the runs leave unknown of each course's extreme, and how much that matters."""

    def __init__(
        self, polar: PolarPosterior, criterion: Criterion, rng: np.random.Generator
    ) -> None:
        diagram = polar.diagram
        corrections = fit_corrections(polar.observations, polar.scores, _CORRECTIONS, polar.inputs)
        warp = corrections[0].warp  # always the logarithm
        typical = [_typical_scores(each, diagram.hours) for each in diagram.courses]
        self._features = warp.features(np.hstack([typical, diagram.columns]), polar.runs == 0.0)
        self._known = [(each.weights, each.noise**2) for each in corrections]
        # Or a course on which every run capsizes or fails would take the whole budget.
        for run, course in zip(polar.observations, polar.course_of_runs.tolist(), strict=True):
            if run.status != "completed":
                self._expect(course)
        draws = np.vstack([each.weights.draws(_DRAWS, rng) for each in corrections])
        latents = draws @ self._features.T
        middle = np.median(latents, axis=0)
        self.worst = int(middle.argmax())
        seen = latents + rng.normal(0, _OF_THE_FIELDS, latents.shape)
        is_worst = np.bincount(seen.argmax(axis=1), minlength=len(middle)) / len(seen)

        self.undecided = np.zeros(len(middle))
        """1 where a course is as likely to fail too often as not, and 0 where that is plain."""
        if rate := criterion.acceptable_per_hour:
            rarer = np.log([each.level(rate) for each in diagram.courses] / diagram.levels)
            past = latents + rarer - warp.of_roll(criterion.angle)
            fails = ndtr(past / (2 * _OF_THE_FIELDS)).mean(axis=0)
            self.undecided = 2 * np.sqrt(fails * (1 - fails))
        size = np.exp(np.quantile(latents, 0.9, axis=0) - middle[self.worst]).clip(max=1)
        self._worth = (
            is_worst
            + _OF_THE_MARKS * self.undecided / max(self.undecided.sum(), 1)
            + _OF_ALL * size / size.sum()
        )

    def next_course(self) -> int:
        """That on which a run narrows the extremes most, each by its worth."""
        features, gains = self._features, np.zeros(len(self._worth))
        for weights, noise in self._known:
            shared = features @ weights.covariance @ features.T
            before = np.diag(shared)[:, None] + _OF_THE_FIELDS**2 / 4
            after = before - shared**2 / (np.diag(shared) + noise)
            gains += self._worth @ (np.sqrt(before) - np.sqrt(after.clip(min=0)))
        self._expect(course := int(gains.argmax()))
        return course

    def _expect(self, course: int) -> None:
        """A run's outcome is not needed to know what it will settle."""
        features = self._features[[course]]
        self._known = [(w.given(features, np.zeros(1), noise), noise) for w, noise in self._known]


def _typical_scores(course: Screened, hours: float) -> Array:
    """Of the events at its most probable extreme."""
    scores = course.window.scores
    about = scores[:, 0] >= min(course.level(_ABOUT / hours), scores[:, 0].max())
    return np.append(course.level(1 / hours), scores[about, 1:].mean(axis=0))
