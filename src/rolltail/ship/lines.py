"""The shape of a whole hull, as stations. Lengths are in metres."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rolltail.arrays import Array
from rolltail.hull.cross_section import Offsets
from rolltail.ship import outlines

_DIGITS = 7


@dataclass(frozen=True, repr=False)
class Lines:
    """A hull that is symmetric about its centre plane, and watertight all over.

    The first and last stations close it with flat ends. The stations are close enough for the
    trapezoidal rule.
    """

    x: tuple[float, ...]
    """Of each station, forward from midships, rising."""
    outlines: tuple[Offsets, ...]
    """Half of each station, as (half-breadth, height above the keel amidships), from the centreline
    at its bottom to the centreline at its deck.

    Between two loops, as above a bulb, it runs up the centreline. Its height may fall on the way,
    as between twin skegs, and is negative on a dome under the keel."""

    @classmethod
    def of(cls, x: Iterable[float], halves: Iterable[ArrayLike]) -> "Lines":
        """Rounded, so that a stored hull does not depend on the last bits of a machine's sums."""
        along = np.array(list(x), dtype=float)
        digits = _DIGITS - int(np.ceil(np.log10(np.ptp(along))))
        rounded = (np.asarray(half, dtype=float).round(digits) + 0.0 for half in halves)
        return cls(
            tuple((along.round(digits) + 0.0).tolist()),
            tuple(tuple(map(tuple, outlines.closed(half).tolist())) for half in rounded),
        )

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"Lines({len(self.x)} stations, {self.length:.4g} x {self.beam:.4g} m)"

    @cached_property
    def halves(self) -> tuple[Array, ...]:
        """The outlines as arrays of shape (points, 2)."""
        arrays = tuple(np.array(outline) for outline in self.outlines)
        for array in arrays:
            array.flags.writeable = False
        return arrays

    @cached_property
    def spans(self) -> Array:
        """The length that each station stands for in an integral along the ship."""
        x = np.array(self.x)
        return np.diff(np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]]))

    @property
    def length(self) -> float:
        """Overall."""
        return self.x[-1] - self.x[0]

    @cached_property
    def beam(self) -> float:
        return 2 * max(float(half[:, 0].max()) for half in self.halves)

    @cached_property
    def depth(self) -> float:
        """From the keel to the deck's edge, amidships."""
        return float(outlines.deck_edge(self.outline_at(0.0))[1])

    def outline_at(self, x: float) -> Array:
        """Half the section at any x, in the form of `outlines`; past an end, that end's."""
        ahead = int(np.clip(np.searchsorted(self.x, x), 1, len(self.x) - 1))
        share = (x - self.x[ahead - 1]) / (self.x[ahead] - self.x[ahead - 1])
        return outlines.between(self.halves[ahead - 1], self.halves[ahead], share)

    def half_breadths(self, heights: ArrayLike) -> Array:
        """Of each station's outer side, at one height or at one for each station."""
        levels = np.broadcast_to(np.asarray(heights, dtype=float), len(self.x))
        pairs = zip(self.halves, levels, strict=True)
        return np.array([outlines.half_breadth(half, level) for half, level in pairs])

    def waterline_ends(self, heights: ArrayLike) -> tuple[float, float]:
        """The x of the after and forward ends of a waterline, to half a station's spacing."""
        wet = np.flatnonzero(self.half_breadths(heights) > 1e-5 * self.beam)
        if not len(wet):
            return self.x[0], self.x[-1]
        aft, fore = self.x[max(wet[0] - 1, 0) : wet[0] + 1], self.x[wet[-1] : wet[-1] + 2]
        return sum(aft) / len(aft), sum(fore) / len(fore)

    @cached_property
    def areas(self) -> Array:
        """Of each station, up to its deck."""
        return np.array([outlines.area(half) for half in self.halves])

    @property
    def volume(self) -> float:
        """Of all that is watertight."""
        return float(self.spans @ self.areas)

    def from_midships(self, x: float) -> "Lines":
        """The same hull, with its origin on the keel at this x."""
        keel = self.outline_at(x)[:, 1].min()
        return Lines.of(np.subtract(self.x, x), (half - (0, keel) for half in self.halves))

    def scaled(self, factor: float) -> "Lines":
        return Lines.of(np.multiply(self.x, factor), (half * factor for half in self.halves))

    def turned(self) -> "Lines":
        """With bow and stern exchanged."""
        return Lines.of(np.negative(self.x[::-1]), self.halves[::-1])

    def to_dict(self) -> dict[str, Any]:
        return {"x": list(self.x), "outlines": [half.tolist() for half in self.halves]}

    @classmethod
    def from_dict(cls, stored: dict[str, Sequence[Any]]) -> "Lines":
        halves = (tuple((float(y), float(z)) for y, z in half) for half in stored["outlines"])
        return cls(tuple(map(float, stored["x"])), tuple(halves))

    @cached_property
    def _hash(self) -> int:
        return hash((self.x, self.outlines))


def spaced(aft: float, fore: float, count: int) -> Array:
    """Places for stations, closer towards the ends, where a hull changes fastest."""
    even = np.linspace(-1, 1, count)
    return aft + (fore - aft) * (2 + even + np.sin(even * np.pi / 2)) / 4
