"""The runs behind the validation of a whole hull's tank. Tests use them too."""

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.interpolate import griddata

from rolltail.bundled import SHIP_TEMPLATE
from rolltail.errors import RolltailError
from rolltail.formats.digests import digest
from rolltail.response.interface import Outcome
from rolltail.response.mooring import moored_ship
from rolltail.response.openfoam import fields, writes
from rolltail.response.openfoam.installation import find
from rolltail.response.openfoam.progress import CASE
from rolltail.response.openfoam.ship.calibration import Calibration
from rolltail.response.openfoam.ship.grid import Grid
from rolltail.response.openfoam.ship.mesh import make_mesh
from rolltail.response.openfoam.ship.model import ShipFoam
from rolltail.response.openfoam.ship.polymesh import PolyMesh
from rolltail.response.openfoam.ship.snapshot import surface_places
from rolltail.response.waves import WaveRecord
from rolltail.sea.course import BEAM_ON, Course
from rolltail.ship.loaded import LoadedHull
from rolltail.waves.regular import RAMP_PERIODS, RegularWaves


@dataclass(frozen=True)
class AtResolution(ShipFoam):
    """Between the presets, too."""

    resolution: float = 1.0

    @property
    def grid(self) -> Grid:
        return replace(super().grid, resolution=self.resolution)


@dataclass(frozen=True)
class ShipRun:
    """It is kept by a digest of its case, so it is never made twice, and resumes if killed.

    A change to the tank's code needs a new `tankDesign` in the template, and so another digest.
    """

    root: Path
    hull: LoadedHull
    record: WaveRecord
    wave_period: float | None = None
    cells_a_beam: float = 10
    is_calibrated: bool = False
    open_water: bool = False
    keep_fields: bool = False
    template: Path = SHIP_TEMPLATE

    @property
    def model(self) -> AtResolution:
        return AtResolution(
            find(),
            self.hull,
            self.template,
            keep_fields=self.keep_fields,
            wave_period=self.wave_period,
            course=self.record.course,
            resolution=self.cells_a_beam / 10,
        )

    @property
    def mesh(self) -> Path:
        files = sorted(self.template.glob("*/*"))
        words = re.sub(r"//.*", "", "\n".join(each.read_text() for each in files)).split()
        planes = [each.round(3).tolist() for each in self.model.grid.planes]
        bare = replace(self.hull, bilge_keel=0.0, damping=None, quadratic_damping=None)
        return self.root / f"mesh-{digest([words, planes, bare.to_dict(), self.open_water])}"

    @property
    def folder(self) -> Path:
        record = self.record
        waves = record.elevation.round(4).tolist(), record.step, record.heel, vars(record.course)
        return self.root / digest([self.mesh.name, self.hull.to_dict(), waves, self.is_calibrated])

    def outcome(self) -> Outcome:
        model = self.model
        make_mesh(model.grid, self.mesh, open_water=self.open_water)
        calibration = model.prepare(self.mesh)[1] if self.is_calibrated else Calibration()
        hull = moored_ship(self.hull, model.grid.wave_period)
        return model.run(hull, self.record, self.folder, self.mesh, calibration)

    def history(self) -> xr.Dataset:
        outcome = self.outcome()
        if outcome.status != "completed":
            raise RolltailError(f"the run in {self.folder} {outcome.status}: {outcome.cause}")
        return outcome.history.assign_attrs(outcome.details)

    def surfaces(
        self, forward: np.ndarray, port: np.ndarray | float = 0.0
    ) -> tuple[np.ndarray, np.ndarray]:
        """The times of the writes, and the elevation at those places."""
        case, scale = self.folder / CASE, self.model.grid.scale
        mesh, times, heights = PolyMesh.read(case), writes.complete_times(case), []
        for time in times:
            water = fields.read_field(case / time / "alpha.water", mesh.cells)[:, 0]
            places = surface_places(mesh, fields.points_in_space(case, time) / scale, water)
            heights.append(griddata(places[:, ::2], places[:, 1], (port + 0 * forward, forward)))
        return np.array(times, float), np.array(heights)

    def fastest_water(self) -> float:
        """In m/s, in the write that was kept."""
        case = self.folder / CASE
        cells, time = PolyMesh.read(case).cells, writes.complete_times(case)[-1]
        water, velocity = (fields.read_field(case / time / n, cells) for n in ("alpha.water", "U"))
        return np.linalg.norm(velocity[water[:, 0] > 0.5], axis=1).max() / self.model.grid.scale


def calm(duration: float, heel: float = 0.0, course: Course = BEAM_ON) -> WaveRecord:
    time = np.linspace(0, duration, 65)
    return WaveRecord(time, 0 * time, math.inf, course=course, heel=heel)


def regular(waves: RegularWaves, length: float, duration: float, heel: float = 0.0) -> WaveRecord:
    """They rise within one period of encounter, to save time."""
    met = 2 * math.pi / abs(waves.encounter)
    time = np.arange(0, duration, min(met, waves.period) / 16)
    whole = waves.surface(
        time + math.ceil(RAMP_PERIODS * waves.period / met) * met, waves.places(length)
    )
    rise = np.sin(np.pi / 2 * np.minimum(time / met, 1)) ** 2
    elevation, potential = (each * rise[:, None] for each in (whole.elevation, whole.potential))
    surface = replace(whole, elevation=elevation, potential=potential, rise=rise)
    return WaveRecord(time, surface.at_ship, waves.depth, None, surface, waves.course, heel)


def first_harmonic(series: xr.DataArray, omega: float, periods: int) -> complex:
    """Over the last few periods, as it multiplies exp(-i omega t)."""
    time = float(series.time[-1]) - 2 * np.pi / omega * np.arange(32 * periods) / 32
    return 2 * np.mean(np.interp(time, series.time, series) * np.exp(1j * omega * time))
