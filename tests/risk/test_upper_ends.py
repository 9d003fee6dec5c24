from dataclasses import replace

import numpy as np
import pytest

from rolltail.risk.estimates import angle_risk, extreme
from rolltail.risk.rates import Draws, Rates

LEVELS = np.linspace(0, 60, 601)
CURVES = Draws(np.tile(100 * np.exp(-((LEVELS / 10) ** 2)), (400, 1)), np.full(400, 100.0))
KNOWN = Rates(LEVELS, CURVES, CURVES, CURVES, CURVES, 0.0, 1e12, 60)


def test_height_that_the_waves_lost_raises_the_upper_end_alone():
    whole, lower = (extreme(replace(KNOWN, lost_height=x), 1, 10800) for x in (0.0, 0.1))
    assert (lower.value, lower.lower) == (whole.value, whole.lower)
    assert lower.upper == pytest.approx(whole.value / 0.9, rel=0.01)


def test_rolls_past_the_runs_may_capsize_but_pass_a_lower_angle_only_once():
    rates = replace(KNOWN, past_the_runs=float(np.exp(-9)))  # those past 30 degrees
    lower, capsize = (angle_risk(rates, angle, 10800).per_hour for angle in (29, 60))
    assert lower.upper == pytest.approx(lower.value, rel=1e-3)
    assert capsize.upper == pytest.approx(100 * np.exp(-9), rel=1e-3)
