"""Ships in the compiled model, whose state is kept from one stretch of their waves to the next."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rolltail.arrays import Array
from rolltail.response.fast import Motion
from rolltail.response.ship import kernel
from rolltail.response.stepping import TAPS, TAPS_BEFORE, Table
from rolltail.ship.seakeeping import MODES, ROLL
from rolltail.waves.compiling import prepare
from rolltail.waves.lanes import WIDTH, aligned_zeros

# Instants whose channels are made at a time, so that they stay in the processor's cache.
_STRETCH = 16


class Equations(NamedTuple):
    """As `kernel.integrate` takes them. `expansion` is (channel, series).

    Each ship is run in every variant: `tunings` are (row of `Work.tuning`, variant), and the waves
    are scaled by each of `heights`.
    """

    body: kernel.Body
    tunings: Table
    heights: Table
    expansion: Table
    weights: Table
    step: float


class Sailing:
    """So many `ships`, let go from a `heel`. Angles are in degrees.

    `heeling` gives the wind's moment at some instants, (ship, instant), as a series has roll's.
    """

    def __init__(
        self,
        equations: Equations,
        ships: int,
        heel: float,
        capsize_angle: float,
        heeling: Callable[[Array], Array] | None = None,
    ) -> None:
        self._equations, self._capsize_angle = equations, capsize_angle
        self._heeling, self._instant = heeling, -TAPS_BEFORE
        channels, series = equations.expansion.shape
        rows = [kernel.MEMORY + len(equations.body.residues)] * 4 + [channels] + [kernel.MODES] * 2
        tunings = equations.tunings.repeat(ships, axis=1)
        self._blocks = []
        for tuning in np.split(tunings, range(WIDTH, tunings.shape[1], WIDTH), axis=1):
            work = kernel.Work(
                *(aligned_zeros((n, WIDTH), np.float32) for n in [*rows, len(tuning)])
            )
            work.state[ROLL], work.tuning[:, : tuning.shape[1]] = math.radians(heel), tuning
            self._blocks.append(work)
        self._waiting = np.zeros((0, series, tunings.shape[1]), np.float32)

    def advance(self, series: Table) -> Motion:
        """(instant, series, ship). The motion has `TAPS` fewer instants than all given so far."""
        instants = self._instant + np.arange(len(series), dtype=float)
        self._instant += len(series)
        series = np.concatenate([series * each for each in self._equations.heights], axis=2)
        series = np.concatenate([self._waiting, series], dtype=np.float32)
        if self._heeling:
            variants = len(self._equations.heights)
            series[len(self._waiting) :, ROLL] += np.tile(self._heeling(instants).T, variants)
        self._waiting = series[-TAPS:].copy()
        blocks = np.split(series, range(WIDTH, series.shape[2], WIDTH), axis=2)
        modes = np.concatenate(list(map(self._integrate, self._blocks, blocks)), axis=1)
        modes[ROLL:] = np.degrees(modes[ROLL:])
        modes[ROLL] = modes[ROLL].clip(-self._capsize_angle, self._capsize_angle)
        return Motion(**dict(zip(MODES, modes, strict=True)))

    def finish(self) -> Motion:
        _, series, lanes = self._waiting.shape
        ships = lanes // len(self._equations.heights)
        return self.advance(np.zeros((TAPS - TAPS_BEFORE, series, ships), np.float32))

    def _integrate(self, work: kernel.Work, series: Table) -> Table:
        """(mode, ship, instant) in m and radians, for no more ships than there are lanes."""
        body, _, _, expansion, weights, step = self._equations
        count, ships, finer = max(len(series) - TAPS, 0), series.shape[2], len(weights)
        # Spare lanes have calm water, so that every ship's sums are rounded alike.
        series = np.pad(series, [(0, 0), (0, 0), (0, WIDTH - ships)])
        table = aligned_zeros((_STRETCH + TAPS, len(expansion), WIDTH), np.float32)
        motion = np.empty((count * finer, kernel.MODES, WIDTH), np.float32)
        arguments = body, work, table, weights, step
        if not kernel.integrate.signatures:
            prepare(kernel.integrate, *arguments, motion)
        if count:
            np.matmul(expansion, series[:TAPS], out=table[-TAPS:])
        for start in range(0, count, _STRETCH):
            table[:TAPS], later = table[-TAPS:], series[start + TAPS : start + TAPS + _STRETCH]
            np.matmul(expansion, later, out=table[TAPS : TAPS + len(later)])
            kernel.integrate(*arguments, motion[start * finer : (start + _STRETCH) * finer])
        return motion.transpose(1, 2, 0)[:, :ships]
