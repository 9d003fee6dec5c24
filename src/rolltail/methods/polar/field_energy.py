"""Making up for the luck of a few fields, in the energy of the waves that roll the ship.

Only some tens of a field's modes are near resonance, so one field rolls every ship in it a tenth
further than the next. That energy is known for each field, and so is its law. Where it explains how
the fields differ, each event is rescaled from its own field's energy to one drawn from the law.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammaincinv

from rolltail.arrays import Array
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.window import CountingWindow
from rolltail.methods.polar.linear_roll import roll_in_waves
from rolltail.methods.study import Study
from rolltail.sea.course import Course
from rolltail.waves.directional import DirectionalEnsemble, ensemble_for

# In so many fields at least, the energy must explain this share of the variance of their rolls.
_FEWEST_FIELDS, _EXPLAINED = 6, 0.7
# Powers of the energy: that of a linear ship's roll, and the most that its fit gives by chance. A
# roll that grows faster is not rescaled: it would lose part of its spread, and so of its tail.
_LINEAR, _STEEPEST = 0.5, 0.6
# The mean of this power of a field's events follows its large rolls.
_OF_THE_TAIL = 4
# Of the peak wavenumber: the waves that count.
_BAND = 0.2, 5.0
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True, eq=False)
class Energy:
    """Of a linear ship's roll, over its mean. That is nearly gamma distributed, with this shape."""

    by_realization: Array
    shape: float


class FieldEnergies:
    """Of the waves with which each of a polar's fields starts."""

    def __init__(self, study: Study) -> None:
        self._study = study

    def on(self, course: Course, screen: Screen, roll: float) -> Energy | None:
        """`screen` is at the course's speed, and its damping is that at `roll` degrees."""
        study = self._study
        if study.ship.hull is None or study.waves.amplitudes == "fixed":
            return None
        kx, ky, stated, drawn = self._modes
        waves = course.in_ship_axes(kx, ky)
        gain = roll_in_waves(study.ship.hull, screen, study.sea.depth, *waves, roll) ** 2
        if not (mean := gain @ stated) > 0:
            return None
        return Energy(drawn @ gain / mean, float(1 / np.sum((gain * stated / mean) ** 2)))

    @cached_property
    def _modes(self) -> tuple[Array, Array, Array, Array]:
        """Wavenumbers along and across the waves, the stated variance, and that in each field."""
        conditions, sea = self._study.conditions, self._study.sea
        ensemble = ensemble_for(sea, self._study.waves, conditions[0].seed)
        fields = range(max(each.allocated for each in conditions))
        if isinstance(ensemble, DirectionalEnsemble):
            kx, ky, stated = ensemble.kx, ensemble.ky, ensemble.variance
            squares = np.abs([ensemble.linear_start(each) for each in fields]) ** 2
        else:
            kx, edges = ensemble.wavenumber[1:], ensemble.wavenumber + ensemble.wavenumber[1] / 2
            ky, stated = np.zeros_like(kx), sea.variance_between(edges)
            squares = np.square([ensemble.initial_state(each)[0, :, 1:] for each in fields]).sum(1)
        k = np.hypot(kx, ky) / sea.k0
        counts = (k > _BAND[0]) & (k < _BAND[1])
        return kx[counts], ky[counts], stated[counts], 2 * squares[:, counts]


def rescaling(window: CountingWindow, energy: Energy, limit: float) -> Array | None:
    """(event,): the factor on each response. None where the energy does not explain the fields.

    It is None too if the response grows faster than a linear ship's, or if any event comes near the
    `limit`, where it no longer scales.
    """
    roll, fields = window.scores[:, 0], len(window.field_hours)
    moments = np.bincount(window.field, window.weight * roll**_OF_THE_TAIL, fields)
    if fields < _FEWEST_FIELDS or not moments.all():
        return None
    own = np.log(energy.by_realization[window.screening.screened])
    sizes = np.log(moments / window.field_hours) / _OF_THE_TAIL
    if not np.corrcoef(own, sizes)[0, 1] > math.sqrt(_EXPLAINED):
        return None
    if (slope := float(np.polyfit(own, sizes, 1)[0])) > _STEEPEST:
        return None
    power = min(slope, _LINEAR)
    factors = np.exp(-power * own[window.field])
    # The golden ratio gives events of about one size an even spread of the energies.
    chances = (0.5 + _GOLDEN * np.argsort(np.argsort(-roll * factors))) % 1
    factors *= (gammaincinv(energy.shape, chances) / energy.shape) ** power
    return factors if roll.max() * max(factors.max(), 1) < limit else None
