"""A hull section, symmetric about its centre plane. Lengths are in metres."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from rolltail.arrays import Array

Offsets = tuple[tuple[float, float], ...]
_BILGE_POINTS = 17


@dataclass(frozen=True)
class Hull:
    """`offsets` are (half-breadth, height above the keel), from the keel to the deck's edge.

    The deck is flat and watertight. `kg` is the height of the centre of gravity above the keel,
    and `gyradius` the dry roll radius of gyration about it.
    """

    offsets: Offsets
    draft: float
    kg: float
    gyradius: float

    @property
    def beam(self) -> float:
        return 2 * max(half_breadth for half_breadth, _ in self.offsets)

    @property
    def depth(self) -> float:
        return self.offsets[-1][1]

    @property
    def freeboard(self) -> float:
        return self.depth - self.draft

    def sides(self) -> tuple[Array, Array]:
        """Half the outline, as (x, height above still water): keel to waterline, and on to deck."""
        points = np.array(self.offsets) - (0.0, self.draft)
        first_dry = int(np.argmax(points[:, 1] >= 0))
        low, high = points[first_dry - 1], points[first_dry]
        waterline = (np.interp(0.0, (low[1], high[1]), (low[0], high[0])), 0.0)
        wet = np.vstack([(0.0, -self.draft), points[:first_dry], waterline])
        return _without_repeats(wet), _without_repeats(np.vstack([waterline, points[first_dry:]]))

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"offsets": [list(point) for point in self.offsets]}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Hull":
        offsets = tuple((half_breadth, height) for half_breadth, height in stored["offsets"])
        return cls(offsets, stored["draft"], stored["kg"], stored["gyradius"])


def box_offsets(beam: float, depth: float, bilge_radius: float = 0.0) -> Offsets:
    """A rectangle whose lower corners are quarter circles."""
    angle = np.linspace(0, np.pi / 2, _BILGE_POINTS)
    bilge = np.column_stack(
        [beam / 2 - bilge_radius * (1 - np.sin(angle)), bilge_radius * (1 - np.cos(angle))]
    )
    # Rounded, so that a stored hull does not depend on the last bit of a machine's sine.
    points = _without_repeats(np.vstack([bilge, (beam / 2, depth)]).round(9))
    return tuple((float(half_breadth), float(height)) for half_breadth, height in points)


def girth(line: Array) -> Array:
    """Distance along a line from its first point to each of its points."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])


def subdivide(line: Array, pieces: int) -> Array:
    """Split a line into about so many even pieces, keeping its corners."""
    along = girth(line)
    counts = np.ceil(np.diff(along) / along[-1] * pieces - 1e-9).astype(int).clip(1)
    starts = [
        np.linspace(start, end, count, endpoint=False)
        for start, end, count in zip(line[:-1], line[1:], counts, strict=True)
    ]
    return np.vstack([*starts, line[-1]])


def _without_repeats(line: Array) -> Array:
    moved = np.diff(girth(line)) > 1e-9 * np.abs(line).max()
    return line[np.concatenate([[True], moved])]
