"""report.html: one page that needs no network."""

import base64
from collections.abc import Sequence

import jinja2
import yaml

from rolltail.formats.atomic import write_text
from rolltail.report import phrases
from rolltail.report.gallery import draw_figures, worst_entry
from rolltail.store.campaign import Campaign
from rolltail.store.records import Record
from rolltail.store.samples import Entry


def write_page(campaign: Campaign, summary: Record, finished: Sequence[Entry]) -> None:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("rolltail.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    figures = draw_figures(campaign, summary, finished)
    page = environment.get_template("page.html").render(
        summary,
        say=phrases,
        warnings=phrases.other_warnings(summary),
        verdict=phrases.verdict(summary),
        images={
            name: base64.b64encode(path.read_bytes()).decode() for name, path in figures.items()
        },
        entries=finished,
        worst=worst_entry(finished),
        config=campaign.config,
        config_text=yaml.safe_dump(
            summary["provenance"]["config"], sort_keys=False, allow_unicode=True
        ),
    )
    write_text(campaign.files.report, page)
