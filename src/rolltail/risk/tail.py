"""A model of the tail, for where the ensemble holds too few events to count.

The highest events are fitted by a Weibull tail, rate ~ exp(-(roll / scale)^shape). A linear ship
in a linear sea has a shape of 2.
"""

import numpy as np
from scipy.special import gammaincinv

from rolltail.arrays import Array

# In independent events: how many are fitted, and the counts between which the model takes over.
_FITTED, _FEWEST_FITTED, _TAKES_OVER = 200, 5, (60, 10)
_MOST_FITTED_SHARE = 0.15
_SHAPES, _SHAPE_DOUBT = np.geomspace(0.6, 8, 40), 0.35
# The model is held within this much of the chance, at either end, of the count that was seen,
# and never talks that count down to under a third.
_UNLIKELY = 0.1
_SEEN = np.geomspace(0.05, _TAKES_OVER[0], 60)
_BOUNDS = (
    np.maximum(gammaincinv(_SEEN, _UNLIKELY), _SEEN / 3),
    gammaincinv(_SEEN + 1, 1 - _UNLIKELY),
)


def with_modelled_tail(counts: Array, levels: Array) -> Array:
    """`counts` are the independent events that reach each level.

    A curve that goes on to the last level is left alone: no smooth tail describes a capsize.
    """
    start = int(np.argmax(counts <= min(_FITTED, _MOST_FITTED_SHARE * counts[0])))
    if counts[-1] > 0 or counts[start] < _FEWEST_FITTED or not counts[start + 2 :].any():
        return counts
    seen, roll = counts[start:], levels[start:] / levels[start]
    between, middle = -np.diff(seen), (roll[1:] + roll[:-1]) / 2
    scales = (middle ** _SHAPES[:, None] - 1) @ between / seen[0]
    likelihood = seen[0] * np.log(_SHAPES / scales) + _SHAPES * (between @ np.log(middle))
    best = np.argmax(likelihood - (np.log(_SHAPES / 2) / _SHAPE_DOUBT) ** 2 / 2)
    model = seen[0] * np.exp((1 - roll ** _SHAPES[best]) / scales[best])
    model = np.clip(
        model, np.interp(seen, _SEEN, _BOUNDS[0], left=0), np.interp(seen, _SEEN, _BOUNDS[1])
    )
    trust = np.interp(np.log(seen + 1e-30), np.log(_TAKES_OVER[::-1]), (1, 0))
    return np.minimum.accumulate(
        np.concatenate([counts[:start], model**trust * seen ** (1 - trust)])
    )
