"""The distribution of a response that is known on the cells of p(A, L)."""

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.groups.density import GroupDensity

# The tail whose level is tracked from round to round: 1 group in 10,000.
TAIL = 1e-4


def exceedance(surface: Array, mass: Array, levels: Array) -> Array:
    """The mass at or above each of `levels`, which are even and start at 0.

    Each cell's mass is spread over the responses met across its width in amplitude (the first
    axis). Left at its centre, it would put a comb on the PDF and steps in the tail.
    """
    step, top = levels[1], levels[-1]
    held = mass > 0
    half_width = np.maximum(np.abs(np.gradient(surface, axis=0)[held]) / 2, 1e-4 * step)
    centre, slope = surface[held], mass[held] / (2 * half_width)
    # A cell's share above r is a difference of two ramps (end - r)+, and a sum of ramps is the
    # double running sum of their kinks.
    ends = np.concatenate([centre + half_width, centre - half_width])
    slopes = np.concatenate([slope, -slope])
    above_top = mass[held] @ np.clip((centre - top) / (2 * half_width) + 0.5, 0, 1)
    position = np.clip(ends / step, 0, len(levels) - 1)
    below = position.astype(np.intp)
    upper_part = slopes * (position - below)
    kinks = np.bincount(below + 1, upper_part, len(levels) + 1)
    kinks[:-1] += np.bincount(below, slopes - upper_part, len(levels))
    curve = above_top + step * np.cumsum(np.cumsum(kinks[:0:-1]))[::-1]
    curve[0] = mass.sum()
    return np.minimum.accumulate(np.where(curve > 1e-12, np.minimum(curve, curve[0]), 0))


def nearest_cells(
    density: GroupDensity, amplitude: Array, length: Array
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The row and the column of each group's cell."""
    rows = np.searchsorted((density.amplitude[1:] + density.amplitude[:-1]) / 2, amplitude)
    return rows, np.searchsorted(np.sqrt(density.length[1:] * density.length[:-1]), length)
