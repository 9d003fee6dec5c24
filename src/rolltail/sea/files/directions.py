"""The directions that a file gives at each frequency: in bins, or as a buoy's moments.

A bearing is where waves come from, in radians clockwise from north. Each reader turns its own
format's convention into that.
"""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.sea.spreading import DIRECTIONS, STEP, Spreading

Moments = NDArray[np.complexfloating[Any, Any]]

# More frequencies than this are merged with their neighbours.
_MOST_SHAPES = 128
# Of the first moment: a spread of 3.6°, which `DIRECTIONS` still resolve.
_NARROWEST = 0.998
# Of the room that the first moment leaves the second. At its edge, all waves have two directions.
_POSSIBLE = 0.95
_NEWTON_STEPS = 100


@dataclass(frozen=True, eq=False, slots=True)
class Bearings:
    """Of one record, or with a first axis of records. Each is NaN where it is missing."""

    first: Moments
    """(frequency,): the mean of exp(i bearing)."""
    second: Moments | None = None
    """That of exp(2i bearing)."""
    shares: NDArray[np.float16] | None = None
    """(frequency, bin), of each frequency's variance."""
    bins: Array | None = None
    """(2, bin): the bearing and the width of each."""

    def at(self, index: Any) -> Self:
        """Some records or frequencies."""
        parts = {name: getattr(self, name) for name in ("first", "second", "shares")}
        return replace(self, **{name: x[index] for name, x in parts.items() if x is not None})

    def spreading(self, k: Array, density: Array) -> Spreading:
        """Of one record, about the mean direction at its peak frequency. k is in rad/m."""
        rows = np.flatnonzero(np.isfinite(self.first) & (density > 0))
        main = float(np.angle(self.first[rows[density[rows].argmax()]]))
        firsts = np.arange(0, rows.size, math.ceil(rows.size / _MOST_SHAPES))
        total = np.add.reduceat(density[rows], firsts)

        def merged(values: NDArray[Any]) -> Any:
            return (np.add.reduceat(values[rows].T * density[rows], firsts, axis=-1) / total).T

        bearing = main - DIRECTIONS
        if self.shares is not None and self.bins is not None:
            shapes = merged(self.shares) @ _boxes(self.bins, bearing)
        else:
            second = np.full(firsts.size, np.nan) if self.second is None else merged(self.second)
            shapes = _most_even(merged(self.first), second, bearing)
        shapes /= shapes.sum(axis=1, keepdims=True)
        weights = np.diag(total / np.diff(firsts, append=rows.size))
        comes_from = round(math.degrees(main), 6) % 360
        return Spreading(merged(k), weights, shapes, "the file's directions", comes_from)


def from_cartesian(direction: Array) -> Array:
    """The bearing of waves that travel so many radians anticlockwise from east."""
    return 1.5 * np.pi - direction


def first_moment(bearing: Array, spread: Array) -> Moments:
    """From a mean bearing and a spread, in degrees."""
    return np.maximum(1 - np.radians(spread) ** 2 / 2, 0) * np.exp(1j * np.radians(bearing))


def polar_moment(order: int, bearing: Array, length: Array) -> Moments:
    """From NDBC's alpha, in degrees, and its r."""
    moment = length * np.exp(1j * order * np.radians(bearing))
    return np.where((abs(bearing) <= 360) & (length >= 0) & (length <= 1), moment, np.nan)


def over_direction(density: Array, bearing: Array, path: Path) -> tuple[Array, Bearings]:
    """Integrate the last axis of a density for each radian."""
    if bearing.size < 2 or not np.isfinite(bearing).all():
        raise RolltailError(f"{path} needs two or more directions, and none missing.")
    bearing = bearing % (2 * np.pi)
    order = np.argsort(bearing)
    gaps = np.diff(bearing[order], append=bearing[order[0]] + 2 * np.pi)
    second, widest = np.argsort(gaps)[-2:]
    if gaps[widest] > 1.5 * gaps[second]:  # a sector, not the full circle
        gaps[widest] = gaps[second]
    width = np.empty_like(gaps)
    width[order] = (gaps + np.roll(gaps, 1)) / 2
    # Spectra rebuilt from a buoy's moments dip a little below zero; codes such as -99 go further.
    density = np.where((density > -9) & (density < 1e15), density, np.nan)
    total = density @ width
    first = density @ (width * np.exp(1j * bearing)) / total
    shares = (density.clip(0) * width / total[..., None]).clip(0, 100).astype(np.float16)
    return total, Bearings(first, None, shares, np.array([bearing, width]))


def _boxes(bins: Array, bearing: Array) -> Array:
    """(bin, direction): each bin's variance, laid evenly over its width."""
    middle, width = bins[..., None]
    away = abs((bearing - middle + np.pi) % (2 * np.pi) - np.pi)
    covered = np.clip((np.maximum(width, STEP) / 2 - away) / STEP + 0.5, 0, 1)
    return covered / covered.sum(axis=1, keepdims=True)


def _most_even(first: Moments, second: Moments, bearing: Array) -> Array:
    """(frequency, direction): of all distributions with these moments, that of most entropy.

    It is the exponential of two harmonics (Kobune and Hashimoto, 1986). A second moment that is
    missing, or that no sea can have beside its first, is left out.
    """
    first = first * np.minimum(_NARROWEST / np.maximum(abs(first), 1e-9), 1)
    has_second = abs(second - first**2) < _POSSIBLE * (1 - abs(first) ** 2)
    second = np.where(has_second, second, 0)
    wanted = np.column_stack([first.real, first.imag, second.real, second.imag])
    harmonics = np.array([turn(n * bearing) for n in (1, 2) for turn in (np.cos, np.sin)])
    basis = harmonics * np.where(has_second[:, None], 1, [1, 1, 0, 0])[..., None]
    factors = np.zeros_like(wanted)
    for _ in range(_NEWTON_STEPS):
        exponent = np.einsum("fh,fhd->fd", factors, basis)
        shapes = np.exp(exponent - exponent.max(axis=1, keepdims=True))
        shapes /= shapes.sum(axis=1, keepdims=True)
        mean = np.einsum("fd,fhd->fh", shapes, basis)
        about = basis - mean[..., None]
        covariance = about * shapes[:, None] @ about.swapaxes(1, 2) + 1e-10 * np.eye(4)
        step = np.linalg.solve(covariance, (wanted - mean)[..., None])[..., 0]
        decrement = np.sqrt(abs(((wanted - mean) * step).sum(axis=1, keepdims=True)))
        if decrement.max() < 1e-9:
            break
        factors += step / (1 + decrement)
    return shapes
