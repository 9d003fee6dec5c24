"""What every response model takes and gives."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Protocol

from rolltail.response.waves import IncidentWave

if TYPE_CHECKING:
    import xarray as xr

Status = Literal["completed", "capsized", "failed"]
Measure = Literal["max_abs", "max"]
SectionRelease = Literal["0.4.0", "0.5.0"] | None
"""The older section model that a campaign keeps, if any. That of 0.5.0 holds no water on deck, and
that of 0.4.0 also lacks the forces of steep waves."""

# A picture that a model may leave in the sample's folder, for the report.
SNAPSHOT = "snapshot.png"


@dataclass(frozen=True)
class Outcome:
    """How one simulation ended. Angles are in degrees.

    Only a completed run has a `response`. `largest_roll` is the measure as far as the run can be
    trusted, so for any other run it is a lower bound. `log` is relative to the sample's folder,
    and `details` holds plain JSON values for the record.
    """

    status: Status
    response: float | None = None
    largest_roll: float = 0.0
    cause: str = ""
    log: str | None = None
    history: "xr.Dataset | None" = None
    details: dict[str, object] = field(default_factory=dict)


class ResponseModel(Protocol):
    def simulate(self, wave: IncidentWave, folder: Path) -> Outcome:
        """Run in `folder`, carrying on from whatever an interrupted call left there."""
