"""The joint density p(A, L) of an ensemble's groups."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.waves.regular import breaking_height

AMPLITUDE_CELLS = 160
LENGTH_CELLS = 64
# Scott's (1992) rule suits the bulk of a density, but carries mass out into its tail. Tuned on the
# 99.9% quantile of the amplitudes, which 0.6 raised by 2.6%.
_SHARE_OF_SCOTT = 0.35
# The half-width of a biweight kernel, in its standard deviations.
_REACH = np.sqrt(7)


def limiting_amplitude(k0: float, depth: float) -> float:
    """Half the height (m) of the steepest wave that can exist at this wavenumber (rad/m)."""
    return breaking_height(k0, depth) / 2


@dataclass(frozen=True, eq=False)
class GroupDensity:
    """Probability `mass[i, j]` of the cell centred on `amplitude[i]` and `length[j]`.

    Both are in m. Cells are even in amplitude and in the logarithm of length.
    """

    amplitude: Array
    length: Array
    mass: Array

    @property
    def pdf(self) -> Array:
        """Probability per square metre of the (A, L) plane."""
        ratio = np.sqrt(self.length[1] / self.length[0])
        widths = self.length * (ratio - 1 / ratio)
        return self.mass / ((self.amplitude[1] - self.amplitude[0]) * widths)


@dataclass(frozen=True, eq=False)
class _Axis:
    """One coordinate of the estimate: its cells, each group's cell, and the smoothing."""

    centres: Array
    cell: NDArray[np.intp]
    spread: Array

    @classmethod
    def around(cls, values: Array, cells: int, lowest: float, highest: float) -> "_Axis":
        values = np.clip(values, lowest, highest)
        mean = values.mean()
        # The floor gives a single group, or identical ones, a grid of some width.
        deviation = max(values.std(), 0.01 * abs(mean), 1e-9)
        share = _SHARE_OF_SCOTT * len(values) ** (-1 / 6)
        reach = _REACH * share * deviation
        edges = np.linspace(
            max(values.min() - reach, lowest), min(values.max() + reach, highest), cells + 1
        )
        centres = (edges[1:] + edges[:-1]) / 2
        # Drawn in towards the mean by as much variance as the kernel adds.
        drawn_in = mean + (values - mean) * np.sqrt(1 - share**2)
        cell = np.clip(np.searchsorted(edges, drawn_in) - 1, 0, cells - 1)
        spread = np.maximum(1 - ((centres[:, None] - centres) / reach) ** 2, 0) ** 2
        return cls(centres, cell, spread / spread.sum(axis=0))


@dataclass(frozen=True, eq=False)
class GroupEnsemble:
    """Every group found in `realizations` wave fields, with the index of the field it was in.

    The arrays are (group,), with `amplitude` and `length` in m.
    """

    amplitude: Array
    length: Array
    realization: NDArray[np.int64]
    realizations: int
    groups_per_hour: float
    k0: float
    depth: float

    def density(self, weights: Array | None = None) -> GroupDensity:
        """A kernel estimate of p(A, L). Its grid and bandwidth do not depend on the weights."""
        amplitude, log_length = self._axes
        counts = np.bincount(
            amplitude.cell * LENGTH_CELLS + log_length.cell, weights, AMPLITUDE_CELLS * LENGTH_CELLS
        ).reshape(AMPLITUDE_CELLS, LENGTH_CELLS)
        mass = amplitude.spread @ counts @ log_length.spread.T
        return GroupDensity(amplitude.centres, np.exp(log_length.centres), mass / mass.sum())

    @cached_property
    def _axes(self) -> tuple[_Axis, _Axis]:
        if len(self.amplitude) == 0:
            raise RolltailError("no wave group was found: raise waves.realizations")
        limit = limiting_amplitude(self.k0, self.depth)
        return (
            _Axis.around(self.amplitude, AMPLITUDE_CELLS, 0.0, limit),
            _Axis.around(np.log(self.length), LENGTH_CELLS, -np.inf, np.inf),
        )
