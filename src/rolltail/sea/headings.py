"""How a climate's time is shared among the headings that are simulated. Angles are in degrees."""

from collections.abc import Sequence

import numpy as np

from rolltail.arrays import Array
from rolltail.sea.climate import Directions

_ALL_ROUND = np.arange(0.25, 360, 0.5)


def equally_likely(headings: Sequence[float]) -> Array:
    """Where the waves come from all round the ship alike."""
    return _nearest(headings, _ALL_ROUND, np.ones(len(_ALL_ROUND)))


def on_route(headings: Sequence[float], bearings: Sequence[float], directions: Directions) -> Array:
    """The ship spends as long on each bearing. Without directions, all are equally likely."""
    if not directions:
        return equally_likely(headings)
    comes_from, shares = np.transpose(directions)
    met = 180 + np.subtract.outer(bearings, comes_from)
    return _nearest(headings, met.ravel(), np.tile(shares, len(bearings)))


def _nearest(headings: Sequence[float], met: Array, shares: Array) -> Array:
    """Each heading stands for its mirror image too, unless that is listed. Ties are split."""
    own = np.mod(headings, 360)
    mirrors = np.where(np.isin(-own % 360, own), own, -own % 360)
    turns = np.abs((met[:, None, None] - np.column_stack([own, mirrors]) + 180) % 360 - 180)
    apart = turns.min(axis=2)
    is_nearest = np.isclose(apart, apart.min(axis=1, keepdims=True))
    found = shares @ (is_nearest / is_nearest.sum(axis=1, keepdims=True))
    return np.asarray(found / found.sum())
