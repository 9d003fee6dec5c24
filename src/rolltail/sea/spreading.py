"""How a short-crested sea's waves are shared among directions.

A direction is that of travel, anticlockwise seen from above, from the sea's main direction. That is
the x axis of a wave field, and what `course.heading` is measured to: a ship meets the waves of
direction θ at the heading `course.heading` + θ.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rolltail.arrays import Array

DIRECTIONS = np.radians(np.arange(-180.0, 180.0))
"""In rad: the nodes of every spreading function, which is linear between them."""
STEP = 2 * np.pi / DIRECTIONS.size


@dataclass(frozen=True, eq=False)
class Spreading:
    """The spreading function D(k, θ), as a mixture of a few shapes whose weights vary with k."""

    wavenumber: Array
    """Rising, in rad/m. The weights are linear between these, and level beyond them."""
    weights: Array
    """(wavenumber, shape), in any unit. Each row has some."""
    shapes: Array
    """(shape, direction): the share of the variance at each of `DIRECTIONS`. A row sums to 1."""
    description: str
    comes_from: float | None = None
    """Where the main direction's waves come from, in degrees clockwise from north, if known."""

    def shares(self, k: ArrayLike) -> Array:
        """(k, direction): the share of each wavenumber's variance at each of `DIRECTIONS`."""
        below, above, past = self._rows(np.atleast_1d(k).astype(float))
        mixed = (1 - past[:, None]) * self._table[below] + past[:, None] * self._table[above]
        return mixed / mixed.sum(axis=1, keepdims=True)

    def at(self, k: ArrayLike, direction: ArrayLike) -> Array:
        """D in 1/rad, at wavenumbers (rad/m) and directions (rad) that broadcast together."""
        k = np.asarray(k, dtype=float)
        below, above, past = self._rows(k)
        node, turned = np.divmod((np.asarray(direction) - DIRECTIONS[0]) / STEP, 1)
        left, right = ((node.astype(int) + n) % DIRECTIONS.size for n in (0, 1))
        low, high = (
            (1 - turned) * self._table[row, left] + turned * self._table[row, right]
            for row in (below, above)
        )
        total = np.interp(k, self.wavenumber, self.weights.sum(axis=1))
        return ((1 - past) * low + past * high) / (total * STEP)

    @property
    def is_symmetric(self) -> bool:
        """Whether it is its own mirror image in the main direction."""
        mirrored = np.roll(self._table[:, ::-1], 1, axis=1)
        return bool(np.allclose(self._table, mirrored, rtol=0, atol=1e-9 * self._table.max()))

    def to_dict(self) -> dict[str, Any]:
        arrays = {name: getattr(self, name).tolist() for name in _ARRAYS}
        return {"description": self.description, "comes_from": self.comes_from, **arrays}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Spreading":
        wavenumber, weights, shapes = (np.array(stored[name], dtype=float) for name in _ARRAYS)
        return cls(wavenumber, weights, shapes, stored["description"], stored["comes_from"])

    @cached_property
    def _table(self) -> Array:
        return self.weights @ self.shapes

    def _rows(self, k: Array) -> tuple[Any, Any, Array]:
        """The rows on either side of each k, and how far it is from the one to the other."""
        last = self.wavenumber.size - 1
        row, past = np.divmod(np.interp(k, self.wavenumber, np.arange(last + 1)), 1)
        below = row.astype(int)
        return below, np.minimum(below + 1, last), past


_ARRAYS = ("wavenumber", "weights", "shapes")


def cosine_power(n: float, direction: float = 0.0) -> Spreading:
    """cos^n within a right angle of `direction` (degrees), alike at every frequency."""
    shape = np.maximum(np.round(np.cos(DIRECTIONS - np.radians(direction)), 15), 0) ** n
    return Spreading(np.ones(1), np.ones((1, 1)), shape[None] / shape.sum(), f"cos^{n:g} spreading")
