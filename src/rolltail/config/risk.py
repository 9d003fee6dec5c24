"""The `risk` section: the questions that the campaign answers."""

import re
from typing import Annotated, Any

from pydantic import Field, field_validator

from rolltail.arrays import batches
from rolltail.config.section import Section
from rolltail.config.values import number
from rolltail.formats.text import excerpt
from rolltail.formats.units import TIMES, unit_named


class RiskSection(Section):
    """The questions that the campaign answers. Changing them repeats no simulation."""

    angles: list[Annotated[float, Field(gt=0, le=180)]] = Field(
        [10.0, 20.0, 30.0], min_length=1, max_length=100
    )
    """Roll angles whose chance of being passed is wanted, in degrees."""
    exposure: float = Field(10800.0, ge=60, le=1e10)
    """Time that the ship spends in this sea, in seconds, or with its unit: `3h`, `20 min`."""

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


def _seconds(amount: str, unit_name: str) -> float:
    """Nought for what is not a length of time."""
    size, unit = number(amount), unit_named(unit_name, TIMES)
    return max(size, 0.0) * unit.size if unit and isinstance(size, float) else 0.0
