"""The start of a run: a windowed group with linear velocities, and still water at the hull."""

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.response.openfoam.tank import WINDOW, Tank
from rolltail.sea.dispersion import angular_frequency

_STRIPS = 8
_CELLS_AT_ONCE = 2000


def elevation(tank: Tank, x: Array) -> Array:
    group, offset = tank.group, x - tank.group_centre
    envelope = group.amplitude * np.exp(-0.5 * (offset / group.length) ** 2)
    taper = np.interp(abs(offset) / group.length, WINDOW, (0.0, np.pi / 2))
    return envelope * np.cos(taper) ** 2 * np.cos(group.k0 * offset + group.phase)


def modes(tank: Tank) -> tuple[Array, NDArray[np.complex128]]:
    """Wavenumbers and amplitudes of the elevation, as the real part of sum(a exp(i k x))."""
    length = tank.upstream + tank.downstream
    points = 32 * int(np.ceil(length / tank.wavelength))
    x = np.arange(points) * length / points - tank.upstream
    k = 2 * np.pi * np.fft.rfftfreq(points, length / points)
    amplitudes = 2 / points * np.fft.rfft(elevation(tank, x)) * np.exp(1j * k * tank.upstream)
    # Shorter modes hold nothing but rounding, which exp(k y) would blow up under a crest.
    kept = (k > 0) & (k < 5 * tank.group.k0)
    return k[kept], amplitudes[kept]


def water_fraction(tank: Tank, corners: Array) -> Array:
    """The share of each cell below the surface, taking the cell as an upright rectangle."""
    x, y = np.sort(corners, axis=1).transpose(2, 1, 0)
    left, right, low, high = x[:2].mean(0), x[2:].mean(0), y[:2].mean(0), y[2:].mean(0)
    strips = left + (right - left) * (np.arange(_STRIPS)[:, None] + 0.5) / _STRIPS
    return np.clip((elevation(tank, strips) - low) / (high - low), 0, 1).mean(axis=0).round(9)


def velocity(tank: Tank, points: Array) -> Array:
    """Linear theory in the water. The air follows the surface, fading with height."""
    k, amplitudes = modes(tank)
    depth = tank.group.depth
    speeds = amplitudes * angular_frequency(k, depth) / -np.expm1(-2 * k * depth)
    result = np.zeros((len(points), 3))
    for start in range(0, len(points), _CELLS_AT_ONCE):
        cells = slice(start, start + _CELLS_AT_ONCE)
        x, y = points[cells].T
        level = np.minimum(y, elevation(tank, x))[:, None]
        waves = speeds * np.exp(1j * k * x[:, None] - tank.group.k0 * (y[:, None] - level))
        direct, mirrored = np.exp(k * level), np.exp(-k * (level + 2 * depth))
        result[cells, 0] = (waves.real * (direct + mirrored)).sum(axis=1)
        result[cells, 1] = (waves.imag * (direct - mirrored)).sum(axis=1)
    return result
