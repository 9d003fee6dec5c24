"""Ships that keep station on a regular lattice of a periodic, short-crested field.

Modes that differ by a multiple of the lattice's own wavenumbers have one phase at every ship. So a
series is summed over each such class first, and a tiny transform then gives it at all the ships:
its cost hardly grows with their number.
"""

from collections.abc import Iterator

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

    def by_class(self, modes: Modes) -> Modes:
        """From (instant, mode) to (class, member, instant). Short classes are filled with any."""
        return np.take(modes.T, self._order, axis=0)

    def summing(self, transfer: Modes, pairs: int, rate: Array) -> "Summing":
        """From each series' answer to each mode, (mode, series), and each mode's `Turning` rate.

        The series end with so many `pairs`: real answers, and then -i times each of those.
        """
        singles = transfer.shape[1] - 2 * pairs
        parts = np.hstack([transfer[:, :singles].imag, transfer[:, : singles + pairs].real])
        table = parts.astype(np.float32, copy=False)[self._order]
        table[~self._is_mode] = 0
        return Summing(table.swapaxes(1, 2), singles, rate[self._order], self._to_ships)


class Summing:
    """Some series at a formation's ships, which set out at instant 0.

    `table` (class, sum, member) is real, which halves the work. Its sums are by the imaginary
    parts of so many `singles`, by their real parts, and then one for each pair of series.
    `to_ships` is each class's phase at each ship.
    """

    def __init__(
        self, table: NDArray[np.float32], singles: int, rate: Array, to_ships: Modes
    ) -> None:
        self._table, self._singles, self._rate, self._to_ships = table, singles, rate, to_ships
        self._within = np.empty((*rate.shape, 0), np.complex64)

    def size(self, instants: int) -> int:
        """The bytes that it holds, in stretches of so many instants."""
        return self._table.nbytes + self._rate.size * instants * self._within.itemsize

    def at_ships(self, modes: Modes, first: int) -> NDArray[np.float32]:
        """(instant, series, ship), from `modes` by class at the instants from `first` on."""
        classes, singles, instants = len(modes), self._singles, modes.shape[2]
        by_class = np.empty((*self._table.shape[:2], instants), np.complex64)
        for table, own, out in zip(self._table, self._moving(modes, first), by_class, strict=True):
            np.matmul(table, own.view(np.float32), out=out.view(np.float32))
        sums = (by_class.reshape(classes, -1).T @ self._to_ships).reshape(-1, instants, classes)
        series = np.concatenate([sums[singles:].real, sums[2 * singles :].imag])
        series[:singles] -= sums[:singles].imag
        return series.swapaxes(0, 1)

    def _moving(self, modes: Modes, first: int) -> Iterator[Modes]:
        """About the ships. One class at a time stays in the cache."""
        instants = modes.shape[2]
        if not self._rate.any():
            yield from modes
            return
        if instants > self._within.shape[2]:
            self._within = phase_of(self._rate[..., None] * np.arange(instants))
        starts = phase_of(self._rate[..., None] * first)
        for own, within, start in zip(modes, self._within, starts, strict=True):
            turned = within[:, :instants] * start
            turned *= own
            yield turned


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
        return phase_of(np.multiply.outer(instants, self._rate))


def phase_of(angle: Array) -> Modes:
    """exp(i angle). Whole turns are taken off first, so that single precision serves."""
    turns = angle / (2 * np.pi)
    rest = (turns - np.rint(turns)).astype(np.float32) * np.float32(2 * np.pi)
    return np.cos(rest) + np.complex64(1j) * np.sin(rest)
