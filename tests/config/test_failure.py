import pytest

from rolltail.config.root import Config
from rolltail.errors import RolltailError
from rolltail.store.campaign import resolve
from tests.config.files import load

RATES = {
    "1e-6/s": 0.0036,
    "1E-6 1/s": 0.0036,
    "1e-6 s^-1": 0.0036,
    "0,01 per hour": 0.01,
    "0.01 failures an hour": 0.01,
    "2/day": 1 / 12,
    "once a year": 1 / 8766,
    "1 in 25 years": 1 / 25 / 8766,
    "once every 1000 h": 0.001,
}


@pytest.mark.parametrize("typed", RATES)
def test_a_rate_is_read_as_people_write_it(tmp_path, typed):
    risk = load(tmp_path, f"risk:\n  acceptable_rate: {typed}").risk
    assert risk.acceptable_per_hour == pytest.approx(RATES[typed])


@pytest.mark.parametrize("typed", ["1e-6", "0/h", "-1/h", "1%", "1 per ship", "1/s", "25 years"])
def test_a_rate_that_would_be_a_guess_is_refused(tmp_path, typed):
    with pytest.raises(RolltailError, match=r"risk\.acceptable_rate.*unit"):
        load(tmp_path, f"risk:\n  acceptable_rate: {typed}")


@pytest.mark.parametrize(
    ("risk", "response", "angle"),
    [
        ({}, {"roll_equation": {"beta2": 0}}, 40),
        ({"flooding_angle": 33}, {"roll_equation": {"beta2": 0}}, 33),
        ({"flooding_angle": 33}, {"roll_equation": {"beta1": 0.04, "beta2": -0.16}}, 28.5),
    ],
)
def test_failure_is_at_the_least_of_the_three_angles(tmp_path, risk, response, angle):
    assert resolve(Config(risk=risk, response=response), tmp_path).failure.angle == angle


def test_groups_say_that_they_give_no_failure(tmp_path):
    risk = {"flooding_angle": 33, "acceptable_rate": "1/day"}
    said = "".join(resolve(Config(risk=risk, sampling={"unit": "group"}), tmp_path).warnings)
    assert all(f"risk.{key} has no effect" in said for key in risk)
