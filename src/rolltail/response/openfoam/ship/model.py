"""The OpenFOAM response model of a whole ship."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

from rolltail.response.incident import as_record
from rolltail.response.interface import Outcome
from rolltail.response.mooring import moored_ship
from rolltail.response.openfoam.model import FoamModel
from rolltail.response.openfoam.programs import Programs
from rolltail.response.openfoam.ship.case import ShipCase
from rolltail.response.openfoam.ship.grid import Grid, plan_grid
from rolltail.response.openfoam.ship.mesh import make_mesh
from rolltail.response.openfoam.ship.tank import ShipTank
from rolltail.response.waves import IncidentWave
from rolltail.sea.course import BEAM_ON, Course
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.seakeeping import roll_mode

MESH = "mesh"


@dataclass(frozen=True)
class ShipFoam(FoamModel[LoadedHull]):
    course: Course = BEAM_ON
    depth: float = math.inf
    mesh: Path | None = None
    """The folder of `make_mesh`. Without it, each run makes its own."""

    @property
    def grid(self) -> Grid:
        """Where the sea is not known, the roll period stands for the waves'."""
        period = self.wave_period or roll_mode(self.hull, 0.0, self.depth).period
        return plan_grid(self.hull, period, self.depth, self.preset, self.template)

    def simulate(self, wave: IncidentWave, folder: Path) -> Outcome:
        grid, record, mesh = self.grid, as_record(wave), (self.mesh or folder / MESH).resolve()
        course = replace(self.course, drift=float(record.wind.drift) if record.wind else 0.0)
        hull = moored_ship(self.hull, self.wave_period or grid.wave_period)

        def case_at(path: Path, programs: Programs, safer: bool) -> ShipCase:
            tank = ShipTank(hull, grid, make_mesh(grid, mesh), record, course)
            return ShipCase(path, tank, self.template, programs, safer, mesh)

        return self._run(case_at, self.installation, folder)
