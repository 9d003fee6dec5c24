"""The `sea.swell` section: a second wave system."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from rolltail.config.section import Section
from rolltail.config.spreading import Direction, Power, power_of_cosine
from rolltail.sea import parametric
from rolltail.sea.parametric import GAMMA_RANGE, HS_RANGE, PERIOD_RANGE

Height = Annotated[float, Field(ge=HS_RANGE.lowest, le=HS_RANGE.highest)]
Period = Annotated[float, Field(ge=PERIOD_RANGE.lowest, le=PERIOD_RANGE.highest)]


class SwellSection(Section):
    """A swell with a JONSWAP spectrum, which is added to the sea of the keys above."""

    hs: Height | None = None
    """Its own significant wave height, in metres."""
    tp: Period | None = None
    """Its peak period, in seconds."""
    direction: Direction = 0.0
    """Degrees from the wind sea's direction, anticlockwise seen from above: a whole ship meets the
    swell at `course.heading` plus this. With a wind sea from the west, one from the south is 90."""
    spreading: Power = 10.0
    """The n of its own cosⁿ."""
    gamma: float = Field(parametric.MEAN_GAMMA, ge=GAMMA_RANGE.lowest, le=GAMMA_RANGE.highest)
    """Its peak enhancement."""

    @field_validator("spreading", mode="before")
    @classmethod
    def _is_short_crested(cls, typed: Any) -> float:
        if power := power_of_cosine(typed):
            return power
        raise ValueError(
            "a swell has some spread: give up to 200, for the longest crests. For a sea that is "
            "long-crested as a whole, set sea.spreading to none"
        )

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        lacking = [f"sea.swell.{key}" for key in ("hs", "tp") if getattr(self, key) is None]
        if lacking and self != SwellSection.model_construct():
            raise ValueError(
                f"a swell needs its own height and period. Give {' and '.join(lacking)}"
            )
        return self
