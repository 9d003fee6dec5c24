"""What every reader of a climate gives."""

from dataclasses import dataclass
from typing import NamedTuple

from rolltail.sea.climate import PeriodName


class Cell(NamedTuple):
    hs: float
    period: float
    share: float


@dataclass(frozen=True)
class Scatter:
    cells: tuple[Cell, ...]
    """Those with a share, by Hs and then by period."""
    period_name: PeriodName | None
    """None if the file does not say."""
    notes: tuple[str, ...]
    depth: float | None = None
    """The water depth that the file states, in metres."""
