"""The marks, against Poisson counts whose true rate is known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import chi2

from benchmarks.failure_marks import ACCEPTABLE, AN_HOUR, rates_of
from rolltail.risk.failure import Criterion, failure_of

USUAL = Criterion(40, ACCEPTABLE)


def rayleigh(scale, hours, seed=0):
    return np.random.default_rng(seed).rayleigh(scale, AN_HOUR * hours)


def mark(peaks, criterion=USUAL):
    return failure_of(criterion, 10800, rates_of(peaks)).mark


def test_a_few_calm_hours_decide_nothing():
    assert mark(rayleigh(0.1, 40)) == "undecided"
    assert mark(rayleigh(0.1, 70)) == "acceptable"


def test_the_nearer_the_roll_comes_to_failing_the_more_hours_it_takes():
    assert [mark(rayleigh(6, hours)) for hours in (100, 1500)] == ["undecided", "acceptable"]


def test_the_interval_of_counted_failures_is_near_poissons():
    peaks = np.append(rayleigh(5, 1000), [45.0] * 20)
    found = failure_of(USUAL, 3600, rates_of(peaks))
    exact = chi2.ppf([0.025, 0.975], [40, 42]) / 2 / 1002
    assert [found.per_hour.lower, found.per_hour.upper] == pytest.approx(exact, rel=0.2)
    assert found.probability.value == pytest.approx(1 - np.exp(-20 / 1002))
    assert found.mark == "unacceptable"


@pytest.mark.parametrize("power", [2, 4])
def test_a_heavy_tail_at_twice_the_acceptable_rate_is_never_passed(power):
    scale = 40 * (2 * ACCEPTABLE / AN_HOUR) ** (1 / power)
    for seed in range(15):
        peaks = scale * (1 + np.random.default_rng(seed).pareto(power, AN_HOUR * 120))
        assert mark(peaks) != "acceptable"


def test_the_models_error_leaves_a_near_miss_undecided_for_good():
    rates = rates_of(rayleigh(8.5, 20_000))
    assert failure_of(USUAL, 10800, rates).mark == "acceptable"
    found = failure_of(replace(USUAL, model_spread=0.17), 10800, rates)
    assert (found.mark, found.can_be_decided) == ("undecided", False)


def test_a_ship_that_often_capsizes_under_40_degrees_is_unacceptable_despite_the_models_error():
    rates = rates_of(np.minimum(rayleigh(16, 100), 30), limit=30)
    assert failure_of(Criterion(30, ACCEPTABLE, 0.17), 10800, rates).mark == "unacceptable"


def test_acceleration_alone_can_fail_a_course():
    roll, felt = rates_of(rayleigh(2, 300)), rates_of(rayleigh(3.5, 300), limit=29)
    found = failure_of(USUAL, 10800, roll, felt)
    assert (found.mark, found.acceleration) == ("unacceptable", 9.81)
    assert found.per_hour.lower < AN_HOUR * np.exp(-(9.81**2) / 2 / 3.5**2) < found.per_hour.upper


def test_hours_that_come_in_clusters_pass_a_course_later():
    rates = rates_of(rayleigh(3, 200))
    in_tens = replace(rates, cluster=10, events_observed=rates.events_observed / 10)
    alone, clustered = (failure_of(USUAL, 10800, each) for each in (rates, in_tens))
    assert (alone.mark, clustered.mark) == ("acceptable", "undecided")
    assert clustered.independent_hours == pytest.approx(alone.independent_hours / 10)


def test_where_no_mark_is_wanted_nothing_is_assumed_of_the_tail():
    found = failure_of(Criterion(40, None), 10800, rates_of(rayleigh(3, 200)))
    assert found.per_hour.upper == pytest.approx(chi2.ppf(0.975, 2) / 2 / 200, rel=0.02)
