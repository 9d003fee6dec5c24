"""The field at many even instants, interpolated within the solver's own steps.

A step to the side for each instant would double the solver's cost. Each mode is carried from both
ends of the step by its linear solution, and what is left is smooth enough for Hermite's cubic.
"""

import math
from collections import deque
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves import compiling
from rolltail.waves.compiling import entry, inner
from rolltail.waves.equations import Equations


class Trace:
    """Fills stretches of so many instants `at_once` as the steps are added, from time 0.

    Each is (instant, eta or phi, mode), and joins `finished` when it is full.
    """

    def __init__(
        self, equations: Equations, dtype: type, step: float, instants: int, at_once: int
    ) -> None:
        self._step, self._instants, self._at_once, self._filled = step, instants, at_once, 0
        self._modes = equations.frequency, equations.damping
        self.finished: deque[NDArray[np.complex64]] = deque()
        self._work = np.zeros((2, 2, equations.modes))
        self._parts = np.zeros((1, 2, equations.modes, 2), np.float32)
        point: Array = np.zeros((2, 2, 2, equations.modes), dtype)
        compiling.prepare(
            _interpolate, *self._modes, point, point, 0.0, 0.0, 0.0, 0.0, self._work, self._parts[0]
        )

    def add(
        self, now: float, size: float, old: Array, new: Array, strengths: tuple[float, float]
    ) -> None:
        """A step from `old`, at `now`, to `new`, with the nonlinear terms' strength at each."""
        while self._filled < self._instants and self._filled * self._step <= now + size:
            if (row := self._filled % self._at_once) == 0:
                rows = min(self._at_once, self._instants - self._filled)
                self._parts = np.empty((rows, *self._parts.shape[1:]), np.float32)
            since, target = self._filled * self._step - now, self._parts[row]
            _interpolate(*self._modes, old, new, *strengths, size, since, self._work, target)
            self._filled += 1
            if row + 1 == len(self._parts):
                self.finished.append(self._parts.view(np.complex64)[..., 0])


@inner
def _turn(angle: float) -> tuple[float, float]:
    """cos and sin(angle) / angle, to 1e-5 within two turns. Unlike libm's, they vectorise."""
    square = (angle / 16) ** 2
    cosine = 1 - square * (1 / 2 - square * (1 / 24 - square * (1 / 720 - square * (1 / 40320))))
    sinc = 1 - square * (1 / 6 - square * (1 / 120 - square * (1 / 5040 - square * (1 / 362880))))
    for _ in range(4):
        sinc *= cosine
        cosine = 2 * cosine * cosine - 1
    return cosine, sinc


@inner
def _add_end(
    frequency: Array,
    damping: Array,
    point: Array,
    strength: float,
    time: float,
    of_value: float,
    of_rate: float,
    total: Array,
) -> None:
    for part in range(2):
        etas, phis = point[0, 0, part], point[0, 1, part]
        eta_rates, phi_rates = point[1, 0, part], point[1, 1, part]
        eta_total, phi_total = total[0, part], total[1, part]
        for k in range(len(frequency)):
            cosine, sinc = _turn(frequency[k] * time)
            weight = of_value - of_rate * damping[k]
            eta = weight * etas[k] + of_rate * strength * eta_rates[k]
            phi = weight * phis[k] + of_rate * strength * phi_rates[k]
            eta_total[k] += cosine * eta + frequency[k] ** 2 * (time / GRAVITY) * sinc * phi
            phi_total[k] += cosine * phi - GRAVITY * time * sinc * eta


@entry
def _interpolate(
    frequency: Array,
    damping: Array,
    old: Array,
    new: Array,
    first: float,
    last: float,
    size: float,
    since: float,
    work: Array,
    target: NDArray[Any],
) -> None:
    s = since / size
    late = s * s * (3 - 2 * s)
    work[:] = 0.0
    _add_end(frequency, damping, old, first, since, 1 - late, size * s * (1 - s) ** 2, work)
    _add_end(frequency, damping, new, last, since - size, late, size * s * s * (s - 1), work)
    for variable in range(2):
        for k in range(len(frequency)):
            target[variable, k, 0] = work[variable, 0, k]
            target[variable, k, 1] = work[variable, 1, k]


def at_tracks(spectra: NDArray[Any], tracks: int) -> NDArray[np.float32]:
    """The field at so many even places, (track, instant), from its modes (instant, mode)."""
    instants, modes = spectra.shape
    # Modes that are a multiple of `tracks` apart have the same phase on every track.
    padded = np.zeros((instants, math.ceil(modes / tracks) * tracks), np.complex64)
    padded[:, :modes] = spectra
    folded = padded.reshape(instants, padded.shape[1] // tracks, tracks).sum(axis=1)
    return np.asarray(2 * np.fft.ifft(folded, norm="forward").real.T, np.float32)
