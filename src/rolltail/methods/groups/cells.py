"""A Gaussian process on the cells of p(A, L)."""

import numpy as np
from scipy.interpolate import CubicSpline

from rolltail.arrays import Array
from rolltail.groups.density import GroupDensity
from rolltail.surrogate.process import Process

# Joint draws are made on this many amplitudes and lengths, and interpolated to the cells.
_NODES = (12, 30)


def pairs(amplitude: Array, length: Array) -> Array:
    """Every combination as a row of (A, L), in the order of a flattened (A, L) array."""
    return np.stack(np.meshgrid(amplitude, length, indexing="ij"), axis=-1).reshape(-1, 2)


def draws_on_cells(
    process: Process, density: GroupDensity, count: int, rng: np.random.Generator, widen: float = 1
) -> Array:
    """Joint draws of the response, in mirrored pairs: (count, A, L)."""
    amplitude, log_length = density.amplitude, np.log(density.length)
    nodes = [
        np.linspace(x[0], x[-1], n) for x, n in zip((amplitude, log_length), _NODES, strict=True)
    ]
    scatter = widen * process.deviations(pairs(nodes[0], np.exp(nodes[1])), (count + 1) // 2, rng)
    along_amplitude = CubicSpline(nodes[0], np.eye(_NODES[0]))(amplitude)
    along_length = CubicSpline(nodes[1], np.eye(_NODES[1]))(log_length)
    scatter = along_amplitude @ scatter.reshape(-1, *_NODES) @ along_length.T
    cells = pairs(amplitude, density.length)
    latent = process.mean(cells) + np.concatenate([scatter, -scatter])[:count].reshape(count, -1)
    return process.warp.response(latent, cells).reshape(count, *density.mass.shape)
