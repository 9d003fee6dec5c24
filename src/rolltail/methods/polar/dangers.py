"""The likely mechanism on each course that fails, or comes half-way to it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from rolltail.methods.episodes.choices import Episodes
from rolltail.methods.episodes.design_episodes import with_mechanism
from rolltail.methods.episodes.findings import Findings
from rolltail.methods.polar.course_effect import distances
from rolltail.methods.polar.posterior import PolarPosterior
from rolltail.risk.figures import Risk
from rolltail.system.forking import side_by_side

# An episode takes its field to be solved again. So past this many, a course takes the mechanism of
# those near it, if two or more agree and none differs.
_ALWAYS_JUDGED = 8


def with_dangers(
    risks: Sequence[Risk],
    findings: Sequence[Findings[PolarPosterior]],
    worst: int,
    episodes: Episodes,
    folder: Path,
) -> list[Risk]:
    """The `worst` has its mechanism already. The furthest from all that are judged comes next."""
    courses = [each.posterior.conditions[0].course for each in findings]
    found, apart, judged = list(risks), distances(courses), [worst]
    left = [n for n, risk in enumerate(risks) if _is_a_danger(risk) and n != worst]

    def furthest() -> int:
        return left.pop(int(apart[np.ix_(left, judged)].min(axis=1).argmax()))

    def judge(number: int) -> Risk:
        course = courses[number]
        path = folder / f"danger-{course.heading:g}deg-{course.speed:.4g}mps.nc"
        return with_mechanism(risks[number], findings[number], episodes, path)

    while left and len(judged) < _ALWAYS_JUDGED:
        judged.append(furthest())
    first = side_by_side([partial(judge, number) for number in judged[1:]])
    for number, risk in zip(judged[1:], first, strict=True):
        found[number] = risk
    while left:
        risk = risks[number := furthest()]
        near = (found[each].failure for each in judged if apart[number, each] < 1)
        named = [each.mechanism for each in near if each]
        if risk.failure and len(set(named)) == 1 < len(named):
            found[number] = replace(risk, failure=replace(risk.failure, mechanism=named[0]))
        else:
            found[number] = judge(number)
            judged.append(number)
    return found


def _is_a_danger(risk: Risk) -> bool:
    failure, felt = risk.failure, risk.acceleration
    assert failure
    if felt and failure.acceleration and felt.one_percent_extreme.value >= failure.acceleration / 2:
        return True
    return failure.mark == "unacceptable" or risk.largest_observed >= failure.angle / 2
