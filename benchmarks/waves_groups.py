"""What A leaves out, and p(A, L) against its own groups: python -m benchmarks.waves_groups [N]"""

import argparse

import numpy as np
from scipy.signal import hilbert

from rolltail.config.waves import WavesSection
from rolltail.groups.density import GroupEnsemble
from rolltail.groups.envelope import free_waves
from rolltail.groups.scale_space import HIGH_PEAK_OVER_HS, count_missed, find_groups
from rolltail.sea.parametric import gaussian
from rolltail.waves.ensemble import Ensemble

SEA = gaussian()


def band_passed(eta, dx):
    k = 2 * np.pi * np.fft.rfftfreq(len(eta), dx)
    return np.fft.irfft(np.fft.rfft(eta) * (np.abs(k / SEA.k0 - 1) < 0.6))


def against_envelopes(fields, groups, dx):
    for name, analytic in {
        "free waves": lambda eta: free_waves(eta, dx=dx, k0=SEA.k0),
        "0.4 to 1.6 k0": lambda eta: hilbert(band_passed(eta, dx)),
        "whole field": hilbert,
    }.items():
        pairs = list(zip(np.abs([analytic(eta) for eta in fields]), groups, strict=True))
        counts = [count_missed(*pair, dx=dx, above=HIGH_PEAK_OVER_HS * SEA.hs) for pair in pairs]
        missed, peaks = np.sum(counts, axis=0)
        ratio = [found.amplitude.max() / envelope.max() for envelope, found in pairs]
        print(
            f"{name}: {missed} of {peaks} high peaks unmatched; tallest A over the field's peak, "
            f"5%, 50%, 95%: {np.quantile(ratio, [0.05, 0.5, 0.95]).round(2)}"
        )


def against_quantiles(groups):
    amplitude = np.concatenate([each.amplitude for each in groups])
    length = np.concatenate([each.length for each in groups])
    index = np.zeros(len(length), int)
    density = GroupEnsemble(amplitude, length, index, len(groups), 1, SEA.k0, SEA.depth).density()
    mass, levels = density.mass.sum(axis=1), [0.5, 0.9, 0.99, 0.999]
    smoothed = np.interp(levels, np.cumsum(mass) - mass / 2, density.amplitude)
    print(f"A at {levels}: {np.quantile(amplitude, levels).round(2)}; smoothed {smoothed.round(2)}")


def report(fields, dx):
    groups = [
        find_groups(np.abs(free_waves(eta, dx=dx, k0=SEA.k0)), dx=dx, k0=SEA.k0) for eta in fields
    ]
    against_envelopes(fields, groups, dx)
    against_quantiles(groups)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("realizations", nargs="?", type=int, default=400)
    ensemble = Ensemble(SEA, WavesSection(), 0)
    indices = range(parser.parse_args().realizations)
    report([ensemble.realize(i, [50]).eta[0] for i in indices], ensemble.length / ensemble.points)
