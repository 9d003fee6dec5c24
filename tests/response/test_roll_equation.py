from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from rolltail.response.incident import group_elevation
from rolltail.response.roll_equation import RollEquation
from rolltail.response.waves import Group
from rolltail.sea.dispersion import angular_frequency

GROUP = Group(8.1, 332.7, 0.018, np.inf)
TENDER = RollEquation(alpha1=0.05, beta1=0.26, beta2=-0.45, epsilon1=0.0, epsilon2=0.01)


@pytest.mark.parametrize(
    "group", [GROUP, Group(15, 90, 0.018, np.inf, phase=1.0), Group(3, 2000, 0.018, 40.0)]
)
def test_elevation_matches_an_fft_of_the_group_on_a_long_domain(group):
    x = np.fft.fftfreq(2**14, 2.0**-14) * 12.0
    profile = np.exp(-((x / group.length) ** 2) / 2) * np.cos(group.k0 * x + group.phase)
    modes = 2 * group.amplitude * np.fft.rfft(profile, norm="forward")
    modes[0] /= 2
    omega = angular_frequency(2 * np.pi * np.fft.rfftfreq(len(x), 12.0), group.depth)
    times = RollEquation().times(group)[::97]
    expected = (np.exp(-1j * np.outer(times, omega)) @ modes).real
    assert group_elevation(group, times) == pytest.approx(expected, abs=2e-3 * group.amplitude)


@pytest.mark.parametrize("measure", ["max_abs", "max"])
def test_the_papers_equation_matches_scipys_integrator(measure, tmp_path):
    ship = RollEquation(measure=measure)
    times = ship.times(GROUP)
    eta = CubicSpline(times, group_elevation(GROUP, times))

    def paper(t, state):
        xi, rate = state
        restoring = (0.04 + 0.006 * np.cos(np.pi / 6) * eta(t)) * xi - 0.01 * xi**3
        return rate, 0.008 * 0.5 * eta(t) - 0.25 * rate - 0.1 * rate**3 - restoring

    solved = solve_ivp(paper, times[[0, -1]], [0, 0], rtol=1e-7, atol=1e-9, dense_output=True)
    roll = np.degrees(solved.sol(np.linspace(-60, 60, 20_000))[0])
    outcome = ship.simulate(GROUP, tmp_path)
    assert outcome.response == pytest.approx(max(abs(roll) if measure == "max_abs" else roll), 1e-4)
    assert np.abs(outcome.history["roll"]).max() == pytest.approx(np.abs(roll).max(), rel=5e-3)


def test_a_long_group_gives_the_linear_transfer_function(tmp_path):
    ship = RollEquation(alpha2=0, beta2=0, epsilon1=0, heading=90)
    omega = np.sqrt(9.81 * 0.018)
    expected = np.degrees(0.008 * 2 / abs(0.04 - omega**2 + 0.25j * omega))
    outcome = ship.simulate(Group(2, 8000, 0.018, np.inf), tmp_path)
    assert outcome.response == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("measure", ["max_abs", "max"])
@pytest.mark.parametrize("phase", [0, np.pi])
def test_a_capsize_to_either_side_has_no_response(measure, phase, tmp_path):
    outcome = replace(TENDER, measure=measure).simulate(replace(GROUP, phase=phase), tmp_path)
    assert (outcome.status, outcome.response, outcome.largest_roll) == ("capsized", None, 90)
    assert abs(outcome.history["roll"][-1]) == 90


def test_an_unstable_integration_is_a_failure_and_not_a_capsize(tmp_path):
    outcome = RollEquation(alpha2=1000, epsilon2=1).simulate(GROUP, tmp_path)
    assert (outcome.status, outcome.response) == ("failed", None)
    assert "response.roll_equation" in outcome.cause


@settings(max_examples=10)
@given(amplitude=st.floats(0.01, 20), length=st.floats(50, 500))
def test_a_ship_rolls_alike_alone_and_in_a_fleet(amplitude, length):
    group = replace(GROUP, length=length)
    fleet = TENDER.responses(np.array([amplitude, 25.0]), group)
    assert fleet[0] == pytest.approx(TENDER.responses(amplitude, group))
