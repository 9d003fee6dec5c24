"""How a climate's time is shared among the headings that are simulated. Angles are in degrees."""

from collections.abc import Sequence

import numpy as np

from rolltail.arrays import Array
from rolltail.sea.climate import Directions

FAR = 45.0
"""From a heading. Waves that are met further off are another kind of sea, as beam is to head."""
_ALL_ROUND = np.arange(0.25, 360, 0.5)


def equally_likely(headings: Sequence[float]) -> Array:
    """Where the waves come from all round the ship alike."""
    return on_route(headings, (), ())


def on_route(headings: Sequence[float], bearings: Sequence[float], directions: Directions) -> Array:
    """The time counts at the nearest heading. Ties are split."""
    met, shares = _met(bearings, directions)
    apart = _apart(headings, met)
    is_nearest = np.isclose(apart, apart.min(axis=1, keepdims=True))
    found = shares @ (is_nearest / is_nearest.sum(axis=1, keepdims=True))
    return np.asarray(found / found.sum())


def share_far_off(
    headings: Sequence[float], bearings: Sequence[float], directions: Directions
) -> float:
    """Of the time: that in which the waves are met `FAR` from every heading."""
    met, shares = _met(bearings, directions)
    return float(np.average(_apart(headings, met).min(axis=1) > FAR, weights=shares))


def _met(bearings: Sequence[float], directions: Directions) -> tuple[Array, Array]:
    """Headings and their weights. The ship spends as long on each bearing.

    Without bearings or directions, all headings are equally likely.
    """
    if not (bearings and directions):
        return _ALL_ROUND, np.ones(len(_ALL_ROUND))
    comes_from, shares = np.transpose(directions)
    return 180 + np.subtract.outer(bearings, comes_from).ravel(), np.tile(shares, len(bearings))


def _apart(headings: Sequence[float], met: Array) -> Array:
    """(met, heading). Each heading stands for its mirror image too, unless that is listed."""
    own = np.mod(headings, 360)
    mirrors = np.where(np.isin(-own % 360, own), own, -own % 360)
    turns = np.abs((met[:, None, None] - np.column_stack([own, mirrors]) + 180) % 360 - 180)
    return np.asarray(turns.min(axis=2))
