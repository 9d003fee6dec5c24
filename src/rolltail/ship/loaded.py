"""A whole hull with its loading and its damping. Lengths are in metres."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rolltail.arrays import Array
from rolltail.hull.cross_section import SEA_WATER
from rolltail.ship.flotation import HeeledHull, Immersion
from rolltail.ship.lines import Lines


@dataclass(frozen=True)
class LoadedHull:
    """x is forward from midships, and heights are above the keel amidships."""

    lines: Lines
    draft: float
    """Amidships."""
    kg: float
    gyradius: float
    """In roll, about the centre of gravity, without added mass."""
    pitch_gyradius: float
    """That of yaw too."""
    trim: float = 0.0
    """By the stern: the draft aft less the draft forward, over `length`."""
    sway_period: float | None = None
    """Period of the hull's own mass on the spring that holds it against drift, in s."""
    density: float = SEA_WATER
    """Of the water, in kg/m^3."""
    bilge_keel: float = 0.0
    """How far each bilge keel stands out from the shell."""
    bilge_keel_span: float = 1.0
    """The share of the ship's length that has bilge keels."""
    damping: float | None = None
    """Share of critical damping in a small decay, that of the radiated waves included."""
    quadratic_damping: float | None = None
    """Roll deceleration over the square of the roll rate, in 1/rad."""

    @cached_property
    def length(self) -> float:
        """Of the waterline at this draft, on an even keel."""
        aft, fore = self.lines.waterline_ends(self.draft)
        return fore - aft

    @property
    def beam(self) -> float:
        return self.lines.beam

    @property
    def depth(self) -> float:
        return self.lines.depth

    @property
    def freeboard(self) -> float:
        return self.depth - self.draft

    def draft_at(self, x: Any) -> Any:
        """The height of still water above the keel's line, at one x or an array of them."""
        return self.draft - self.trim / self.length * x

    @cached_property
    def immersion(self) -> Immersion:
        """Upright in still water, station by station."""
        return HeeledHull(self.lines).under(self.draft_at(np.array(self.lines.x)))

    @property
    def volume(self) -> float:
        """Displaced, in m^3."""
        return self.immersion.volume

    @property
    def mass(self) -> float:
        """In kg."""
        return self.density * self.volume

    @property
    def waterline_beam(self) -> float:
        return 2 * float(self.lines.half_breadths(self.draft_at(np.array(self.lines.x))).max())

    @property
    def block_coefficient(self) -> float:
        """On the waterline's length and beam."""
        return self.volume / (self.length * self.waterline_beam * self.draft)

    @property
    def lcb(self) -> float:
        return float(self.immersion.centre[0])

    @property
    def lcg(self) -> float:
        """On the vertical through the centre of buoyancy, which leans with the trim."""
        return self.lcb + self.trim / self.length * (self.kg - self.kb)

    @property
    def kb(self) -> float:
        return float(self.immersion.centre[2])

    @property
    def km(self) -> float:
        return self.kb + float(self.lines.spans @ self.immersion.inertias) / self.volume

    @property
    def gm(self) -> float:
        return self.km - self.kg

    def gz(self, degrees: ArrayLike, wave: ArrayLike = 0.0) -> Array:
        """The righting lever, free to sink and trim. It has the sign of the heel while it rights.

        `wave` is the water's elevation at each station, under which pressure is hydrostatic.
        """
        heels = np.asarray(degrees, dtype=float)
        levers = [
            HeeledHull(self.lines, heel).balanced(self.volume, self.lcg, self.kg, wave)[1]
            for heel in heels.ravel()
        ]
        return np.reshape(levers, heels.shape)[()]

    def to_dict(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return values | {"lines": self.lines.to_dict()}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "LoadedHull":
        others = {key: value for key, value in stored.items() if key != "lines"}
        return cls(Lines.from_dict(stored["lines"]), **others)
