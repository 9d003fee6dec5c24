"""The method of episodes in one sea, as a campaign calls it."""

from collections.abc import Sequence
from dataclasses import replace

from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.sampler import Effort, EpisodeSampler
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import Screening
from rolltail.methods.episodes.voyages import SPACING, Voyages, fields_a_round
from rolltail.methods.episodes.window import CountingWindow
from rolltail.methods.interface import Run


class EpisodeMethod(EpisodeSampler[Posterior[CountingWindow]]):
    def _posterior_in(self, runs: Sequence[Run], effort: Effort) -> Posterior[CountingWindow]:
        study = self._study
        posterior = Posterior.from_runs(
            self._guess,
            [observe(run, study.sea.tp, study.sea_id, self._guess) for run in runs],
            lambda screen: self._screened(screen, effort),
            study.waves,
            study.question.capsize_angle,
        )
        return replace(posterior, conditions=study.conditions)

    def _events_of(
        self, screen: Screen, levels: Sequence[float], roll: Posterior[CountingWindow]
    ) -> CountingWindow:
        return replace(roll.events, screening=self._screened(screen, "answer"))

    def _screened(self, screen: Screen, effort: Effort) -> Screening:
        study, is_stored = self._study, screen.values == self._guess.values
        is_whole = is_stored or effort == "answer"
        voyages = Voyages(
            study,
            study.conditions[0],
            screen,
            is_stored=is_stored,
            spacing=1 if is_whole else SPACING,
        )
        is_brief = effort == "round" and not is_stored
        return voyages.extend(
            fields_a_round(study, screen) if is_brief else study.waves.realizations
        )
