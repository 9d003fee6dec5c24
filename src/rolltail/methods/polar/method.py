"""The method of episodes on many courses, as a campaign calls it."""

from collections.abc import Sequence
from dataclasses import astuple, replace
from functools import cached_property, partial

import numpy as np

from rolltail.constants import HOUR
from rolltail.errors import RolltailError
from rolltail.formats.digests import digest
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.choices import Place
from rolltail.methods.episodes.design import Chooser
from rolltail.methods.episodes.findings import FEW_SAMPLES, Findings
from rolltail.methods.episodes.fitting import Fit, Observation, fit_until_good, peaks_in, scatter
from rolltail.methods.episodes.further_quantities import further_risk, in_the_runs
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.rates import draw_rates
from rolltail.methods.episodes.sampler import NO_ROLL, Effort, EpisodeSampler
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import Screening
from rolltail.methods.episodes.voyages import Voyages, kept_screen
from rolltail.methods.episodes.window import CountingWindow, choose_window, stretches
from rolltail.methods.interface import Answer, EpisodeChoice, Run
from rolltail.methods.polar.design import Stakes, first_courses
from rolltail.methods.polar.field_energy import FieldEnergies
from rolltail.methods.polar.needs import in_doubt
from rolltail.methods.polar.posterior import Diagram, PolarPosterior, Screened
from rolltail.methods.stopping import Assessment
from rolltail.methods.study import KeptFit
from rolltail.risk.estimates import extreme
from rolltail.risk.failure import failure_of

# A new fit has every course screened again, so it must leave at most this share of the scatter.
_WORTH_SCREENING = 0.85
# Sampling goes on while a course with no run has a stake as high as this in its mark.
_UNDECIDED = 0.4


