"""The high-order spectral equations in two horizontal dimensions, on a periodic rectangle."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.waves import plane_fourier, plane_kernels
from rolltail.waves.equations import Equations, Spectra
from rolltail.waves.lanes import WIDTH, aligned_zeros
from rolltail.waves.plane_fourier import MOST_LANES


@dataclass(frozen=True, eq=False, kw_only=True)
class PlaneEquations(Equations):
    """The domain is `length` by `width` (m). A state holds half the plane of wave vectors.

    Its modes come in runs of neighbouring kx that fill a vector, so some only fill a place.
    """

    width: float
    numbers: NDArray[np.int64]
    """(axis, mode): how many of each mode's waves fit along x, and along y."""
    solved: NDArray[np.bool_]

    @classmethod
    def within(
        cls,
        last: tuple[int, int],
        sides: tuple[float, float],
        depth: float,
        order: int,
        damping: Callable[[Array], Array] = np.zeros_like,
        spared: int = 0,
    ) -> Self:
        """Up to the `last` mode of each axis, without those whose `damping` is infinite.

        That is a function of how many of a mode's waves fit into the length.
        """
        across = np.r_[: last[1] + 1, -last[1] : 0]
        along = np.arange(MOST_LANES * (last[0] // MOST_LANES + 1)).reshape(-1, 1, MOST_LANES)
        i, j = np.broadcast_arrays(along, across[:, None])
        rate = damping(np.hypot(i, j * (sides[0] / sides[1])))
        solved = np.isfinite(rate) & (i <= last[0]) & ((i > 0) | (j > 0))
        runs = solved.any(axis=-1)
        return cls(
            sides[0],
            depth,
            order,
            np.where(solved, rate, 0)[runs].ravel(),
            spared,
            width=sides[1],
            numbers=np.array([i[runs].ravel(), j[runs].ravel()]),
            solved=solved[runs].ravel(),
        )

    @property
    def step(self) -> Any:
        return plane_kernels.step

    def state_type(self, of_terms: type) -> type:
        return of_terms  # the step is bound by the memory that it reads

    @cached_property
    def wave_vector(self) -> Array:
        return 2 * np.pi * self.numbers / [[self.length], [self.width]]

    @cached_property
    def is_live(self) -> NDArray[np.bool_]:
        return self.solved

    @cached_property
    def points(self) -> tuple[int, int]:
        """Of the grid on which products are formed, along x and y."""
        along, across = (plane_fourier.fast_size(self._least_points(n)) for n in self._last)
        return along, across

    def find(self, numbers: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Where in a state these modes are, and a sign: -1 as mirror images, 0 if not solved."""
        sign = np.sign(np.where(numbers[0], *numbers))
        (i, j), (along, across) = numbers * sign, self._last
        places = np.zeros((along + 2, 2 * across + 3), np.int64)  # with an empty border
        places[tuple(self.numbers[:, self.solved])] = np.flatnonzero(self.solved)
        place = places[i.clip(max=along + 1), j.clip(-across - 1, across + 1)]
        return place, sign * (place > 0)

    def to_modes(self, fields: Array) -> Spectra:
        """From (field, y, x)."""
        spectra, (i, j) = np.fft.rfft2(fields, norm="forward"), self.numbers * self.solved
        return spectra[:, j, i] * self.solved

    def to_grid(self, spectra: Spectra, finer: int) -> Array:
        along, across = (2 * finer * (last + 1) for last in self._last)
        plane, (i, j) = np.zeros((len(spectra), across, along), complex), self.numbers
        plane[:, j[self.solved], i[self.solved]] = spectra[:, self.solved]
        return 2 * np.fft.ifft2(plane, norm="forward").real

    def workspace(self, dtype: type) -> plane_kernels.Workspace:
        (along, across), order, lanes = self.points, self.order, plane_fourier.lanes_of(dtype)
        # Higher modes are empty, or cannot come back to those that are kept.
        bands = [min(m + 1, order - m) * self._last[0] + 1 for m in range(order)]
        bands[0] = bands[-1] = self.numbers[0].max() + 1
        blocks = np.array([math.ceil(min(band, along // 2) / lanes) for band in bands])
        kx, ky = np.broadcast_arrays(
            2 * np.pi / self.length * np.arange(blocks.max() * lanes).reshape(-1, 1, lanes),
            2 * np.pi / self.width * np.fft.fftfreq(across, 1 / across)[:, None],
        )
        factors = aligned_zeros((plane_kernels.VERTICAL + order + 1, *kx.shape), dtype)
        factors[:] = [kx, ky, *self._vertical(np.hypot(kx, ky))]
        i, j = self.numbers[:, ::lanes]
        spectrum, strip = (across, 2, lanes), plane_fourier.strip_shape(along, dtype)
        upwards = self._vertical(np.hypot(*self.wave_vector))[1]
        return plane_kernels.Workspace(
            along=plane_fourier.line(along, dtype),
            across=plane_fourier.line(across, dtype),
            cells=i // lanes * across + j % across,
            to_rates=np.array([self.solved, self.solved * upwards], dtype),
            blocks=blocks,
            factors=factors,
            spectra=aligned_zeros((order + 1, blocks.max(), *spectrum), dtype),
            halves=aligned_zeros(
                (plane_kernels.DERIVATIVES + order, blocks.max(), *spectrum), dtype
            ),
            strips=aligned_zeros((plane_kernels.DERIVATIVES + order, *strip), dtype),
            kept=aligned_zeros((across // (2 * lanes), order, *strip), dtype),
            velocities=aligned_zeros((order, WIDTH), dtype),
            sums=aligned_zeros((order + 1, WIDTH), dtype),
            steepest=aligned_zeros((WIDTH,), dtype),
        )

    @cached_property
    def _last(self) -> list[int]:
        return list(abs(self.numbers[:, self.solved]).max(axis=1).tolist())
