"""report.html: one page that needs no network."""

import base64
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import jinja2
import yaml

from rolltail.formats.atomic import write_text
from rolltail.notes import is_note
from rolltail.report import climate_courses, dial, failure, opening, phrases, quantity
from rolltail.report.checks import Check, checks_of_one_sea
from rolltail.report.gallery import draw_figures, worst_sample
from rolltail.report.polar_figures import Polar, save_polar
from rolltail.report.polar_views import polar_of
from rolltail.report.summary import Summary
from rolltail.store.campaign import Campaign
from rolltail.store.samples import FinishedSample

_UNIT = re.compile(r"(?<=\d) (?=[ms]\b)")


def write_page(campaign: Campaign, summary: Summary, finished: Sequence[FinishedSample]) -> None:
    question = {
        "The ship": opening.the_ship(campaign),
        "The sea": opening.the_sea(campaign),
        "The method": opening.the_method(campaign, summary),
    }
    checks = list(checks_of_one_sea(campaign, summary, finished))
    figures = draw_figures(campaign, summary, finished)
    template, polar = "one_sea.html", None
    if campaign.is_polar:
        template, courses = "polar.html", summary.as_shown().courses
        polar = polar_of(courses, summary.worst_course, is_symmetric=campaign.is_symmetric)
    fill_frame(template, campaign, summary, finished, question, checks, figures, polar=polar)


def fill_frame(
    template: str,
    campaign: Campaign,
    summary: Summary,
    finished: Sequence[FinishedSample],
    question: Mapping[str, str],
    checks: Sequence[Check],
    figures: Mapping[str, Path],
    tables: Mapping[str, Sequence[Sequence[str]]] | None = None,
    polar: Polar | None = None,
) -> None:
    """`template` extends frame.html, and sees every key of the summary."""
    if polar:
        figures = {**figures, **save_polar(polar, campaign.files.figures)}
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("rolltail.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template(template).render(
        dict(summary.as_shown()),
        say=phrases,
        say_of_quantity=quantity,
        say_of_failure=failure,
        say_of_courses=climate_courses,
        polar=polar,
        dial=dial,
        is_short_crested=bool(campaign.sea.spreading),
        question={
            subject: _UNIT.sub("\N{NO-BREAK SPACE}", text) for subject, text in question.items()
        },
        checks=checks,
        tables=tables,
        warnings=[each for each in summary.warnings if not is_note(each)],
        notes=[each for each in summary.warnings if is_note(each)],
        images={
            name: base64.b64encode(path.read_bytes()).decode() for name, path in figures.items()
        },
        finished=finished,
        worst=worst_sample(campaign, finished),
        config_text=yaml.safe_dump(summary.provenance.config, sort_keys=False, allow_unicode=True),
    )
    write_text(campaign.files.report, page)
