"""The case of a whole hull's tank."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from scipy.spatial import KDTree

from rolltail.arrays import Array
from rolltail.response.history import history_of
from rolltail.response.openfoam import coupling, fields, writes
from rolltail.response.openfoam.case import Case
from rolltail.response.openfoam.motion import Motion
from rolltail.response.openfoam.ship import steering
from rolltail.response.openfoam.ship.cutting import HULL
from rolltail.response.openfoam.ship.incident import stream_of
from rolltail.response.openfoam.ship.mesh import POLY_MESH
from rolltail.response.openfoam.ship.polymesh import PolyMesh, write_points
from rolltail.response.openfoam.ship.sides import remove_sides
from rolltail.response.openfoam.ship.snapshot import draw_snapshot
from rolltail.response.openfoam.ship.steering_plan import plan_steering
from rolltail.response.openfoam.ship.tank import ShipTank
from rolltail.response.openfoam.ship.template import case_variables
from rolltail.response.openfoam.template import AIR_DENSITY
from rolltail.response.openfoam.verdict import JET_SPEED
from rolltail.sea.dispersion import GRAVITY


@dataclass(frozen=True)
class ShipCase(Case[ShipTank]):
    mesh_folder: Path

    def clear_leftovers(self) -> None:
        super().clear_leftovers()
        if self.path.exists():
            coupling.remove_blend_files(self.path)
            remove_sides(self.path)

    def solve(self, ranks: int, should_stop: Callable[[], bool]) -> bool:
        try:
            coupling.solve(self.programs, self.path, steering.__name__, ranks, should_stop)
        finally:
            remove_sides(self.path)
        return False

    def first_false_jet(self) -> float | None:
        for time in writes.complete_times(self.path, newest=1):
            for part in writes.processors(self.path) or [self.path]:
                written = (part / time / "U").stat().st_mtime_ns
                if _has_false_jet(part, time, self.tank, written):
                    return float(time)
        return None

    def history(self, motion: Motion) -> xr.Dataset:
        tank = self.tank
        time, x, y, roll, z, pitch, yaw = motion.rows.T
        sway, heave, surge = np.array([x, y, z]) / tank.grid.scale - tank.centre_of_gravity[:, None]
        sway = sway + tank.course.drift * time  # the tank itself drifts with the wind
        modes = {"sway": sway, "heave": heave, "pitch": pitch, "surge": surge, "yaw": yaw}
        return history_of(time + tank.record.time[0], roll=roll, **modes)

    def details(self) -> dict[str, object]:
        return {"cells": self.tank.mesh.cells, "length_scale": self.tank.grid.scale}

    def draw(self, moment: float, path: Path) -> None:
        draw_snapshot(self.path, self.tank, moment, path)

    def _variables(self) -> dict[str, Any]:
        return case_variables(self.tank, ranks=self.ranks, safer=self.safer)

    def _build(self) -> None:
        self._fill()
        plan_steering(self.tank, self.safer).save(self.path)
        copy = shutil.copytree(self.mesh_folder / POLY_MESH, self.path / "constant" / POLY_MESH)
        self._make_zones()
        mesh, points = PolyMesh.read(self.path), fields.points_in_space(self.path)
        if self.tank.record.heel:
            points = _heeled(self.tank, mesh, points)
            write_points(copy, points)
            fields.fill_field(
                self.path / "0/alpha.water", mesh.water_fraction(points, points[:, 1])
            )
            return
        # For balance, even the cells that the hull cuts are just half full.
        scale = self.tank.grid.scale
        height = self.tank.grid.cell[1] * scale
        row = (mesh.geometry(points)[3][:, 1] / height).round()
        weight = (self.tank.hull.density - AIR_DENSITY) * GRAVITY * scale
        fields.fill_field(self.path / "0/alpha.water", (0.5 - row / 2).clip(0, 1))
        fields.fill_field(self.path / "0/p_rgh", (row == 0) * weight * height / 4)


def _heeled(tank: ShipTank, mesh: PolyMesh, points: Array) -> Array:
    """Twisted about the hull as the solver would twist them."""
    grid, faces = tank.grid, mesh.patches[HULL]
    on_hull = np.unique(mesh.labels[mesh.starts[faces.start] : mesh.starts[faces.stop]])
    distance = KDTree(points[on_hull]).query(points)[0] / grid.scale
    share = np.interp(distance, (grid.rigid_distance, grid.morphing_distance), (np.pi / 2, 0))
    turn = np.exp(-1j * np.radians(tank.record.heel) * np.sin(share) ** 2)
    centre = 1j * tank.centre_of_gravity[1] * grid.scale
    moved = (points[:, 0] + 1j * points[:, 1] - centre) * turn + centre
    return np.column_stack([moved.real, moved.imag, points[:, 2]])


@lru_cache(maxsize=256)
def _has_false_jet(part: Path, time: str, tank: ShipTank, _version: int) -> bool:
    grid = tank.grid
    meshed = (part / "constant" / POLY_MESH / "owner").stat().st_mtime_ns
    level = -max(tank.hull.draft + 0.75 * tank.hull.beam, 0.15 * grid.wavelength)
    is_deep = _is_below(part, level * grid.scale, meshed)
    velocity = fields.read_field(part / time / "U", len(is_deep))[is_deep] / grid.scale
    speed = np.linalg.norm(velocity - stream_of(tank.course), axis=1)
    return not (speed < JET_SPEED * grid.wavelength / grid.wave_period).all()


@lru_cache(maxsize=256)
def _is_below(part: Path, level: float, _version: int) -> NDArray[np.bool_]:
    """By cell, as meshed."""
    mesh = PolyMesh.read(part)
    return mesh.cell_middles(mesh.on_faces(fields.points_in_space(part)[:, 1:2]))[:, 0] < level
