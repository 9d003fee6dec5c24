"""Textbook cases of each mechanism, in irregular seas."""

from functools import cache

import numpy as np
import pytest

from rolltail.methods.episodes.mechanism import mechanism_of
from rolltail.methods.episodes.screen import Screen
from rolltail.response.ship.model import ShipModel
from rolltail.sea.course import KNOT, Course
from rolltail.ship.whole import Ship
from rolltail.waves.records import INSTANTS_A_PERIOD, taper
from rolltail.waves.tracks import TrackWaves
from tests.workflow.whole_ship import HULL

pytestmark = pytest.mark.slow

# GM, heading, knots, Hs and Tp. The roll period is about 23 s at a GM of 1.2 m, and 12 s at 4.5 m.
CASES = [
    ("parametric roll", 1.2, 175, 4, 6, 13),
    ("parametric roll", 1.2, 150, 4, 7, 13),
    ("parametric roll", 1.2, 5, 0, 6, 12),
    ("resonance", 4.5, 90, 0, 7, 12),
    ("resonance", 4.5, 60, 10, 5, 9.5),
    ("resonance", 1.2, 60, 20, 3, 8),
    ("loss of stability on a crest", 0.3, 5, 25, 7, 11),
    ("forced roll", 0.3, 90, 0, 3, 9),
]


@cache
def hull_with(gm):
    return Ship(**HULL | {"gm": gm}).hull


def mechanisms(gm, heading, knots, hs, tp, seeds):
    course = Course(heading, knots * KNOT)
    model = ShipModel(hull_with(gm), course, np.inf, 50)
    screen = Screen(model, tuple(x.value for x in model.parameters), tp, "max_abs", 50, hs / 4)
    ratio, time = np.linspace(0.7, 1.8, 200), np.arange(90 * INSTANTS_A_PERIOD) / INSTANTS_A_PERIOD
    spectrum = ratio**-5 * np.exp(-1.25 / ratio**4) * 3.3 ** np.exp(-((ratio - 1) ** 2) / 0.0128)
    k, sizes = (2 * np.pi * ratio / tp) ** 2 / 9.81, hs * np.sqrt(spectrum / spectrum.sum() / 8)
    for seed in seeds:
        phases = np.random.default_rng(seed).random(len(k)) - np.outer(time, ratio)
        modes = (sizes * np.exp(2j * np.pi * phases))[None]
        waves = TrackWaves.of_modes(k, modes, tp / INSTANTS_A_PERIOD, course, np.zeros(1))
        waves = waves.scaled(taper(len(time)))
        yield mechanism_of(screen, waves), float(screen.largest(screen.motion(waves))[0])


@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_largest_of_three_rolls_is_named_for_its_cause(case):
    expected, *conditions = case
    assert max(mechanisms(*conditions, range(3)), key=lambda each: each[1])[0] == expected
