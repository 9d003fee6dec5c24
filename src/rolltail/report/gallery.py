"""Which figures a campaign has, drawn into its figures folder."""

import shutil
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import xarray as xr

from rolltail.report import (
    answer_figures,
    episode_figures,
    quantity_figures,
    sampling_figures,
    style,
    wave_figures,
)
from rolltail.report.hull_figures import HULL_FIGURE, save_hull
from rolltail.report.hull_summary import summarise_hull
from rolltail.report.spectrum_figures import draw_directions, draw_spectrum
from rolltail.report.summary import Summary
from rolltail.response.interface import SNAPSHOT
from rolltail.store.campaign import Campaign
from rolltail.store.rounds import of_this_sea
from rolltail.store.samples import HISTORY, FinishedSample
from rolltail.system.forking import side_by_side

_HISTORIES = 8


def worst_sample(campaign: Campaign, finished: Sequence[FinishedSample]) -> FinishedSample:
    return max(of_this_sea(campaign, finished) or finished, key=lambda sample: sample.run.value)


def draw_figures(
    campaign: Campaign, summary: Summary, finished: Sequence[FinishedSample]
) -> dict[str, Path]:
    return save_figures(campaign, summary, finished, _panels(campaign, summary))


def save_figures(
    campaign: Campaign,
    summary: Summary,
    finished: Sequence[FinishedSample],
    own: dict[str, style.Panel],
) -> dict[str, Path]:
    """With those of the runs and of the hull, which every report has."""
    folder, worst = campaign.files.figures, worst_sample(campaign, finished)
    for old in folder.glob("*.png"):
        old.unlink()
    panels = own | _history_panel(worst)
    if summary.episodes and (histories := _histories(of_this_sea(campaign, finished))):
        panels["histories"] = partial(episode_figures.histories, histories)
    if campaign.sea.spreading:
        panels["directions"] = partial(draw_directions, sea=campaign.sea)
    for key, further in summary.risk.further.items():
        panels[key] = partial(quantity_figures.chance, further, summary.model_spread)
    paths = {name: folder / f"{name}.png" for name in panels}
    drawings: list[Callable[[], object]] = [
        partial(style.save, paths[name], panel, width=10.4 if name == "field" else 5.2)
        for name, panel in panels.items()
    ]
    overview = ("yearly_rate", "risk_map") if summary.climate else ("samples", "pdf")
    drawings.append(partial(style.save, folder / "overview.png", *(panels[n] for n in overview)))
    if hull := summarise_hull(campaign):
        paths["hull"] = folder / HULL_FIGURE
        drawings.append(partial(save_hull, hull, folder))
    side_by_side(drawings)
    if campaign.ship:
        from rolltail.report.ship_figures import save_ship  # only a whole ship needs its libraries
        from rolltail.report.ship_summary import summarise_ship

        paths["whole_hull"] = save_ship(summarise_ship(campaign), folder)
    if (worst.folder / SNAPSHOT).is_file():
        paths["snapshot"] = Path(shutil.copyfile(worst.folder / SNAPSHOT, folder / SNAPSHOT))
    return paths


def _panels(campaign: Campaign, summary: Summary) -> dict[str, style.Panel]:
    files, config = campaign.files, campaign.config
    answer, surrogate, statistics, groups = (
        xr.load_dataset(path, engine="netcdf4")
        for path in (files.pdf, files.surrogate, files.wave_statistics, files.groups)
    )
    return {
        "chance": partial(answer_figures.chance, answer, summary.risk, summary.model_spread),
        "exceedance": partial(answer_figures.exceedance, answer),
        "pdf": partial(answer_figures.pdf, answer),
        **_sampling_panels(surrogate, summary, config.sampling.initial),
        "spectrum": partial(draw_spectrum, sea=campaign.sea, band=config.waves.band),
        "elevation": partial(wave_figures.elevation_pdf, statistics),
        "field": partial(wave_figures.field_with_groups, statistics, groups),
    }


def fit_panels(surrogate: xr.Dataset, summary: Summary) -> dict[str, style.Panel]:
    panels: dict[str, style.Panel] = {
        "tail_history": partial(sampling_figures.tail_history, summary.rounds),
        "leave_one_out": partial(sampling_figures.leave_one_out, surrogate),
    }
    if "run_roll" in surrogate:
        panels["overlay"] = partial(episode_figures.run_and_screen, surrogate)
    return panels


def _sampling_panels(
    surrogate: xr.Dataset, summary: Summary, initial: int
) -> dict[str, style.Panel]:
    of_a_fit = fit_panels(surrogate, summary)
    if episodes := summary.episodes:
        return ({} if episodes.brute_force else of_a_fit) | {
            "samples": partial(episode_figures.samples_among_events, surrogate),
            "extreme_by_time": partial(episode_figures.extreme_by_time, episodes),
            "density": partial(sampling_figures.group_density, surrogate),
        }
    return of_a_fit | {
        "samples": partial(sampling_figures.samples_over_density, surrogate, initial),
        "surface": partial(sampling_figures.response_surface, surrogate, initial),
        "pdf_history": partial(sampling_figures.pdf_history, surrogate),
        "q_history": partial(sampling_figures.q_history, summary.rounds),
    }


def _histories(samples: Sequence[FinishedSample]) -> list[xr.Dataset]:
    """Of the worst few runs, the worst first."""
    runs = sorted((sample.run for sample in samples), key=lambda run: -run.value)
    kept = [run.history for run in runs if run.history.exists()][:_HISTORIES]
    return [xr.load_dataset(path, engine="netcdf4") for path in kept]


def _history_panel(sample: FinishedSample) -> dict[str, style.Panel]:
    try:
        history = xr.load_dataset(sample.folder / HISTORY, engine="netcdf4")
    except OSError:  # a command leaves none
        return {}
    return {"roll_history": partial(sampling_figures.roll_history, history)}
