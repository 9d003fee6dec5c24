"""The undisturbed waves around ships that hold a course, as a fast model takes them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.sea.course import Course
from rolltail.sea.wind import WindRecord
from rolltail.waves.formation import Modes, Turning, members_of

# Of a surface's length: the part at each end that is faded out.
_FADED = 0.15
# Instants that are filtered at a time.
_IN_THE_CACHE = 48
FASTEST_TURN = 0.6 * math.pi, 0.9 * math.pi
"""Radians that a wave turns at the ship between two instants. It fades out from the first to the
second, since a faster one would pass for a slow one."""

_Change = Callable[[NDArray[Any]], NDArray[Any]]
"""A linear one, of real arrays whose second axis is time."""


@dataclass(frozen=True, eq=False)
class MovingField:
    """The surface Re sum(modes exp(i k x)), with x (m) along the waves, moving with the ships."""

    k: Array
    """(mode,), in rad/m, all positive."""
    modes: NDArray[np.complex64]
    """(field, instant, mode), in m."""
    places: Array
    """(track,): each ship's x. The ships are every track of the first field, then of the next."""

    def filtered(self, transfer: NDArray[Any]) -> NDArray[np.float32]:
        """(instant, channel, ship), from each channel's answer to each mode, (mode, channel)."""
        if len(self.places) == 1 or transfer.shape[1] == 1:
            return self._track_by_track(transfer)
        return self._class_by_class(transfer)

    def _track_by_track(self, transfer: NDArray[Any]) -> NDArray[np.float32]:
        fields, instants, count = self.modes.shape
        at_tracks = transfer[..., None] * np.exp(1j * np.outer(self.k, self.places))[:, None]
        weights = _real_weights(at_tracks, axis=1).reshape(2 * count, -1)
        parts = np.ascontiguousarray(self.modes).view(np.float32).reshape(fields * instants, -1)
        series = (parts @ weights).reshape(fields, instants, -1, len(self.places))
        return np.moveaxis(series, 0, 2).reshape(instants, transfer.shape[1], -1)

    def _class_by_class(self, transfer: NDArray[Any]) -> NDArray[np.float32]:
        """On even tracks, many modes have the same phase as another on every one of them.

        Each such class is summed first, and only its sum is taken to the tracks.
        """
        phases = np.exp(1j * np.outer(self.k, self.places))
        _, first, of_mode = np.unique(phases.round(7), True, True, axis=0)
        members, is_mode = members_of(of_mode, len(first))
        by_member = transfer[members] * is_mode[..., None]
        # To the real and the imaginary part of each sum: (class, part, member's part, channel).
        to_sums = _real_weights(np.stack([by_member, -1j * by_member], axis=1), axis=3)
        to_sums = to_sums.reshape(len(first), 2, -1, transfer.shape[1])
        to_tracks = _real_weights(phases[first], axis=1).reshape(-1, len(self.places))
        fields, instants, _ = self.modes.shape
        series = np.empty((instants, transfer.shape[1], fields, len(self.places)), np.float32)
        for field, start in product(range(fields), range(0, instants, _IN_THE_CACHE)):
            some = slice(start, start + _IN_THE_CACHE)
            parts = self.modes[field, some].take(members, axis=1).view(np.float32)
            sums = (parts.swapaxes(0, 1)[:, None] @ to_sums).reshape(len(to_tracks), -1)
            series[some, :, field] = (sums.T @ to_tracks).reshape(len(parts), -1, len(self.places))
        return series.reshape(instants, transfer.shape[1], -1)

    def in_time(self, change: _Change) -> Self:
        parts = change(np.ascontiguousarray(self.modes).view(np.float32))
        return replace(self, modes=np.ascontiguousarray(parts).view(np.complex64))


@dataclass(frozen=True, eq=False)
class Felt:
    """Short-crested waves as one model feels them. The field itself would be far larger."""

    series: NDArray[np.float32]
    """(instant, series, ship), by the model's `transfer`."""

    def in_time(self, change: _Change) -> Self:
        return type(self)(change(self.series.swapaxes(0, 1)).swapaxes(0, 1))


