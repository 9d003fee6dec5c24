"""The `risk` section: the questions that the campaign answers."""

import re
from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field, field_validator

from rolltail.arrays import batches
from rolltail.config.section import Idle, Section
from rolltail.config.values import number
from rolltail.constants import HOUR
from rolltail.formats.text import excerpt
from rolltail.formats.units import TIMES, unit_named
from rolltail.response.acceleration import LateralAcceleration
from rolltail.response.kind import Setup
from rolltail.response.quantity import Quantity
from rolltail.sea.dispersion import GRAVITY

_COMMONEST_FAILURE = 1 / 60  # a second


class AccelerationSection(Section):
    """Lateral acceleration as a second answer, for a model with a hull. It needs episodes."""

    height: float | None = Field(None, ge=0, le=200)
    """Of the place, in metres above the keel. Without it, there is no such answer."""
    forward: float = Field(0.0, ge=-300, le=300)
    """Of the place in a whole ship, in metres forward of midships. Aft is negative."""
    port: float = Field(0.0, ge=-100, le=100)
    """Likewise, to port of the centreline. Starboard is negative."""
    levels: list[float] = Field([2.0, 4.0, 6.0], min_length=1, max_length=100)
    """Accelerations whose chance of being passed is wanted, in m/s², or as `0.3g`."""

    @field_validator("levels", mode="before", json_schema_input_type=list[float | str])
    @classmethod
    def _are_in_metres_a_second_squared(cls, levels: Any) -> Any:
        return [_acceleration(each) for each in levels] if isinstance(levels, list) else levels

    def idle_keys(self) -> Iterator[Idle]:
        if self.height is None:
            yield ("levels", "forward", "port"), "no risk.acceleration.height is given"


class RiskSection(Section):
    """The questions that the campaign answers. Changing them repeats no simulation."""

    angles: list[Annotated[float, Field(gt=0, le=180)]] = Field(
        [10.0, 20.0, 30.0], min_length=1, max_length=100
    )
    """Roll angles whose chance of being passed is wanted, in degrees."""
    exposure: float = Field(10800.0, ge=60, le=1e10)
    """Time that the ship spends in this sea, in seconds, or with its unit: `3h`, `20 min`.
    A climate's default is a year."""
    acceleration: AccelerationSection = Field(default_factory=AccelerationSection)
    flooding_angle: float | None = Field(None, gt=0, le=180)
    """At which unprotected openings go under, in degrees. A roll past the least of this, 40° and
    the capsize angle is a [failure](../theory/failure.md)."""
    acceptable_rate: str = "1e-6/s"
    """Of failure, with its unit: `1e-6/s`, `0.01 per hour` or `1 in 25 years`. It decides which
    courses are marked acceptable."""

    @property
    def acceptable_per_hour(self) -> float:
        times, seconds = _rate(self.acceptable_rate)
        return times * HOUR / seconds

    def further(self, setup: Setup) -> list[tuple[Quantity, list[float]]]:
        """The responses that are asked for besides the roll, each with its levels."""
        place = self.acceleration
        if place.height is None or not (hull := setup.ship or setup.hull):
            return []
        lcg = setup.ship.lcg if setup.ship else None
        felt = LateralAcceleration(hull.kg, place.height, lcg, place.forward, place.port)
        return [(felt, place.levels)]

    @field_validator("exposure", mode="before", json_schema_input_type=float | str)
    @classmethod
    def _is_in_seconds(cls, exposure: Any) -> Any:
        if isinstance(exposure, int | float) and 0 < exposure < 60:
            raise ValueError(f"is under a minute. For hours, write {exposure:g}h")
        if not isinstance(exposure, str):
            return exposure
        *pieces, rest = re.split(r"([^\W\d_]+)", exposure)
        seconds = [_seconds(*part) for part in batches(pieces, 2)]
        if not seconds or rest.strip() or not all(seconds):
            raise ValueError(
                f"{excerpt(exposure)} is not a time. Write it as 10800, 3h, 1h 30min or 2 days"
            )
        return sum(seconds)

    @field_validator("acceptable_rate", mode="before")
    @classmethod
    def _is_a_rate(cls, typed: Any) -> str:
        times, seconds = _rate(str(typed))
        if times / seconds > _COMMONEST_FAILURE:
            raise ValueError(f"{excerpt(typed)} is over one failure a minute. Check its unit")
        return str(typed).strip()


def _rate(typed: str) -> tuple[float, float]:
    """So many times in so many seconds."""
    text = re.sub(r"^once\b", "1", typed.strip().lower())
    text = re.sub(r"\s*([a-z]+)\^?(-1|⁻¹)$", r"/\1", re.sub(r"\s1/(?=[a-z])", "/", text))
    found = re.fullmatch(
        r"(.+?)\s*(?:failures?|times?)?\s*(?:/|\b(?:per|in|every|an?)\b)\s*(?:an?\s)?"
        r"([\d.,]*(?:e\+?\d+)?)\s*([a-z]+)",
        text,
    )
    times = number(found[1]) if found else ""
    seconds = _seconds(found[2] or "1", found[3]) if found else 0.0
    if isinstance(times, str) or times <= 0 or not seconds:
        raise ValueError(
            f"{excerpt(typed)} is not a rate above 0 with its unit. Write it as 1e-6/s, "
            "0.01 per hour or 1 in 25 years"
        )
    return times, seconds


def _acceleration(level: Any) -> float:
    amount, in_g = re.subn(r"[gG]$", "", re.sub(r"m/s(\^?2|²)$", "", str(level).strip()))
    size = number(amount)
    if (
        isinstance(size, str)
        or not 0 < (size := round(size * GRAVITY**in_g, 9)) < LateralAcceleration.limit
    ):
        raise ValueError(
            f"{excerpt(level)} is not an acceleration between 0 and "
            f"{LateralAcceleration.limit / GRAVITY:g}g. Write it in m/s², as 4, or as 0.4g"
        )
    return size


def _seconds(amount: str, unit_name: str) -> float:
    """Nought for what is not a length of time."""
    size, unit = number(amount), unit_named(unit_name, TIMES)
    return max(size, 0.0) * unit.size if unit and isinstance(size, float) else 0.0
