import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from rolltail.methods.groups.distribution import exceedance
from rolltail.methods.groups.paper import particle_swarm, tail_gap
from rolltail.risk.rates import level_at, pdf_of

EDGES = np.linspace(0, 30, 301)
AMPLITUDE = (EDGES[1:] + EDGES[:-1])[:, None] / 2
RAYLEIGH = stats.rayleigh(scale=4)
MASS = -np.diff(RAYLEIGH.sf(EDGES))[:, None]


def test_a_linear_ship_in_rayleigh_groups_has_a_rayleigh_roll():
    levels = np.linspace(0, 40, 1001)
    curve, roll = exceedance(1.7 * AMPLITUDE, MASS, levels), stats.rayleigh(scale=1.7 * 4)
    assert curve == pytest.approx(roll.sf(levels), rel=5e-3)
    assert pdf_of(curve, levels)[50:-1] == pytest.approx(roll.pdf(levels)[50:-1], rel=0.08)
    assert level_at(curve, levels, 1e-4) == pytest.approx(roll.isf(1e-4), rel=1e-4)


@given(seed=st.integers(0, 10_000), top=st.floats(0.5, 20), flat=st.booleans())
def test_exceedance_matches_a_sum_over_cells_level_by_level(seed, top, flat):
    rng = np.random.default_rng(seed)
    surface = rng.uniform(-1, 10, (1 if flat else 7, 5)) * np.ones((7, 1))
    mass, levels = rng.dirichlet(np.ones(35)).reshape(7, 5), np.linspace(0, top, 30)
    width = np.maximum(np.abs(np.gradient(surface, axis=0)), 2e-4 * levels[1])
    expected = [np.sum(mass * np.clip((surface - r) / width + 0.5, 0, 1)) for r in levels[1:]]
    assert exceedance(surface, mass, levels) == pytest.approx([1, *expected], abs=1e-9)


def test_q_matches_quadrature_of_the_papers_integral():
    r = np.linspace(0, 60, 20_000)
    gap = np.abs(stats.rayleigh.pdf(r, scale=4.4) - stats.rayleigh.pdf(r, scale=3.6))
    q = tail_gap(AMPLITUDE, 0.1 * AMPLITUDE, MASS, 33.0)
    assert q == pytest.approx(np.trapezoid(gap * r**6, r), rel=0.01)


def test_the_swarm_finds_the_bottom_of_a_bowl_and_stays_in_its_box():
    rng = np.random.default_rng(0)

    def bowl(points):
        return ((points - [0.3, 2.0]) ** 2).sum(axis=1)

    best = particle_swarm(bowl, rng.random((20, 2)), np.zeros(2), np.ones(2), rng)
    assert best == pytest.approx([0.3, 1.0], abs=0.01)
