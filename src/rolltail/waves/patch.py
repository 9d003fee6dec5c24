"""A short-crested field on a small square grid, summed from its modes."""

import math

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.waves.formation import Modes


class Patch:
    """At least `reach` to every side of the origin, in steps that hold all the modes.

    Those have the wavenumbers `kx` and `ky` (mode,) of a periodic square of this `side`.
    """

    def __init__(self, kx: Array, ky: Array, side: float, reach: float) -> None:
        (kx, self._column), (ky, self._row) = (
            np.unique(np.rint(k * side / (2 * np.pi)), return_inverse=True) for k in (kx, ky)
        )
        spacing = side / (2 * max(np.abs(kx).max(), np.abs(ky).max()) + 2)
        points = math.ceil(reach / spacing)
        self.axis: Array = spacing * np.arange(-points, points + 1)
        """Of x and of y."""
        self._along, self._across = (
            np.exp(2j * np.pi / side * np.outer(k, self.axis)).astype(np.complex64)
            for k in (kx, ky)
        )

    def summed(self, modes: Modes) -> NDArray[np.float32]:
        """(instant, y, x): the real part of the sum over `modes`, (instant, mode)."""
        plane = np.zeros((len(modes), len(self._across), len(self._along)), np.complex64)
        plane[:, self._row, self._column] = modes
        return (self._across.T @ (plane @ self._along)).real
