"""The `hull` section: the cross-section that OpenFOAM floats."""

from pathlib import Path
from typing import Any, Self

from pydantic import Field, model_validator

from rolltail.config.section import Section
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.offsets import read_offsets
from rolltail.hull.shape import Hull, box_offsets

_BOX_KEYS = ("beam", "depth", "bilge_radius")


class HullSection(Section):
    """The cross-section that OpenFOAM floats: a box with rounded bilges, or a table of offsets."""

    beam: float = Field(40.0, ge=0.01, le=500)
    """Width of the box, in m."""
    depth: float = Field(40.0, ge=0.01, le=500)
    """Height of the box from keel to deck, in m."""
    bilge_radius: float = Field(0.0, ge=0, le=250)
    """Radius of the box's lower corners, in m."""
    offsets: Path | None = None
    """A table of `half_breadth` and `height` above the keel, in m, from the keel to the deck's
    edge. It takes the place of `beam`, `depth` and `bilge_radius`."""
    draft: float = Field(20.0, ge=0.005, le=500)
    """Depth of the keel below still water, in m. It sets the hull's mass."""
    kg: float = Field(10.0, gt=0, le=500)
    """Height of the centre of gravity above the keel, in m."""
    gyradius: float = Field(12.9, ge=0.001, le=500)
    """Roll radius of gyration about the centre of gravity, without added mass, in m."""

    @model_validator(mode="after")
    def _shape_is_given_once(self) -> Self:
        if self.offsets is not None:
            defaults = type(self).model_fields
            given = [key for key in _BOX_KEYS if getattr(self, key) != defaults[key].default]
            if given:
                raise ValueError(f"hull.offsets gives the whole shape, so remove hull.{given[0]}")
        elif self.bilge_radius > (most := min(self.beam / 2, self.depth)):
            raise ValueError(
                f"hull.bilge_radius is {self.bilge_radius:g} m, but this hull.beam and hull.depth "
                f"leave room for {most:g} m at most"
            )
        return self

    def build(self) -> Hull:
        """The hull, if it floats upright; else a RolltailError."""
        if self.offsets is None:
            offsets = box_offsets(self.beam, self.depth, self.bilge_radius)
        else:
            offsets = read_offsets(self.offsets)
        hull = Hull(offsets, self.draft, self.kg, self.gyradius)
        hydrostatics(hull)
        return hull

    def physics(self) -> dict[str, Any]:
        """The values that determine the hull, with the offsets themselves for their file's name."""
        values = self.model_dump(mode="json")
        if self.offsets is not None:
            values["offsets"] = [list(point) for point in read_offsets(self.offsets)]
        return values
