"""The method of episodes over a climate, as a campaign calls it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from rolltail.methods.climate.needs import ONCE_A_YEAR, Counts, levels_at, solved_further
from rolltail.methods.climate.pool import Pool
from rolltail.methods.climate.posterior import ClimatePosterior, Setting
from rolltail.methods.climate.survey import Survey
from rolltail.methods.episodes.findings import Findings
from rolltail.methods.episodes.fitting import tried_on
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.posterior import fitted
from rolltail.methods.episodes.sampler import Effort, EpisodeSampler
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.interface import Answer, EpisodeChoice, Run
from rolltail.waves.record_file import read_record
from rolltail.waves.records import INSTANTS_A_PERIOD

# Fields of 64 tracks that a round screens again, counting each once for every sea.
_FIELDS: dict[Effort, int] = {"round": 400, "worst": 2400}
_TRACKS = 64
# Whose fields are long, and must be solved again.
_COST_OF_A_WHOLE_SHIP = 10
_FEWEST_IN_A_ROUND, _FEWEST_IN_THE_ANSWER = 2, 8
# A round leaves out a sea whose unfitted roll stays under this much of the 1-year roll.
_MILD = 0.4


class ClimateMethod(EpisodeSampler[ClimatePosterior]):
    def allocate(self, total: int) -> Counts:
        """The fields that each sea should be screened in, if so many are solved in all."""
        family = np.array([condition.family for condition in self._study.conditions])
        survey = Survey(self._study, self._guess, self._study.question.angles, is_stored=True)
        survey.extend(self._allocated)
        return solved_further(survey.needs(), survey.fields, family, total)

    @property
    def _allocated(self) -> Counts:
        return np.array([condition.allocated for condition in self._study.conditions])

    def _completed(
        self, answer: Answer, findings: Findings[ClimatePosterior], runs: Sequence[Run]
    ) -> Answer:
        from rolltail.methods.climate.long_term import with_long_term  # a round needs none of it

        return with_long_term(answer, self._study, findings, runs, self._episodes)

    def _events_of(self, screen: Screen, levels: Sequence[float], roll: ClimatePosterior) -> Pool:
        return self._survey(screen, levels, "answer").pool()

    def _posterior_in(self, runs: Sequence[Run], effort: Effort) -> ClimatePosterior:
        study, settings = self._study, [self._setting_of(run) for run in runs]
        shortest = min((each.tp for each in settings), default=study.sea.tp)
        guess = self._guess.in_sea(study.sea.hs, shortest)
        fit, observations = fitted(
            guess, [observe(run, shortest, study.sea_id, guess) for run in runs]
        )
        is_guess, angles = fit.screen is guess, study.question.angles
        pool = (self._unfitted if is_guess else self._survey(fit.screen, angles, effort)).pool()
        return ClimatePosterior(
            fit,
            observations,
            stretches=[],
            events=pool,
            limit=study.question.capsize_angle,
            conditions=[sea.condition for sea in pool.seas],
            settings=settings if observations else (),
        )

    def _told_of(self, earlier: ClimatePosterior, runs: Sequence[Run]) -> ClimatePosterior:
        study, settings = self._study, [self._setting_of(run) for run in runs]
        screen = earlier.fit.screen.in_sea(study.sea.hs, min(each.tp for each in settings))
        observations = [observe(run, screen.period, study.sea_id, screen) for run in runs]
        fit = tried_on(replace(earlier.fit, screen=screen), observations)
        return replace(earlier, fit=fit, observations=observations, settings=settings)

    def _setting_of(self, run: Run) -> Setting:
        """An episode of a campaign in one sea does not name its sea, but its waves tell."""
        assert isinstance(run.choice, EpisodeChoice)
        time, elevation, _ = read_record(run.waves)
        hs = run.choice.hs or 4 * float(elevation.std())
        tp = run.choice.tp or float(time[1] - time[0]) * INSTANTS_A_PERIOD
        return Setting(hs, tp, observe(run, tp, self._study.sea_id, self._guess))

    @cached_property
    def _unfitted(self) -> Survey:
        survey = Survey(self._study, self._guess, self._study.question.angles, is_stored=True)
        survey.extend(self._allocated)
        # The angles, or the table, may have changed since the fields were allocated.
        survey.extend_to(int(1.2 * self._allocated.sum()), least_rise=2.5)
        return survey

    def _survey(self, screen: Screen, levels: Sequence[float], effort: Effort) -> Survey:
        """Some effort goes where the unfitted screen needed it, and the rest where this does."""
        allocated = self._allocated
        total, fewest = int(allocated.sum()), np.full(len(allocated), _FEWEST_IN_THE_ANSWER)
        if effort != "answer":
            seas = self._unfitted.seas()
            mild = _MILD * levels_at(seas, [ONCE_A_YEAR])[0]
            matters = np.array([sea.window.scores[:, 0].max(initial=0) >= mild for sea in seas])
            allocated, fewest = allocated * matters, _FEWEST_IN_A_ROUND * matters
            fields = _FIELDS[effort] * _TRACKS // self._study.waves.wavelengths
            total = min(total, fields // _COST_OF_A_WHOLE_SHIP if screen.whole_ship else fields)
        survey = Survey(self._study, screen, levels)
        # Another quantity's worst seas may be shorter than the roll's.
        part = allocated * total // ((4 if screen.other else 2) * max(allocated.sum(), 1))
        survey.extend(np.minimum(np.maximum(part, fewest), allocated))
        survey.extend_to(total)
        return survey
