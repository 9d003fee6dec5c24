"""Elevation and roll at each stored time, once config/paper-nonlinearity.yaml has run."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import xarray as xr

from rolltail.groups.survey import read_ensemble, write_groups
from rolltail.methods.groups.validation import check_group_approximation
from rolltail.report import style, wave_figures
from rolltail.store.campaign import load
from rolltail.store.ensembles import wave_files
from rolltail.store.layout import RESULTS
from rolltail.store.study import study_of
from studies.in_process import curve, sample


def groups_at(campaign, config):
    with tempfile.TemporaryDirectory() as folder:
        groups, statistics = Path(folder, "groups.nc"), Path(folder, "statistics.nc")
        write_groups(
            wave_files(campaign),
            sea=campaign.sea,
            waves=config.waves,
            groups_path=groups,
            statistics_path=statistics,
        )
        return read_ensemble(groups)


def draw_pdfs(curves, axes):
    for (time, each), colour in zip(curves.items(), style.SERIES[-len(curves) :], strict=True):
        each.draw(axes, color=colour, label=f"{time:g} $T_p$")
    axes.set(xlabel=style.ROLL, ylabel="p(r) (1/°)", xlim=(0, 45), ylim=(1e-5, 0.3))
    style.legend(axes)


def main():
    campaign, curves = load(RESULTS / "paper-nonlinearity"), {}
    statistics = xr.load_dataset(campaign.files.wave_statistics)
    print("periods | kurtosis | roll of 1 group in 1,000 | extreme by groups | in continuous sea")
    for time in campaign.config.waves.times:
        waves = campaign.config.waves.model_copy(update={"periods": time})
        config = campaign.config.model_copy(update={"waves": waves})
        ensemble = groups_at(campaign, config)
        curves[time] = curve(campaign, ensemble, sample(campaign, ensemble, config.seed))
        study = replace(study_of(campaign, wave_files(campaign)), waves=waves)
        check, _ = check_group_approximation(study, ensemble)
        print(
            f"{time:g} | {float(statistics['kurtosis'].sel(time=time)):.2f} | "
            f"{curves[time].level(1e-3):.1f} | {check.groups:.1f} | {check.continuous:.1f}"
        )
    path = campaign.files.folder / "study.png"
    style.save(path, partial(wave_figures.elevation_pdf, statistics), partial(draw_pdfs, curves))
    print(f"Figure: {path}")


if __name__ == "__main__":
    main()
