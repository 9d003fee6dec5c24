"""The tabulated roll in a field's waves, against the response amplitude operators wave by wave."""

import numpy as np
import pytest

from rolltail import Ship, jonswap
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.polar.linear_roll import roll_in_waves
from rolltail.response.ship.model import ShipModel
from rolltail.sea.course import Course
from rolltail.ship.rao import motions
from rolltail.ship.seakeeping import ROLL
from tests.workflow.whole_ship import HULL

pytestmark = pytest.mark.slow  # it solves a hull


def test_the_tables_give_the_operators_roll_from_any_side_under_way():
    keys = HULL | {"gm": 3, "damping": 0.1, "quadratic_damping": 0}
    model = ShipModel(Ship(**keys).hull, Course(90, 6), np.inf, 90)
    screen = Screen.guess(model, jonswap(hs=2, tp=12), "max_abs", 90)
    k, headings = np.geomspace(0.008, 0.1, 40), np.array([37, 82, 128, 251])
    waves = np.outer(np.exp(1j * np.radians(headings)), k).ravel()
    found = roll_in_waves(model.hull, screen, np.inf, waves.real, waves.imag, 1)
    expected = np.abs([motions(model.hull, k, Course(x, 6), np.inf, 1)[:, ROLL] for x in headings])
    # The worst are the shortest waves near abeam, which lie between the table's headings.
    assert found == pytest.approx(expected.ravel(), abs=0.03 * expected.max())
