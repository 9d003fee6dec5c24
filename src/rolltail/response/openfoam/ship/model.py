"""The OpenFOAM response model of a whole ship."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

from rolltail.response.incident import as_record
from rolltail.response.interface import Outcome
from rolltail.response.mooring import moored_ship
from rolltail.response.openfoam.model import FoamModel, working_in
from rolltail.response.openfoam.programs import Programs, exclusive
from rolltail.response.openfoam.ship.calibration import Calibration, calibration_from, decay_test
from rolltail.response.openfoam.ship.case import ShipCase
from rolltail.response.openfoam.ship.grid import Grid, plan_grid
from rolltail.response.openfoam.ship.mesh import MeshReport, make_mesh, read_report
from rolltail.response.openfoam.ship.tank import ShipTank
from rolltail.response.waves import IncidentWave, WaveRecord
from rolltail.sea.course import BEAM_ON, Course
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.seakeeping import roll_mode

MESH = "mesh"


@dataclass(frozen=True)
class ShipFoam(FoamModel[LoadedHull]):
    course: Course = BEAM_ON
    depth: float = math.inf
    mesh: Path | None = None
    """The folder of `prepare`. Without it, each run makes its own."""

    @property
    def grid(self) -> Grid:
        """Where the sea is not known, the roll period stands for the waves'."""
        period = self.wave_period or roll_mode(self.hull, 0.0, self.depth).period
        return plan_grid(self.hull, period, self.depth, self.preset, self.template)

    def prepare(self, folder: Path) -> tuple[MeshReport, Calibration]:
        """Make the mesh in `folder`, and its roll decay at this speed, unless that is done."""
        with working_in(folder), exclusive(self.installation, folder):
            report, result = (
                make_mesh(self.grid, folder),
                calibration_file(folder, self.course.speed),
            )
            if self.preset == "rehearsal":
                return report, Calibration()
            if not result.exists():
                hull, record = decay_test(self._moored, self.course.speed, self.depth)
                plain, run = (
                    replace(self, capsize_angle=2 * record.heel, keep_fields=False),
                    result.with_suffix(""),
                )
                outcome = plain.run(hull, record, run, folder, Calibration())
                calibration_from(outcome, hull, record, run).save(result)
        return report, Calibration.load(result)

    def simulate(self, wave: IncidentWave, folder: Path) -> Outcome:
        record, mesh = as_record(wave), self.mesh or folder / MESH
        course = replace(self.course, drift=float(record.wind.drift) if record.wind else 0.0)
        calibration = self.prepare(mesh)[1]
        return self.run(self._moored, replace(record, course=course), folder, mesh, calibration)

    def run(
        self,
        hull: LoadedHull,
        record: WaveRecord,
        folder: Path,
        mesh: Path,
        calibration: Calibration,
    ) -> Outcome:
        """On a mesh that has been made, and the record's course. `hull` may differ in damping."""
        tank = ShipTank(hull, self.grid, read_report(mesh), record, calibration)

        def case_at(path: Path, programs: Programs, safer: bool) -> ShipCase:
            return ShipCase(path, tank, self.template, programs, safer, mesh)

        return self._run(case_at, self.installation, folder)

    @property
    def _moored(self) -> LoadedHull:
        return moored_ship(self.hull, self.wave_period or self.grid.wave_period)


def calibration_file(mesh: Path, speed: float) -> Path:
    """Its decay's run is in the folder of the same name."""
    return mesh / f"decay-{speed:.3f}.json"
