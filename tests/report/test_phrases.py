from types import SimpleNamespace

import pytest

from rolltail.methods.interface import Answer, GroupCheck
from rolltail.methods.stopping import Assessment
from rolltail.report import phrases
from rolltail.risk.figures import Estimate, Extreme, OpenEstimate, Shares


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
    assert phrases.interval(Estimate(0, 0, 0.05), phrases.chance) == "up to 5%"
    assert phrases.interval(Estimate(0, 0, 1), phrases.chance) == "unknown"
    never = OpenEstimate(None, 7200, None)
    assert phrases.interval(never, phrases.duration) == "at least 2 h"
    seldom = OpenEstimate(36000, 7200, None)
    assert phrases.interval(seldom, phrases.duration) == "10 h (at least 2 h)"


def test_the_headline_carries_an_open_interval_and_a_failed_check():
    risk = SimpleNamespace(
        exposure=10800,
        most_probable_extreme=Extreme(20, 19, 21, 0.02, Shares(0, 1), False, False),
        one_percent_extreme=Extreme(30, 28, None, 2e-4, Shares(0, 1), True, False),
        capsize=SimpleNamespace(probability=Estimate(0, 0, 0)),
    )
    assert "too low" not in phrases.headline(Answer(risk, [], GroupCheck(error=-0.01, passed=True)))
    text = phrases.headline(Answer(risk, [], GroupCheck(error=-0.21, passed=False)))
    assert "from 28.0°, with no upper end; extrapolated" in text
    assert text.endswith("21% too low.")


@pytest.mark.parametrize(("hours", "words"), [(None, "roll is"), (7, "roll in the 7 h counted is")])
def test_a_rounds_figure_is_not_passed_off_as_that_of_a_longer_time(hours, words):
    fit = Assessment(6, level=3.4, of_extreme=True, exact=True, within_hours=hours)
    assert phrases.tail_so_far(fit) == f"the largest {words} most probably 3.4°"
