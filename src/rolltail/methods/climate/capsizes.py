"""Capsizes that a sea may hold unseen, since the next taller one has shown some.

A smooth tail gives no warning of them. They count for nothing in the estimate, but they widen the
interval, and so draw wave fields to that sea.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rolltail.arrays import Array
from rolltail.methods.climate.shared_draws import SharedDraws
from rolltail.methods.climate.tail import SeaEvents

# Of the taller sea's rate of capsize, at most.
_IN_THE_LOWER_SEA = 0.3
# A step in period changes roll this many times as much as the same share of Hs.
_OF_PERIOD = 2.0


def with_unseen_capsizes(
    seas: Sequence[SeaEvents], shared: SharedDraws, limit: float
) -> list[SeaEvents]:
    found = list(seas)
    capsizing: dict[int, tuple[float, Array]] = {}
    for index in sorted(range(len(seas)), key=lambda index: -seas[index].condition.state.hs):
        sea = seas[index]
        window, lost = sea.window, sea.window.scores[:, 0] >= limit
        if lost.any():
            capsizing[index] = window.weight[lost].sum() / window.hours, window.scores[lost][0]
        elif capsizing and (taller := _next_taller(seas, index)) in capsizing:
            rate, scores = capsizing[taller]
            rate = min(_IN_THE_LOWER_SEA * rate, window.cluster_size() / window.hours)
            capsizing[index] = rate, scores
            found[index] = replace(
                sea,
                scores=np.vstack([sea.scores, scores]),
                modelled_rates=np.column_stack([sea.modelled_rates, rate * shared.unseen]),
            )
    return found


def _next_taller(seas: Sequence[SeaEvents], index: int) -> int:
    """-1 if there is none."""
    own, course = seas[index].condition.state, seas[index].condition.course
    distances = [
        (math.hypot(math.log(state.hs / own.hs), _OF_PERIOD * math.log(state.tp / own.tp)), other)
        for other, sea in enumerate(seas)
        if (state := sea.condition.state).hs > own.hs and sea.condition.course == course
    ]
    return min(distances, default=(0, -1))[1]
