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
        tunings = equations.tunings.repeat(ships, axis=1)
        states = [kernel.MEMORY + len(equations.body.residues)] * 4
        points = int(np.diff(equations.body.firsts).max())
        rows = *states, channels, kernel.MODES, kernel.MODES, len(tunings), points
        shapes = [*((each,) for each in rows), (TAPS, channels)]
        self._blocks = []
        for tuning in np.split(tunings, range(WIDTH, tunings.shape[1], WIDTH), axis=1):
            work = kernel.Work(*(aligned_zeros((*each, WIDTH), np.float32) for each in shapes))
            work.state[ROLL], work.tuning[:, : tuning.shape[1]] = math.radians(heel), tuning
            self._blocks.append(work)
        self._waiting = np.zeros((0, series, tunings.shape[1]), np.float32)

    def advance(self, series: Table) -> Motion:
        """(instant, series, ship). The motion has `TAPS` fewer instants than all given so far."""
        instants = self._instant + np.arange(len(series), dtype=float)
        self._instant += len(series)
        heights, waiting, ships = self._equations.heights, len(self._waiting), series.shape[2]
        given, series = series, np.empty((waiting + len(series), *self._waiting.shape[1:]), "f4")
        series[:waiting] = self._waiting
        for variant, height in enumerate(heights):
            np.multiply(given, height, out=series[waiting:, :, variant * ships :][..., :ships])
        if self._heeling:
            series[waiting:, ROLL] += np.tile(self._heeling(instants).T, len(heights))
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
        lanes = aligned_zeros((*series.shape[:2], WIDTH), np.float32)
        lanes[..., :ships] = series
        motion = np.empty((count * finer, kernel.MODES, WIDTH), np.float32)
        arguments = body, work, expansion, lanes, weights, step, motion
        if not kernel.integrate.signatures:
            prepare(kernel.integrate, *arguments)
        if count:
            kernel.integrate(*arguments)
        return motion.transpose(1, 2, 0)[:, :ships]
