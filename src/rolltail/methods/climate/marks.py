"""The mark of each sea on each course, and the wave fields that deciding them takes.

Of one period and course, failure is taken to grow at least in proportion to Hs. So a sea's upper
end bounds the rate in lower seas, and an unacceptable sea makes all taller ones so.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from rolltail.methods.climate.needs import Counts, levels_at
from rolltail.methods.climate.scaled_seas import columns_of, have_one_wind
from rolltail.methods.climate.tail import SeaEvents
from rolltail.methods.episodes.clusters import FEWEST_TO_JUDGE, usual_cluster
from rolltail.risk.failure import Criterion, hours_to_pass
from rolltail.risk.figures import Failure, Mark
from rolltail.risk.model_error import factors

_FIELDS_TO_LOOK, _FOR_ANY_LIMIT = 2, 2
# On the hours that a mark is expected to need.
_MARGIN = 1.4


def marks_of(
    seas: Sequence[SeaEvents], criterion: Criterion, failure_in: Callable[[SeaEvents], Failure]
) -> list[Mark]:
    marks: list[Mark] = ["undecided"] * len(seas)
    acceptable = criterion.acceptable_per_hour
    assert acceptable
    conditions = [sea.condition for sea in seas]
    for column in columns_of(conditions):
        highest, largest = 0.0, 0.0
        for place, sea in enumerate(seas[number] for number in column):
            hs = sea.condition.state.hs
            if not sea.fields or (hs <= highest and sea.largest <= largest) or not sea.largest:
                continue
            failure = failure_in(sea)
            if failure.mark == "unacceptable":
                highest = 0.0
                for number in column[: place + 1]:
                    marks[number] = "unacceptable"
            elif failure.per_hour.value > acceptable:
                highest = 0.0
            elif sea.fields >= FEWEST_TO_JUDGE and not sea.is_growing:
                reach = hs * min(acceptable / failure.per_hour.upper, 1)
                if reach < hs and have_one_wind(conditions, column):
                    continue
                highest, largest = max((highest, largest), (reach, sea.largest))
        for number in column:
            if seas[number].condition.state.hs <= highest and marks[number] == "undecided":
                marks[number] = "acceptable"
    return marks


def fields_for_marks(
    seas: Sequence[SeaEvents], criterion: Criterion, most: int, *, is_last: bool
) -> Counts:
    """Of each period and course: for the tallest sea that the fewest fields should show acceptable,
    for the tallest that `most` should, and for the lowest that seems to fail too often.

    Until the last pass, those get only enough to tell what they will need. A short sea's fields
    hold few hours, so the first may get more than `most`, or its period would have no limit.
    """
    fields = np.zeros(len(seas), np.int64)
    acceptable, error = criterion.acceptable_per_hour, factors(criterion.model_spread)[1]
    assert acceptable
    cluster = usual_cluster(sea.window for sea in seas if sea.fields) or 1.0  # only for the plan
    for column in columns_of([sea.condition for sea in seas]):
        wanted, failing = {}, []
        for number in (each for each in column if len(seas[each].scores)):
            sea = seas[number].alone()
            rare, seen = levels_at([sea], [acceptable, 1 / sea.hours_a_field])
            if rare * error < criterion.angle:
                hours = _MARGIN * hours_to_pass(criterion, rare, cluster)
                wanted[number] = max(math.ceil(hours / sea.hours_a_field), FEWEST_TO_JUDGE)
            elif seen >= criterion.angle:
                failing.append(number)
        fields[failing[-1:]] = _FIELDS_TO_LOOK
        fewest = min(wanted.values(), default=0)
        for affordable, at_first in (most, _FIELDS_TO_LOOK), (fewest, FEWEST_TO_JUDGE):
            for number in [each for each in wanted if wanted[each] <= affordable][:1]:
                fields[number] = min(wanted[number], _FOR_ANY_LIMIT * most) if is_last else at_first
    return fields


def avoiding(seas: Sequence[SeaEvents], marks: Sequence[Mark]) -> list[SeaEvents]:
    """Each sea's time goes to its acceptable courses, by their shares. One with none is left."""
    whole: dict[tuple[float, float], float] = defaultdict(float)
    kept = whole.copy()
    for sea, mark in zip(seas, marks, strict=True):
        state = sea.condition.state
        whole[state.cell] += state.share
        kept[state.cell] += state.share * (mark == "acceptable")
    return [
        sea.for_share(state.share * whole[state.cell] / kept[state.cell])
        for sea, mark in zip(seas, marks, strict=True)
        if mark == "acceptable" and (state := sea.condition.state)
    ]
