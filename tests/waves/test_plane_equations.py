"""The solver in two dimensions, against plain NumPy and against the solver in one."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rolltail.waves import evolve, plane_fourier
from rolltail.waves.integrator import Integrator
from rolltail.waves.plane_equations import PlaneEquations
from tests.waves import plain

SIDES = 500.0, 320.0


def mismatch(last, order, depth, seed, tolerance):
    """On a steep field with as much in its top modes as in its lowest, which aliases."""
    equations = PlaneEquations.within(last, SIDES, depth, order)
    scale = 0.1 / abs(equations.wave_vector).max() / equations.solved.sum() ** 0.5
    random = np.random.default_rng(seed).normal(size=(2, 2, equations.modes))
    state = scale * np.array([1, 10])[:, None, None] * random * equations.solved
    rate = Integrator(equations, tolerance=tolerance, longest_step=1.0).nonlinear_terms(state)
    eta, phi = equations.to_grid(state[:, 0] + 1j * state[:, 1], finer=order)
    expected = equations.to_modes(plain.plane_terms(eta, phi, SIDES, depth, order))
    errors = np.abs(rate[:, 0] + 1j * rate[:, 1] - expected).max(axis=1)
    return (errors / np.maximum(np.abs(expected).max(axis=1), 1e-12)).max()


@settings(max_examples=20, deadline=None)
@given(
    st.tuples(st.integers(2, 20), st.integers(2, 12)),
    st.integers(1, 6),
    st.sampled_from([5.0, 80.0, np.inf]),
    st.integers(0),
)
def test_any_order_grid_and_depth_matches_plain_numpy(last, order, depth, seed):
    assert mismatch(last, order, depth, seed, tolerance=1e-9) < 1e-10


@pytest.mark.parametrize("points", [32, 64, 96, 128, 160, 192, 256, 288, 320, 384, 480, 512, 640])
def test_single_precision_matches_on_grids_of_every_shape(points):
    assert plane_fourier.fast_size(points - 31) == points
    for last in (points // 4 - 1, 3), (3, points // 4 - 1):
        assert mismatch(last, 3, np.inf, points, tolerance=1e-4) < 2e-5


@pytest.mark.parametrize(("along", "across"), [(1, 1), (1, -2), (0, 1)])
@pytest.mark.parametrize(("order", "depth"), [(3, np.inf), (5, 20.0)])
def test_a_wave_along_a_diagonal_is_that_of_one_dimension(along, across, order, depth):
    points, turns = 16, np.arange(16) / 16
    length = 1 / np.hypot(along / SIDES[0], across / SIDES[1])
    k = 2 * np.pi / length
    wave = 0.12 / k * np.exp(2j * np.pi * turns) + 0.03 / k * np.exp(4j * np.pi * turns + 1j)
    eta, phi = wave.real, np.sqrt(9.81 / k) * wave.imag
    expected = evolve(eta, phi, length=length, duration=40, order=order, depth=depth)

    last = max(7 * along, 1), 7 * abs(across)
    y, x = np.mgrid[: 2 * points, : 2 * points]
    turned = 2 * np.pi * (along * x + across * y) / (2 * points)

    def on_the_plane(line):
        spectrum = np.fft.rfft(line, norm="forward")[1:8]
        return 2 * (np.exp(1j * turned[..., None] * np.arange(1, 8)) @ spectrum).real

    equations = PlaneEquations.within(last, SIDES, depth, order)
    start = equations.to_state(on_the_plane(eta), on_the_plane(phi))
    (final,) = Integrator(equations, tolerance=1e-9, longest_step=2.0).run(start, [40.0])
    wanted = equations.to_state(*map(on_the_plane, expected))
    np.testing.assert_allclose(final.state, wanted, atol=1e-6 * abs(wanted).max())
    assert final.steepest_slope > 0.15
