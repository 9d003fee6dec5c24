"""The rounds and the answer of a campaign of episodes, alike in one sea and over a climate."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import Generic, Literal, TypeVar

import numpy as np

from rolltail.errors import RolltailError
from rolltail.methods.cache import PosteriorCache
from rolltail.methods.episodes.assessment import assess
from rolltail.methods.episodes.choices import Episodes, Place
from rolltail.methods.episodes.design import Chooser, Pick, seeks_the_worst
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.findings import Findings, findings_of
from rolltail.methods.episodes.fitting import tried_on
from rolltail.methods.episodes.mesh_error import Reruns
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.voyages import guessed_screen
from rolltail.methods.interface import Answer, Choice, EpisodeChoice, Run
from rolltail.methods.stopping import Assessment
from rolltail.methods.study import Study
from rolltail.system.forking import side_by_side

Effort = Literal["round", "worst", "answer"]
"""How much of the sea is screened again: for any round, to find the worst event, or all."""

NO_ROLL = (
    "The ship does not roll in these waves, so there is no episode to simulate. Check `response` "
    "and `hull`."
)

_Inferred = TypeVar("_Inferred", bound=Posterior[Events])


class EpisodeSampler(ABC, Generic[_Inferred]):
    rounds_refitted = 5

    def __init__(self, study: Study, cache: PosteriorCache | None = None) -> None:
        self._cache = cache or PosteriorCache()
        self._study, self._episodes = study, Episodes(study, lambda: self._guess)

    def prepare(self) -> None:
        if not len(self._posterior([]).events.weight):
            raise RolltailError(NO_ROLL)

    def propose(self, runs: Sequence[Run], count: int) -> list[EpisodeChoice]:
        study, reruns = self._study, self._reruns(runs)
        here = sum(self._is_of_this_sea(run.choice) for run in reruns.own)
        posterior = self._posterior(runs, _effort_for(range(here, here + count)))
        again = []
        if posterior.observations:
            due = sum(number < len(runs) + count for number in study.sampling.finer) - len(
                reruns.finer
            )
            choices = reruns.choices(posterior.fit.predicted, study.sea_id)
            # One of another ensemble would be cut from other waves, which is no finer run of it.
            again = list(islice(filter(self._episodes.place_of, choices), min(max(due, 0), count)))
        return [*self._choices(posterior, runs, range(here, here + count - len(again))), *again]

    def look_ahead(self, runs: Sequence[Run], running: Sequence[Choice], count: int) -> None:
        """Do now what is slow in assessing the `running` round, and in proposing so many more."""
        fitted = self._fitted_on(len(runs) + len(running))
        if fitted <= len(runs):
            own = [run.choice for run in self._reruns(runs).own]
            here = sum(
                self._is_of_this_sea(each) and not each.is_finer for each in (*own, *running)
            )
            for effort in "round", _effort_for(range(here, here + count)):
                self._refitted(runs[:fitted], effort)

    def assess(self, runs: Sequence[Run]) -> Assessment:
        study = self._study
        own = self._reruns(runs).own
        if not study.ship.is_the_screen and all(run.status == "failed" for run in own):
            return Assessment(len(runs), of_extreme=True)
        return self._assessed(self._posterior(runs), len(runs), self._rng(runs))

    def posterior_from(self, runs: Sequence[Run], *, whole: bool) -> _Inferred:
        """From every track, or from as many as a round takes."""
        return self._infer(runs, "answer") if whole else self._posterior(runs)

    def choice_of(self, posterior: _Inferred, pick: Pick) -> EpisodeChoice:
        condition = posterior.conditions[posterior.condition_of[pick.event]]
        place = posterior.place_of(pick.event)
        return self._episodes.choice_at(condition, posterior.fit.screen, place, pick.reason)

    def keep_waves(self, choice: Choice, path: Path) -> None:
        assert isinstance(choice, EpisodeChoice)
        self._episodes.write(choice, path)

    def answer(self, runs: Sequence[Run]) -> Answer:
        from rolltail.methods.episodes.answer import answer_of  # a round needs none of it

        rng, shown = self._rng(runs), self._shown(runs)
        findings = findings_of(self.posterior_from(runs, whole=True), rng)
        events_of = partial(self._events_of, roll=findings.posterior)
        answer = answer_of(self._study, findings, shown, self._episodes, events_of, rng)
        return self._completed(answer, findings, shown)

    @abstractmethod
    def _posterior_in(self, runs: Sequence[Run], effort: Effort) -> _Inferred:
        """The runs are those at the campaign's own resolution, each with its waves."""

    def _told_of(self, earlier: _Inferred, runs: Sequence[Run]) -> _Inferred:
        """With its own screen and events, for these runs, of which it was fitted to the first."""
        study, guess = self._study, self._guess
        observations = [observe(run, study.sea.tp, study.sea_id, guess) for run in runs]
        return replace(earlier, fit=tried_on(earlier.fit, observations), observations=observations)

    @abstractmethod
    def _events_of(self, screen: Screen, levels: Sequence[float], roll: _Inferred) -> Events:
        """Of another quantity, for the answer. `levels` are those that are asked for."""

    def _choices(
        self, posterior: _Inferred, runs: Sequence[Run], numbers: range
    ) -> list[EpisodeChoice]:
        """`numbers` count the runs of this sea, from 0."""
        study = self._study
        chooser = Chooser(posterior, self._taken(runs), study.main_exposure, self._rng(runs))
        if study.ship.is_the_screen:
            picks = chooser.worst(len(numbers))
        elif posterior.observations and numbers.start:
            picks = chooser.further(numbers, study.question.angles)
        else:
            picks = chooser.first(numbers)
        return self._choices_of([(posterior, pick) for pick in picks])

    def _choices_of(self, picks: Sequence[tuple[_Inferred, Pick]]) -> list[EpisodeChoice]:
        """In a short-crested sea, each takes seconds to solve its field again."""
        tasks = [partial(self.choice_of, *each) for each in picks]
        return side_by_side(tasks) if self._study.sea.spreading else [each() for each in tasks]

    def _taken(self, runs: Sequence[Run]) -> list[Place]:
        earlier = (run.choice for run in runs if isinstance(run.choice, EpisodeChoice))
        return [place for choice in earlier if (place := self._episodes.place_of(choice))]

    def _assessed(self, posterior: _Inferred, count: int, rng: np.random.Generator) -> Assessment:
        study = self._study
        return assess(posterior, count, study.question.angles, study.main_exposure, rng)

    def _completed(
        self, answer: Answer, findings: Findings[_Inferred], runs: Sequence[Run]
    ) -> Answer:
        return answer

    @cached_property
    def _guess(self) -> Screen:
        return guessed_screen(self._study)

    def _rng(self, runs: Sequence[Run]) -> np.random.Generator:
        return np.random.default_rng([self._study.sampling.seed, len(runs)])

    def _reruns(self, runs: Sequence[Run]) -> Reruns:
        """Without those on a course that the study no longer has."""
        courses = {each.course.label for each in self._study.conditions}
        return Reruns.among([run for run in runs if run.choice.course.label in courses])

    def _is_of_this_sea(self, choice: Choice) -> bool:
        return isinstance(choice, EpisodeChoice) and choice.sea == self._study.sea_id

    def _shown(self, runs: Sequence[Run]) -> Sequence[Run]:
        """Those that the answer's figures show."""
        own = self._reruns(runs).own
        if self._study.ship.is_the_screen:
            return [run for run in own if self._is_of_this_sea(run.choice)] or own
        return own

    def _posterior(self, runs: Sequence[Run], effort: Effort = "round") -> _Inferred:
        fitted, reruns = self._fitted_on(len(runs)), self._reruns(runs)
        earlier = self._refitted(runs[:fitted], effort)
        if fitted == len(runs) or all(run.status == "failed" for run in reruns.own):
            return earlier
        for run in reruns.own:
            self._restore_waves(run)
        return replace(self._told_of(earlier, reruns.own), mesh_error=reruns.error())

    def _fitted_on(self, runs: int) -> int:
        """So many of the first give a round its screen."""
        sampling = self._study.sampling
        return 0 if sampling.lag and runs <= sampling.initial else max(runs - sampling.lag, 0)

    def _refitted(self, runs: Sequence[Run], effort: Effort) -> _Inferred:
        study = self._study
        learnt = () if study.ship.is_the_screen else tuple(runs)
        screen = study.ship.screen_id, study.ship.fit.offsets
        key = screen, study.waves.periods, study.waves_counted, learnt
        return self._cache.get(key, effort, partial(self._infer, runs, effort))

    def _infer(self, runs: Sequence[Run], effort: Effort) -> _Inferred:
        reruns = self._reruns(runs)
        own = [] if self._study.ship.is_the_screen else reruns.own
        for run in own:
            self._restore_waves(run)
        return replace(self._posterior_in(own, effort), mesh_error=reruns.error())

    def _restore_waves(self, run: Run) -> None:
        assert isinstance(run.choice, EpisodeChoice)
        if run.waves.exists():
            return
        if self._episodes.place_of(run.choice) is None:
            raise RolltailError(
                f"{run.waves} is missing, and its sea is no longer this campaign's. Restore "
                f"it, or move {run.waves.parent} away."
            )
        self.keep_waves(run.choice, run.waves)


def _effort_for(numbers: range) -> Effort:
    """Of proposing these runs of this sea."""
    return "worst" if any(map(seeks_the_worst, numbers)) else "round"
