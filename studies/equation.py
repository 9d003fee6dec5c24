"""Sequential against random samples and the exact PDF, once config/paper-equation.yaml has run."""

from functools import partial

import numpy as np
import xarray as xr

from benchmarks.sampling_problems import truth
from rolltail.groups.survey import read_ensemble
from rolltail.methods.groups.method import samples_of
from rolltail.report import sampling_figures, style
from rolltail.store.campaign import load
from rolltail.store.layout import RESULTS
from rolltail.store.samples import finished_samples
from studies.in_process import curve, sample

SEEDS = range(10)
DESIGNS = {"6 + 12 sequential": 0, "18 random": 18, "126 random": 126}
LINES = {"color": (style.RED, style.GREEN, style.BLUE), "linestyle": ("-", "--", ":")}


def draw_pdfs(exact, curves, axes):
    axes.semilogy(exact["response"], exact["exact_pdf"], "k", linewidth=1, label="exact")
    for index, (name, each) in enumerate(curves.items()):
        each.draw(axes, label=name, **{key: values[index] for key, values in LINES.items()})
    axes.set(xlabel=style.ROLL, ylabel="p(r) (1/°)", xlim=(0, 45), ylim=(1e-5, 0.3))
    style.legend(axes)


def main():
    campaign = load(RESULTS / "paper-equation")
    files, ensemble = campaign.files, read_ensemble(campaign.files.groups)
    true = truth(campaign.model.build(campaign.setup), ensemble).level
    print(f"By the equation itself, 1 group in 10,000 passes {true:.2f} degrees. Errors:")
    first = {}
    for name, random in DESIGNS.items():
        designs = [sample(campaign, ensemble, seed, random) for seed in SEEDS]
        curves = [curve(campaign, ensemble, samples) for samples in designs]
        errors = np.abs([each.level(1e-4) / true - 1 for each in curves])
        print(f"  {name}: median {np.median(errors):.2%}, worst {errors.max():.2%}")
        first[name] = curves[0]
    own = curve(campaign, ensemble, samples_of([each.run for each in finished_samples(files)]))

    exact = xr.load_dataset(files.validation)
    for share in (1e-1, 1e-2, 1e-3):
        level = float(exact["response"][exact["exact_exceedance"] >= share].max())
        print(f"A share of {share:g} passes {own.level(share):.1f}; exactly, {level:.1f} degrees")
    surrogate = xr.load_dataset(files.surrogate)
    style.save(
        files.folder / "study.png",
        partial(sampling_figures.samples_over_density, surrogate, campaign.config.sampling.initial),
        partial(draw_pdfs, exact, first | {"6 + 12 sequential": own}),
    )
    print(f"Figure: {files.folder / 'study.png'}")


if __name__ == "__main__":
    main()
