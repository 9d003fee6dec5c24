"""Seas that have no fields of their own, since a whole ship is too dear to run in every one.

Each takes the events of the next taller sea of its period and course, scaled to its height. If
those turn out to matter, it gets fields in the next pass.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from rolltail.methods.climate.shared_draws import SharedDraws
from rolltail.methods.climate.tail import SeaEvents
from rolltail.methods.condition import Condition

# Roll goes as Hs to a power between these. The least is that of quadratic damping alone.
_LEAST_POWER, _MOST_POWER = 0.5, 1.5
# The mean of this power of a sea's events follows its large rolls.
_OF_THE_TAIL = 4


def columns_of(conditions: Sequence[Condition]) -> list[list[int]]:
    """The numbers of those that share a period and a course, the tallest first."""
    columns = defaultdict(list)
    for number in sorted(range(len(conditions)), key=lambda n: -conditions[n].state.hs):
        columns[conditions[number].state.period, conditions[number].course].append(number)
    return list(columns.values())


def have_one_wind(conditions: Sequence[Condition], column: Sequence[int]) -> bool:
    """Whether it blows as hard in the lowest sea, so that the roll need not fall with Hs."""
    tallest, lowest = conditions[column[0]].wind, conditions[column[-1]].wind
    return tallest is not None and tallest == lowest


def scaled_seas(
    conditions: Sequence[Condition],
    screened: Mapping[int, SeaEvents],
    shared: SharedDraws,
    limit: float,
) -> dict[int, SeaEvents]:
    """By number, for each condition that lacks fields and lies under one that has them."""
    found, doubt = {}, shared.scaled[:, None]
    for column in columns_of(conditions):
        own = [place for place, number in enumerate(column) if number in screened]
        least = 0.0 if have_one_wind(conditions, column) else _LEAST_POWER
        for place, end in zip(own, [*own[1:], len(column)], strict=False):
            taller = screened[column[place]]
            power = max(_power(taller, screened[column[end]]), least) if column[end:] else least
            for number in column[place + 1 : end]:
                ratio = conditions[number].state.hs / taller.condition.state.hs
                scores = taller.scores * ratio
                # A capsize has no size to scale, so it stays one until the sea is screened.
                roll = taller.scores[:, 0]
                scores[:, 0] = np.where(roll < limit, roll * ratio**power, roll)
                found[number] = replace(
                    taller,
                    condition=conditions[number],
                    fields=0,
                    scores=scores,
                    field_rates=taller.field_rates * doubt,
                    modelled_rates=taller.modelled_rates * doubt,
                )
    return found


def _power(taller: SeaEvents, lower: SeaEvents) -> float:
    sizes = [
        max(float(sea.window.weight @ sea.window.scores[:, 0] ** _OF_THE_TAIL), 1e-30)
        / sea.window.hours
        for sea in (taller, lower)
    ]
    heights = math.log(taller.condition.state.hs / lower.condition.state.hs)
    power = math.log(sizes[0] / sizes[1]) / _OF_THE_TAIL / max(heights, 1e-9)
    return min(power, _MOST_POWER)
