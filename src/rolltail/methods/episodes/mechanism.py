"""What makes a ship roll in an episode, judged from the screen's motion.

Turn the waves upside down. A roll that they force turns over with them, however large it is. One
that comes from the changing stability of the hull does not.
"""

import numpy as np
from scipy import fft

from rolltail.arrays import Array
from rolltail.methods.episodes.screen import Screen
from rolltail.risk.figures import Mechanism
from rolltail.waves.tracks import TrackWaves

# In roll periods before the largest roll: the time that is judged, and that of its last rise.
_JUDGED, _RISE = 3.0, 0.5
# Of the roll: what is left when both are added. It is 0 if forced, and 1 or more if parametric.
_NOT_FORCED = 0.7
# Over the natural frequency: the encounters that can pump roll, and the rolls that are resonant.
_PUMPING, _RESONANT = (1.4, 3.2), (0.7, 1.3)
# Of the waves' direction, the part along the keel with which a crest can stay amidships.
_ALONG_THE_KEEL = 0.4


def mechanism_of(screen: Screen, waves: TrackWaves) -> Mechanism:
    """`waves` are those of one ship."""
    instants = waves.elevation.shape[1]
    roll, inverted, calm = (
        screen.motion(waves.scaled(np.full(instants, sign))).roll[0] for sign in (1, -1, 0)
    )
    a_roll = screen.model.natural_period / screen.step
    end = int(np.abs(roll).argmax()) + 1
    judged, rise = (slice(max(end - round(x * a_roll), 0), end) for x in (_JUDGED, _RISE))
    elevation = waves.refined(screen.finer).elevation[0]
    roll, inverted = (roll - calm)[judged], (inverted - calm)[judged]
    if np.linalg.norm(roll + inverted) > _NOT_FORCED * np.linalg.norm(roll):
        # Wave groups push a ship alike either way up, which leaves only the waves' own frequency.
        differs_slowly = _mean_frequency(roll - inverted) * a_roll < _PUMPING[0]
        if differs_slowly and _PUMPING[0] < _frequency(elevation[judged]) * a_roll < _PUMPING[1]:
            return "parametric roll"
        if screen.course.ahead > _ALONG_THE_KEEL and elevation[rise].mean() > 0:
            return "loss of stability on a crest"
    is_resonant = _RESONANT[0] < _mean_frequency(roll) * a_roll < _RESONANT[1]
    return "resonance" if is_resonant else "forced roll"


def _mean_frequency(series: Array) -> float:
    """In cycles an instant. A few swings of a broad roll have no one strongest frequency."""
    return float(np.diff(series).std() / max(series.std(), 1e-30) / (2 * np.pi))


def _frequency(series: Array) -> float:
    """The strongest, in cycles an instant."""
    size = 8 * len(series)
    return float(np.abs(fft.rfft(series - series.mean(), size)).argmax() / size)
