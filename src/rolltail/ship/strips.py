"""A loaded hull as a row of short prisms.

Outlines are (point, 2): the half-breadth and the height above still water, in m, from the keel up.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rolltail.arrays import Array
from rolltail.ship.lines import Lines
from rolltail.ship.loaded import LoadedHull

# Strips to each of the hull's `size` along its length, and the bounds on their number.
_STRIPS_A_SIZE, _FEWEST, _MOST = 4, 24, 60
# Of the draft: a strip that is immersed by less counts as dry.
_AWASH = 0.002


@dataclass(frozen=True, eq=False)
class Strip:
    x: float
    """Forward of midships, in m."""
    wet: Array
    """Up to the waterline. It is empty for an overhang."""
    dry: Array
    """From there on, to the middle of the deck."""
    ends: tuple[Array, Array]
    """The whole outlines half a spacing aft and forward."""

    @property
    def is_wet(self) -> bool:
        return len(self.wet) > 0

    @property
    def draft(self) -> float:
        return -float(self.wet[:, 1].min(initial=0))

    @property
    def waterline_beam(self) -> float:
        return 2 * float(self.wet[-1, 0]) if self.is_wet else 0.0

    @property
    def wetted_beam(self) -> float:
        return 2 * float(self.wet[:, 0].max(initial=0))

    @property
    def area(self) -> float:
        return float(self._triangles().sum())

    @property
    def metacentric_moment(self) -> float:
        """The area times its metacentre's height above the water, in m3."""
        z = self.wet[:, 1]
        return float(self._triangles() @ (z[:-1] + z[1:])) / 3 + self.waterline_beam**3 / 12

    def _triangles(self) -> Array:
        """Areas of a fan from the middle of the waterline, both sides together."""
        y, z = self.wet.T
        return y[:-1] * z[1:] - y[1:] * z[:-1]


@dataclass(frozen=True, eq=False)
class Strips:
    """From aft to forward. The centre of gravity G is where these, not the lines, float level."""

    all: tuple[Strip, ...]
    spacing: float
    gm: float

    @cached_property
    def wet(self) -> tuple[Strip, ...]:
        return tuple(strip for strip in self.all if strip.is_wet)

    @cached_property
    def volume(self) -> float:
        return self.spacing * sum(strip.area for strip in self.wet)

    @cached_property
    def lcg(self) -> float:
        return self.spacing * sum(strip.area * strip.x for strip in self.wet) / self.volume

    @cached_property
    def metacentre(self) -> float:
        """Its height above the water, in m."""
        return self.spacing * sum(strip.metacentric_moment for strip in self.wet) / self.volume

    @property
    def centre(self) -> float:
        """The height of G above the water, in m."""
        return self.metacentre - self.gm

    @cached_property
    def bg(self) -> float:
        """The height of G above the centre of buoyancy, in m."""
        inertia = self.spacing * sum(strip.waterline_beam**3 for strip in self.wet) / 12
        return inertia / self.volume - self.gm

    @cached_property
    def arms(self) -> Array:
        """(wet strip,): how far each is forward of G, in m."""
        return np.array([strip.x for strip in self.wet]) - self.lcg

    @property
    def draft(self) -> float:
        """Of the deepest, in m."""
        return max(strip.draft for strip in self.wet)

    @cached_property
    def size(self) -> float:
        """The length against which a wave is long or short, in m."""
        return max(max(strip.wetted_beam, 1.5 * strip.draft) for strip in self.wet)


def strips_of(hull: LoadedHull) -> Strips:
    ends = hull.lines.x[0], hull.lines.x[-1]
    return _strips(hull.lines, tuple(float(hull.draft_at(x)) for x in ends), hull.gm)


@lru_cache(maxsize=8)
def _strips(lines: Lines, end_drafts: tuple[float, ...], gm: float) -> Strips:
    ends, draft = (lines.x[0], lines.x[-1]), max(end_drafts)
    length = ends[1] - ends[0]
    size = max(2 * lines.outline_at(sum(ends) / 2)[:, 0].max(), 1.5 * draft)
    count = int(np.clip(round(_STRIPS_A_SIZE * length / size), _FEWEST, _MOST))
    strips = []
    for x in ends[0] + (np.arange(count) + 0.5) * length / count:
        aft, outline, fore = (
            lines.outline_at(at) - (0, np.interp(at, ends, end_drafts))
            for at in x + np.array([-0.5, 0, 0.5]) * length / count
        )
        if outline[:, 0].max() > 0:
            strips.append(Strip(float(x), *_parted(outline, _AWASH * draft), (aft, fore)))
    return Strips(tuple(strips), float(length / count), gm)


def _parted(outline: Array, awash: float) -> tuple[Array, Array]:
    """The outline under and above the water, parted where it last leaves it."""
    outline = outline[np.append(True, np.diff(outline, axis=0).any(axis=1))]
    if outline[:, 1].min() > -awash:
        return np.empty((0, 2)), np.maximum(outline, 0)
    last = int(np.flatnonzero(outline[:, 1] < 0)[-1])
    wet = np.minimum(outline[: last + 1], (np.inf, -awash / 2))
    if last == len(outline) - 1:  # the tip of a bulb
        return np.vstack([wet, (0, 0)]), np.zeros((1, 2))
    low, high = outline[last : last + 2]
    waterline = np.interp(0, (low[1], high[1]), (low[0], high[0])), 0.0
    dry = outline[last + 1 + (high[1] == 0) :]
    return np.vstack([wet, waterline]), np.vstack([waterline, dry])
