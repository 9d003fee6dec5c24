from types import SimpleNamespace

import numpy as np
from scipy import stats

from rolltail.methods.episodes.window import fields_drawn
from rolltail.methods.polar.needs import in_doubt
from rolltail.risk.figures import Estimate


def failing(lower, upper):
    return SimpleNamespace(per_hour=Estimate(lower, lower, upper), acceptable_per_hour=1.0)


def test_fields_go_to_the_worst_then_to_rivals_and_the_undecided_and_then_to_the_vague():
    courses = {
        "settled": (Estimate(10, 9.8, 10.2), None),
        "vague": (Estimate(8, 6, 10), None),
        "far from a mark": (Estimate(12, 11.8, 12.2), failing(0, 50)),
        "rival": (Estimate(18, 17.5, None), None),
        "worst": (Estimate(20, 19.8, 20.2), None),
        "near a mark": (Estimate(11, 10.8, 11.2), failing(0, 2)),
        "vague but trifling": (Estimate(1, 0.5, 2), None),
    }
    order = [list(courses)[each] for each in in_doubt(*zip(*courses.values(), strict=True))]
    assert order == ["worst", "near a mark", "rival", "far from a mark", "vague"]


def test_the_bootstrap_of_eight_fields_covers_a_mean_nearly_as_students_interval_does():
    rng = np.random.default_rng(0)
    fields = rng.standard_normal((2000, 8))

    def covered(drawn):
        means = fields @ rng.multinomial(drawn, np.full(8, 1 / 8), 400).T / drawn
        lower, upper = np.quantile(means, [0.025, 0.975], axis=1)
        return np.mean((lower < 0) & (upper > 0))

    students = np.mean(stats.ttest_1samp(fields, 0, axis=1).pvalue > 0.05)
    assert covered(8) < students - 0.05
    assert covered(fields_drawn(8)) > students - 0.025
