import numpy as np
import pytest

from rolltail.methods.episodes.rates import counted
from rolltail.risk.rates import level_at
from rolltail.risk.tail import with_modelled_tail

LEVELS = np.linspace(0, 12, 501)


def counts_of(peaks):
    return counted(peaks, np.ones(len(peaks)), LEVELS)


@pytest.mark.parametrize("shape", [1.5, 2, 3])
def test_a_level_passed_twice_is_found_more_surely_than_by_counting(shape):
    truth, errors = np.log(5000 / 2) ** (1 / shape), []
    for seed in range(60):
        counts = counts_of(np.random.default_rng(seed).weibull(shape, 5000))
        both = counts, with_modelled_tail(counts, LEVELS)
        errors.append([level_at(each, LEVELS, 2) / truth - 1 for each in both])
    counting, modelled = np.sqrt(np.mean(np.square(errors), axis=0))
    assert modelled < 0.8 * counting
    assert abs(np.mean(errors, axis=0)[1]) < 0.015


def test_a_second_mechanism_is_not_smoothed_away():
    peaks = np.append(np.random.default_rng(0).rayleigh(1, 5000), np.linspace(9, 10, 8))
    assert np.interp(8.5, LEVELS, with_modelled_tail(counts_of(peaks), LEVELS)) > 4


def test_a_curve_with_capsizes_is_left_alone():
    counts = counts_of(np.append(np.random.default_rng(0).rayleigh(1, 5000), 12))
    np.testing.assert_array_equal(with_modelled_tail(counts, LEVELS), counts)
