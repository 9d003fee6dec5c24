"""Rescaling few fields, on made-up events whose long-run rate is known."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from rolltail.methods.episodes.window import CountingWindow, choose_window
from rolltail.methods.polar.field_energy import Energy, rescaling
from rolltail.methods.polar.posterior import Screened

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
        factors = rescaling(window, energy, 90)
        rescaled = roll if factors is None else roll * factors
        found.append(np.quantile([roll, rescaled], 1 - RARE, axis=1))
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


def test_it_leaves_alone_a_roll_that_grows_faster_than_a_linear_ships():
    rng = np.random.default_rng(0)
    assert all(rescaling(*fields_of(rng, 1), 90) is None for _ in range(20))


@pytest.mark.parametrize(("growth", "start"), [(0.1, 0), (0.2, 2), (1.0, 2)])
def test_only_a_slight_growth_that_all_fields_share_is_put_down_to_chance(growth, start):
    steady, energy = fields_of(np.random.default_rng(0), 0.5)
    time = np.repeat(np.arange(3), len(steady.field))
    screening = SimpleNamespace(
        time=time,
        scores=np.tile(steady.scores, (3, 1)) * (1 + growth) ** (time[:, None] / 2),
        weight=np.ones(len(time)),
        field=np.tile(steady.field, 3),
        screened=np.arange(FIELDS),
        afloat=np.ones((FIELDS, 3)),
    )
    pieces = [CountingWindow(screening, 10.0, each, each + 1) for each in range(3)]
    course = Screened(None, pieces, choose_window(pieces, None, True), lambda _roll: energy)
    assert course.window.start == 2
    assert course.unless_growing_by_chance(90).window.start == start
