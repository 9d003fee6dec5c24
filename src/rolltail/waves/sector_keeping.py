"""Holding a short-crested field to the stated spectrum, as `spectrum_keeping` does a long-crested.

Each sector of directions is kept apart. The field comes a stretch at a time, and a frame is two
stretches. Its spectrum is the mean over the whole surface, which is steady enough unsmoothed.
"""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from rolltail.arrays import Array
from rolltail.waves.records import INSTANTS_A_PERIOD
from rolltail.waves.spectrum_keeping import (
    Modes,
    bands_for,
    gain_of_bands,
    interpolation,
    potential_of,
    shares_that_make,
)

STRETCH = 8 * INSTANTS_A_PERIOD
_SECTORS = 12

Stretch = NDArray[np.complex64]
# (2, mode): the gain of the solved waves, and the share of the spare ones' amplitude.
_Mixture = NDArray[np.float32]


def sector_of(kx: Array, ky: Array) -> NDArray[np.int64]:
    """The first is centred on the x axis."""
    return np.round(np.arctan2(ky, kx) / (2 * np.pi) * _SECTORS).astype(np.int64) % _SECTORS


class SectorKeeper:
    """For modes of a `frequency` (rad/s), in the order of their `sector`. `period` is in s."""

    def __init__(self, frequency: Array, sector: NDArray[np.int64], period: float) -> None:
        edges = np.searchsorted(sector, np.arange(_SECTORS + 1))
        self._sectors = [slice(*ends) for ends in pairwise(edges) if ends[0] < ends[1]]
        self._relative = frequency * period / (2 * np.pi)
        self._bands = bands_for(self._relative)
        self._bands_to_modes = interpolation(self._relative, self._bands).T
        self._turning = self._turned(np.arange(STRETCH)).astype(np.complex64)
        self._potential = potential_of(frequency).astype(np.complex64)
        self._modes_to_bands = cache(self._of_free_waves)

    def kept(self, stretches: Iterator[Stretch], start: Modes, spare: Modes) -> Iterator[Stretch]:
        """Each is (instant, eta and perhaps phi, mode), and is changed in place.

        `start` is the field's elevation at time 0, and `spare` that of an independent field.
        """
        variance = np.abs(start).astype(np.float32) ** 2
        held, first, before = next(stretches), 0, None
        for following in stretches:
            after = before
            if after is None or len(following) == STRETCH:
                after = self._mixture(np.concatenate([held[:, 0], following[:, 0]]), variance)
            yield self._mixed(held, first, spare, after if before is None else before, after)
            held, first, before = following, first + STRETCH, after
        if before is None:
            before = self._mixture(held[:, 0], variance)
        yield self._mixed(held, first, spare, before, before)

    def _mixture(self, frame: Stretch, variance: NDArray[np.float32]) -> _Mixture:
        powers, of_free = self._band_powers(frame), self._modes_to_bands(len(frame))
        stated = np.array([variance[own] @ of_free[own] for own in self._sectors])
        gains = gain_of_bands(stated, np.array([powers[own].sum(axis=0) for own in self._sectors]))
        mixture = np.empty((2, len(variance)), np.float32)
        for own, wanted, of_bands in zip(self._sectors, stated, gains, strict=True):
            to_modes = self._bands_to_modes[:, own]
            gain = of_bands @ to_modes
            lacking = np.maximum(wanted - gain**2 @ powers[own], 0)[None]
            (shares,) = shares_that_make(lacking, variance[own, None] * of_free[own], to_modes)
            mixture[:, own] = gain, np.sqrt(shares)
        return mixture

    def _mixed(
        self, stretch: Stretch, first: int, spare: Modes, before: _Mixture, after: _Mixture
    ) -> Stretch:
        """The mixture passes evenly from that of one frame's middle to the next's."""
        spare = (spare * self._turned(np.array([first]))[0]).astype(np.complex64)
        change = (after - before) / STRETCH
        for instant, (modes, turning) in enumerate(zip(stretch, self._turning, strict=False)):
            gain, share = before + instant * change
            added = share * spare * turning
            modes *= gain
            modes[0] += added
            if len(modes) > 1:
                modes[1] += added * self._potential
        return stretch

    def _turned(self, instants: NDArray[np.int64]) -> Modes:
        return np.exp(-2j * np.pi / INSTANTS_A_PERIOD * np.outer(instants, self._relative))

    def _of_free_waves(self, instants: int) -> NDArray[np.float32]:
        """Through the same frame as the field, so that its leakage cancels."""
        later = self._turning * self._turned(np.array([STRETCH])).astype(np.complex64)
        return self._band_powers(np.concatenate([self._turning, later])[:instants])

    def _band_powers(self, frame: Stretch) -> NDArray[np.float32]:
        """(mode, band), from (instant, mode)."""
        window = np.hanning(len(frame) + 1)[1:, None].astype(np.float32)
        powers = np.abs(fft.fft(frame * window, axis=0, overwrite_x=True)) ** 2
        frequency = np.abs(fft.fftfreq(len(frame), 1 / INSTANTS_A_PERIOD))
        return powers.T @ interpolation(frequency, self._bands)
