"""Draws of what other wave fields might have shown, which all seas share."""

from dataclasses import dataclass

import numpy as np

from rolltail.arrays import Array

DRAWS = 160
# Among a sea's highest events, what the count itself weighs beside the model of the tail.
_COUNTED = 0.25
# In the logarithm of a rate. In the tail that is about 5% of the roll.
_OF_SCALING = 0.7


@dataclass(frozen=True)
class SharedDraws:
    """Each array has a row a draw, and the first row is the estimate."""

    seed: int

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
        return np.vstack([np.ones(count), weights])

    def _rng(self, purpose: str) -> np.random.Generator:
        return np.random.default_rng([self.seed, *purpose.encode()])
