"""A wave climate: the sea states of a place, and the share of the time that each has."""

from dataclasses import dataclass
from typing import Literal

PeriodName = Literal["tp", "tz", "t1", "t0m1"]

PERIOD_LABELS: dict[PeriodName, str] = {"tp": "Tp", "tz": "Tz", "t1": "T1", "t0m1": "T0m1"}

Directions = tuple[tuple[float, float], ...]
"""Where a sea's waves come from, in degrees clockwise from north, each with its share of that sea's
time. Empty if that is not known."""


@dataclass(frozen=True)
class SeaState:
    hs: float
    period: float
    """As the table gives it."""
    tp: float
    share: float
    """Of all the time."""

    @property
    def cell(self) -> tuple[float, float]:
        """Its place in the table."""
        return self.hs, self.period


@dataclass(frozen=True)
class Climate:
    source: str
    """The file's name."""
    period_name: PeriodName
    states: tuple[SeaState, ...]
    """Those with a share, by Hs and then by period. What their shares lack of 1 is calm."""
    notes: tuple[str, ...] = ()
    """How the file was understood."""
    directions: tuple[Directions, ...] = ()
    """Of each state, if the file has any."""
