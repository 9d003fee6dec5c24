"""Ships that keep station on a regular lattice of a periodic, short-crested field.

Modes that differ by a multiple of the lattice's own wavenumbers have one phase at every ship. So a
series is summed over each such class first, and a tiny transform then gives it at all the ships:
its cost hardly grows with their number.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array

Modes = NDArray[np.complex64]

# Instants between those at which a phase is worked out afresh.
_AFRESH = 16


class Formation:
    """Of so many `rows` along y and `columns` along x, over a square of this `side` (m).

    The ships are numbered along x first, from the origin. `kx` and `ky` (mode,) are in rad/m.
    """

    def __init__(self, kx: Array, ky: Array, side: float, rows: int, columns: int) -> None:
        self.shape, self.ships = (rows, columns), rows * columns
        ix, iy = (np.rint(k * side / (2 * np.pi)).astype(np.intp) for k in (kx, ky))
        self._order, self._is_mode = members_of(iy % rows * columns + ix % columns, self.ships)
        y, x = np.divmod(np.arange(self.ships), columns)
        phase = 2 * np.pi * (np.outer(y, y) / rows + np.outer(x, x) / columns)
        self._to_ships = np.exp(1j * phase).astype(np.complex64)

    def by_class(self, values: NDArray[Any]) -> NDArray[Any]:
        """From (instant, mode) to (instant, class, member). Short classes are filled with any."""
        return np.take(values, self._order, axis=-1)

    def summing(self, transfer: Modes, in_quadrature: int = 0) -> "Summing":
        """From each series' answer to each mode, (mode, series). The last so many are
        `in_quadrature`: -i times as many before them."""
        sums = transfer[:, : transfer.shape[1] - in_quadrature]
        table = sums.astype(np.complex64, copy=False)[self._order]
        table[~self._is_mode] = 0
        return Summing(table, self._to_ships, in_quadrature)


@dataclass(frozen=True, eq=False)
class Summing:
    """`table` is (class, member, sum), and `to_ships` each class's phase there, (class, ship)."""

    table: Modes
    to_ships: Modes
    in_quadrature: int

    def at_ships(self, modes: Modes) -> NDArray[np.float32]:
        """(instant, series, ship): the real part of the sum over `modes`, which are by class."""
        classes, _, count = self.table.shape
        by_class = (modes.swapaxes(0, 1) @ self.table).reshape(classes, -1)
        sums = (by_class.T @ self.to_ships).reshape(len(modes), count, -1)
        return np.concatenate([sums.real, sums.imag[:, count - self.in_quadrature :]], axis=1)


def members_of(classes: NDArray[np.intp], count: int) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """From each mode's class to the modes of each, (class, member), and which of those are real.

    Short classes are filled with any mode.
    """
    sizes = np.bincount(classes, minlength=count)
    is_mode = np.arange(sizes.max()) < sizes[:, None]
    members = np.zeros(is_mode.shape, np.intp)
    members[is_mode] = np.argsort(classes, kind="stable")
    return members, is_mode


class Turning:
    """exp(i rate instant), which brings each mode to a ship under way. `rate` is in radians."""

    def __init__(self, rate: Array) -> None:
        self._rate = rate
        self._within = self._at(np.arange(_AFRESH))

    def turned(self, modes: Modes, first: int) -> Modes:
        """The axes of `modes` are the instants from `first` on, any others, and those of `rate`."""
        turned = np.empty(modes.shape, np.complex64)
        within = np.expand_dims(self._within, tuple(range(1, modes.ndim - self._rate.ndim)))
        for start in range(0, len(modes), _AFRESH):
            part = turned[start : start + _AFRESH]
            np.multiply(modes[start : start + _AFRESH], within[: len(part)], out=part)
            part *= self._at(np.array(first + start))
        return turned

    def _at(self, instants: NDArray[np.intp]) -> Modes:
        turns = np.multiply.outer(instants / (2 * np.pi), self._rate)
        phase = (turns - np.rint(turns)).astype(np.float32) * np.float32(2 * np.pi)
        return np.cos(phase) + np.complex64(1j) * np.sin(phase)
