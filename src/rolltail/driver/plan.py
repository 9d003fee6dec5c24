"""The plan that is printed before a run: how its config was understood, and what it will cost."""

import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

from rolltail.config.hull_account import describe_hull
from rolltail.constants import HOUR
from rolltail.driver.cost import Forecast, forecast
from rolltail.report import phrases
from rolltail.report.hull_summary import summarise_hull
from rolltail.report.phrases import figure
from rolltail.sea.climate import PERIOD_LABELS
from rolltail.sea.families import share_of_steepest
from rolltail.store.allocation import allocated, fields_by_family, is_all_allocated
from rolltail.store.campaign import Campaign
from rolltail.store.course_shares import shares_in_words
from rolltail.store.reuse import edit_warnings
from rolltail.store.samples import FinishedSample
from rolltail.system.terminal import say, say_wrapped, warn

_INDENT = 11
_NEXT_LINE = "\n" + _INDENT * " "


def announce_plan(campaign: Campaign, finished: Sequence[FinishedSample], dry_run: bool) -> None:
    begun = f"{len(finished)} samples finished" if finished else "no sample finished yet"
    say(f"Campaign {campaign.config.campaign}, in {campaign.files.folder.absolute()}: {begun}")
    left = forecast(campaign, finished)
    lines = _inputs(campaign) | _hull(campaign, dry_run) | _work(left, is_all_allocated(campaign))
    for name, text in lines.items():
        say_wrapped(f"  {name:<9}{text}", _INDENT)
    for warning in [
        *campaign.warnings,
        *edit_warnings(campaign, finished),
        *_lack_of_room(campaign, left),
    ]:
        warn(warning)
    if dry_run:
        say("A dry run writes nothing, and counts jobs only up to the next round's end.")


def _inputs(campaign: Campaign) -> dict[str, str]:
    config, sea = campaign.config, campaign.sea
    waves = config.waves
    size = f"{waves.wavelengths * waves.points_per_wavelength} points"
    if sea.spreading:
        size = f"{waves.wavelengths} by {waves.wavelengths} wavelengths"
    lines = {
        "sea": f"{sea.description}: Hs {sea.hs:.2f} m, Tp {sea.tp:.2f} s",
        "waves": f"{waves.realizations} realizations of {size}, order {waves.order}, "
        f"{waves.amplitudes} amplitudes, sampled at {waves.periods:g} periods",
        "samples": f"{config.response.model}: {_rounds(campaign)}",
    }
    if campaign.climate:
        lines["sea"] = _NEXT_LINE.join(_climate(campaign))
    if campaign.hull:
        lines["hull"] = _NEXT_LINE.join(describe_hull(config, campaign.hull, sea.depth))
    if campaign.ship:
        lines["hull"] = _NEXT_LINE.join(campaign.ship_account)
        lines["course"] = campaign.course_in_words
    if sea.spreading:
        lines["sea"] += _NEXT_LINE + phrases.crests(sea)
    if wind := campaign.wind_account:
        lines["wind"] = _NEXT_LINE.join(wind)
    if campaign.climate and campaign.courses_met[1:]:
        lines["course"] += _NEXT_LINE + shares_in_words(campaign)
    lines["capsize"] = campaign.capsize_in_words
    if campaign.choices:
        lines["chosen"] = _NEXT_LINE.join(campaign.choices)
    return lines


def _climate(campaign: Campaign) -> Iterator[str]:
    climate, storm, seas = campaign.climate, campaign.sea, allocated(campaign)
    assert climate
    heights, periods = zip(*((each.hs, each.period) for each in climate.states), strict=True)
    yield (
        f"{phrases.count(len(heights), 'sea state')} of {climate.source}: Hs {min(heights):.3g} to "
        f"{max(heights):.3g} m, {PERIOD_LABELS[climate.period_name]} {min(periods):.3g} to "
        f"{max(periods):.3g} s; {storm.description}"
    )
    yield from climate.notes
    ensembles = phrases.count(len(fields_by_family(seas)), "ensemble")
    yield f"they share {ensembles}; after a first pass, wave fields go to the seas that matter"
    if steep := sum(share_of_steepest(each, storm.depth) > 1 for each in climate.states):
        yield f"{steep} are too steep to exist, and are counted at their full height all the same"
    yield f"the hull's figures are for a storm of Hs {storm.hs:.3g} m and Tp {storm.tp:.3g} s"


