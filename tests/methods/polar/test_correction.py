"""The correction across courses, on made-up rolls whose truth is known."""

import numpy as np
import pytest

from rolltail.methods.episodes.correction import Inputs, fit_corrections
from rolltail.methods.episodes.fitting import Observation
from rolltail.methods.polar.course_effect import course_features
from rolltail.sea.course import Course

COURSES = [Course(heading) for heading in range(0, 181, 15)]


def predictions(levels, factors, run_on):
    """Of each course's extreme over the screen's: the middle, and the ends of its interval."""
    rng, columns = np.random.default_rng(0), course_features(COURSES, levels)

    def scores(rolls, courses):
        return np.column_stack([rolls, np.ones((len(rolls), 3)), levels[courses], columns[courses]])

    rolls = levels[run_on] * rng.uniform(0.8, 1.3, len(run_on))
    values = rolls * factors[run_on] * rng.lognormal(0, 0.02, len(run_on))
    runs = [Observation(np.zeros(1), "completed", value) for value in values]
    draws = []
    for each in fit_corrections(runs, scores(rolls, run_on), 24, Inputs(len(COURSES), True)):
        features = each.warp.features(scores(levels, np.arange(len(COURSES))))
        draws += list(each.warp.roll(each.weights.draws(20, rng) @ features.T) / levels)
    return np.quantile(draws, [0.5, 0.025, 0.975], axis=0)


def test_it_follows_an_error_that_changes_with_the_heading_and_widens_beyond_the_runs():
    factors = 1 + 0.3 * np.cos(np.radians([each.heading for each in COURSES]))
    middle, lower, upper = predictions(np.full(13, 10.0), factors, np.repeat([6, 8, 10, 12], 5))
    assert middle[[6, 8, 10, 12]] == pytest.approx(factors[[6, 8, 10, 12]], rel=0.03)
    width = np.log(upper / lower)
    assert width[0] > width[9] > 3 * width[8]
    assert ((lower < factors) & (factors < upper))[4:].all()


def test_a_quiet_course_beside_a_bad_one_is_trusted_least():
    levels = np.array([3.0] * 11 + [25, 25])
    _, lower, upper = predictions(levels, np.ones(13), np.repeat([3, 6, 12], 5))
    width = np.log(upper / lower)
    assert width[10] > 2 * width[0]
