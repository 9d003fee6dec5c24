"""What the driver prints: the plan before a run, and the answer after it."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Table

from rolltail.config.hull_account import describe_hull
from rolltail.driver.cost import Forecast, forecast
from rolltail.report import phrases
from rolltail.report.hull_summary import summarise_hull
from rolltail.report.phrases import figure
from rolltail.report.summary import Summary
from rolltail.store.campaign import Campaign
from rolltail.store.reuse import edit_warnings
from rolltail.store.samples import FinishedSample
from rolltail.system.terminal import say, warn

_NEXT_LINE = "\n" + 11 * " "


def announce_plan(campaign: Campaign, finished: Sequence[FinishedSample], dry_run: bool) -> None:
    begun = f"{len(finished)} samples finished" if finished else "no sample finished yet"
    say(f"Campaign {campaign.config.campaign}, in {campaign.files.folder.absolute()}: {begun}")
    lines = _inputs(campaign) | _hull(campaign, dry_run) | _work(forecast(campaign, finished))
    for name, text in lines.items():
        say(f"  {name:<9}{text}")
    for warning in [*campaign.warnings, *edit_warnings(campaign, finished)]:
        warn(warning)


def announce_answer(campaign: Campaign) -> None:
    files = campaign.files
    summary = Summary.read(files.summary)
    if summary is None:
        return
    headings, *rows = phrases.risk_table(summary.risk)
    table = Table(*headings, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*row)
    say(" ")
    Console(width=120, markup=False).print(table)
    if any(row[0].endswith("*") for row in rows):
        say(phrases.BEYOND_OBSERVED)
    say(" ")
    for warning in phrases.other_warnings(summary):
        warn(warning)
    if summary.episodes:
        say(phrases.watch(summary.episodes))
    say(summary.answer)
    say(f"{phrases.verdict(summary)} {summary.risk.advice.text}")
    say(f"Report: {files.report}\nData:   {files.summary}, {files.table.name}, {files.pdf.name}")


def _inputs(campaign: Campaign) -> dict[str, str]:
    config, sea = campaign.config, campaign.sea
    waves = config.waves
    lines = {
        "sea": f"{sea.description}: Hs {sea.hs:.2f} m, Tp {sea.tp:.2f} s",
        "waves": f"{waves.realizations} realizations of "
        f"{waves.wavelengths * waves.points_per_wavelength} points, order {waves.order}, "
        f"{waves.amplitudes} amplitudes, sampled at {waves.periods:g} periods",
        "samples": f"{config.response.model}: {_rounds(campaign)}",
    }
    if campaign.hull:
        lines["hull"] = _NEXT_LINE.join(describe_hull(config, campaign.hull, sea.depth))
    if campaign.choices:
        lines["chosen"] = _NEXT_LINE.join(campaign.choices)
    return lines


def _rounds(campaign: Campaign) -> str:
    sampling = campaign.config.sampling
    if campaign.is_brute_force:
        return f"brute force in every field, then its {sampling.budget} worst episodes"
    return (
        f"{sampling.initial} initial {campaign.unit}s, then {sampling.batch} a round up to "
        f"{sampling.budget}"
    )


def _hull(campaign: Campaign, dry_run: bool) -> dict[str, str]:
    hull = summarise_hull(campaign)
    if hull is None or dry_run:
        return hull.lines() if hull else {}
    from rolltail.report.hull_figures import save_hull  # matplotlib is slow to load

    return hull.lines() | {"figure": str(save_hull(hull, campaign.files.figures))}


def _work(left: Forecast) -> dict[str, str]:
    if not (left.wave_jobs or left.simulations):
        return {"to do": "only the fit and the report"}
    unknown = "" if left.knows_simulator else f" plus {left.simulations} runs of your command,"
    finer = (
        f"{left.finer_runs} of the simulations run an episode again on a finer mesh, to correct "
        f"for the mesh: about {figure(left.finer_core_hours)} of those core hours"
    )
    return {
        "to do": f"{left.realizations} realizations in {left.wave_jobs} jobs, then up to "
        f"{left.simulations} simulation jobs in {left.rounds} round(s) "
        "(the DAG shows one at a time)",
        "cost": f"about {figure(left.core_hours)} core hours{unknown} and "
        f"{figure(left.megabytes)} MB of disk",
        **({"mesh": finer} if left.finer_runs else {}),
    }
