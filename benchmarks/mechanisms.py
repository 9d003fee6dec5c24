"""Textbook cases of each mechanism, in irregular seas: python -m benchmarks.mechanisms"""

from functools import cache

import numpy as np

from rolltail.methods.episodes.mechanism import mechanism_of
from rolltail.methods.episodes.screen import Screen
from rolltail.response.ship.model import ShipModel
from rolltail.sea.course import KNOT, Course
from rolltail.ship.whole import Ship
from rolltail.waves.records import INSTANTS_A_PERIOD, taper
from rolltail.waves.tracks import TrackWaves
from tests.workflow.whole_ship import HULL

_SMALLER = HULL | {"length": 150, "beam": 24, "depth": 13, "draft": 8, "gyradius": 8.5}
_SUPPLY = {"form": "supply_vessel", "length": 80, "beam": 19, "depth": 8.5, "draft": 5.5}
# Their roll periods are about 24, 12, 47, 18, 38 and 10.5 s.
SHIPS = {
    "usual": HULL,
    "stiff": HULL | {"gm": 4.5},
    "tender": HULL | {"gm": 0.3},
    "smaller": _SMALLER | {"gm": 1.1},
    "smaller, tender": _SMALLER | {"gm": 0.25},
    "supply": _SUPPLY | {"gm": 2, "roll_period": 10.5, "damping": 0.04},
}
# The mechanism that the frequencies call for; then the ship, heading, knots, Hs and Tp.
TUNING = [
    ("parametric roll", "usual", 175, 4, 6, 13),
    ("resonance", "stiff", 90, 0, 7, 12),
    ("loss of stability on a crest", "tender", 5, 25, 7, 11),
    ("parametric roll", "usual", 150, 4, 7, 13),
    ("parametric roll", "usual", 5, 0, 6, 12),
    ("resonance", "stiff", 60, 10, 5, 9.5),
    ("forced roll", "supply", 90, 0, 4, 25),
    ("forced roll", "usual", 90, 0, 2, 9),
    ("forced roll", "smaller", 110, 8, 2, 8),
]
HELD_OUT = [
    ("parametric roll", "smaller", 175, 3, 5, 10),
    ("parametric roll", "smaller", 20, 0, 5, 9.5),
    ("resonance", "supply", 90, 0, 5, 10.5),
    ("resonance", "supply", 120, 0, 5, 10.5),
    ("resonance", "usual", 30, 20, 5, 9),
    ("loss of stability on a crest", "smaller, tender", 10, 20, 5, 9),
    ("forced roll", "stiff", 70, 0, 6, 28),
    ("forced roll", "supply", 100, 5, 2, 6),
    ("resonance", "smaller", 90, 0, 6, 18),
]


@cache
def _hull(ship):
    return Ship(**SHIPS[ship]).hull


def mechanisms(ship, heading, knots, hs, tp, seeds):
    """In each linear sea: the mechanism that is named, and the largest roll."""
    course = Course(heading, knots * KNOT)
    model = ShipModel(_hull(ship), course, np.inf, 50)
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


if __name__ == "__main__":
    for expected, *case in HELD_OUT + TUNING:
        found = list(mechanisms(*case, range(8)))
        right = sum(name == expected for name, _ in found)
        others = sorted({name for name, _ in found} - {expected})
        print(expected, case, f"{right} of 8, up to {max(x for _, x in found):.0f}°", *others)
