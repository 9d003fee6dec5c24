"""The series of a ship that meets waves from every side, by wavenumber and direction.

They are in the ship's own axes, so every heading at one speed shares them. What a strip feels is
smooth in both, and is worked out on a coarse table. The wave's phase along the hull is not, so the
strips are summed on a fine one.
"""

import math
from copy import copy
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.sparse import csr_array

from rolltail.arrays import Array
from rolltail.hull.green import Complex
from rolltail.response.ship import kernel
from rolltail.response.ship.strip_waves import StripWaves, expansion_of, principal_directions
from rolltail.response.stepping import Table, single
from rolltail.sea.course import Course
from rolltail.ship import seakeeping

# Of the coarse table: its wavenumbers, and its directions.
_WAVENUMBERS, _DIRECTIONS = 48, 48
# Radians that the shortest wave's phase at the bow turns from one node of the fine one to the next.
_TURN = 0.9
# Of a wavenumber times the hull's size. No sea's shorter waves are as high, so they count for less.
_HIGHEST = 1.5
# What becomes of each force when the waves come from the other side.
_MIRRORED = np.array([1, -1, 1, -1, 1, -1])


class DirectionalChannels:
    def __init__(self, strips: StripWaves, speed: float) -> None:
        self._strips, shell = strips, strips.shell
        self._coarse = k = strips.wavenumbers(_WAVENUMBERS)
        courses = [Course(360 * n / _DIRECTIONS, speed) for n in range(_DIRECTIONS)]
        local = {abeam: strips.by_strip(k, abeam) for abeam in {each.abeam for each in courses}}
        channels = np.array([local[each.abeam] for each in courses], np.complex64)
        phased = [self._phased(*pair, k) for pair in zip(channels, courses, strict=True)]
        weights = strips.felt(k) * np.minimum(_HIGHEST / (k * shell.exact.size), 1)
        gather, spread = strips.spanning(np.vstack(phased), np.tile(weights, len(phased)))
        self.expansion, self._forces = expansion_of(spread), spread @ strips.linear_forces()
        self._narrowing: Table | None = None
        self.pairs = 0

        forces = np.zeros((*channels.shape[:-1], kernel.MODES), np.complex64)
        ahead = _DIRECTIONS // 2
        for row, course in zip(forces, courses[: ahead + 1], strict=False):
            of_wet = seakeeping.strip_forces(shell.exact, k, course, strips.depth)
            row[:, [strip.is_wet for strip in shell.exact.all]] = of_wet.swapaxes(0, 1)
        forces[ahead + 1 :] = forces[ahead - 1 : 0 : -1] * _MIRRORED

        # From a strip's forces and channels to the linear forces that are missed, and the series.
        kept = np.hstack([-gather @ self._forces, gather])
        own = np.tile(np.eye(kernel.MODES, kept.shape[1]), (len(shell.arms), 1, 1))
        summing = np.concatenate([own, kept.reshape(len(own), kernel.A_STRIP, -1)], axis=1)
        self._table = self._summed(np.concatenate([forces, channels], axis=-1), summing)

    def transfer(self, forward: Array, port: Array) -> NDArray[np.complex64]:
        """(wave, series), for waves of 1 m that travel along these wavenumbers (rad/m)."""
        directions, count, series = self._table.shape
        k, (lowest, highest) = np.hypot(forward, port), np.sqrt(self._coarse[[0, -1]])
        out = np.interp(np.sqrt(k), (lowest, highest), (0, count - 1))
        around = np.arctan2(port, forward) / (2 * np.pi) * directions
        rows, by_row = _cubic(around, np.floor(around))
        columns, by_column = _cubic(out, np.floor(out).clip(1, count - 3))
        nodes = (rows[:, :, None] % directions * count + columns[:, None]).ravel()
        weights = by_row[:, :, None] * (by_column * self._strips.felt(k)[:, None])[:, None]
        matrix = csr_array(
            (weights.ravel().astype(np.float32), nodes, 16 * np.arange(len(k) + 1)),
            shape=(len(k), directions * count),
        )
        whole = (matrix @ self._table.reshape(-1, series).view(np.float32)).view(np.complex64)
        if self._narrowing is None:
            return whole
        sums = whole.view(np.float32) @ self._narrowing
        linear, shared = np.split(sums, [2 * kernel.MODES], axis=1)
        return np.hstack([linear.copy().view(np.complex64), shared, np.complex64(-1j) * shared])

    def narrowed(self, forward: Array, port: Array, variance: Array) -> Self:
        """With only the series that waves of these variances fill. Linear forces lose nothing.

        Each answer's real and imaginary parts are mixtures of a few real functions of the wave.
        A sum over the waves by one of those gives two series: its own real and imaginary part.
        """
        first, weights = 2 * kernel.MODES, np.sqrt(variance / variance.mean())
        parts = self.transfer(forward, port).view(np.float32)[:, first:]
        kept, narrow = principal_directions(parts, weights, self._strips.channels), copy(self)
        narrow.expansion = self.expansion @ expansion_of(np.vstack([kept[::2].T, -kept[1::2].T]))
        forces = np.kron(self._forces, np.eye(2))
        missed, linear = forces - kept @ (kept.T @ forces), np.eye(first, first + kept.shape[1])
        narrow._narrowing = single(np.vstack([linear, np.hstack([missed, kept])]))
        narrow.pairs = kept.shape[1]
        return narrow

    def _phased(self, by_strip: Complex, course: Course, k: Array) -> Complex:
        """From (wavenumber, strip, channel) to (wavenumber, every strip's channels), about G."""
        shell = self._strips.shell
        phases = seakeeping.along_the_hull(shell.arms, shell.exact.spacing, k, course)
        return (by_strip * phases.T.astype(np.complex64)[..., None]).reshape(len(k), -1)

    def _summed(self, coarse: Complex, summing: Array) -> NDArray[np.complex64]:
        """The fine table, (direction, wavenumber, series).

        `coarse` is (direction, wavenumber, strip, channel), and `summing` (strip, channel, series).
        """
        turn = self._strips.highest_wavenumber * np.abs(self._strips.shell.arms).max() / _TURN
        k = self._strips.wavenumbers(max(math.ceil(2 * turn), _WAVENUMBERS))
        count = max(math.ceil(2 * np.pi * turn), _DIRECTIONS)
        headings, nodes = 360 / count * np.arange(count), np.linspace(0, 360, _DIRECTIONS + 1)
        closed = np.eye(_DIRECTIONS)[np.arange(len(nodes)) % _DIRECTIONS]
        around = CubicSpline(nodes, closed, bc_type="periodic")(headings)
        out = CubicSpline(np.sqrt(self._coarse), np.eye(_WAVENUMBERS))(np.sqrt(k)).astype("f4")
        parts = coarse.reshape(_DIRECTIONS, -1).view(np.float32)
        weights = summing.reshape(-1, summing.shape[-1]).astype(np.complex64)
        table = []
        for heading, shares in zip(headings, around.astype("f4"), strict=True):
            fine = (out @ (shares @ parts).reshape(_WAVENUMBERS, -1)).view(np.complex64)
            by_strip = fine.reshape(len(k), *coarse.shape[2:])
            table.append(self._phased(by_strip, Course(heading), k) @ weights)
        return np.array(table)


@lru_cache(maxsize=12)
def directional_channels(strips: StripWaves, speed: float) -> DirectionalChannels:
    return DirectionalChannels(strips, speed)


def _cubic(place: Array, node: Array) -> tuple[NDArray[np.intp], Array]:
    """Lagrange's four nodes, from the one before `node`, and their weights: each (place, 4)."""
    t = place - node
    weights = -t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2
    others = -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6
    return node.astype(np.intp)[:, None] + np.arange(-1, 3), np.column_stack([*weights, *others])
