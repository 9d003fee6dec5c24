"""Draws of what other wave fields might have shown, which all seas share."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from rolltail.arrays import Array
from rolltail.methods.episodes.window import fields_drawn

DRAWS = 160
# Among a sea's highest events, what the count itself weighs beside the model of the tail.
_COUNTED = 0.25
# In the logarithm of a rate. In the tail that is about 5% of the roll.
_OF_SCALING = 0.7
# Of the weights' gamma distribution. By then nearly every draw is of one field alone.
_LEAST_SHAPE = 0.2


@dataclass(frozen=True)
class SharedDraws:
    """Each array has a row a draw, and the first row is the estimate."""

    seed: int
    allows_for_few: bool = False
    """Whether a few fields' weights vary so that their interval is about as wide as Student's."""

    @property
    def shape(self) -> Array:
        """Of the tail, in standard deviations from the usual."""
        return np.append(0.0, self._rng("shape").standard_normal(DRAWS))

    @property
    def counted(self) -> Array:
        return np.append(_COUNTED, self._rng("counted").random(DRAWS) ** 2)

    @property
    def stand_ins(self) -> Array:
        """1 if the seas that are too steep do occur at their full height, else 0."""
        return np.append(1.0, self._rng("stand-ins").integers(2, size=DRAWS))

    @property
    def unseen(self) -> Array:
        """Capsizes that a window without one has missed, by Jeffreys's prior."""
        return np.append(0.0, self._rng("unseen").gamma(0.5, size=DRAWS))

    @property
    def scaled(self) -> Array:
        """The factor by which the rates of all seas that have no fields of their own may be out."""
        return np.append(1.0, self._rng("scaled").lognormal(0, _OF_SCALING, DRAWS))

    def fields(self, ensemble: str, count: int) -> Array:
        """Each field's weight in a Bayesian bootstrap, alike in every sea that uses it."""
        weights = self._rng(ensemble).standard_exponential((count, DRAWS)).T
        if self.allows_for_few and (drawn := fields_drawn(count)) < count:
            shape = max((drawn - 1) / count, _LEAST_SHAPE)
            weights = gammaincinv(shape, -np.expm1(-weights)) / shape
        return np.vstack([np.ones(count), weights])

    def _rng(self, purpose: str) -> np.random.Generator:
        return np.random.default_rng([self.seed, *purpose.encode()])
