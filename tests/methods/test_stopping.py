from dataclasses import replace

import pytest

from rolltail.methods.stopping import Assessment, settled, why_unsettled


def steady(counts):
    return [Assessment(n, 1.0, 1.0, 30.0, 29.9, 30.1, 0.004) for n in counts]


def changed(index, **values):
    history = steady(range(6, 19))
    history[index] = replace(history[index], **values)
    return history


@pytest.mark.parametrize(
    ("history", "tolerance"),
    [
        (steady(range(6, 19)), 0.02),
        (steady(range(6, 13)), 0.05),
        (steady([6, 12, 18]), 0.02),
        (changed(-6, level=20.0), 0.02),
    ],
)
def test_a_narrow_steady_tail_settles(history, tolerance):
    assert settled(history, tolerance)


@pytest.mark.parametrize(
    ("history", "tolerance", "reason"),
    [
        ([], 0.02, "no sample"),
        ([Assessment(6)], 0.02, "no sample"),
        (steady(range(6, 40)), 0.0, "tolerance is 0"),
        (steady(range(6, 18)), 0.02, "18 samples"),
        (steady([6, 30]), 0.02, "two rounds"),
        (steady([30, 31, 32]), 0.02, "4 samples"),
        (changed(-1, uncertainty=0.03), 0.02, "uncertain by 3.0%"),
        (changed(-1, doubt="failures hide it"), 0.02, "failures hide it"),
        (changed(-5, level=29.0), 0.02, "since sample 14"),
        (changed(-2, level=None), 0.02, "since sample 17"),
    ],
)
def test_each_rule_keeps_a_campaign_going(history, tolerance, reason):
    assert not settled(history, tolerance)
    assert reason in why_unsettled(history, tolerance)
