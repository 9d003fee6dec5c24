"""A climate's courses in words and tables, alike on the terminal and on the page."""

from itertools import groupby

from rolltail.report import failure
from rolltail.report.phrases import chance, duration, interval, level, percent
from rolltail.risk.figures import Extreme, Failure, Risk
from rolltail.risk.long_term import CourseInClimate, HsLimit, LongTerm
from rolltail.sea.climate import PERIOD_LABELS
from rolltail.sea.course import Course

LIMITS_KEY = (
    "The highest acceptable Hs, in m; 180° is head seas. In brackets is the lowest that is "
    "unacceptable. Any other sea above the limit is only undecided, even where that is none: more "
    "waves.realizations decides more. + marks the table's tallest sea of that period."
)


def sentence(long_term: LongTerm) -> str:
    avoiding = long_term.avoiding
    assert avoiding
    rule = f"against {failure.acceptable(avoiding.acceptable_per_hour)}"
    if not avoiding.share_of_time:
        return f"Every course is acceptable in every sea, {rule}."
    if not (avoiding.one_year and avoiding.twenty_five_year):
        return f"No course could be shown acceptable in any sea, {rule}."
    return (
        f"Avoiding each course where it is not marked acceptable, {rule}, costs "
        f"{percent(avoiding.share_of_time)} of the time. The roll then passes "
        f"{level(avoiding.one_year)} once a year."
    )


def cost(long_term: LongTerm) -> str:
    avoiding = long_term.avoiding
    assert avoiding
    text = "To avoid a course, the ship turns to the acceptable ones in that sea."
    if share := avoiding.share_with_no_course:
        text += f" For {percent(share)} of the time there is none, so it must keep out of the sea."
    if share := avoiding.share_undecided:
        text += f" For {percent(share)} of the time, the course that it avoids is only undecided."
    return text


def avoiding_table(risk: Risk, long_term: LongTerm) -> list[list[str]]:
    def row(name: str, usual: Extreme, rare: Extreme, failing: Failure) -> list[str]:
        return [name, *map(failure.extreme, (usual, rare)), interval(failing.probability, chance)]

    avoiding = long_term.avoiding
    assert avoiding
    assert risk.failure
    rows = [
        ["", "1-year roll", "25-year roll", f"Chance of failure in {duration(risk.exposure)}"],
        row("Holding every course", long_term.one_year, long_term.twenty_five_year, risk.failure),
    ]
    if avoiding.one_year and avoiding.twenty_five_year and avoiding.failure:
        rows.append(row("Avoiding", avoiding.one_year, avoiding.twenty_five_year, avoiding.failure))
    return rows


def upper_ends(risk: Risk, long_term: LongTerm) -> str:
    """Why avoiding may seem the more dangerous. Empty if it does not."""
    assert long_term.avoiding
    avoiding, holding = long_term.avoiding.failure, risk.failure
    if not (avoiding and holding) or avoiding.per_hour.value > holding.per_hour.value:
        return ""
    if avoiding.per_hour.upper <= holding.per_hour.upper:
        return ""
    return (
        "The chance of failure has the higher upper end when avoiding. That is no sign of danger: "
        "the ship then spends longer in mild seas, of which fewer years were simulated."
    )


def limit_tables(long_term: LongTerm) -> dict[str, list[list[str]]]:
    """By speed: a row a period, and a column a heading."""
    tables, name = {}, PERIOD_LABELS[long_term.period_name]
    for speed, at_speed in groupby(long_term.limits, key=lambda each: each.speed):
        rows = [list(row) for _, row in groupby(at_speed, key=lambda each: each.period)]
        tables[failure.knots(speed)] = [
            [name, *(f"{each.heading:g}°" for each in rows[0])],
            *([f"{row[0].period:.3g} s", *map(_limit, row)] for row in rows),
        ]
    return tables


def _limit(limit: HsLimit) -> str:
    highest = "none" if limit.acceptable is None else f"{limit.acceptable:.3g}"
    if limit.acceptable == limit.tallest:
        return f"{highest}+"
    return highest if limit.unacceptable is None else f"{highest} ({limit.unacceptable:.3g})"


def course_of(part: CourseInClimate) -> Course:
    return Course(part.heading, part.speed)


def reading(part: CourseInClimate) -> dict[str, str]:
    return {
        "Share of the time": percent(part.share_of_time),
        "Of the 1-year roll's rate": percent(part.share_of_risk),
        "1-year roll, if held all year": failure.extreme(part.one_year),
        "Of its time, not acceptable": percent(part.share_avoided),
    }


def course_table(long_term: LongTerm) -> list[list[str]]:
    return [["Heading", "Speed", *reading(long_term.courses[0])]] + [
        [f"{each.heading:g}°", failure.knots(each.speed), *reading(each).values()]
        for each in long_term.courses
    ]
