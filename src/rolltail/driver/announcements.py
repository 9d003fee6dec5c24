"""The answer, as the terminal shows it."""

import math
from collections.abc import Sequence
from itertools import filterfalse

from rolltail.notes import is_note
from rolltail.report import climate_courses, failure, phrases, quantity
from rolltail.report.summary import Summary
from rolltail.store.campaign import Campaign
from rolltail.system.terminal import say, say_wrapped, warn, width


def announce_answer(campaign: Campaign) -> None:
    files = campaign.files
    summary = Summary.read(files.summary)
    if summary is None:
        return
    summary = summary.as_shown()
    say(f" \nReport: {files.report}")
    names = (
        path.name for path in (files.table, files.pdf, *files.polar, *files.limits) if path.exists()
    )
    say(f"Data:   {files.summary}, {', '.join(names)}\n ")
    if campaign.is_polar:
        _say_table(failure.roll_grid(summary.courses))
        say_wrapped(f"{failure.GRID_KEY}\n \nOn the worst course:")
    _say_table(phrases.answer_table(summary.risk, summary.climate))
    say_wrapped(phrases.table_key(summary.risk))
    say_wrapped(f" \n{summary.answer}\n ")
    if summary.climate and summary.climate.avoiding:
        _say_table(climate_courses.avoiding_table(summary.risk, summary.climate))
        if why := climate_courses.upper_ends(summary.risk, summary.climate):
            say_wrapped(why)
        say_wrapped(f" \n{climate_courses.sentence(summary.climate)}\n ")
    elif campaign.ship and summary.risk.failure:
        say_wrapped(f"{failure.sentence(summary.risk)}\n ")
    for further in summary.risk.further.values():
        _say_table(quantity.table(further))
        say_wrapped(quantity.table_key(further))
        say_wrapped(f" \n{quantity.sentence(further)}\n ")
    say_wrapped(f"{phrases.verdict(summary)} {summary.risk.advice.text}")
    announce_warnings(phrases.other_warnings(summary))


def _say_table(rows: Sequence[Sequence[str]]) -> None:
    """Without the last columns, if the terminal has no room for them."""
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    while len(widths) > 2 and sum(widths) - 2 > (width() or math.inf):
        widths.pop()
    for row in rows:
        say("".join(map(str.ljust, row, widths)).rstrip())


def announce_warnings(warnings: Sequence[str]) -> None:
    """Those that the user can act on."""
    for warning in filterfalse(is_note, warnings):
        warn(warning)
    if notes := sum(map(is_note, warnings)):
        say(f"The report has {phrases.count(notes, 'note')} on how far to trust this answer.")
