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
        lowest = 2 * np.pi / side
        spacing = np.pi / (np.abs([kx, ky]).max() + lowest)
        points = math.ceil(reach / spacing)
        self.axis: Array = spacing * np.arange(-points, points + 1)
        """Of x and of y."""
        # Short waves are few and far between, so each row of one ky takes only its own.
        numbers, row = np.unique(np.rint(ky / lowest), return_inverse=True)
        self._rows = [np.flatnonzero(row == each) for each in range(len(numbers))]
        along = np.exp(1j * np.outer(kx, self.axis)).astype(np.complex64)
        self._along = [along[each] for each in self._rows]
        across = np.outer(self.axis, lowest * numbers)
        self._across = np.hstack([np.cos(across), -np.sin(across)]).astype(np.float32)

    def summed(self, modes: Modes) -> NDArray[np.float32]:
        """(instant, y, x): the real part of the sum over `modes`, (instant, mode)."""
        pairs = zip(self._rows, self._along, strict=True)
        rows = np.stack([modes[:, members] @ along for members, along in pairs], axis=1)
        return self._across @ np.concatenate([rows.real, rows.imag], axis=1)
