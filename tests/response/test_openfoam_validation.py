"""The quick part of `make validate-cfd`."""

import numpy as np
import pytest

from benchmarks import validate_cfd_runs as validation
from benchmarks.validate_cfd_runs import FLUME_PERIODS, SQUARE, calm_tank, decay
from rolltail.hull.hydrostatics import hydrostatics

pytestmark = [pytest.mark.slow, pytest.mark.needs("openfoam")]


@pytest.fixture
def runs(tmp_path):
    return validation.Runs(tmp_path)


def test_still_water_stays_still(runs):
    history = runs.run(calm_tank(SQUARE, "coarse", periods=1)).history
    assert np.abs(history.to_array()).max() < 0.01


def test_free_roll_decays_at_the_period_of_potential_theory(runs):
    expected = hydrostatics(SQUARE).roll_period
    period, damping = decay(runs.run(calm_tank(SQUARE, "coarse", 3, "roll")), "roll", expected)
    assert period == pytest.approx(expected, rel=0.05)
    assert 0 < damping < 0.1


def test_flume_section_has_the_measured_roll_period(runs):
    measured = FLUME_PERIODS["roll"]
    period, _ = decay(runs.run(validation.flume_tank("roll", "coarse")), "roll", measured)
    assert period == pytest.approx(measured, rel=0.05)
