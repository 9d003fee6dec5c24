"""What every reader of a climate gives."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from rolltail.errors import RolltailError
from rolltail.sea.climate import PERIOD_LABELS, PeriodName


class Cell(NamedTuple):
    hs: float
    period: float
    share: float


@dataclass(frozen=True)
class Scatter:
    path: Path
    cells: tuple[Cell, ...]
    """Those with a share, by Hs and then by period."""
    period_names: tuple[PeriodName, ...]
    """Those that the file speaks of: one, if it is clear."""
    notes: tuple[str, ...]
    depth: float | None = None
    """The water depth that the file states, in metres."""
    takes_units: bool = False
    is_binned: bool = False
    """Whether it was counted from the records of a spectrum file."""

    def period_name(self, given: PeriodName | None) -> PeriodName:
        """That which the file names, or else that of the user's key."""
        named = self.period_names
        listed = " and ".join(PERIOD_LABELS[each] for each in named)
        if given and named and given not in named:
            says = "is counted by" if self.is_binned else "speaks of"
            raise RolltailError(
                f"sea.climate_period is {given}, but {self.path} {says} {listed}. "
                f"Remove the key{'' if self.is_binned else ', or mend the table'}."
            )
        if not given and len(named) != 1:
            fault = f"speaks of {listed}" if named else "does not say which period it has"
            raise RolltailError(
                f"{self.path} {fault}. Write Hs / Tp, Tz, T1 or T0m1 in its corner, or set "
                "sea.climate_period to tp, tz, t1 or t0m1."
            )
        return given or named[0]
