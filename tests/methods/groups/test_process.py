from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from sklearn.gaussian_process import GaussianProcessRegressor

from rolltail.methods.groups.cells import draws_on_cells, pairs
from rolltail.methods.groups.paper import _look_ahead
from rolltail.methods.groups.priors import (
    _NOISES,
    _SIGNALS,
    _kernel,
    plausible_priors,
)
from rolltail.surrogate.bounds import as_observations
from rolltail.surrogate.evidence import log_evidence
from rolltail.surrogate.process import Process
from tests.methods.groups.toys import DENSITY, SEA, resonant

GROUPS = np.column_stack([SEA.amplitude, SEA.length])[:9]
ROLLS = resonant(*GROUPS.T)
PRIOR = replace(plausible_priors(GROUPS, ROLLS, DENSITY, 1)[0], noise_variance=1e-4)


def process(groups):
    return Process(PRIOR, groups, resonant(*groups.T), np.zeros(len(groups)))


def posterior(mean, covariance, bound, side):
    values, variances = as_observations(mean, covariance, bound, side, 1e-10, 0.0)
    gain = covariance @ np.linalg.inv(covariance + np.diag(variances))
    return mean + gain @ (values - mean), np.sqrt(np.diag(covariance - gain @ covariance))


@pytest.mark.parametrize("bound", [-40.0, -1.0, 0.5, 6.0])
def test_one_bound_gives_the_moments_of_scipys_truncated_normal(bound):
    mean, deviation = posterior(np.zeros(1), np.eye(1), np.array([bound]), np.ones(1))
    truncated = stats.truncnorm(bound, np.inf)
    assert [*mean, *deviation] == pytest.approx([truncated.mean(), truncated.std()], abs=1e-5)


def test_correlated_bounds_agree_with_rejection_sampling():
    covariance = 0.7 ** np.abs(np.subtract.outer(np.arange(3), np.arange(3)))
    bound, side = np.array([0.5, 1.0, 0.0]), np.array([1.0, -1.0, 1.0])
    draws = np.random.default_rng(0).multivariate_normal(np.zeros(3), covariance, 400_000)
    kept = draws[(side * (draws - bound) > 0).all(axis=1)]
    mean, deviation = posterior(np.zeros(3), covariance, bound, side)
    assert mean == pytest.approx(kept.mean(axis=0), abs=0.02)
    assert deviation == pytest.approx(kept.std(axis=0), rel=0.05)


def test_evidence_on_the_grid_is_scikit_learns_marginal_likelihood():
    points, latent, kernel = PRIOR.inputs(GROUPS), np.sin(GROUPS[:, 0]), _kernel((1.0, 2.0))
    fit = GaussianProcessRegressor(
        _SIGNALS[15] ** 2 * kernel, alpha=_NOISES[9] ** 2, optimizer=None
    )
    expected = fit.fit(points, latent).log_marginal_likelihood_value_ + 4.5 * np.log(2 * np.pi)
    assert log_evidence(kernel(points), latent[None], _SIGNALS, _NOISES)[0, 15, 9] == pytest.approx(
        expected
    )


def test_leave_one_out_and_the_look_ahead_agree_with_refits():
    mean, deviation = process(GROUPS[1:]).moments(GROUPS[:1])
    left_mean, left_deviation = process(GROUPS).left_out()
    assert left_mean[0] == pytest.approx(mean[0])
    assert left_deviation[0] ** 2 == pytest.approx(deviation[0] ** 2 + PRIOR.noise_variance)
    cells = pairs(np.array([3.0, 12.0]), np.array([200.0, 1500.0]))
    ahead = _look_ahead(process(GROUPS[:6]), cells, GROUPS[6:8])(GROUPS[8:])
    assert ahead[0] == pytest.approx(process(GROUPS).moments(cells)[1] ** 2)


def test_joint_draws_have_the_regressions_covariance():
    fit, rows, columns = process(GROUPS), [30, 120, 130], [40, 10, 14]
    groups = np.column_stack([DENSITY.amplitude[rows], DENSITY.length[columns]])
    draws = draws_on_cells(fit, DENSITY, 600, np.random.default_rng(0))[:, rows, columns]
    latent, expected = PRIOR.warp.latent(draws, groups), fit.covariance(groups)
    assert latent.std(axis=0) == pytest.approx(np.sqrt(np.diag(expected)), rel=0.1)
    correlation = expected[1, 2] / np.sqrt(expected[1, 1] * expected[2, 2])
    assert np.corrcoef(latent.T)[1, 2] == pytest.approx(correlation, abs=0.05)