@dataclass(frozen=True, eq=False)
class TrackWaves:
    """They start calm, and may end in any state."""

    elevation: NDArray[Any]
    """(ship, instant), in m, where the ship's centre of gravity would be in calm water."""
    step: float
    """Between instants, in s."""
    around: MovingField | Felt | None = None
    """Without it, a model that has a length infers the waves along it from the elevation."""
    wind: WindRecord | None = None
    """From the same first instant, at a step of its own."""

    @classmethod
    def of_modes(
        cls, k: Array, modes: NDArray[Any], step: float, course: Course, starts: Array
    ) -> Self:
        """From fields that stand still, as `MovingField` has them, and the x of each start."""
        in_time = modes.astype(np.complex64, copy=False).swapaxes(0, 1)
        field = MovingField(k, moving_with(in_time, k, course, step).swapaxes(0, 1), starts)
        return cls(field.filtered(np.ones((len(k), 1)))[:, 0].T, step, field)

    @classmethod
    def of_surfaces(
        cls, surfaces: Sequence[tuple[Array, Array]], step: float, highest: float = math.inf
    ) -> Self:
        """From each ship's even x (m), which moves with it, and its surface, (instant, x).

        They end together, and the shorter ones are calm for longer first. No wavenumber above
        `highest` is kept around the ships.
        """
        length = max(len(x) * (x[1] - x[0]) for x, _ in surfaces)
        finest = min(highest, max(np.pi / (x[1] - x[0]) for x, _ in surfaces))
        # Half-way between Fourier's, these hold the surface's mean too without a mode at k = 0.
        k = 2 * np.pi / length * np.arange(0.5, max(finest * length / (2 * np.pi), 1))
        instants = max(len(surface) for _, surface in surfaces)
        modes = np.zeros((len(surfaces), instants, len(k)), np.complex64)
        elevation = np.zeros((len(surfaces), instants), np.float32)
        for ship, (x, surface) in enumerate(surfaces):
            spacing, fade = x[1] - x[0], faded_ends(len(x))
            basis = np.exp(-1j * np.outer(x, k)) * (k < np.pi / spacing)
            modes[ship, -len(surface) :] = (surface * fade) @ basis * (2 * spacing / length)
            elevation[ship, -len(surface) :] = surface[:, np.abs(x).argmin()]
        return cls(elevation, step, MovingField(k, modes, np.zeros(1)))

    def refined(self, finer: int) -> Self:
        """With so many instants for each of these, by Fourier's interpolation."""
        from scipy import fft  # the config imports this module, and must load at once

        if finer == 1:
            return self
        instants = self.elevation.shape[1]
        size = fft.next_fast_len(instants, real=True)

        def interpolated(series: NDArray[Any]) -> NDArray[Any]:
            spectrum = finer * fft.rfft(series, size, axis=1)
            return fft.irfft(spectrum, finer * size, axis=1)[:, : finer * instants]

        return self.in_time(interpolated, self.step / finer)

    def in_time(self, change: _Change, step: float) -> Self:
        """On other instants, which are `step` seconds apart."""
        around = self.around and self.around.in_time(change)
        return replace(self, elevation=change(self.elevation), step=step, around=around)

    def scaled(self, shares: Array) -> Self:
        """Times a share at each instant."""
        shares = shares.astype(np.float32)
        around = self.around and self.around.in_time(lambda each: each * shares[:, None])
        return replace(self, elevation=self.elevation * shares, around=around)


def faded_ends(points: int) -> Array:
    """What a surface is multiplied by along one axis, so that it has no edge."""
    share = np.linspace(0, 1, points)
    return np.sin(np.pi / 2 * np.minimum(np.minimum(share, 1 - share) / _FADED, 1)) ** 2


def moving_with(modes: Modes, k: Array, course: Course, step: float, first: int = 0) -> Modes:
    """A field's modes, (instant, ..., mode), about a ship that set out at instant 0.

    The instants are `step` seconds apart, from the `first`.
    """
    if not course.speed_with_waves:
        return modes
    return Turning(k * course.speed_with_waves * step).turned(modes, first)


def _real_weights(factors: NDArray[Any], axis: int) -> NDArray[np.float32]:
    """Along a new axis, those on the real and imaginary part of c that sum to Re(factors c)."""
    return np.stack([factors.real, -factors.imag], axis=axis).astype(np.float32)
