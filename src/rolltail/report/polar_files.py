"""polar.csv and polar.nc: each course's figures, with the intervals that the report shows."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from rolltail.report.failure import NO_COMPLIANCE, definition, failures_of
from rolltail.report.grid_files import Column, course_columns, write_grid
from rolltail.report.summary import Summary
from rolltail.risk.courses import CourseRisk
from rolltail.risk.figures import Estimate, Extreme
from rolltail.sea.course import KNOT
from rolltail.store.campaign import Campaign
from rolltail.store.layout import Layout


def write_course_files(campaign: Campaign, summary: Summary) -> list[Path]:
    """Returns those that it has. One left from another list of courses would mislead."""
    files = campaign.files
    for path in files.polar:
        path.unlink(missing_ok=True)
    if campaign.is_polar:
        _write_polar(files, summary.courses)
    return [path for path in files.polar if path.exists()]


def _write_polar(files: Layout, courses: Sequence[CourseRisk]) -> None:
    failure = failures_of(courses)[0]
    attributes: dict[str, float | str] = {
        "exposure": courses[0].exposure,
        "failure_angle": failure.angle,
        "acceptable_per_hour": failure.acceptable_per_hour or 0.0,
        "comment": f"{definition(failure)} {NO_COMPLIANCE}",
    }
    axes = course_columns([each.heading for each in courses], [each.speed for each in courses])
    write_grid(files.polar, axes, list(_columns(courses)), attributes)


def _columns(courses: Sequence[CourseRisk]) -> Iterator[Column]:
    failures, first = failures_of(courses), courses[0]
    yield Column("speed_kn", "knot", "speed in knots", [each.speed / KNOT for each in courses])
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