class PolarMethod(EpisodeSampler[PolarPosterior]):
    rounds_refitted = 1

    def refitted(self, runs: Sequence[Run]) -> KeptFit:
        """The study's own, unless a fit to these runs predicts them clearly better."""
        own, kept = self._reruns(runs).own, self._study.ship.fit
        if not (observations := self._observed(own)):
            return kept
        fit = fit_until_good(self._guess, observations, kept.offsets)
        before = scatter(self._kept_fit(own, observations).predicted, observations)
        if not scatter(fit.predicted, observations) < _WORTH_SCREENING * before:
            return kept
        left_out = dict(zip(map(_name, own), fit.predicted.tolist(), strict=True))
        return KeptFit(fit.screen.offsets if any(fit.screen.offsets) else (), left_out)

    def in_doubt(self, runs: Sequence[Run]) -> list[int]:
        """The conditions that further fields would tell most about, the neediest first."""
        question, rng, extremes, undecided = self._study.question, self._rng(runs), [], []
        polar = self._posterior(runs)
        further = in_the_runs(self._study, polar, self._shown(runs))
        for posterior in polar.on_every_course():
            roll = Findings(posterior, [], draw_rates(posterior, rng, 2 * FEW_SAMPLES))
            events_of = partial(self._events_of, roll=posterior)
            others = {
                each.quantity.key: further_risk(self._study, each, roll, events_of, rng)[1]
                for each in further
            }
            felt = others.get("acceleration")
            failure = failure_of(question.failure, question.exposure, roll.rates, felt)
            extremes.append(extreme(roll.rates, 1.0, question.exposure))
            undecided.append(failure if failure.can_be_decided or posterior.is_drifting else None)
        return in_doubt(extremes, undecided)

    def answer(self, runs: Sequence[Run]) -> Answer:
        from rolltail.methods.polar.answer import polar_answer  # a round needs none of it

        polar, shown = self._posterior(runs), self._shown(runs)
        return polar_answer(
            self._study, polar, shown, self._episodes, self._events_of, self._rng(runs)
        )

    def _assessed(self, polar: PolarPosterior, count: int, rng: np.random.Generator) -> Assessment:
        """Of the worst course."""
        study = self._study
        if not polar.observations:
            return super()._assessed(polar, count, rng)
        stakes = Stakes(polar, study.question.failure, rng)
        found = super()._assessed(polar.on(stakes.worst), count, rng)
        doubts = {
            found.doubt: bool(found.doubt),
            "the screen has yet to be fitted a second time": count < 2 * study.sampling.initial,
            "a course that may fail too often has no run": any(
                (stakes.undecided > _UNDECIDED) & (polar.runs == 0)
            ),
        }
        return replace(found, doubt=next((text for text, holds in doubts.items() if holds), ""))

    def _choices(
        self, polar: PolarPosterior, runs: Sequence[Run], numbers: range
    ) -> list[EpisodeChoice]:
        study, rng, runs_on = self._study, self._rng(runs), polar.runs
        if study.ship.is_the_screen:
            courses = [polar.number] * len(numbers)
        elif polar.observations and numbers.start:
            stakes = Stakes(polar, study.question.failure, rng)
            courses = [stakes.next_course() for _ in numbers]
        else:
            courses = list(first_courses(polar.diagram, len(numbers)))
        taken = {course: self._taken_on(study.conditions[course], runs) for course in courses}
        picks = []
        for number, course in zip(numbers, courses, strict=True):
            there = polar.on(course).with_its_screen()
            chooser = Chooser(there, taken[course], study.main_exposure, rng)
            if study.ship.is_the_screen:
                (pick,) = chooser.worst(1)
            elif runs_on[course]:
                (pick,) = chooser.further(range(number, number + 1), study.question.angles)
            else:
                (pick,) = chooser.first(range(len(taken[course]), len(taken[course]) + 1))
            taken[course].append(there.place_of(pick.event))
            picks.append((there, pick))
        return self._choices_of(picks)

    def _taken_on(self, condition: Condition, runs: Sequence[Run]) -> list[Place]:
        return self._taken([r for r in runs if r.choice.course.label == condition.course.label])

    def _posterior_in(self, runs: Sequence[Run], effort: Effort) -> PolarPosterior:
        """On the course that the screen finds worst. The kept screen serves any effort."""
        diagram, observations = self._diagram, self._observed(runs)
        number = int(diagram.levels.argmax())
        worst = diagram.courses[number]
        return PolarPosterior(
            self._kept_fit(runs, observations),
            observations,
            worst.stretches,
            worst.window,
            self._study.question.capsize_angle,
            conditions=[worst.condition],
            diagram=diagram,
            number=number,
        )

    def _events_of(
        self, screen: Screen, levels: Sequence[float], roll: PolarPosterior
    ) -> CountingWindow:
        return replace(roll.events, screening=self._screening(screen, roll.conditions[0]))

    def _observed(self, runs: Sequence[Run]) -> list[Observation]:
        """Failures alone tell nothing."""
        if all(run.status == "failed" for run in runs):
            return []
        study = self._study
        return [observe(run, study.sea.tp, study.sea_id, self._guess) for run in runs]

    def _kept_fit(self, runs: Sequence[Run], observations: Sequence[Observation]) -> Fit:
        """A run that came after the fit tests it as it is."""
        screen, left_out = self._kept, self._study.ship.fit.left_out
        if not observations:
            return Fit(screen, np.empty(0))
        predicted = np.array([left_out.get(_name(run), np.nan) for run in runs])
        if later := np.flatnonzero(np.isnan(predicted)).tolist():
            predicted[later] = peaks_in([observations[each] for each in later], screen)
        return Fit(screen, predicted)

    @cached_property
    def _kept(self) -> Screen:
        return kept_screen(self._study)

    @cached_property
    def _diagram(self) -> Diagram:
        study, at_speed, courses = self._study, {}, []
        energies = FieldEnergies(study)
        for condition in study.conditions:
            # The time that roll takes to settle depends on the speed alone.
            if (speed := condition.course.speed) not in at_speed:
                at_speed[speed] = self._kept.on(condition.course)
            pieces = stretches(self._screening(self._kept, condition), at_speed[speed], study.waves)
            window = choose_window(pieces, study.waves, is_whole_ship=True)
            if not len(window.weight):
                raise RolltailError(f"{NO_ROLL} Or leave out {condition.course.in_brief}.")
            energy_at = partial(energies.on, condition.course, at_speed[speed])
            screened = Screened(condition, pieces, window, energy_at)
            courses.append(screened.unless_growing_by_chance(study.question.capsize_angle))
        return Diagram(courses, study.question.exposure / HOUR)

    def _screening(self, screen: Screen, condition: Condition) -> Screening:
        return Voyages(self._study, condition, screen, is_stored=True).extend(condition.allocated)


def _name(run: Run) -> str:
    assert isinstance(run.choice, EpisodeChoice)
    return digest(astuple(run.choice))
