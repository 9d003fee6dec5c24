"""How many tracks meet one and the same high wave group, so that their events count as one."""

from collections.abc import Iterable

import numpy as np

from rolltail.methods.episodes.window import CountingWindow

FEWEST_TO_JUDGE = 4
"""Fewer fields tell nothing of the cluster size, and give an interval too little to go on."""
# In so many fields, a condition's own cluster is as well known as by the other conditions'.
_AS_GOOD_AS_USUAL = 16


def usual_cluster(windows: Iterable[CountingWindow]) -> float | None:
    """Over a campaign's seas and courses. None if none has fields enough to tell."""
    if not (told := [each for each in windows if _telling_fields(each)]):
        return None
    sizes = [each.cluster_size() for each in told]
    return float(np.average(sizes, weights=[_telling_fields(each) for each in told]))


def cluster_in(window: CountingWindow, usual: float | None) -> float:
    """Its own, raised towards the `usual` one by how few its fields are; else a field's tracks."""
    if usual is None:
        return float(window.screening.afloat[:, 0].max())
    fields = _telling_fields(window)
    own = window.cluster_size() if fields else 0.0
    return max((fields * own + _AS_GOOD_AS_USUAL * usual) / (fields + _AS_GOOD_AS_USUAL), own)


def _telling_fields(window: CountingWindow) -> int:
    fields = len(window.field_hours)
    return fields if fields >= FEWEST_TO_JUDGE else 0
