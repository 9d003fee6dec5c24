"""Water on deck, against Ritter's dam break, a sea at rest and a wall's reflection."""

import numba
import numpy as np
import pytest
from scipy.signal import argrelmax

from rolltail.hull import seakeeping
from rolltail.hull.shape import Hull, box_offsets
from rolltail.response import deck_water
from rolltail.response.section.model import SectionShip
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.lanes import WIDTH, aligned_zeros, every, load

BREADTH = 20.0
# Its deck edge goes under at 17.5 degrees.
LOW_DECK = Hull(box_offsets(19, 8.5, 1.8), 5.5, gm=2, roll_period=10.5)


@numba.njit
def follow(deck, edges, elapsed):
    heads, run_up = (load(edges, 0), load(edges, 1)), (load(edges, 2), load(edges, 3))
    deck_water.follow(deck, BREADTH / 2, heads, run_up, every(1), every(1), elapsed)


def flooded(*stages):
    """Each stage is a duration, and the heads and the run-up at both edges."""
    deck = aligned_zeros((deck_water.A_DECK, WIDTH), np.float32)
    edges = aligned_zeros((4, WIDTH), np.float32)
    for duration, *heads in stages:
        for row, head in zip(edges, heads, strict=True):
            row[:] = head
        follow(deck, edges, float(duration))
    return deck


@pytest.mark.slow
def test_a_level_deck_floods_at_the_rate_of_ritters_dam_break():
    depth = np.linspace(1, 3, WIDTH)
    deck = flooded((0, 0, 0, depth, 0), (2, 0, 0, depth, 0))
    ritter = 8 / 27 * depth * np.sqrt(GRAVITY * depth) * 2
    assert -deck[deck_water.LIFT] == pytest.approx(ritter, rel=0.05)
    assert (deck[deck_water.MOMENT] < 0).all()


@pytest.mark.slow
def test_water_settles_at_the_seas_level_and_runs_off_a_deck_that_is_clear_of_it():
    low = np.random.default_rng(0).uniform(0.5, 6, WIDTH)
    wedge = low**2 / (2 * (low + 8)) * BREADTH
    dry, held = (0, -9, -1, 0, 0), (-8, low, 0, 0)
    assert not flooded((0, *held), (30, *held))[deck_water.LIFT].round(3).any()
    assert (flooded(dry, (0.3, *held))[deck_water.LIFT] > 0.3 * wedge - 0.2).all()
    assert abs(flooded(dry, (0.3, *held), (90, *held))[deck_water.LIFT]).max() < 0.1
    assert not flooded((0, *held), (0.3, *dry[1:]), (30, *dry[1:]))[: deck_water.SEA].any()


@pytest.mark.slow
def test_a_ships_deck_does_not_depend_on_the_ships_beside_it():
    def first_ship(others):
        edge = np.append(2.0, np.full(WIDTH - 1, others))
        stages = [(0.4, -3, np.where(edge == 2, level, edge), 0, 0) for level in (-1, 2, 2, 1)]
        stages += [(0.4, -3, np.where(edge == 2, -1, edge), 0, 0)] * 36
        return [flooded(*stages[:count])[:, 0] for count in (3, 6, 40)]

    assert np.array_equal(first_ship(-1.0), first_ship(5.0))


def test_short_waves_stand_twice_as_high_on_the_weather_side_and_long_ones_pass():
    k = np.array([0.002, 0.9])
    waves = seakeeping.solve(LOW_DECK, k, np.inf)
    run_up = seakeeping.run_up(waves, seakeeping.motions(LOW_DECK, waves))
    elevation = abs(run_up + np.exp(1j * np.outer(k, [-9.5, 9.5])))
    assert elevation == pytest.approx(np.array([[1, 1], [2, 0]]), abs=0.06)


@pytest.mark.slow
def test_only_a_roll_that_wets_the_deck_loses_more():
    ships = [SectionShip(LOW_DECK, np.inf, 60.0, release=each) for each in (None, "0.5.0")]

    def next_peaks(heel):
        rolls = [abs(ship.decay(heel, 0.1, 100).roll) for ship in ships]
        return [roll[argrelmax(roll)[0][0]] for roll in rolls]

    wet, dry = next_peaks(15.0)
    assert wet == pytest.approx(dry, rel=1e-5)
    wet, dry = next_peaks(30.0)
    assert wet < 0.85 * dry
