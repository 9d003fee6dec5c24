"""A sea state: a variance spectrum over wavenumber and, if it is short-crested, direction."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.sea import dispersion
from rolltail.sea.spreading import DIRECTIONS, Spreading

# Enough nodes that straight lines in wavenumber follow straight lines in frequency.
_NODES = 800
_POINTS_ACROSS_A_CELL = 4


@dataclass(frozen=True, eq=False)
class Sea:
    """`density` (m2 per rad/m) is linear between the `wavenumber` nodes and zero outside them."""

    wavenumber: Array
    density: Array
    k0: float
    """Carrier wavenumber: that of the peak period."""
    depth: float = math.inf
    description: str = ""
    spread: float | None = None
    """Directional spread in degrees, where the source gave one."""
    spreading: Spreading | None = None
    """How `density` is shared among directions. Without it the sea is long-crested."""

    @classmethod
    def from_frequency(
        cls,
        frequency: ArrayLike,
        density: ArrayLike,
        *,
        depth: float = math.inf,
        description: str = "",
        spread: float | None = None,
    ) -> "Sea":
        """Convert a spectrum in m2/Hz over rising frequencies in Hz, keeping its variance."""
        frequency, density = np.asarray(frequency, dtype=float), np.asarray(density, dtype=float)
        variance = np.trapezoid(density, frequency)
        if frequency[0] == 0:  # no wave has it, so start just above
            frequency = np.concatenate([[1e-3 * frequency[1]], frequency[1:]])
        if not variance > 0:
            raise RolltailError(f"{description or 'The spectrum'} holds no wave energy.")
        splits = math.ceil(_NODES / frequency.size)
        steps = np.arange((frequency.size - 1) * splits + 1) / splits
        fine = np.interp(steps, np.arange(frequency.size), frequency)
        k = dispersion.wavenumber(2 * np.pi * fine, depth)
        over_k = np.interp(fine, frequency, density) * dispersion.group_velocity(k, depth)
        k0 = float(k[np.argmax(density) * splits])
        return cls(k, over_k * variance / np.trapezoid(over_k, k), k0, depth, description, spread)

    @property
    def variance(self) -> float:
        return float(np.trapezoid(self.density, self.wavenumber))

    @property
    def hs(self) -> float:
        """Significant wave height, 4 sqrt(m0), in metres."""
        # Rounded, so that a sea made with Hs 12 m does not report 11.999999999999998.
        return float(f"{4 * math.sqrt(self.variance):.12g}")

    @property
    def tp(self) -> float:
        return dispersion.period(self.k0, self.depth)

    @property
    def steepness(self) -> float:
        """k0 Hs / 2: the slope of a peak-period wave of the significant height."""
        return self.k0 * self.hs / 2

    @property
    def bandwidth(self) -> float:
        """Longuet-Higgins's (1975) width, sqrt(m0 m2 / m1^2 - 1), from the moments in frequency."""
        omega = dispersion.angular_frequency(self.wavenumber, self.depth)
        m0, m1, m2 = (np.trapezoid(self.density * omega**n, self.wavenumber) for n in range(3))
        return math.sqrt(max(m0 * m2 / m1**2 - 1, 0))

    @property
    def is_symmetric(self) -> bool:
        """Whether a symmetric ship rolls alike with the main direction on either side."""
        return self.spreading is None or self.spreading.is_symmetric

    def over_frequency(self) -> tuple[Array, Array]:
        """Frequency in Hz and density in m2/Hz."""
        k, depth = self.wavenumber, self.depth
        frequency = dispersion.angular_frequency(k, depth) / (2 * np.pi)
        return frequency, self.density * 2 * np.pi / dispersion.group_velocity(k, depth)

    def variance_between(self, edges: ArrayLike) -> Array:
        """The exact variance (m2) in the n - 1 bins between n rising wavenumbers (rad/m)."""
        k, density = self.wavenumber, self.density
        edges = np.clip(np.asarray(edges, dtype=float), k[0], k[-1])
        to_node = np.concatenate([[0], np.cumsum(np.diff(k) * (density[1:] + density[:-1]) / 2)])
        node = np.searchsorted(k, edges, side="right") - 1
        past_node = (edges - k[node]) * (density[node] + np.interp(edges, k, density)) / 2
        return np.maximum(np.diff(to_node[node] + past_node), 0)

    def variance_by_direction(self, edges: ArrayLike) -> Array:
        """(bin, direction): that of `variance_between`, at each of `DIRECTIONS`."""
        edges = np.asarray(edges, dtype=float)
        if self.spreading is None:
            return np.outer(self.variance_between(edges), DIRECTIONS == 0)
        fine = np.union1d(edges, self.wavenumber.clip(edges[0], edges[-1]))
        parts = self.variance_between(fine)[:, None] * self.spreading.shares(
            fine[1:] / 2 + fine[:-1] / 2
        )
        below = np.pad(np.cumsum(parts, axis=0), [(1, 0), (0, 0)])
        return np.diff(below[np.searchsorted(fine, edges)], axis=0)

    def density_at(self, kx: ArrayLike, ky: ArrayLike) -> Array:
        """A short-crested sea's, in m2 per (rad/m)2, of the waves that travel along (kx, ky)."""
        assert self.spreading, "a long-crested sea has no density over a plane"
        k = np.hypot(kx, ky)
        over_k = np.interp(k, self.wavenumber, self.density / self.wavenumber, 0, 0)
        return over_k * self.spreading.at(k, np.arctan2(ky, kx))

    def variance_in_cells(self, kx: ArrayLike, ky: ArrayLike, dkx: float, dky: float) -> Array:
        """The variance (m2) in cells of dkx by dky about wave vectors that broadcast together."""
        offsets = (np.arange(_POINTS_ACROSS_A_CELL) + 0.5) / _POINTS_ACROSS_A_CELL - 0.5
        total = sum(
            self.density_at(np.add(kx, x * dkx), np.add(ky, y * dky))
            for x in offsets
            for y in offsets
        )
        return np.asarray(total) * dkx * dky / offsets.size**2

    def share_outside(self, lowest: float, highest: float) -> float:
        """The fraction of the variance that is not between two wavenumbers."""
        return max(1 - float(self.variance_between([lowest, highest])[0]) / self.variance, 0.0)

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON, in which deep water is null."""
        return {
            "description": self.description,
            "k0": self.k0,
            "depth": None if math.isinf(self.depth) else self.depth,
            "spread": self.spread,
            "wavenumber": self.wavenumber.tolist(),
            "density": self.density.tolist(),
            **({"spreading": self.spreading.to_dict()} if self.spreading else {}),
        }

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Sea":
        return cls(
            np.array(stored["wavenumber"], dtype=float),
            np.array(stored["density"], dtype=float),
            stored["k0"],
            stored["depth"] or math.inf,
            stored["description"],
            stored["spread"],
            Spreading.from_dict(stored["spreading"]) if "spreading" in stored else None,
        )


def superposed(systems: Sequence[Sea], description: str) -> Sea:
    """Several wave systems in one water. The carrier is that of the tallest peak in frequency."""
    k = np.unique(np.concatenate([each.wavenumber for each in systems]))
    k = k[np.diff(k, prepend=0) > 1e-9 * k]
    parts = np.array([np.interp(k, each.wavenumber, each.density, 0, 0) for each in systems])
    parts *= [[each.variance] for each in systems] / np.trapezoid(parts, k)[:, None]
    tallest = max(systems, key=lambda each: each.over_frequency()[1].max())
    spreading = None
    if own := [each.spreading for each in systems if each.spreading]:
        weights = parts.T + 1e-12 * parts.max()  # where there are no waves, any mixture serves
        shapes = np.concatenate([each.shapes for each in own])
        assert len(shapes) == len(systems), "each system has one shape at all frequencies"
        said = " and ".join(dict.fromkeys(each.description for each in own))
        spreading = Spreading(k, weights, shapes, said)
    return Sea(k, parts.sum(axis=0), tallest.k0, tallest.depth, description, None, spreading)
