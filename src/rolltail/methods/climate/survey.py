"""Running one screen in every sea of a climate, furthest in those that matter."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.methods.climate.capsizes import with_unseen_capsizes
from rolltail.methods.climate.needs import Counts, screened_further, variances
from rolltail.methods.climate.pool import Pool
from rolltail.methods.climate.scaled_seas import scaled_seas
from rolltail.methods.climate.shared_draws import SharedDraws
from rolltail.methods.climate.tail import SeaEvents, with_tail
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.clusters import usual_cluster
from rolltail.methods.episodes.sampler import NO_ROLL
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.voyages import Voyages
from rolltail.methods.episodes.window import choose_window, stretches
from rolltail.methods.study import Study


class Survey:
    """`fields` holds how many each condition has been screened in.

    `levels` are those whose rates are wanted, besides the return periods' and a capsize's.
    """

    def __init__(
        self, study: Study, screen: Screen, levels: Sequence[float], *, is_stored: bool = False
    ) -> None:
        self._study, self._limit = study, screen.limit
        capsize = screen.limit if screen.other else study.question.capsize_angle
        self._levels = np.minimum([*levels, np.inf], capsize).tolist()
        self._shared = SharedDraws(study.sampling.seed, study.sampling.is_sparse)
        self._voyages = [
            Voyages(study, each, screen, is_stored=is_stored) for each in study.conditions
        ]
        self._is_a_guess = is_stored and not study.ship.is_the_screen
        self._timings: dict[tuple[float, float], Screen] = {}
        self._seas: dict[int, SeaEvents] = {}

    @property
    def fields(self) -> Counts:
        return np.array([each.fields for each in self._voyages], np.int64)

    def extend(self, fields: Counts) -> None:
        further = np.maximum(fields - self.fields, 0)
        for index in np.flatnonzero(further).tolist():
            voyages, count = self._voyages[index], int(fields[index])
            screening = voyages.extend(count, (int(further[:index].sum()), int(further.sum())))
            condition, waves = self._study.conditions[index], self._study.waves
            pieces = stretches(screening, self._timing_of(condition, voyages), waves)
            window = replace(pieces[-1], start=pieces[0].start)
            sea = with_tail(condition, count, window, self._shared, self._limit)
            if self._study.sampling.is_sparse:
                steady = choose_window(pieces, waves, is_whole_ship=True)
                sea = replace(sea, is_growing=steady.start > window.start)
            self._seas[index] = sea

    def _timing_of(self, condition: Condition, voyages: Voyages) -> Screen:
        """A whole ship takes as long to settle on any heading, and at any Hs."""
        if not self._study.sampling.is_sparse:
            return voyages.screen
        key = condition.state.tp, condition.course.speed
        if key not in self._timings:
            self._timings[key] = voyages.screen
        return self._timings[key]

    def extend_to(self, total: int, least_rise: float = 1.0) -> None:
        """Until about so many fields have been screened, counting each once for every sea."""
        solved = np.array([condition.solved for condition in self._study.conditions]) * (
            self.fields > 0
        )
        wanted = screened_further(self.needs(), self.fields, solved, total)
        self.extend(np.where(wanted >= least_rise * self.fields, wanted, 0))

    def seas(self) -> list[SeaEvents]:
        """In the climate's order. Unless the survey is sparse, only those that were screened."""
        numbers = np.flatnonzero(self.fields).tolist()
        seas = [self._seas[index] for index in numbers]
        if not any(len(sea.scores) for sea in seas):
            raise RolltailError(NO_ROLL)
        own = dict(zip(numbers, with_unseen_capsizes(seas, self._shared, self._limit), strict=True))
        if self._study.sampling.is_sparse:
            own |= scaled_seas(self._study.conditions, own, self._shared, self._limit)
        return [own[each] for each in sorted(own)]

    def pool(self) -> Pool:
        usual = usual_cluster(sea.window for sea in self._seas.values())
        return Pool(self.seas(), self._shared, usual)

    def needs(self) -> Array:
        """For each condition, what it would add to the figures' variance if it had one field."""
        need, seas = np.zeros(len(self.fields)), self.seas()
        fields = [sea.fields or len(sea.window.field_hours) for sea in seas]
        known = (self.fields > 0) | self._study.sampling.is_sparse
        need[known] = variances(seas, self._levels, is_a_guess=self._is_a_guess) * fields
        return need
