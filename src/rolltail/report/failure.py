"""Failure and the marks in words, alike on the terminal and on the page."""

from collections import Counter
from collections.abc import Sequence
from typing import get_args

from rolltail.constants import HOUR
from rolltail.report import phrases
from rolltail.report.phrases import chance, duration, figure, interval
from rolltail.risk.courses import CourseRisk
from rolltail.risk.figures import Extreme, Failure, Mark, Risk
from rolltail.sea.course import KNOT, Course

NO_COMPLIANCE = "The IMO's interim guidelines define failure so, but no mark shows compliance."
GRID_KEY = "The most probable largest roll. X is unacceptable, and ? undecided; 180° is head seas."


def definition(failure: Failure) -> str:
    """A sentence."""
    roll = f"A failure is a roll past {failure.angle:g}°"
    if failure.acceleration is None:
        return f"{roll}; acceleration is not counted."
    return f"{roll}, or an acceleration of {failure.acceleration:g} m/s² across the deck."


def acceptable(per_hour: float) -> str:
    return f"one failure in {duration(HOUR / per_hour)} ({per_hour / HOUR:.2g} a second)"


def mark(failure: Failure) -> str:
    """With the reason, if it is undecided."""
    if failure.mark != "undecided":
        return failure.mark or ""
    return "undecided: " + ("too few hours or runs" if failure.can_be_decided else "near the limit")


def sentence(risk: Risk) -> str:
    """Of one course, or of a climate as a whole."""
    failure = risk.failure
    assert failure
    text = (
        f"{definition(failure)} Its chance in {duration(risk.exposure)} is "
        f"{interval(failure.probability, chance)}."
    )
    if failure.acceptable_per_hour:
        text += f" Against {acceptable(failure.acceptable_per_hour)}, that is {mark(failure)}."
    if failure.mechanism:
        text += f" The worst rolls look like {failure.mechanism}."
    return text


def headline(courses: Sequence[CourseRisk], worst: int) -> str:
    """To go before the worst course's own."""
    failures = failures_of(courses)
    counts, rate = Counter(each.mark for each in failures), failures[0].acceptable_per_hour
    assert rate
    marks = ", ".join(f"{counts[each] or 'none'} {each}" for each in get_args(Mark))

    def named(number: int) -> str:
        cause = failures[number].mechanism
        return f"{course_of(courses[number])}{f', by {cause}' if cause else ''}"

    text = f"Of {len(courses)} courses, against {acceptable(rate)}: {marks}. "
    if counts["unacceptable"] and failures[worst].mark != "unacceptable":
        failing = (n for n, each in enumerate(failures) if each.mark == "unacceptable")
        most = max(failing, key=lambda n: failures[n].per_hour.value)
        return f"{text}Avoid {named(most)}. The largest roll is at {named(worst)}."
    return f"{text}The worst is {named(worst)}."


def failures_of(courses: Sequence[Risk]) -> list[Failure]:
    failures = [each.failure for each in courses if each.failure]
    assert len(failures) == len(courses), "a polar is by episodes"
    return failures


def course_of(risk: CourseRisk) -> Course:
    return Course(risk.heading, risk.speed)


def knots(speed: float) -> str:
    return f"{speed / KNOT:.3g} kn"


def extreme(found: Extreme, unit: str = "°") -> str:
    """In short, for a table."""
    if found.capsizes:
        return "capsize"
    ends = "or more" if found.upper is None else f"to {found.upper:.1f}"
    return f"{found.value:.1f}{unit} ({found.lower:.1f} {ends}){' *' * found.beyond_observed}"


def course_table(courses: Sequence[CourseRisk]) -> list[list[str]]:
    within = duration(courses[0].exposure)
    headings = ["Heading", "Speed", "Mark", f"Largest roll in {within}", "Chance of failure"]
    return [[*headings, "Likely mechanism"]] + [
        [
            f"{each.heading:g}°",
            knots(each.speed),
            failure.mark or "",
            extreme(each.most_probable_extreme),
            interval(failure.probability, chance),
            failure.mechanism or "",
        ]
        for each, failure in zip(courses, failures_of(courses), strict=True)
    ]


def roll_grid(courses: Sequence[CourseRisk]) -> list[list[str]]:
    """A row a heading and a column a speed. `GRID_KEY` explains it."""
    signs = {"acceptable": "", "undecided": " ?", "unacceptable": " X", None: ""}
    cells = {
        (each.heading, each.speed): f"{each.most_probable_extreme.value:4.1f}°{signs[failure.mark]}"
        for each, failure in zip(courses, failures_of(courses), strict=True)
    }
    headings, speeds = (sorted(set(each)) for each in zip(*cells, strict=True))
    rows = [[f"{heading:g}°", *(cells[heading, x] for x in speeds)] for heading in headings]
    return [["Heading", *map(knots, speeds)], *rows]


def reading(risk: CourseRisk) -> dict[str, str]:
    """All that a reader is shown of one course."""
    failure, within = failures_of([risk])[0], duration(risk.exposure)
    episode = failure.design_episode
    lines = {
        "Mark": mark(failure),
        "Likely mechanism": failure.mechanism or "",
        f"Chance of failure in {within}": interval(failure.probability, chance),
        f"Largest roll in {within}": extreme(risk.most_probable_extreme),
        "With a 1% chance": extreme(risk.one_percent_extreme),
        **{
            f"Chance of passing {row.angle:g}°": interval(row.probability, chance)
            + phrases.marks(row)
            for row in risk.angles
        },
        **{
            f"Largest {key}": extreme(each.most_probable_extreme, f" {each.unit}")
            for key, each in risk.further.items()
        },
        "Hours counted": f"{figure(risk.hours or 0, 3)} "
        f"({figure(failure.independent_hours)} independent)",
        "Runs": "none: the correction is carried from other courses"
        if risk.carried
        else str(risk.runs or ""),
        "Design episode": f"{episode.file} ({episode.roll:.1f}°)" if episode else "",
    }
    return {name: text for name, text in lines.items() if text}
