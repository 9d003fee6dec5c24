"""Bounds on the tank's accuracy that cost too much for the tests. Run this file with pytest."""

import numpy as np
import pytest

from benchmarks import linear_seakeeping
from benchmarks import validate_cfd_runs as validation


@pytest.fixture
def runs(tmp_path):
    return validation.Runs(tmp_path)


def test_a_wave_keeps_its_height_over_a_long_journey(runs):
    measures = validation.arrival(runs, validation.endless_train_tank(8, periods=16))
    by_cfd, by_hos = measures["envelope"]
    assert by_cfd == pytest.approx(by_hos, rel=0.03)


def test_the_hull_moves_in_small_waves_as_potential_theory_says(runs):
    tank = validation.group_tank(2, 280)
    history = runs.run(tank).history
    for mode, expected in linear_seakeeping.motion(tank, history.time.values).items():
        # The theory has no drag, so it gives the larger motion.
        assert 0.85 < abs(history[mode]).max() / abs(expected).max() < 1
        assert np.corrcoef(history[mode], expected)[0, 1] > 0.9
