"""How the paper's sea at 50 periods changes with each numerical setting, on identical fields.

python -m benchmarks.waves_convergence [REALIZATIONS]; the default takes minutes.
"""

import argparse

import numpy as np

from rolltail.config.waves import WavesSection
from rolltail.groups import detect
from rolltail.sea.parametric import gaussian
from rolltail.waves.ensemble import Ensemble

CHANGES = (
    {"tolerance": 1e-5},
    {"points_per_wavelength": 32},
    {"points_per_wavelength": 32, "breaking_cutoff": 12},
    {"order": 3},
    {"order": 4},
    {"order": 6},
    {"order": 7},
)


def survey(keys, count):
    """Each field's second and fourth moments, and its groups' amplitudes; and the statuses."""
    sea = gaussian()
    ensemble = Ensemble(sea, WavesSection(**keys), 0)
    results = [ensemble.realize(index, [50]) for index in range(count)]
    eta, dx = np.array([result.eta[0] for result in results]), ensemble.length / ensemble.points
    moments = np.stack([np.mean(eta**2, axis=1), np.mean(eta**4, axis=1)], axis=1)
    amplitudes = [detect(field, dx=dx, k0=sea.k0)["amplitude"].values for field in eta]
    return (moments, amplitudes), np.bincount([result.status[0] for result in results], minlength=3)


def figures(surveyed, chosen):
    moments, amplitudes = surveyed
    variance, fourth = moments[chosen].mean(axis=0)
    tall = np.quantile(np.concatenate([amplitudes[index] for index in chosen]), 0.99)
    return np.array([fourth / variance**2, tall])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("realizations", nargs="?", type=int, default=200)
    count = parser.parse_args().realizations
    everyone = np.arange(count)
    resamples = np.random.default_rng(0).integers(count, size=(300, count))
    default, statuses = survey({}, count)
    print("setting | kurtosis | 99% amplitude (m) | completed, retried, failed")
    print("default", *figures(default, everyone).round(2), statuses, sep=" | ", flush=True)
    for keys in CHANGES:
        other, statuses = survey(keys, count)
        values = figures(other, everyone)
        change = values / figures(default, everyone) - 1
        noise = np.std(
            [figures(other, each) / figures(default, each) for each in resamples], axis=0
        )
        cells = map("{:.2f} ({:+.1%} ± {:.1%})".format, values, change, noise)
        print(keys, *cells, statuses, sep=" | ", flush=True)


if __name__ == "__main__":
    main()
