"""The method of episodes over a climate, as a campaign calls it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from rolltail.methods.climate.marks import fields_for_marks
from rolltail.methods.climate.needs import (
    ONCE_A_YEAR,
    Counts,
    levels_at,
    solved_by_family,
    solved_further,
)
from rolltail.methods.climate.pool import Pool
from rolltail.methods.climate.posterior import ClimatePosterior, Setting
from rolltail.methods.climate.survey import Survey
from rolltail.methods.episodes.clusters import FEWEST_TO_JUDGE
from rolltail.methods.episodes.findings import Findings
from rolltail.methods.episodes.fitting import tried_on
from rolltail.methods.episodes.further_quantities import in_the_runs, posterior_of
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
# In any pass but the last. A few fields may make a sea seem to need far more than it does.
_MOST_GROWTH = 8


class ClimateMethod(EpisodeSampler[ClimatePosterior]):
    def allocate(self, total: int) -> Counts:
        """The fields that each sea should be screened in, if so many are solved in all."""
        study = self._study
        family = np.array([condition.family for condition in study.conditions])
        survey = self._kept_survey(self._guess, study.question.angles)
        least, is_last = survey.fields, total >= study.waves.realizations
        if study.courses[1:]:
            most = max(int(study.waves.realizations // (family.max() + 1)), FEWEST_TO_JUDGE)
            wanted = fields_for_marks(survey.seas(), study.question.failure, most, is_last=is_last)
            if solved_by_family(np.maximum(least, wanted), family).sum() > total:
                wanted = np.minimum(wanted, most)
            least = np.maximum(least, wanted)
        fields = solved_further(survey.needs(), least, family, total)
        if not is_last:
            solved = np.array([condition.solved for condition in study.conditions])
            fields = np.minimum(fields, _MOST_GROWTH * solved)
        # One field would give no interval, so its sea is better scaled from a taller one.
        return np.where((fields == 1) & (least == 0), 0, fields)

    def _kept_survey(self, screen: Screen, levels: Sequence[float]) -> Survey:
        """Of the unfitted screen, in the fields that are allocated."""
        survey = Survey(self._study, screen, levels, is_stored=True)
        survey.extend(self._allocated)
        return survey

    @property
    def _allocated(self) -> Counts:
        return np.array([condition.allocated for condition in self._study.conditions])

    def _completed(
        self, answer: Answer, findings: Findings[ClimatePosterior], runs: Sequence[Run]
    ) -> Answer:
        from rolltail.methods.climate.courses import Courses
        from rolltail.methods.climate.long_term import with_long_term  # a round needs none of it

        study, roll = self._study, findings.posterior
        answer = with_long_term(answer, study, findings, runs, self._episodes)
        if not (answer.climate and study.courses[1:]):
            return answer
        events_of = partial(self._events_of, roll=roll)
        known = (each for each in in_the_runs(study, roll, runs) if each.fit)
        felt = next((posterior_of(each, roll, events_of) for each in known), None)
        courses = Courses(study, findings, felt, self._rng(runs))
        assert answer.risk.failure
        return replace(answer, climate=courses.added_to(answer.climate, answer.risk.failure))

    def _events_of(self, screen: Screen, levels: Sequence[float], roll: ClimatePosterior) -> Pool:
        if self._study.sampling.is_sparse:
            return self._kept_survey(screen, levels).pool()
        return self._survey(screen, levels, "answer").pool()

    def _posterior_in(self, runs: Sequence[Run], effort: Effort) -> ClimatePosterior:
        study, settings = self._study, [self._setting_of(run) for run in runs]
        shortest = min((each.tp for each in settings), default=study.sea.tp)
        guess = self._guess.in_sea(study.sea.hs, shortest)
        observations = [observe(run, shortest, study.sea_id, guess) for run in runs]
        fit, kept = fitted(guess, observations, is_kept=study.sampling.is_sparse)
        is_guess, angles = fit.screen is guess, study.question.angles
        pool = (self._unfitted if is_guess else self._survey(fit.screen, angles, effort)).pool()
        return ClimatePosterior(
            fit,
            kept,
            stretches=[],
            events=pool,
            limit=study.question.capsize_angle,
            conditions=[sea.condition for sea in pool.seas],
            settings=settings if kept else (),
            courses=study.courses,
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
        survey = self._kept_survey(self._guess, self._study.question.angles)
        if not self._study.sampling.is_sparse:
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
