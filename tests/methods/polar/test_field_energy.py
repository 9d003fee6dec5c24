"""Rescaling few fields, on made-up events whose long-run rate is known."""

from types import SimpleNamespace

import numpy as np
from scipy import stats

from rolltail.methods.polar.field_energy import Energy, rescaling

SHAPE, FIELDS, EVENTS, RARE = 25, 8, 400, 0.02


def fields_of(rng, power):
    """Each field's energy raises its Rayleigh events by this power."""
    energy, field = rng.gamma(SHAPE, 1 / SHAPE, FIELDS), np.repeat(np.arange(FIELDS), EVENTS)
    roll = rng.rayleigh(1, len(field)) * energy[field] ** power
    window = SimpleNamespace(
        scores=roll[:, None],
        field=field,
        weight=np.ones(len(field)),
        field_hours=np.ones(FIELDS),
        screening=SimpleNamespace(screened=np.arange(FIELDS)),
    )
    return window, Energy(energy, SHAPE)


def test_it_takes_out_most_of_the_scatter_and_adds_no_bias():
    rng, found = np.random.default_rng(0), []
    for window, energy in (fields_of(rng, 0.5) for _ in range(60)):
        roll = window.scores[:, 0]
        found.append(np.quantile([roll, roll * rescaling(window, energy, 90)], 1 - RARE, axis=1))
    # A Rayleigh variable whose variance is gamma distributed, by the mixture's own sum.
    energies, levels = stats.gamma(SHAPE).ppf(np.arange(0.5, 500) / 500), np.linspace(2, 4, 201)
    passed = np.exp(-np.outer(levels**2 / 2, SHAPE / energies)).mean(axis=1)
    counted, rescaled = np.transpose(found) / np.interp(-RARE, -passed, levels) - 1
    assert abs(rescaled.mean()) < 0.006
    assert rescaled.std() < 0.5 * counted.std()


def test_it_leaves_alone_a_roll_that_the_energy_does_not_explain_and_one_near_capsize():
    rng = np.random.default_rng(0)
    assert all(rescaling(*fields_of(rng, 0), 90) is None for _ in range(20))
    window, energy = fields_of(rng, 0.5)
    assert rescaling(window, energy, 1.05 * window.scores.max()) is None
