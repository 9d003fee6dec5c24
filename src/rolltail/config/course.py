"""The `course` section: a whole ship's heading and speed, or a polar's many."""

import re
from collections.abc import Callable
from typing import Annotated, Any, Literal, TypeVar

from pydantic import Field, field_validator

from rolltail.config.section import Section
from rolltail.config.values import Ambiguous, number, share
from rolltail.formats.text import excerpt
from rolltail.formats.units import Unit, unit_named
from rolltail.sea.course import HIGHEST_SPEED, KNOT, NAMED_HEADINGS, Course

_SPEEDS = (
    Unit("kn", KNOT, r"kn|kts?|knots?"),
    Unit("m/s", 1.0, r"m/s|m/sec|ms-1|mps"),
    Unit("km/h", 1 / 3.6, r"km/h|kph|kmh"),
)
_MOST_HEADINGS, _MOST_SPEEDS = 72, 20
# Between the headings of `all`, in degrees.
_STEP = 15
_AS_A_LIST = "For several, write"

_Typed = float | str
_Value = TypeVar("_Value", float, str)


class CourseSection(Section):
    """The [course](../how-to/course.md) that a whole ship holds. A section lies beam on,
    with no speed."""

    heading: float | list[float] | Literal["all"] = 90.0
    """Between the bow and the waves' direction of travel, in degrees: 180 or `head`, 90 or `beam`
    (from starboard), 0 or `following`. In a short-crested sea it is to the main direction: the wind
    sea's, or in a file the mean direction at the peak frequency. A list makes a
    [polar](../how-to/polar.md). So does `all`: every 15° from 0 to 180, or all the way round if
    port and starboard differ."""
    speed: str | list[str] = "0"
    """Through the water, with its unit: `12 kn` or `6 m/s`. A list makes a polar, with every
    heading at every speed."""
    weights: list[Annotated[float, Field(ge=0)]] = Field([], max_length=_MOST_HEADINGS)
    """In a [climate](../how-to/routes.md), the time on each of the listed headings, in their order
    and in any unit. Without it or `bearing`, waves come from all round the ship alike."""
    bearing: list[Annotated[float, Field(ge=0, le=360)]] = Field([], max_length=_MOST_HEADINGS)
    """That the ship steers through a climate with directions, in degrees clockwise from north. Of
    a list, such as out and back, each is held as long."""

    @field_validator("weights", mode="before", json_schema_input_type=list[_Typed])
    @classmethod
    def _may_be_percentages(cls, typed: Any) -> Any:
        if not isinstance(typed, list):
            return typed
        if len({str(each).endswith("%") for each in typed if each != 0}) > 1:
            raise ValueError("mixes percentages with plain numbers. Write them all alike")
        return [share(each) for each in typed]

    @property
    def weights_by_heading(self) -> dict[float, float]:
        if not self.weights or self.heading == "all":
            return {}
        return {h % 360: x for h, x in zip(_listed(self.heading), self.weights, strict=True)}

    @field_validator("heading", mode="before", json_schema_input_type=_Typed | list[_Typed])
    @classmethod
    def _are_headings(cls, typed: Any) -> Any:
        if typed == "all":
            return typed
        return _one_or_many(typed, _heading, lambda each: each % 360, _MOST_HEADINGS)

    @field_validator("speed", mode="before", json_schema_input_type=_Typed | list[_Typed])
    @classmethod
    def _are_speeds(cls, typed: Any) -> Any:
        return _one_or_many(typed, _speed, in_metres_a_second, _MOST_SPEEDS)

    @property
    def is_polar(self) -> bool:
        return len(self.courses()) > 1

    def courses(self, *, is_symmetric: bool = True) -> list[Course]:
        """By speed and then by heading, each rising."""
        if self.heading == "all":
            headings = [float(each) for each in range(0, 181 if is_symmetric else 360, _STEP)]
        else:
            headings = sorted(each % 360 for each in _listed(self.heading))
        speeds = sorted(map(in_metres_a_second, _listed(self.speed)))
        return [Course(heading, speed) for speed in speeds for heading in headings]

    def build(self) -> Course:
        """The first of a polar."""
        return self.courses()[0]


def _listed(value: _Value | list[_Value]) -> list[_Value]:
    return value if isinstance(value, list) else [value]


def _one_or_many(
    typed: Any, read: Callable[[Any], _Value], size: Callable[[_Value], float], most: int
) -> _Value | list[_Value]:
    values = [read(each) for each in (typed if isinstance(typed, list | tuple) else [typed])]
    if not 0 < len(values) <= most:
        raise ValueError(f"lists {len(values)} values. Give from 1 to {most}")
    seen: dict[float, _Value] = {}
    for value in values:
        if size(value) in seen:
            first, again = (
                f"{x:g}" if isinstance(x, float) else x for x in (seen[size(value)], value)
            )
            both = (
                f"{first} twice" if first == again else f"both {first} and {again}, which are alike"
            )
            raise ValueError(f"lists {both}. Remove one")
        seen[size(value)] = value
    return values if len(values) > 1 else values[0]


def _heading(typed: Any) -> float:
    if isinstance(typed, Ambiguous):
        raise ValueError(f"{excerpt(typed.text)} can be read in two ways. {_AS_A_LIST} [90, 180]")
    if isinstance(typed, int | float):
        if not abs(typed) <= 360:
            raise ValueError(f"{typed:g} is not between -360 and 360 degrees")
        return float(typed)
    word = re.sub(r"[ _-]?(seas?|waves?)$", "", str(typed).lower())
    if word not in NAMED_HEADINGS:
        raise ValueError(
            f"{excerpt(typed)} is not a heading. Give degrees, with 180 for head seas, or one of "
            f"{', '.join(NAMED_HEADINGS)}. {_AS_A_LIST} [90, 135, 180], or `all` by itself"
        )
    return NAMED_HEADINGS[word]


def _speed(typed: Any) -> str:
    amount, unit = split_speed(str(typed))
    if amount == 0:
        return "0"
    if unit is None:
        raise ValueError(f"needs its unit: write {amount:g} kn or {amount:g} m/s")
    if amount < 0:
        raise ValueError("is negative. Going astern is not modelled: turn course.heading")
    if amount * unit.size > HIGHEST_SPEED:
        raise ValueError(f"is over {HIGHEST_SPEED / KNOT:.0f} kn. Check its unit")
    return f"{amount:.12g} {unit.name}"


def in_metres_a_second(speed: str) -> float:
    amount, unit = split_speed(speed)
    return round(amount * unit.size, 9) if unit else 0.0


def split_speed(speed: str) -> tuple[float, Unit | None]:
    found = re.fullmatch(r"([-+]?[\d.,]+(?:e[-+]?\d+)?)\s*(.*)", speed.strip(), re.IGNORECASE)
    amount = number(found[1]) if found else ""
    unit = unit_named(found[2].replace(" ", "").rstrip("."), _SPEEDS) if found else None
    if not found or isinstance(amount, str) or (found[2] and not unit):
        raise ValueError(
            f"{excerpt(speed)} is not a speed. Write it as 12 kn or 6 m/s. {_AS_A_LIST} "
            "[0, 6 kn, 12 kn]"
        )
    return amount, unit
