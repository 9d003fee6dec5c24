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
        self._bands_to_modes = [
            interpolation(self._relative[own], self._bands).T for own in self._sectors
        ]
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
                after = self._mixture([held, following], variance)
            yield self._mixed(held, first, spare, after if before is None else before, after)
            held, first, before = following, first + STRETCH, after
        if before is None:
            before = self._mixture([held], variance)
        yield self._mixed(held, first, spare, before, before)

    def _mixture(self, frame: list[Stretch], variance: NDArray[np.float32]) -> _Mixture:
        halves = [stretch[:, 0] for stretch in frame]
        powers, of_free = self._band_powers(halves), self._modes_to_bands(sum(map(len, frame)))
        variances = [variance[own] for own in self._sectors]
        stated = np.array([each @ free for each, free in zip(variances, of_free, strict=True)])
        gains = gain_of_bands(stated, np.array([each.sum(axis=0) for each in powers]))
        mixture = np.empty((2, len(variance)), np.float32)
        for n, own in enumerate(self._sectors):
            to_modes = self._bands_to_modes[n]
            gain = gains[n] @ to_modes
            lacking = np.maximum(stated[n] - gain**2 @ powers[n], 0)[None]
            (shares,) = shares_that_make(lacking, variances[n][:, None] * of_free[n], to_modes)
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

    def _of_free_waves(self, instants: int) -> list[NDArray[np.float32]]:
        """Through the same frame as the field, so that its leakage cancels."""
        later = self._turning * self._turned(np.array([STRETCH])).astype(np.complex64)
        return self._band_powers([self._turning[:instants], later[: max(instants - STRETCH, 0)]])

    def _band_powers(self, halves: list[Stretch]) -> list[NDArray[np.float32]]:
        """For each sector (mode, band), from the two halves of a frame, each (instant, mode)."""
        instants = sum(map(len, halves))
        window = np.hanning(instants + 1)[1:, None].astype(np.float32)
        frequency = np.abs(fft.fftfreq(instants, 1 / INSTANTS_A_PERIOD))
        to_bands, powers = interpolation(frequency, self._bands), []
        for own in self._sectors:  # few enough modes to stay in the cache
            frame = np.concatenate([each[:, own] for each in halves])
            frame.view(np.float32)[:] *= window
            parts = fft.fft(frame, axis=0, overwrite_x=True).view(np.float32)
            parts *= parts
            powers.append((parts[:, ::2] + parts[:, 1::2]).T @ to_bands)
        return powers
