"""report.html: one page that needs no network."""

import base64
from collections.abc import Sequence

import jinja2
import yaml

from rolltail.formats.atomic import write_text
from rolltail.report import phrases
from rolltail.report.gallery import draw_figures, worst_sample
from rolltail.report.summary import Summary
from rolltail.store.campaign import Campaign
from rolltail.store.samples import FinishedSample


def write_page(campaign: Campaign, summary: Summary, finished: Sequence[FinishedSample]) -> None:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("rolltail.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    figures = draw_figures(campaign, summary, finished)
    page = environment.get_template("page.html").render(
        dict(summary),
        say=phrases,
        warnings=phrases.other_warnings(summary),
        verdict=phrases.verdict(summary),
        images={
            name: base64.b64encode(path.read_bytes()).decode() for name, path in figures.items()
        },
        finished=finished,
        floats_hull=campaign.model.hull_use == "floated",
        worst=worst_sample(campaign, finished),
        config=campaign.config,
        config_text=yaml.safe_dump(summary.provenance.config, sort_keys=False, allow_unicode=True),
    )
    write_text(campaign.files.report, page)
