"""The widened intervals, against drawing the model's error and the count's at random."""

import numpy as np
import pytest

from rolltail.risk.figures import Curve, Extreme, Shares
from rolltail.risk.model_error import widened_curve, widened_extreme

LEVELS = np.linspace(0, 50, 501)


def rayleigh(scale, levels=LEVELS):
    """Times an hour."""
    return 300 * np.exp(-((levels / scale) ** 2))


def extreme(value, lower, upper):
    return Extreme(value, lower, upper, None, Shares(0, 1), False, False)


@pytest.mark.parametrize(("counting", "model"), [(0.01, 0.12), (0.1, 0.12), (0.15, 0.03)])
def test_the_intervals_are_the_quantiles_of_both_errors_together(counting, model):
    rng, sides = np.random.default_rng(0), np.exp(1.96 * counting * np.array([-1, 1]))
    factor = rng.lognormal(0, counting, 200_000) * rng.lognormal(0, model, 200_000)
    found = widened_extreme(extreme(20, *20 * sides), model)
    expected = np.quantile(20 * factor, [0.025, 0.975])
    assert [found.lower, found.upper] == pytest.approx(expected, rel=0.005)

    curve = Curve(*(list(each) for each in (LEVELS, rayleigh(8), *map(rayleigh, 8 * sides))))
    band = widened_curve(curve, model)
    for index in 100, 150, 200:
        expected = np.quantile(rayleigh(8 * factor, LEVELS[index]), [0.025, 0.975])
        assert [band.lower[index], band.upper[index]] == pytest.approx(expected, rel=0.05)


def test_an_interval_that_reaches_capsize_has_no_upper_end():
    assert widened_extreme(extreme(45, 44, 46), 0.12, capsize=53).upper is None
    assert widened_extreme(extreme(30, 29, None), 0.12, capsize=53).upper is None


@pytest.mark.parametrize("seed", range(10))
def test_a_band_of_few_counts_only_widens_and_still_falls(seed):
    rolls = np.minimum(np.random.default_rng(seed).rayleigh(4 + 2 * seed, 40), LEVELS[-1])
    counts = (rolls >= LEVELS[:, None]).sum(axis=1)
    ends = np.maximum(counts - 2 * np.sqrt(counts), 0), counts + 2 * np.sqrt(counts) + 3.7
    curve = Curve(*(each.tolist() for each in (LEVELS, counts, *ends)))
    band = widened_curve(curve, 0.12)
    lower, upper = np.array(band.lower), np.array(band.upper)
    assert np.all((lower >= 0) & (lower <= ends[0]) & (upper >= ends[1]))
    assert np.all(np.diff([lower, upper]) <= 1e-9)
    assert upper.sum() > ends[1].sum()


@pytest.mark.parametrize("scale", [15, 25, 60])
def test_a_common_capsize_keeps_a_lower_end_near_that_of_a_curve_that_goes_on(scale):
    curve = Curve(*(each.tolist() for each in (LEVELS, *[rayleigh(scale)] * 3)))
    expected = rayleigh(scale * np.exp(-1.96 * 0.17))[-1]
    assert expected / 6 < widened_curve(curve, 0.17).lower[-1] <= expected


def test_a_roll_that_was_often_seen_keeps_a_lower_end_where_the_count_runs_out():
    counted = np.where(LEVELS < 36, rayleigh(14), 0.0)
    curve = Curve(*(each.tolist() for each in (LEVELS, rayleigh(14), counted, rayleigh(14))))
    expected = rayleigh(14 * np.exp(-1.96 * 0.17), 28)
    assert expected / 20 < widened_curve(curve, 0.17).lower[280] < expected
