"""What the polar diagram shows of each course."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from matplotlib.colors import LogNorm, Normalize

from rolltail.report import climate_courses, failure
from rolltail.report.phrases import duration, figure
from rolltail.report.polar_figures import Polar, View
from rolltail.risk.courses import CourseRisk
from rolltail.risk.figures import Extreme, Mechanism
from rolltail.risk.long_term import LongTerm

_LETTERS: dict[Mechanism, str] = {
    "resonance": "R",
    "parametric roll": "P",
    "loss of stability on a crest": "L",
    "forced roll": "F",
}
_MOST_ANGLES = 4
_LEAST_PERCENT = 0.01


def polar_of(courses: Sequence[CourseRisk], worst: int, *, is_symmetric: bool) -> Polar:
    return Polar(
        [failure.course_of(each) for each in courses],
        list(_views(courses)),
        [failure.reading(each) for each in courses],
        worst,
        is_symmetric,
    )


def polar_of_climate(long_term: LongTerm, *, is_symmetric: bool) -> Polar:
    parts = long_term.courses
    rolls, avoided = [each.one_year for each in parts], [each.share_avoided for each in parts]
    views = [
        _extremes("one_year", "1-year roll, if the course were held all year", rolls),
        _chances("avoided", "Share of its time when it is not acceptable", avoided),
        _chances("risk", "Share of the 1-year roll's rate", [x.share_of_risk for x in parts]),
    ]
    return Polar(
        [climate_courses.course_of(each) for each in parts],
        views,
        [climate_courses.reading(each) for each in parts],
        max(range(len(parts)), key=lambda n: (rolls[n].value, avoided[n])),
        is_symmetric,
    )


def _views(courses: Sequence[CourseRisk]) -> Iterator[View]:
    failures, first = failure.failures_of(courses), courses[0]
    within, named = duration(first.exposure), {each.mechanism for each in failures}
    rate = failures[0].acceptable_per_hour
    assert rate
    yield View(
        "marks",
        "Which courses are acceptable",
        [_LETTERS[each.mechanism] if each.mechanism else "" for each in failures],
        marks=[each.mark or "undecided" for each in failures],
        note="   ".join(f"{letter}: {name}" for name, letter in _LETTERS.items() if name in named)
        + f"\nAcceptable is at most {failure.acceptable(rate)}",
    )
    usual = [each.most_probable_extreme for each in courses]
    yield _extremes("roll", f"Most probable largest roll in {within}", usual)
    rare = [each.one_percent_extreme for each in courses]
    yield _extremes("rare_roll", f"Roll with a 1% chance in {within}", rare)
    at_most = [each.probability.upper for each in failures]
    yield _chances("failure", f"Chance of failure in {within}, at most", at_most)
    for n, row in enumerate(first.angles[:_MOST_ANGLES]):
        chances = [each.angles[n].probability.value for each in courses]
        title = f"Chance of passing {row.angle:g}° in {within}"
        view = _chances(f"past_{row.angle:g}", title, chances)
        yield replace(view, note=f"{view.note}\nA course may be pale for want of hours")
    for key, further in first.further.items():
        if all(key in each.further for each in courses):
            largest = [each.further[key].most_probable_extreme for each in courses]
            title = f"Most probable largest {key} in {within} ({further.unit})"
            yield _extremes(key, title, largest, "", digits=1)


def _extremes(
    key: str, title: str, extremes: Sequence[Extreme], unit: str = "°", digits: int = 0
) -> View:
    values = [each.value for each in extremes]
    return View(
        key,
        title,
        ["C" if each.capsizes else f"{each.value:.{digits}f}" for each in extremes],
        values,
        unit=unit,
        scale=Normalize(0, max(values)),
        note="C: capsize" * any(each.capsizes for each in extremes),
    )


def _chances(key: str, title: str, chances: Sequence[float]) -> View:
    percents = [100 * each for each in chances]
    labels = [figure(min(each, 99), 1 + (each >= 10)) if each >= 1 else "" for each in percents]
    scale, note = LogNorm(_LEAST_PERCENT, 100), "Those of 1% or more are written in"
    return View(key, title, labels, percents, unit="%", scale=scale, note=note)
