"""The compiled nonlinear terms against the plain NumPy statement of the method."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rolltail.waves import kernels
from rolltail.waves.equations import Equations
from tests.waves import plain

LENGTH = 500.0


def relative_mismatch(order, modes, depth, seed, dtype, band=1.0, spared=0):
    """On a steep field with as much in the top modes of its band as the lowest, which aliases."""
    scale = 0.02 * LENGTH / modes**1.5 * np.array([1, 10])[:, None, None]
    state = scale * np.random.default_rng(seed).normal(size=(2, 2, modes))
    state[:, 1, 0] = state[..., round(band * modes) :] = 0
    rate = np.full_like(state, np.nan)
    work = Equations(LENGTH, depth, order, np.zeros(modes), spared).workspace(dtype)
    for _ in range(2):  # nothing may be left over from the call before
        kernels.nonlinear_terms(work, state, rate)
    expected = plain.nonlinear_terms(*(state[:, 0] + 1j * state[:, 1]), LENGTH, depth, order)
    mismatch = np.abs(rate[:, 0] + 1j * rate[:, 1] - expected).max(axis=1)
    return (mismatch / np.maximum(np.abs(expected).max(axis=1), 1e-12)).max()


@given(st.integers(1, 8), st.integers(4, 70), st.sampled_from([5.0, 80.0, np.inf]), st.integers(0))
def test_any_order_grid_and_depth_matches_plain_numpy(order, modes, depth, seed):
    assert relative_mismatch(order, modes, depth, seed, np.float64) < 1e-10


@pytest.mark.parametrize("order", [2, 3, 4, 5])
def test_single_precision_matches_plain_numpy(order):
    assert relative_mismatch(order, 512, 100.0, 0, np.float32) < 1e-5


@pytest.mark.parametrize("modes", [4, 12, 20, 36, 64, 90, 150, 256, 700, 2048])
def test_single_precision_matches_on_grids_of_every_shape(modes):
    assert relative_mismatch(3, modes, np.inf, modes, np.float32) < 1e-5


def test_the_smaller_grid_matches_plain_numpy_below_the_top_fifth_of_the_modes():
    assert relative_mismatch(5, 512, np.inf, 0, np.float64, band=0.8, spared=1) < 1e-10
