"""The method of episodes, as a campaign calls it."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import ClassVar

import numpy as np

from rolltail.errors import RolltailError
from rolltail.methods.episodes.assessment import assess
from rolltail.methods.episodes.belief import Belief
from rolltail.methods.episodes.design import Chooser, Pick, place_of, seeks_the_worst
from rolltail.methods.episodes.fitting import Observation
from rolltail.methods.episodes.mesh_error import Reruns
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import Screening
from rolltail.methods.episodes.voyages import (
    SPACING,
    fields_a_round,
    guessed_screen,
    screen_again,
    screen_unfitted,
)
from rolltail.methods.interface import Answer, Choice, EpisodeChoice, Run, Study
from rolltail.methods.stopping import Assessment
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.episodes import cut_episode
from rolltail.waves.record_file import Surface, write_record


class EpisodeMethod:
    rounds_refitted = 5

    # A round's fit and the next round's proposal rest on the same runs, in the same process.
    _latest: ClassVar[dict[Hashable, Belief]] = {}

    def __init__(self, study: Study) -> None:
        self._study = study

    def prepare(self) -> None:
        if not len(self._belief([]).watch.events):
            raise RolltailError(
                "The ship does not roll in this sea, so there is no episode to simulate. "
                "Check `response` and `hull`."
            )

    def propose(self, runs: Sequence[Run], count: int) -> list[EpisodeChoice]:
        study, reruns = self._study, Reruns.among(runs)
        here = sum(self._is_of_this_sea(run) for run in reruns.own)
        anywhere = any(map(seeks_the_worst, range(here, here + count)))
        belief = self._belief(runs, study.waves.realizations if anywhere else None)
        earlier = (run.choice for run in runs if isinstance(run.choice, EpisodeChoice))
        taken = [
            (e.realization, e.berth, e.periods) for e in earlier if e.ensemble == study.ensemble_id
        ]
        chooser = Chooser(belief, taken, study.exposure, self._rng(runs))
        again = []
        if belief.observations:
            due = sum(number < len(runs) + count for number in study.finer) - len(reruns.finer)
            choices = reruns.choices(belief.fit.predicted, study.sea_id)
            again = list(islice(choices, min(max(due, 0), count)))
        numbers = range(here, here + count - len(again))
        if study.screen_is_the_ship:
            picks = chooser.worst(count)
        elif belief.observations and here:
            picks = chooser.further(numbers, study.angles)
        else:
            picks = chooser.first(numbers)
        return [self.choice_of(belief, pick) for pick in picks] + again

    def keep_waves(self, choice: Choice, path: Path) -> None:
        assert isinstance(choice, EpisodeChoice)
        study, instants = self._study, range(choice.first_instant, choice.last_instant + 1)
        episode = cut_episode(
            self._ensemble, choice.realization, choice.berth, instants, study.recorded
        )
        surface = Surface(episode.x, episode.surface, episode.potential)
        write_record(path, episode.time, episode.elevation, study.sea.depth, surface)

    def assess(self, runs: Sequence[Run]) -> Assessment:
        study = self._study
        if not study.screen_is_the_ship and all(run.status == "failed" for run in runs):
            return Assessment(len(runs), of_extreme=True)
        return assess(self._belief(runs), len(runs), study.angles, study.exposure, self._rng(runs))

    def answer(self, runs: Sequence[Run]) -> Answer:
        from rolltail.methods.episodes.answer import write_answer

        belief = self.belief_from(runs, whole=True)

        def keep(event: int, path: Path) -> None:
            self.keep_waves(self.choice_of(belief, Pick(event, "design")), path)

        own = Reruns.among(runs).own
        if self._study.screen_is_the_ship:
            own = [run for run in own if self._is_of_this_sea(run)] or own
        return write_answer(self._study, belief, own, keep, self._rng(runs))

    @cached_property
    def _guess(self) -> Screen:
        return guessed_screen(self._study)

    @cached_property
    def _ensemble(self) -> Ensemble:
        return Ensemble(self._study.sea, self._study.waves, self._study.seed)

    def _rng(self, runs: Sequence[Run]) -> np.random.Generator:
        return np.random.default_rng([self._study.seed, len(runs)])

    def _is_of_this_sea(self, run: Run) -> bool:
        return isinstance(run.choice, EpisodeChoice) and run.choice.sea == self._study.sea_id

    def _belief(self, runs: Sequence[Run], fields: int | None = None) -> Belief:
        study, fields = self._study, fields or fields_a_round(self._study)
        key = study.screen_id, study.waves.periods, tuple(study.wave_files), fields, tuple(runs)
        if key not in self._latest:
            self._latest.clear()
            self._latest[key] = self._believe(runs, fields, SPACING)
        return self._latest[key]

    def belief_from(self, runs: Sequence[Run], *, whole: bool) -> Belief:
        """From every berth, or from as many as a round takes."""
        return (
            self._believe(runs, self._study.waves.realizations, 1) if whole else self._belief(runs)
        )

    def _believe(self, runs: Sequence[Run], fields: int, spacing: int) -> Belief:
        study = self._study

        def screened(screen: Screen) -> Screening:
            if screen is self._guess:
                return screen_unfitted(study, screen)
            return screen_again(study, screen, fields, spacing)

        reruns = Reruns.among(runs)
        observed = [] if study.screen_is_the_ship else [self._observe(run) for run in reruns.own]
        belief = Belief.from_runs(self._guess, observed, screened, study.waves, study.capsize_angle)
        return replace(belief, mesh_error=reruns.error())

    def _observe(self, run: Run) -> Observation:
        assert isinstance(run.choice, EpisodeChoice)
        if not run.waves.exists():
            if run.choice.ensemble != self._study.ensemble_id:
                raise RolltailError(
                    f"{run.waves} is missing, and its sea is no longer this campaign's. Restore "
                    f"it, or move {run.waves.parent} away."
                )
            self.keep_waves(run.choice, run.waves)
        return observe(run, self._study)

    def choice_of(self, belief: Belief, pick: Pick) -> EpisodeChoice:
        study = self._study
        realization, berth, periods = place_of(belief.watch, pick.event)
        instants = belief.fit.screen.episode(periods, study.longest_lead)
        return EpisodeChoice(
            sea=study.sea_id,
            ensemble=study.ensemble_id,
            realization=realization,
            berth=berth,
            periods=periods,
            first_instant=instants[0],
            last_instant=instants[-1],
            reason=pick.reason,
        )
