"""A polar with runs, of a ship that is stiffer and less damped than its screen."""

import math
from functools import cache

import pytest

from benchmarks import polar_campaigns
from rolltail import Ship
from rolltail.response.mooring import moored_ship
from rolltail.response.ship.model import ShipModel
from rolltail.store.course_passes import passes_of
from rolltail.store.samples import finished_samples
from tests.workflow.whole_ship import HULL

pytestmark = pytest.mark.slow

TOLD = HULL | {"gm": 2.5, "damping": 0.08}
HIDDEN = TOLD | {"gm": 3.0, "damping": 0.05}
KEYS = {
    "course": {"heading": [70, 110]},
    "sea": {"spectrum": "jonswap", "hs": 3, "tp": 14, "spreading": 0},
    "waves": {"order": 1, "realizations": 3, "periods": 70, "points_per_wavelength": 8},
    "risk": {"angles": [30], "exposure": "1h"},
}


def test_runs_on_some_courses_bring_every_course_to_the_hidden_ships_roll(tmp_path):
    hidden = moored_ship(Ship(**HIDDEN).hull, 14)
    model_on = cache(lambda course: ShipModel(hidden, course, math.inf, 60))
    runs = {"response": {"command": ["hidden", "{waves}"]}, "sampling": {"initial": 4, "budget": 6}}
    keys = KEYS | runs | {"hull": TOLD}
    polar_campaigns.sample(campaign := polar_campaigns.campaign_in(tmp_path, keys), model_on)
    assert {each.result.choice.heading for each in finished_samples(campaign.files)} == {70, 110}
    stiffness, _, damping, *_ = passes_of(campaign).fit.offsets
    assert stiffness > 0.5 > 0 > damping

    wider = {"course": {"heading": [30, 70, 110]}}
    found = polar_campaigns.answer(polar_campaigns.campaign_in(tmp_path, keys | wider)).courses
    itself = polar_campaigns.campaign_in(tmp_path / "truth", KEYS | wider | {"hull": HIDDEN})
    truths = polar_campaigns.answer(itself).courses
    assert [each.carried for each in found] == [True, False, False]
    for course, true in zip(found, truths, strict=True):
        expected = pytest.approx(true.most_probable_extreme.value, rel=0.06)
        assert course.most_probable_extreme.value == expected
