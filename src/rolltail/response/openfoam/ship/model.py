"""The OpenFOAM response model of a whole ship."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

from rolltail.response.incident import as_record
from rolltail.response.interface import Outcome
from rolltail.response.mooring import moored_ship
from rolltail.response.openfoam.model import FoamModel, working_in
from rolltail.response.openfoam.programs import Programs, exclusive, has_flock
from rolltail.response.openfoam.ship.calibration import Calibration, calibration_from, decay_test
from rolltail.response.openfoam.ship.case import ShipCase
from rolltail.response.openfoam.ship.grid import Grid, plan_grid
from rolltail.response.openfoam.ship.mesh import (
    MeshReport,
    UnfitMesh,
    is_meshed,
    make_mesh,
    read_report,
)
from rolltail.response.openfoam.ship.tank import ShipTank
from rolltail.response.waves import IncidentWave, WaveRecord
from rolltail.sea.course import BEAM_ON, Course
from rolltail.ship.loaded import LoadedHull

MESH = "mesh"


@dataclass(frozen=True)
class ShipFoam(FoamModel[LoadedHull]):
    course: Course = BEAM_ON
    depth: float = math.inf
    mesh: Path | None = None
    """The folder of `prepare`. Without it, each run makes its own."""

    @property
    def grid(self) -> Grid:
        return plan_grid(self.hull, self.wave_period, self.depth, self.preset, self.template)

    def prepare(self, folder: Path) -> tuple[MeshReport, Calibration]:
        """Make the mesh in `folder`, and its roll decay at this speed, unless that is done."""
        with working_in(folder):
            # A decay has its own folder's lock, so that no run waits for another speed's.
            with exclusive(self.installation, folder):
                report = make_mesh(self.grid, folder)
            if self.preset == "rehearsal":
                return report, Calibration()
            result = calibration_file(folder, self.course.speed)
            if not result.exists():
                hull, record = decay_test(self._moored, self.course.speed, self.depth)
                plain = replace(self, capsize_angle=2 * record.heel, keep_fields=False)
                run = result.with_suffix("")
                outcome = plain.run(hull, record, run, folder, Calibration())
                calibration_from(outcome, hull, record, run).save(result)
        return report, Calibration.load(result)

    def simulate(self, wave: IncidentWave, folder: Path) -> Outcome:
        record, mesh = as_record(wave), self._mesh_for(folder)
        course = replace(self.course, drift=float(record.wind.drift) if record.wind else 0.0)
        try:
            calibration = self.prepare(mesh)[1]
        except UnfitMesh as error:
            if self.mesh is None:
                raise
            # One sea of a climate must not stop a campaign whose other runs are paid for.
            return Outcome("failed", cause=str(error).rstrip("."))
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

    def _mesh_for(self, folder: Path) -> Path:
        """A climate's runs prepare their shared mesh side by side, which is safe only by flock."""
        own = folder / MESH
        if self.mesh is None or own.exists():
            return own
        is_prepared = (
            is_meshed(self.mesh)
            if self.preset == "rehearsal"
            else calibration_file(self.mesh, self.course.speed).exists()
        )
        with working_in(folder):
            return self.mesh if is_prepared or has_flock(folder) else own

    @property
    def _moored(self) -> LoadedHull:
        return moored_ship(self.hull, self.wave_period or self.grid.wave_period)


def calibration_file(mesh: Path, speed: float) -> Path:
    """Its decay's run is in the folder of the same name."""
    return mesh / f"decay-{speed:.3f}.json"
