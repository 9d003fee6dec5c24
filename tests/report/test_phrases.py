import pytest

from rolltail.report import phrases


@pytest.mark.parametrize(
    ("probability", "text"),
    [(0, "<0.0001%"), (2.34e-4, "0.023%"), (0.5, "50%"), (0.996, ">99%"), (1, ">99%")],
)
def test_a_chance_is_never_shown_as_a_certainty(probability, text):
    assert phrases.chance(probability) == text


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0.5, "0.5 s"), (600, "10 min"), (10800, "3 h"), (1e10, "320 years"), (None, "unbounded")],
)
def test_durations_take_a_unit_that_suits_them(seconds, text):
    assert phrases.duration(seconds) == text


def test_an_event_never_seen_is_shown_as_a_bound_not_as_zero():
    assert phrases.interval({"value": 0, "lower": 0, "upper": 0.05}, phrases.chance) == "up to 5%"
    assert phrases.interval({"value": 0, "lower": 0, "upper": 1}, phrases.chance) == "unknown"
    never = {"value": None, "lower": 7200, "upper": None}
    assert phrases.interval(never, phrases.duration) == "at least 2 h"


def test_the_headline_carries_an_open_interval_and_a_failed_check():
    risk = {
        "exposure": 10800,
        "most_probable_extreme": {"value": 20, "lower": 19, "upper": 21},
        "one_percent_extreme": {"value": 30, "lower": 28, "upper": None, "beyond_observed": True},
        "capsize": {"probability": {"value": 0}},
    }
    assert "too low" not in phrases.headline(risk, {"passed": True, "error": -0.01})
    text = phrases.headline(risk, {"passed": False, "error": -0.21})
    assert "28.0° to unbounded, beyond the groups observed" in text
    assert text.endswith("21% too low.")
