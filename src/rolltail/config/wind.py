"""The `wind` section: its speed, and the ship's side on which it blows."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Self

from pydantic import Field, JsonValue, field_validator, model_validator

from rolltail.config.course import in_metres_a_second, split_speed
from rolltail.config.section import Idle, Section
from rolltail.config.spreading import Direction
from rolltail.formats.text import excerpt
from rolltail.hull.shape import SEA_WATER, Hull
from rolltail.sea.wind import SIDE_FORCE_COEFFICIENT, Wind, speed_for

if TYPE_CHECKING:
    from rolltail.ship.loaded import LoadedHull

_FOLLOWS_HS = "hs"
_STRONGEST = 80.0


class WindSection(Section):
    """The [wind](../how-to/wind.md), which heels the ship and makes it drift. There is none
    unless `area` and `height` are given."""

    speed: str | None = None
    """The mean speed, with its unit: `25 m/s` or `48 kn`. Without it, or with `hs`, it follows
    the wind sea's height, also in each sea of a climate: 15 m/s at an Hs of 4 m, and 24 at 8."""
    area: float | None = Field(None, gt=0, le=100_000)
    """Of the ship's side above the water, with its deck cargo, in m²."""
    height: float | None = Field(None, gt=0, le=150)
    """Of that area's centre above the water, in metres."""
    length: float | None = Field(None, ge=0.1, le=600)
    """For a section: the length of ship that has that area, in metres. Without it, `area` is that
    of one metre."""
    direction: Direction = 0.0
    """Degrees from the waves' main direction, anticlockwise seen from above: the ship meets the
    wind at `course.heading` plus this."""
    coefficient: float = Field(SIDE_FORCE_COEFFICIENT, gt=0, le=3)
    """Of the side force in a beam wind. The default is that of the IMO's weather criterion."""
    gusts: bool = True
    """Whether the wind has gusts, from Davenport's spectrum, or is steady."""
    drift: bool = True
    """Whether the ship drifts to leeward, or is held on its track, as by moorings."""

    @field_validator("speed", mode="before", json_schema_input_type=float | str)
    @classmethod
    def _has_its_unit(cls, typed: Any) -> str | None:
        if typed is None:
            return None
        text = str(typed).strip()
        if re.fullmatch(r"((follows?|from|by)[ _-]?)?(hs|sea|waves)|auto", text.lower()):
            return _FOLLOWS_HS
        try:
            amount, unit = split_speed(text)
        except ValueError:
            raise ValueError(
                f"{excerpt(text)} is not a wind speed. Write it as 25 m/s or 48 kn, or write hs "
                "for the wind that goes with the sea's height"
            ) from None
        if amount == 0:
            return "0"
        if amount < 0:
            raise ValueError("is negative. For a wind from the other side, set wind.direction")
        if unit is None:
            raise ValueError(f"needs its unit: write {amount:g} m/s or {amount:g} kn")
        if amount * unit.size > _STRONGEST:
            raise ValueError(f"is over {_STRONGEST:g} m/s, which no mean wind is. Check its unit")
        return f"{amount:.12g} {unit.name}"

    @model_validator(mode="after")
    def _has_a_side_to_blow_on(self) -> Self:
        lacking = [f"wind.{key}" for key in ("area", "height") if getattr(self, key) is None]
        if lacking and self.speed != "0" and (self.speed or self.area or self.height):
            raise ValueError(
                "a wind needs the area of the ship's side above the water (m²), and the height of "
                f"its centre (m). Give {' and '.join(lacking)}"
            )
        return self

    def idle_keys(self) -> Iterator[Idle]:
        if self.speed == "0":
            yield set(type(self).model_fields) - {"speed"}, "wind.speed is 0"
        elif not self.blows:
            yield set(type(self).model_fields), "there is no wind without wind.area and wind.height"

    @property
    def blows(self) -> bool:
        return bool(self.area and self.height) and self.speed != "0"

    @property
    def mean_speed(self) -> float | None:
        """In m/s, or None if it follows Hs."""
        return in_metres_a_second(self.speed) if self.speed and self.speed != _FOLLOWS_HS else None

    def physics(self, is_whole: bool) -> dict[str, JsonValue]:
        """The keys that determine the roll."""
        if not self.blows:
            return {}
        keys = self.model_dump(exclude={"length"} if is_whole else set())
        return keys | {"speed": self.mean_speed or _FOLLOWS_HS, "direction": self.direction % 360}

    def build(self, hs: float, hull: "Hull | LoadedHull | None") -> Wind | None:
        """In a wind sea of this height. A ship that is not described has no draft, and no drift."""
        if not (self.blows and self.area and self.height):
            return None
        is_whole = not (hull is None or isinstance(hull, Hull))
        return Wind(
            speed=self.mean_speed or speed_for(hs),
            area=self.area if is_whole else self.area / (self.length or 1.0),
            height=self.height,
            draft=hull.draft if hull else 0.0,
            length=1.0 if hull is None or isinstance(hull, Hull) else hull.length,
            water_density=hull.density if hull else SEA_WATER,
            direction=self.direction,
            coefficient=self.coefficient,
            has_gusts=self.gusts,
            drifts=self.drift and hull is not None,
        )
