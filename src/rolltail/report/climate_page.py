"""The report of a climate: its question, its checks, its tables and its figures."""

from collections.abc import Iterator, Sequence
from functools import partial

import xarray as xr

from rolltail.constants import YEAR
from rolltail.methods.climate.warnings import MATTERS, NOTICEABLE
from rolltail.report import climate_figures, opening, phrases, style
from rolltail.report.checks import (
    Check,
    checks_of_the_runs,
    endings,
    evidence_of_angles,
    independence,
    spectrum,
)
from rolltail.report.gallery import fit_panels, save_figures
from rolltail.report.page import fill_frame
from rolltail.report.phrases import count, crests, percent, water
from rolltail.report.polar_views import polar_of_climate
from rolltail.report.summary import Summary
from rolltail.risk.long_term import LongTerm, Part
from rolltail.sea.climate import PERIOD_LABELS
from rolltail.sea.course import Course
from rolltail.store.campaign import Campaign
from rolltail.store.course_shares import shares_in_words
from rolltail.store.samples import FinishedSample

_SEAS_LISTED, _LEAST_LISTED = 6, 0.005


def write_climate_page(
    campaign: Campaign, summary: Summary, finished: Sequence[FinishedSample]
) -> None:
    long_term = summary.climate
    assert long_term
    question = {
        "The ship": opening.the_ship(campaign),
        "The seas": _the_seas(campaign, long_term),
        "The method": opening.the_method(campaign, summary),
    }
    checks = [*checks_of_the_runs(campaign, summary, finished), *_checks(summary, long_term)]
    checks.append(endings(summary, long_term.failed_fields))
    figures = save_figures(campaign, summary, finished, _panels(campaign, summary, long_term))
    tables = {"seas": _worst_seas(long_term), "episodes": _design_episodes(summary, long_term)}
    shown, polar = summary.as_shown().climate, None
    if shown and shown.courses:
        question["The seas"] += (
            f" The time is shared among the headings {shares_in_words(campaign)}."
        )
        polar = polar_of_climate(shown, is_symmetric=campaign.is_symmetric)
    page = "climate.html"
    fill_frame(page, campaign, summary, finished, question, checks, figures, tables, polar)


def _the_seas(campaign: Campaign, long_term: LongTerm) -> str:
    depth, heights = campaign.sea.depth, [sea.hs for sea in long_term.seas]
    return (
        f"The {count(len(heights), 'sea state')} of {long_term.source}, with significant heights "
        f"of {min(heights):.3g} m to {max(heights):.3g} m, each for its share of the time. "
        f"The waves are {crests(campaign.sea)}, in {water(depth)}. {campaign.sea.description}."
    )


def _checks(summary: Summary, long_term: LongTerm) -> Iterator[Check]:
    if beyond := long_term.beyond_the_runs:
        yield Check(
            "Do the simulations cover the seas that matter?",
            beyond.share_of_risk <= MATTERS,
            f"Seas outside their range of Hs and period cause {percent(beyond.share_of_risk)} of "
            "the 1-year roll's rate.",
        )
    returns = {"1-year roll": long_term.one_year, "25-year roll": long_term.twenty_five_year}
    modelled = " and the ".join(name for name, each in returns.items() if each.beyond_observed)
    yield Check(
        "Were there enough waves?",
        not modelled,
        "The ship lay in the seas that matter for as long as it would in "
        f"{phrases.duration(YEAR * long_term.years_watched)} of this climate."
        + f" A model of the tail gives the {modelled}."
        * bool(modelled),
    )
    rolls = {f"the {name}": each.evidence for name, each in returns.items()}
    yield independence(rolls | evidence_of_angles(summary.risk))
    brief, steep = long_term.first_pass_only, long_term.too_steep
    yield Check(
        "Do the seas that were simulated only briefly add little?",
        brief.at_most <= MATTERS,
        _finding(brief, "got no wave fields after the first pass"),
    )
    yield Check(
        "Do the seas that are too steep to exist, or to solve, add little?",
        steep.share_of_risk <= NOTICEABLE,
        _finding(steep, "are counted with gentler waves raised to their full height"),
    )
    if summary.episodes and (met := summary.episodes.spectrum_met):
        height = f"{long_term.height_met:.0%} of the table's Hs"
        yield spectrum(met, f"That is in the seas that matter, where the ship met {height}.")


def _finding(part: Part, what: str) -> str:
    if not part.seas:
        return "There are none."
    return (
        f"{count(part.seas, 'sea')}, with {percent(part.share_of_time)} of the time, {what}. They "
        f"cause {percent(part.share_of_risk)} of the 1-year roll's rate; the upper end of that is "
        f"{percent(part.at_most)}."
    )


def _worst_seas(long_term: LongTerm) -> list[list[str]]:
    period = PERIOD_LABELS[long_term.period_name]
    seas = sorted(long_term.seas, key=lambda sea: -sea.share_of_risk.one_year)[:_SEAS_LISTED]
    return [
        ["Hs", period, "Share of the time", "Of the 1-year roll's rate", "Of the 25-year roll's"],
        *(
            [
                f"{sea.hs:.3g} m",
                f"{sea.period:.3g} s",
                percent(sea.share_of_time),
                f"{sea.share_of_risk.one_year:.0%}",
                f"{sea.share_of_risk.twenty_five_year:.0%}",
            ]
            for sea in seas
            if max(sea.share_of_risk.one_year, sea.share_of_risk.twenty_five_year) >= _LEAST_LISTED
        ),
    ]


def _design_episodes(summary: Summary, long_term: LongTerm) -> list[list[str]]:
    episodes = {
        "1-year roll": long_term.one_year_episode,
        "25-year roll": long_term.twenty_five_year_episode,
        **{f"{row.angle:g}°": row.design_episode for row in summary.risk.angles},
        "capsize": summary.risk.capsize.design_episode,
    }
    periods = {(sea.hs, sea.tp): sea.period for sea in long_term.seas}
    on_course = ["Course", "Likely mechanism"] if summary.ship else []
    return [
        ["Roll past", "Sea", "Design episode", "Its roll", *on_course],
        *(
            [
                name,
                phrases.sea_state(long_term, each.hs, periods[each.hs, each.tp]),
                each.file,
                f"{each.roll:.1f}°",
                *(
                    [Course(each.heading or 0, each.speed or 0).in_brief, each.mechanism]
                    if each.mechanism
                    else []
                ),
            ]
            for name, each in episodes.items()
            if each and each.hs and each.tp
        ),
    ]


def _panels(campaign: Campaign, summary: Summary, long_term: LongTerm) -> dict[str, style.Panel]:
    answer, surrogate = (
        xr.load_dataset(path, engine="netcdf4")
        for path in (campaign.files.pdf, campaign.files.surrogate)
    )
    risk_map = partial(climate_figures.risk_map, long_term)
    return {
        "yearly_rate": partial(
            climate_figures.yearly_rate, answer, long_term, summary.model_spread
        ),
        "risk_map": partial(risk_map, lambda sea: sea.share_of_risk.one_year, "the 1-year roll"),
        "risk_map_25": partial(
            risk_map, lambda sea: sea.share_of_risk.twenty_five_year, "the 25-year roll"
        ),
        "time_map": partial(climate_figures.time_map, long_term),
        "fields_map": partial(climate_figures.fields_map, long_term),
        **({} if campaign.is_brute_force else fit_panels(surrogate, summary)),
    }
