"""A polar's figures and a climate's limits of Hs as files, with the report's intervals."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from rolltail.report.failure import NO_COMPLIANCE, definition, failures_of
from rolltail.report.grid_files import Column, course_columns, write_grid
from rolltail.report.summary import Summary
from rolltail.risk.courses import CourseRisk
from rolltail.risk.figures import Estimate, Extreme, Failure, Risk
from rolltail.risk.long_term import LongTerm
from rolltail.sea.climate import PERIOD_LABELS
from rolltail.sea.course import KNOT
from rolltail.store.campaign import Campaign
from rolltail.store.layout import Layout


def write_course_files(campaign: Campaign, summary: Summary) -> list[Path]:
    """Returns those that it has. One left from another list of courses would mislead."""
    files = campaign.files
    paths = [*files.polar, *files.limits]
    for path in paths:
        path.unlink(missing_ok=True)
    if campaign.is_polar:
        _write_polar(files, summary.courses)
    if summary.climate and summary.climate.limits:
        _write_limits(files, summary.risk, summary.climate)
    return [path for path in paths if path.exists()]


def _write_polar(files: Layout, courses: Sequence[CourseRisk]) -> None:
    failure = failures_of(courses)[0]
    attributes = _criterion(failure, failure.acceptable_per_hour)
    attributes["exposure"] = courses[0].exposure
    axes = course_columns([each.heading for each in courses], [each.speed for each in courses])
    write_grid(files.polar, axes, list(_columns(courses)), attributes)


def _write_limits(files: Layout, risk: Risk, long_term: LongTerm) -> None:
    limits, period = long_term.limits, long_term.period_name
    assert risk.failure
    assert long_term.avoiding
    axes = [
        Column(period, "s", f"{PERIOD_LABELS[period]} of the sea", [x.period for x in limits]),
        *course_columns([x.heading for x in limits], [x.speed for x in limits]),
    ]
    meanings = {
        "acceptable": "highest Hs that is acceptable",
        "unacceptable": "lowest Hs that is unacceptable",
        "tallest": "highest Hs in the climate",
    }
    columns = [
        Column(f"{name}_hs", "m", meaning, [getattr(x, name) for x in limits])
        for name, meaning in meanings.items()
    ]
    attributes = _criterion(risk.failure, long_term.avoiding.acceptable_per_hour)
    write_grid(files.limits, axes, [_knots(x.speed for x in limits), *columns], attributes)


def _criterion(failure: Failure, acceptable_per_hour: float | None) -> dict[str, float | str]:
    return {
        "failure_angle": failure.angle,
        "acceptable_per_hour": acceptable_per_hour or 0.0,
        "comment": f"{definition(failure)} {NO_COMPLIANCE}",
    }


def _knots(speeds: Iterable[float]) -> Column:
    return Column("speed_kn", "knot", "speed in knots", [each / KNOT for each in speeds])


def _columns(courses: Sequence[CourseRisk]) -> Iterator[Column]:
    failures, first = failures_of(courses), courses[0]
    yield _knots(each.speed for each in courses)
    yield Column("mark", "", "by the rate of failure", [each.mark or "" for each in failures])
    yield Column("mechanism", "", "of the worst rolls", [each.mechanism or "" for each in failures])
    yield from _with_ends("failures_per_hour", "1/hour", [each.per_hour for each in failures])
    yield from _with_ends("chance_of_failure", "1", [each.probability for each in failures])
    for name in "most_probable_extreme", "one_percent_extreme":
        yield from _with_ends(name, "degree", [getattr(each, name) for each in courses])
    for n, row in enumerate(first.angles):
        chances = [each.angles[n].probability for each in courses]
        yield from _with_ends(f"chance_past_{row.angle:g}", "1", chances)
    yield from _with_ends("chance_of_capsize", "1", [each.capsize.probability for each in courses])
    for key, further in first.further.items():
        if all(key in each.further for each in courses):
            largest = [each.further[key].most_probable_extreme for each in courses]
            yield from _with_ends(f"most_probable_{key}", further.unit, largest)
    yield Column("hours", "hour", "that were counted", [each.hours for each in courses])
    yield Column("runs", "1", "that correct the screen here", [each.runs for each in courses])
    episodes = [each.design_episode.file if each.design_episode else "" for each in failures]
    yield Column("design_episode", "", "file of the waves behind the mechanism", episodes)


def _with_ends(name: str, units: str, figures: Sequence[Estimate | Extreme]) -> Iterator[Column]:
    meaning = name.replace("_", " ")
    yield Column(name, units, meaning, [each.value for each in figures])
    for end in "lower", "upper":
        values = [getattr(each, end) for each in figures]
        yield Column(f"{name}_{end}", units, f"{end} end of the 95% interval of {meaning}", values)
