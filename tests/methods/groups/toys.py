"""A sea and ships whose tails are known without the code under test."""

import numpy as np

from rolltail.groups.density import GroupEnsemble
from rolltail.methods.groups.design import propose
from rolltail.methods.groups.samples import Sample, SamplerSettings

SIGMA = 4.0
GROUPS_PER_FIELD = 10
GROUPS_PER_HOUR = 16.0


def rayleigh_sea(realizations=400, seed=0):
    """Amplitudes with exceedance exp(-A^2 / 2 SIGMA^2), and independent log-normal lengths."""
    rng = np.random.default_rng(seed)
    count = realizations * GROUPS_PER_FIELD
    return GroupEnsemble(
        amplitude=rng.rayleigh(SIGMA, count),
        length=600 * np.exp(0.4 * rng.normal(size=count)),
        realization=np.repeat(np.arange(realizations), GROUPS_PER_FIELD),
        realizations=realizations,
        groups_per_hour=GROUPS_PER_HOUR,
        k0=0.018,
        depth=np.inf,
    )


SEA = rayleigh_sea()
DENSITY = SEA.density()
AMPLITUDE, LENGTH = np.meshgrid(DENSITY.amplitude, DENSITY.length, indexing="ij")


def resonant(amplitude, length):
    return 45 * np.tanh(amplitude / 14 * (1 - np.exp(-length / 500)))


def upright(roll):
    """A simulator that always completes."""
    return lambda a, length: Sample(a, length, "completed", float(roll(a, length)))


def campaign(simulate, budget, settings=None, batch=1, seed=0, sea=SEA):
    samples = []
    while len(samples) < budget:
        count = min(batch if samples else 6, budget - len(samples))
        groups = propose(samples, sea, settings or SamplerSettings(), count=count, seed=seed)
        samples += [simulate(*group) for group in groups]
    return samples


def sorted_level(roll, probability):
    """By sorting the rolls in tenths of each cell."""
    width = DENSITY.amplitude[1] - DENSITY.amplitude[0]
    rolls = np.ravel([roll(AMPLITUDE + s * width, LENGTH) for s in np.arange(-0.45, 0.5, 0.1)])
    order = np.argsort(-rolls)
    passed = np.cumsum(np.tile(DENSITY.mass.ravel(), 10)[order]) / 10
    return np.interp(probability, passed, rolls[order])
