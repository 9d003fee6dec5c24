"""The `course` section: a whole ship's heading and speed."""

import re
from typing import Any

from pydantic import Field, field_validator

from rolltail.config.section import Section
from rolltail.config.values import number
from rolltail.formats.text import excerpt
from rolltail.formats.units import Unit, unit_named
from rolltail.sea.course import KNOT, NAMED_HEADINGS, Course

_SPEEDS = (
    Unit("kn", KNOT, r"kn|kts?|knots?"),
    Unit("m/s", 1.0, r"m/s|m/sec|ms-1|mps"),
    Unit("km/h", 1 / 3.6, r"km/h|kph|kmh"),
)
_FASTEST = 30.0
_ONE_COURSE = "a campaign answers for one course. Give one value, and run a campaign for each"


class CourseSection(Section):
    """The [course](../how-to/course.md) that a whole ship holds. A section lies beam on,
    with no speed."""

    heading: float = Field(90.0, ge=-360, le=360)
    """Between the bow and the waves' direction of travel, in degrees: 180 or `head`, 90 or `beam`
    (from starboard), 0 or `following`. In a short-crested sea it is to the main direction: the wind
    sea's, or in a file the mean direction at the peak frequency."""
    speed: str = "0"
    """Through the water, with its unit: `12 kn` or `6 m/s`."""

    @field_validator("heading", mode="before", json_schema_input_type=float | str)
    @classmethod
    def _may_be_a_word(cls, typed: Any) -> Any:
        if isinstance(typed, list | tuple) or str(typed).lower() == "all":
            raise ValueError(_ONE_COURSE)
        if not isinstance(typed, str):
            return typed
        word = re.sub(r"[ _-]?(seas?|waves?)$", "", typed.lower())
        if word not in NAMED_HEADINGS:
            raise ValueError(
                f"{excerpt(typed)} is not a heading. Give degrees, with 180 for head seas, or one "
                f"of {', '.join(NAMED_HEADINGS)}"
            )
        return NAMED_HEADINGS[word]

    @field_validator("speed", mode="before", json_schema_input_type=float | str)
    @classmethod
    def _has_its_unit(cls, typed: Any) -> str:
        if isinstance(typed, list | tuple):
            raise ValueError(_ONE_COURSE)
        amount, unit = _split(str(typed))
        if amount == 0:
            return "0"
        if unit is None:
            raise ValueError(f"needs its unit: write {amount:g} kn or {amount:g} m/s")
        if amount < 0:
            raise ValueError("is negative. Going astern is not modelled: turn course.heading")
        if amount * unit.size > _FASTEST:
            raise ValueError(f"is over {_FASTEST / KNOT:.0f} kn. Check its unit")
        return f"{amount:.12g} {unit.name}"

    def build(self) -> Course:
        amount, unit = _split(self.speed)
        return Course(self.heading % 360, round(amount * unit.size, 9) if unit else 0.0)


def _split(speed: str) -> tuple[float, Unit | None]:
    found = re.fullmatch(r"([-+]?[\d.,]+(?:e[-+]?\d+)?)\s*(.*)", speed.strip(), re.IGNORECASE)
    amount = number(found[1]) if found else ""
    unit = unit_named(found[2].replace(" ", "").rstrip("."), _SPEEDS) if found else None
    if not found or isinstance(amount, str) or (found[2] and not unit):
        raise ValueError(f"{excerpt(speed)} is not a speed. Write it as 12 kn or 6 m/s")
    return amount, unit
