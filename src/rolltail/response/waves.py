"""The incident waves that a response model can be given."""

from dataclasses import dataclass
from pathlib import Path

from rolltail.arrays import Array
from rolltail.sea.course import BEAM_ON, Course
from rolltail.sea.wind import WindRecord
from rolltail.waves.records import Surface


@dataclass(frozen=True)
class Group:
    """The wave group A exp(-x^2 / 2 L^2) cos(k0 x + phase), with phase in radians."""

    amplitude: float
    length: float
    k0: float
    depth: float
    phase: float = 0.0


@dataclass(frozen=True, eq=False)
class WaveRecord:
    """The undisturbed elevation (m) at the ship, at even times (s). It starts calm."""

    time: Array
    elevation: Array
    depth: float
    file: Path | None = None
    """A `{waves}` file that holds this record, if there is one already."""
    surface: Surface | None = None
    course: Course = BEAM_ON
    """The surface around the ship and the course that it moves on, where no file holds them."""
    heel: float = 0.0
    """From which the ship is let go, in degrees."""
    wind: WindRecord | None = None
    """On the same instants. It starts calm too, and a `file` holds it as well."""

    @property
    def step(self) -> float:
        return float(self.time[1] - self.time[0])


IncidentWave = Group | WaveRecord
