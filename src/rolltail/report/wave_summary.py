"""The figures that describe a wave ensemble, and the reasons to doubt it."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

import numpy as np
import xarray as xr

from rolltail.groups.density import limiting_amplitude
from rolltail.groups.scale_space import HIGH_PEAK_OVER_HS
from rolltail.notes import Note
from rolltail.report.summary import Moments, WaveFigures
from rolltail.response.kind import Unit
from rolltail.store.campaign import Campaign
from rolltail.waves.realization import FieldStatus

# The slope of Stokes's highest wave: a field that passes it has broken.
BREAKING_SLOPE = 0.577
_STEEP_SLOPE = 0.3
_MANY_BROKEN = 0.1
_MOST_MISSED = 0.02
_MOST_ENERGY_LOST = 0.1


def summarise_waves(campaign: Campaign) -> tuple[WaveFigures, list[str]]:
    return wave_summary(
        campaign.files.groups,
        campaign.files.wave_statistics,
        campaign.unit,
        keep_spectrum=campaign.config.waves.keep_spectrum,
        for_a_whole_ship=campaign.ship is not None,
    )


def wave_summary(
    groups_path: Path,
    statistics_path: Path,
    unit: Unit = "group",
    *,
    keep_spectrum: bool = False,
    for_a_whole_ship: bool = False,
) -> tuple[WaveFigures, list[str]]:
    """The figures, and warnings."""
    groups = xr.load_dataset(groups_path, engine="netcdf4")
    statistics = xr.load_dataset(statistics_path, engine="netcdf4")
    figures, is_short_crested = _figures(groups, statistics), "short_crested" in statistics.attrs
    if unit == "episode":  # whose records have attempts of their own
        warnings = _solver_warnings(figures, keep_spectrum, for_a_whole_ship, is_short_crested)
        return figures, list(warnings)
    return figures, [
        *_attempt_warnings(figures),
        *_solver_warnings(figures, keep_spectrum),
        *_group_warnings(figures),
    ]


def _figures(groups: xr.Dataset, statistics: xr.Dataset) -> WaveFigures:
    status = statistics["status"].values
    usable = status != FieldStatus.FAILED
    loss, slope = (statistics[name].values[usable] for name in ("energy_loss", "steepest_slope"))
    columns = (statistics[name].values.tolist() for name in ("time", "hs", "skewness", "kurtosis"))
    snapshots = [Moments(*row) for row in zip(*columns, strict=True)]
    amplitude = groups["amplitude"].values
    limit = limiting_amplitude(groups.attrs["k0"], groups.attrs["depth"])
    return WaveFigures(
        **asdict(next(each for each in snapshots if each.periods == groups.attrs["periods"])),
        realizations=int(usable.sum()),
        retried=int(np.sum(status == FieldStatus.RETRIED)),
        failed=int(np.sum(~usable)),
        snapshots=snapshots,
        mean_energy_loss=float(loss.mean()),
        largest_energy_loss=float(loss.max()),
        steepest_slope=float(slope.max()),
        share_broken=float(np.mean(slope > BREAKING_SLOPE)),
        coarse_keys=statistics.attrs["coarse_keys"].split(),
        groups=len(amplitude),
        groups_per_hour=float(groups.attrs["groups_per_hour"]),
        mean_similarity=float(groups["similarity"].mean()),
        median_length=float(groups["length"].median()),
        amplitude_99=float(np.quantile(amplitude, 0.99)),
        largest_amplitude=float(amplitude.max()),
        limiting_amplitude=limit,
        groups_over_limit=int(np.sum(amplitude > limit)),
        high_peaks=int(statistics.attrs["high_peaks"]),
        share_missed=float(statistics.attrs["share_missed"]),
    )


def _attempt_warnings(figures: WaveFigures) -> Iterator[str]:
    total = figures.realizations + figures.failed
    if figures.failed:
        yield (
            f"{figures.failed} of {total} wave realizations failed at every attempt and are "
            "left out. They are the steepest, so the tail is too thin. Lower waves.order or "
            "waves.breaking_cutoff."
        )
    if figures.retried:
        yield Note(
            f"{figures.retried} of {total} wave realizations were too steep for the solver and "
            "were run again with stronger breaking, which lowers their tallest groups."
        )


def _solver_warnings(
    figures: WaveFigures,
    keep_spectrum: bool,
    for_a_whole_ship: bool = False,
    is_short_crested: bool = False,
) -> Iterator[str]:
    if figures.mean_energy_loss > _MOST_ENERGY_LOST and keep_spectrum and is_short_crested:
        yield Note(
            f"By the voyage's end, {figures.mean_energy_loss:.0%} of the waves' energy had passed "
            "the solver's cutoff. Linear waves make up for it, so the highest crests are a few "
            "percent low. A higher waves.breaking_cutoff keeps more, and takes longer."
        )
    elif figures.mean_energy_loss > _MOST_ENERGY_LOST and keep_spectrum:
        loss = (
            f"Breaking took {figures.mean_energy_loss:.0%} of the waves' energy. Linear waves make "
            "up for it, but they lack the sharp crests of so steep a sea."
        )
        # Shorter voyages would miss parametric roll.
        yield (
            Note(loss) if for_a_whole_ship else f"{loss} Lower waves.periods to need fewer of them."
        )
    elif figures.mean_energy_loss > _MOST_ENERGY_LOST:
        yield (
            f"Breaking took {figures.mean_energy_loss:.0%} of the waves' energy, so they "
            f"are those of a sea with Hs {figures.hs:.3g} m. Lower waves.periods to stay nearer "
            "the sea that you gave."
        )
    if figures.coarse_keys and figures.steepest_slope > _STEEP_SLOPE:
        keys = ", ".join(f"waves.{key}" for key in figures.coarse_keys)
        yield (
            f"These waves are steep, and the solver is set coarser than its defaults ({keys}), "
            "which can lower the tallest groups by several percent."
        )
    elif figures.share_broken > _MANY_BROKEN:
        yield Note(
            f"Waves broke in {figures.share_broken:.0%} of the fields, so the tallest waves "
            "depend on the breaking model. In the paper's sea, a finer solver moves "
            "their height by about 3%. No interval includes this error."
        )


def _group_warnings(figures: WaveFigures) -> Iterator[str]:
    if figures.share_missed > _MOST_MISSED:
        yield (
            f"{figures.share_missed:.1%} of the envelope's peaks above {HIGH_PEAK_OVER_HS} Hs "
            "match no Gaussian group, so the tail may be too thin."
        )
    if figures.groups_over_limit:
        yield (
            f"{figures.groups_over_limit} groups are taller than a wave of the peak period can "
            f"be ({figures.limiting_amplitude:.3g} m), and are counted at that amplitude. The "
            "sea is too steep, or the water too shallow, for the wave model."
        )