def _rounds(campaign: Campaign) -> str:
    sampling = campaign.config.sampling
    if campaign.is_brute_force:
        return f"brute force in every field, then its {sampling.budget} worst episodes"
    return (
        f"{sampling.initial} initial {campaign.unit}s, then {sampling.batch} a round up to "
        f"{sampling.budget}"
    )


def _hull(campaign: Campaign, dry_run: bool) -> dict[str, str]:
    if campaign.ship:
        return _whole_ship(campaign, dry_run)
    hull = summarise_hull(campaign)
    if hull is None or dry_run:
        return hull.lines() if hull else {}
    from rolltail.report.hull_figures import save_hull  # matplotlib is slow to load

    return hull.lines() | {"figure": str(save_hull(hull, campaign.files.figures))}


def _whole_ship(campaign: Campaign, dry_run: bool) -> dict[str, str]:
    from rolltail.report.ship_figures import save_ship  # matplotlib is slow to load
    from rolltail.report.ship_summary import summarise_ship

    ship = summarise_ship(campaign)
    return ship.lines() | (
        {} if dry_run else {"figure": str(save_ship(ship, campaign.files.figures))}
    )


def _work(left: Forecast, in_one_pass: bool) -> dict[str, str]:
    if not (left.realizations or left.screenings or left.simulations):
        return {"to do": "only the fit and the report"}
    unknown = "" if left.knows_simulator else f" plus {left.simulations} runs of your command,"
    finer = (
        f"{left.finer_runs} of the simulations run an episode again on a finer mesh, to correct "
        f"for the mesh: about {figure(left.finer_core_hours)} of those core hours"
    )
    jobs = f"in {phrases.count(left.wave_jobs, 'job')}" if in_one_pass else "in passes"
    waves = f"{left.realizations} realizations {jobs}"
    if left.screenings > left.realizations:
        waves += f", the ship through a field up to {left.screenings} times"
    return {
        "to do": f"{waves}, then up to "
        f"{left.simulations} simulations in {phrases.count(left.rounds, 'round')}",
        "cost": f"about {figure(left.core_hours)} core hours{unknown} and "
        f"{figure(left.megabytes)} MB of disk",
        **({"mesh": finer} if left.finer_runs else {}),
        **({"each run": _NEXT_LINE.join(_runs(left))} if left.runs else {}),
    }


def _runs(left: Forecast) -> Iterator[str]:
    for preset, run in left.runs.items():
        yield (
            f"{preset}: {figure(run.cells)} cells, about {figure(run.core_seconds / HOUR)} core "
            f"hours, {figure(run.memory / 1e6)} MB of memory and up to {figure(run.disk / 1e6)} MB "
            "of disk"
        )


def _lack_of_room(campaign: Campaign, left: Forecast) -> Iterator[str]:
    sampling, folder = campaign.config.sampling, campaign.files.folder.absolute()
    at_once = min(max(sampling.initial, sampling.batch), left.simulations)
    running = at_once * max((run.disk - run.kept for run in left.runs.values()), default=0)
    needed = left.megabytes + running / 1e6
    free = shutil.disk_usage(next(filter(Path.exists, (folder, *folder.parents)))).free / 1e6
    if needed > free:
        yield (
            f"The campaign may need {figure(needed)} MB of disk, and {figure(free)} MB are free. "
            "Make room, or put the results elsewhere with --directory. A full disk stops the run, "
            "but loses nothing."
        )
