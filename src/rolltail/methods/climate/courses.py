"""What many courses add to a climate's answer: each one's part, its limits, and avoiding them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rolltail.constants import YEAR
from rolltail.methods.climate.marks import avoiding, marks_of
from rolltail.methods.climate.posterior import ClimatePosterior
from rolltail.methods.climate.scaled_seas import columns_of
from rolltail.methods.climate.tail import SeaEvents
from rolltail.methods.episodes.findings import FEW_SAMPLES, Findings, findings_of
from rolltail.methods.episodes.rates import draw_rates
from rolltail.methods.study import Study
from rolltail.risk.estimates import extreme
from rolltail.risk.failure import at_most, failure_of
from rolltail.risk.figures import Extreme, Failure, Mark
from rolltail.risk.long_term import LONG_RETURN, Avoiding, CourseInClimate, HsLimit, LongTerm
from rolltail.risk.rates import Rates
from rolltail.sea.climate import SeaState

_SAMPLES = 2 * FEW_SAMPLES


@dataclass(frozen=True, eq=False)
class Courses:
    """`felt` is the acceleration's posterior, if it was asked for and could be had."""

    study: Study
    findings: Findings[ClimatePosterior]
    felt: ClimatePosterior | None
    rng: np.random.Generator

    def added_to(self, long_term: LongTerm, holding: Failure) -> LongTerm:
        """`holding` is the failure of a ship that holds every course."""
        seas = self.findings.posterior.events.seas
        marks = marks_of(seas, self.study.question.failure, self._failure_in)
        if self.study.question.further and not self.felt:
            marks = ["undecided" if each == "acceptable" else each for each in marks]
        return replace(
            long_term,
            courses=list(self._parts(marks, long_term.one_year.value)),
            limits=sorted(_limits(seas, marks), key=lambda x: (x.speed, x.period, x.heading)),
            avoiding=self._avoiding(marks, holding),
        )

    def _failure_in(self, sea: SeaEvents) -> Failure:
        question, alone = self.study.question, [sea.alone()]
        return failure_of(question.failure, YEAR, self._rates(alone), self._felt_in(alone))

    def _rates(self, seas: Sequence[SeaEvents]) -> Rates:
        return self._rates_of(self.findings.posterior.among(seas))

    def _rates_of(self, posterior: ClimatePosterior) -> Rates:
        rates = draw_rates(posterior, self.rng, _SAMPLES)
        lost, unsolved = self.findings.rates.lost_height, posterior.unsolved(rates)
        return replace(rates, lost_height=lost, unsolved=unsolved, draws_vary_the_tail=True)

    def _felt_in(self, seas: Sequence[SeaEvents]) -> Rates | None:
        """In the same conditions, for the same shares of the time."""
        if not self.felt:
            return None
        own = {(x.condition.state.cell, x.condition.course): x for x in self.felt.events.seas}
        conditions = (sea.condition for sea in seas)
        felt = [replace(own[each.state.cell, each.course], condition=each) for each in conditions]
        return self._rates_of(self.felt.among(felt))

    def _parts(self, marks: Sequence[Mark], one_year: float) -> Iterator[CourseInClimate]:
        seas = self.findings.posterior.events.seas
        time = np.array([sea.condition.state.share for sea in seas])
        risk, is_avoided = self.findings.shares(one_year), np.array(marks) != "acceptable"
        whole = {state.cell: state.share for state in self._states}
        for course in self.study.courses:
            on = np.array([sea.condition.course == course for sea in seas])
            own = (sea for sea in seas if sea.condition.course == course)
            held = [sea.for_share(whole[sea.condition.state.cell]) for sea in own]
            yield CourseInClimate(
                heading=course.heading,
                speed=course.speed,
                share_of_time=float(time @ on / time.sum()),
                share_of_risk=float(risk @ on),
                share_avoided=float(time @ (on & is_avoided) / (time @ on)),
                one_year=_once_in(self._rates(held), 1),
            )

    def _avoiding(self, marks: Sequence[Mark], holding: Failure) -> Avoiding:
        posterior, question = self.findings.posterior, self.study.question
        time = np.array([sea.condition.state.share for sea in posterior.events.seas])
        kept = avoiding(posterior.events.seas, marks)
        open_seas = {sea.condition.state.cell for sea in kept}
        assert question.failure.acceptable_per_hour
        found = Avoiding(
            acceptable_per_hour=question.failure.acceptable_per_hour,
            share_of_time=float(time @ (np.array(marks) != "acceptable")),
            share_undecided=float(time @ (np.array(marks) == "undecided")),
            share_with_no_course=sum(x.share for x in self._states if x.cell not in open_seas),
        )
        if not kept:
            return found
        rates = self.findings.rates
        if found.share_of_time:
            rates = findings_of(posterior.among(kept), self.rng).rates
        unmarked = replace(question.failure, acceptable_per_hour=None)
        failure = failure_of(unmarked, question.exposure, rates, self._felt_in(kept))
        # It spends at most this many times as long on any course as a ship that holds them all.
        longer = max(
            np.array([sea.condition.state.share for sea in kept])
            / time[np.array(marks) == "acceptable"]
        )
        return replace(
            found,
            one_year=_once_in(rates, 1),
            twenty_five_year=_once_in(rates, LONG_RETURN),
            failure=at_most(failure, float(longer) * holding.per_hour.upper, question.exposure),
        )

    @property
    def _states(self) -> Sequence[SeaState]:
        assert self.study.climate
        return self.study.climate.states


def _once_in(rates: Rates, years: float) -> Extreme:
    return replace(extreme(rates, 1.0, years * YEAR), per_group=None)


def _limits(seas: Sequence[SeaEvents], marks: Sequence[Mark]) -> Iterator[HsLimit]:
    for column in columns_of([sea.condition for sea in seas]):
        heights = {n: seas[n].condition.state.hs for n in column}
        tallest = seas[column[0]].condition
        yield HsLimit(
            period=tallest.state.period,
            heading=tallest.course.heading,
            speed=tallest.course.speed,
            acceptable=max((heights[n] for n in column if marks[n] == "acceptable"), default=None),
            unacceptable=min(
                (heights[n] for n in column if marks[n] == "unacceptable"), default=None
            ),
            tallest=tallest.state.hs,
        )
