import math

import numpy as np
import pytest

from rolltail import jonswap
from rolltail.config.waves import WavesSection
from rolltail.sea.climate import SeaState
from rolltail.sea.families import family_of, share_of_steepest
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.episodes import cut_episode


def state(hs, tp):
    return SeaState(hs, tp, tp, 1.0)


@pytest.mark.parametrize("depth", [math.inf, 300, 25])
def test_a_family_has_its_seas_steepness_and_depth_in_wavelengths(depth):
    rng = np.random.default_rng(0)
    for hs, tp in rng.uniform((0.3, 4), (15, 22), (100, 2)):
        family = family_of(state(hs, tp), depth, keeps_shape=True)
        own, shared = (
            jonswap(hs=0.01, tp=tp, depth=depth),
            jonswap(hs=family.hs, tp=family.tp, depth=family.depth),
        )
        assert math.tanh(shared.k0 * shared.depth / 4) == pytest.approx(
            math.tanh(own.k0 * depth / 4), abs=0.004
        )
        if share_of_steepest(state(hs, tp), depth) <= 1:
            assert shared.steepness == pytest.approx(own.k0 * hs / 2, abs=0.0102)


def test_seas_of_one_steepness_share_a_family_only_if_they_are_scale_models():
    seas = state(2, 8), state(8, 16)
    for depth, keeps_shape, families in (math.inf, True, 1), (40, True, 2), (math.inf, False, 2):
        assert len({family_of(each, depth, keeps_shape=keeps_shape) for each in seas}) == families


def test_a_scaled_episode_is_the_one_solved_in_the_larger_sea():
    waves = WavesSection(wavelengths=16, order=3, tolerance=1e-7)
    small, large = (
        cut_episode(Ensemble(jonswap(hs=hs, tp=tp), waves, 0), 0, 3, range(100, 190), 12)
        for hs, tp in ((4, 10), (9, 15))
    )
    for name in "time", "x", "surface", "potential":
        scaled, solved = getattr(small.scaled(2.25, 2.25), name), getattr(large, name)
        assert scaled == pytest.approx(solved, abs=1e-3 * np.abs(solved).max()), name
