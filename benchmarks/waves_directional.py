"""Checks of short-crested fields: python -m benchmarks.waves_directional STUDY [--fields N]"""

import argparse
from dataclasses import replace
from time import process_time

import numpy as np
import pyfftw

from benchmarks.waves import fastest
from rolltail.config.waves import SHORT_CRESTED, WavesSection, side_of_the_square
from rolltail.sea.dispersion import wavenumber_of_period
from rolltail.sea.parametric import bretschneider, jonswap
from rolltail.sea.spectrum import superposed
from rolltail.sea.spreading import cosine_power
from rolltail.waves.directional import DirectionalEnsemble
from tests.waves.probes import crest_heights, forristall, roll_over_stated

K0 = wavenumber_of_period(10.0, np.inf)
OF_EPISODES = {"keep_spectrum": True, "points_per_wavelength": 32, "amplitudes": "rayleigh"}


def spread(sea, power=2, direction=0):
    return replace(sea, spreading=cosine_power(power, direction))


SEAS = {
    "JONSWAP": spread(jonswap(4, K0)),
    "JONSWAP, steep": spread(jonswap(7, K0)),
    "Bretschneider, cos^10": spread(bretschneider(5, K0, np.inf), 10),
    "JONSWAP in 30 m": spread(jonswap(4, wavenumber_of_period(10.0, 30.0), depth=30.0)),
    "With a swell at 120°": superposed(
        [spread(jonswap(4, K0)), spread(jonswap(2, 0.5 * K0, gamma=5), 10, 120)], ""
    ),
}


def ensemble(sea, **keys):
    return DirectionalEnsemble(sea, WavesSection(**SHORT_CRESTED | OF_EPISODES | keys), seed=0)


def crests(fields):
    """Against Forristall's (2000) distribution for short-crested seas."""
    levels = np.array([0.6, 0.8, 1.0, 1.25])
    for hs in 2, 4, 7:
        sea = spread(jonswap(hs, K0))
        source = ensemble(sea)
        found = [crest_heights(source, index, 250) for index in range(fields)]
        counts = np.array([(each[:, None] > levels).sum(axis=0) for each in found])
        waves = sum(map(len, found))
        ratios = counts.sum(axis=0) / (waves * forristall(sea, levels))
        rows = zip(levels, counts.sum(axis=0), ratios, strict=True)
        cells = (f"{level} Hs: {count}, {ratio:.2f} of his" for level, count, ratio in rows)
        print(f"k0 Hs / 2 = {sea.steepness:.2f}, {waves} waves. Over {'; '.join(cells)}")


def convergence(fields):
    """The same fields on a square of 8 wavelengths, for 30 periods."""
    changes = [
        {},
        {"breaking_cutoff": 5},
        {"breaking_cutoff": 8},
        {"tolerance": 1e-5},
        {"order": 1},
        {"order": 5},
    ]
    for name in "JONSWAP", "JONSWAP, steep":
        for change in changes:
            source = ensemble(SEAS[name], wavelengths=8, **change)
            source.realize(0, [], 1)
            began = process_time()
            heights = np.concatenate([crest_heights(source, each, 30) for each in range(fields)])
            rare = np.quantile(heights, [0.99, 0.999]).round(3)
            print(f"{name} {change}: 1% and 0.1% crests {rare} Hs, {process_time() - began:.1f} s")


def spectrum(fields):
    """Linear ships' roll over the spectral calculation, in per cent."""
    periods = np.array([0.35, 0.45, 0.7, 1.0, 1.4])
    # Each heading, with the speed over that of the peak's crests.
    courses = [(90, 0), (135, 0), (180, 0), (150, 0.4), (45, 0.25)]
    print(f"For roll periods of {periods} Tp")
    for name, sea in SEAS.items():
        source = ensemble(sea, amplitudes="fixed", wavelengths=side_of_the_square(sea))
        ratios = roll_over_stated(source, sea, range(fields), 250, courses, periods)
        for course, row in zip(courses, ratios, strict=True):
            print(name, course, *(f"{100 * (each - 1):+.1f}" for each in row))


def cost(fields):
    source = ensemble(SEAS["JONSWAP"])
    integrator, (along, across) = source.integrator(), source.integrator().equations.points
    state = np.zeros((2, 2, integrator.equations.modes))
    grid = pyfftw.zeros_aligned((across, along), "float32")
    half = pyfftw.zeros_aligned((across, along // 2 + 1), "complex64")
    bare = pyfftw.FFTW(grid, half, axes=(0, 1))
    step, one = fastest(lambda: integrator.nonlinear_terms(state), bare.execute, calls=3)
    # A step finds the nonlinear terms 6 times, and each takes 14 transforms.
    print(f"a whole step takes {step / one / 84:.2f} of FFTW's time for its transforms alone")
    for name in "JONSWAP", "JONSWAP, steep":
        source = ensemble(SEAS[name])
        source.realize(0, [], 1)
        began = process_time()
        for index in range(fields):
            source.realize(index, [], 250)
        print(f"{name}: {(process_time() - began) / fields:.1f} s a field of 250 periods")


def main():
    studies = {each.__name__: each for each in (crests, convergence, spectrum, cost)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("--fields", type=int, default=2)
    chosen = parser.parse_args()
    studies[chosen.study](chosen.fields)


if __name__ == "__main__":
    main()
