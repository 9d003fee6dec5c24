"""The `risk` section: the questions that the campaign answers."""

from typing import Annotated

from pydantic import Field

from rolltail.config.section import Section


class RiskSection(Section):
    """The questions that the campaign answers. Changing them reruns no simulation."""

    angles: list[Annotated[float, Field(gt=0, le=180)]] = Field(
        [10.0, 20.0, 30.0], min_length=1, max_length=100
    )
    """Roll angles whose chance of being passed is wanted, in degrees."""
    exposure: float = Field(10800.0, ge=60, le=1e10)
    """Time that the ship spends in this sea, in seconds; 10800 is three hours."""
