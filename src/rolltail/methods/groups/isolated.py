"""The roll in every detected group taken alone, as a Gaussian and in its true envelope."""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from rolltail.arrays import Array
from rolltail.response.incident import superpose
from rolltail.response.roll_equation import RollEquation
from rolltail.response.waves import Group

_TABLE = (48, 16)
# A group's own envelope is sought within this many lengths of its centre.
_REACH = 3.0


def gaussian_responses(
    ship: RollEquation, amplitude: Array, length: Array, k0: float, depth: float
) -> Array:
    """The response in each group, interpolated in a table of the equation's own."""

    def responses(amplitudes: Array, length: float) -> Array:
        rolls = ship.responses(amplitudes, Group(1.0, length, k0, depth))
        return np.nan_to_num(rolls, nan=ship.capsize_angle)

    return tabulated_responses(responses, amplitude, length, _TABLE)


def tabulated_responses(
    responses: Callable[[Array, float], Array],
    amplitude: Array,
    length: Array,
    size: tuple[int, int],
) -> Array:
    """In each group, from the `responses` to so many amplitudes at each of so many lengths."""
    amplitudes = np.linspace(0, 1.001 * amplitude.max(), size[0])
    lengths = np.geomspace(length.min() / 1.001, length.max() * 1.001, size[1])
    table = np.array([responses(amplitudes, each) for each in lengths])
    return RegularGridInterpolator((np.log(lengths), amplitudes), table)(
        (np.log(length), amplitude)
    )


def true_envelopes(envelope: Array, dx: float, k0: float, position: Array, length: Array) -> Array:
    """A row for each group: its stretch of the envelope, moved so that its centre is at x = 0.

    The stretch ends at the lowest point before the next group, and then fades within a wave.
    """
    points = len(envelope)
    offset = np.fft.fftfreq(points, 1 / points) * dx
    centres = np.round(position / dx).astype(int)
    rows = np.zeros((len(centres), points))
    for row, centre, size in zip(rows, centres, length, strict=True):
        own = np.roll(envelope, -centre)
        neighbours = offset[(centres - centre) % points]
        ends = []
        for side in (-1, 1):
            reach = np.min(side * neighbours, where=side * neighbours > 0, initial=_REACH * size)
            stretch = np.flatnonzero((side * offset >= 0) & (side * offset <= reach))
            ends.append(stretch[own[stretch].argmin()])
        inside = np.clip(offset, *offset[ends])
        fade = np.exp(-(((offset - inside) * k0 / np.pi) ** 2) / 2)
        row[:] = own[np.round(inside / dx).astype(int)] * fade
    return rows


def envelope_responses(
    ship: RollEquation, envelopes: Array, dx: float, k0: float, depth: float
) -> Array:
    """The response to each row of `true_envelopes`, on the carrier wave."""
    offset = np.fft.fftfreq(envelopes.shape[1], 1 / envelopes.shape[1]) * dx
    present = (envelopes > 1e-3 * envelopes.max(axis=1, keepdims=True)).any(axis=0)
    extent = float(np.abs(offset[present]).max())
    times = ship.times(Group(1.0, extent / 5, k0, depth))
    # Padded, so that the group does not come round the periodic domain and meet the ship again.
    half = len(offset) // 2
    waves = np.insert(envelopes * np.cos(k0 * offset), [half] * len(offset), 0.0, axis=1)
    k = 2 * np.pi * np.fft.rfftfreq(waves.shape[1], dx)
    free = (k > 0) & (k < 3.2 * k0)
    modes = 2 * np.fft.rfft(waves, norm="forward")[:, free]
    roll = ship.roll(superpose(modes.T, k[free], depth, times), times[2] - times[0])
    return np.nan_to_num(ship.largest(roll), nan=ship.capsize_angle)
