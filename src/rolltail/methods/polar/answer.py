"""A polar's answer: the figures of every course, and all that one course has for the worst."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rolltail.groups.survey import read_ensemble
from rolltail.methods.episodes.answer import course_risk, write_answer
from rolltail.methods.episodes.choices import Episodes
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.findings import Findings, findings_of
from rolltail.methods.episodes.further_quantities import in_the_runs
from rolltail.methods.interface import Answer, Run
from rolltail.methods.polar.dangers import with_dangers
from rolltail.methods.polar.posterior import PolarPosterior
from rolltail.methods.study import Study
from rolltail.notes import Note
from rolltail.risk.courses import CourseRisk, worst_of
from rolltail.risk.figures import Risk
from rolltail.risk.quantity import curve_of
from rolltail.sea.course import Course

_MOST_NAMED = 6


def polar_answer(
    study: Study,
    polar: PolarPosterior,
    runs: Sequence[Run],
    episodes: Episodes,
    events_of: Callable[..., Events],
    rng: np.random.Generator,
) -> Answer:
    """`events_of` also takes the `roll`'s posterior on the course."""
    groups, further = read_ensemble(study.outputs.groups), in_the_runs(study, polar, runs)
    findings = [findings_of(each, rng) for each in polar.on_every_course()]
    risks = [
        course_risk(study, each, groups, further, partial(events_of, roll=each.posterior), rng)
        for each in findings
    ]
    number = worst_of(risks)
    worst = replace(findings[number], posterior=findings[number].posterior.with_its_screen())
    alone = replace(study, conditions=worst.posterior.conditions)
    answer = write_answer(alone, worst, risks[number], further, runs, episodes, rng)
    risks[number] = answer.risk
    risks = with_dangers(risks, findings, number, episodes, study.outputs.design)
    courses = [_on_its_course(*pair) for pair in zip(risks, findings, strict=True)]
    warnings = [*answer.warnings, *_warnings(study, findings, courses, number)]
    return replace(answer, courses=courses, warnings=warnings)


def _on_its_course(risk: Risk, findings: Findings[PolarPosterior]) -> CourseRisk:
    posterior = findings.posterior
    (condition,), runs = posterior.conditions, int(posterior.runs[posterior.number])
    return CourseRisk(
        **vars(risk),
        heading=condition.course.heading,
        speed=condition.course.speed,
        heading_met=condition.course.heading,
        fields=condition.allocated,
        hours=posterior.events.hours,
        runs=runs,
        carried=bool(posterior.observations) and not runs,
        curve=curve_of(findings.rates),
    )


def _warnings(
    study: Study,
    findings: Sequence[Findings[PolarPosterior]],
    courses: Sequence[CourseRisk],
    worst: int,
) -> Iterator[str]:
    """The worst course has its own."""
    others = [each.posterior for number, each in enumerate(findings) if number != worst]
    if growing := [each.conditions[0].course for each in others if each.is_drifting]:
        yield (
            f"On {_named(growing)} the roll is still growing when the voyages end, so only their "
            "last third counts, and it may be far too low. Raise waves.periods to "
            f"{2 * study.waves.periods:g} or more."
        )
    if brief := [each.conditions[0].course for each in others if each.events.start == 0]:
        yield Note(
            f"On {_named(brief)} most ships capsize soon after setting out, so they are counted "
            "from their calm start. A ship that is already rolling fails sooner."
        )
    if carried := sum(bool(each.carried) for each in courses):
        warning = (
            f"No run is on {carried} of the {len(courses)} courses"
            f"{', the worst among them' if courses[worst].carried else ''}. The correction is "
            "carried over from the others, with wider intervals. Raise sampling.budget for more."
        )
        yield warning if courses[worst].carried else Note(warning)


def _named(courses: Sequence[Course]) -> str:
    names = ", ".join(each.in_brief for each in courses[:_MOST_NAMED])
    return f"{names} and {len(courses) - _MOST_NAMED} more" if courses[_MOST_NAMED:] else names
