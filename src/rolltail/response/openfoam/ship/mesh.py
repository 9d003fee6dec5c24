"""Making a whole hull's mesh, and checking it against the hull before any run is paid for."""

import json
import math
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats import atomic
from rolltail.response.openfoam.accuracy import PRESET_KEY
from rolltail.response.openfoam.ship.cutting import HULL, cut_cells
from rolltail.response.openfoam.ship.grid import Grid
from rolltail.response.openfoam.ship.polymesh import PolyMesh

POLY_MESH, _REPORT = "polyMesh", "mesh.json"
# In degrees. The mesh is given the hull's mean righting lever over these.
_HEELS = np.arange(1.0, 11.0)
# At a resolution of 1 or more, as shares of the volume and the beam. A coarser mesh has more room.
_VOLUME_ERROR, _GM_ERROR = 0.04, 0.025
_SMALLEST_CELL = 0.02


class UnfitMesh(RolltailError):
    """No run can be made on it, however often that is tried."""


@dataclass(frozen=True)
class MeshReport:
    """In m, at the true size. The ship is loaded so that its mesh floats as the hull does."""

    cells: int
    volume: float
    """That the mesh displaces at the hull's waterline."""
    volume_error: float
    """As a share of the hull's."""
    gm_error: float
    """The mesh's GM less the hull's. Its centre of gravity is raised by this."""
    lcb: float
    """Of the mesh, forward of the hull's."""
    enclosed_volume: float
    non_orthogonality: float
    """The largest, in degrees."""
    smallest_cell: float
    """Its volume, as a share of a whole cell's at the hull."""


def make_mesh(grid: Grid, folder: Path, *, open_water: bool = False) -> MeshReport:
    """Unless `folder` has it already. For verification, `open_water` leaves the hull out."""
    if is_meshed(folder):
        return read_report(folder)
    mesh, points = cut_cells(grid.planes, None if open_water else grid.hull)
    if open_water:
        report = MeshReport(mesh.cells, grid.hull.volume, 0, 0, 0, 0, 0, 1)
    else:
        report = _measured(grid, mesh, points)
        _check(grid, report)
    mesh.write(folder / POLY_MESH, points * grid.scale, walls=("bottom", HULL))
    atomic.write_json(folder / _REPORT, asdict(report))
    return report


def is_meshed(folder: Path) -> bool:
    return (folder / _REPORT).exists()


def read_report(folder: Path) -> MeshReport:
    return MeshReport(**json.loads((folder / _REPORT).read_bytes()))


def _measured(grid: Grid, mesh: PolyMesh, points: Array) -> MeshReport:
    areas, centres, volumes, _ = mesh.geometry(points)
    # The faces point into the hull.
    areas, centres = areas[mesh.patches[HULL]], centres[mesh.patches[HULL]]
    forces = areas * _head(grid, -centres[:, 1])[:, None]
    volume = float(forces[:, 1].sum())
    if not volume > 0:
        raise UnfitMesh(f"The hull slips between the mesh's cells. Choose a finer {PRESET_KEY}.")
    levers = [_righting_lever(grid, areas, centres, volume, heel) for heel in _HEELS]
    return MeshReport(
        cells=mesh.cells,
        volume=volume,
        volume_error=volume / grid.hull.volume - 1,
        gm_error=float((levers - grid.hull.gz(_HEELS)).sum() / np.sin(np.radians(_HEELS)).sum()),
        lcb=float(np.cross(forces, centres)[:, 0].sum() / volume),
        enclosed_volume=float(-areas[:, 1] @ centres[:, 1]),
        non_orthogonality=float(mesh.non_orthogonality(points).max()),
        smallest_cell=float(volumes.min() / grid.cell.prod()),
    )


def _head(grid: Grid, immersion: Array) -> Array:
    """On a face, as interFoam finds it: in a part-filled row, that of half its water."""
    return np.maximum(np.maximum(immersion, immersion / 2 + grid.cell[1] / 4), 0)


def _righting_lever(grid: Grid, areas: Array, centres: Array, volume: float, heel: float) -> float:
    turn = np.exp(-1j * math.radians(heel))
    above_water = grid.hull.kg - grid.hull.draft
    arms = (centres[:, 0] + 1j * (centres[:, 1] - above_water)) * turn
    normals = (areas[:, 0] + 1j * areas[:, 1]) * turn

    def forces(height: float) -> Array:
        return normals * _head(grid, -height - arms.imag)

    reach = abs(arms).max() + grid.cell[1]
    height = brentq(lambda each: forces(each).imag.sum() - volume, -reach, reach)
    return float((arms.conj() * forces(height)).imag.sum() / volume)


def _check(grid: Grid, report: MeshReport) -> None:
    room, beam = max(1.0, grid.resolution**-2), grid.hull.beam
    way = "more" if report.volume_error > 0 else "less"
    faults = {
        f"displaces {abs(report.volume_error):.0%} {way} than the hull": (
            abs(report.volume_error) > _VOLUME_ERROR * room
        ),
        f"has a GM that is {report.gm_error:+.2g} m off the hull's": (
            abs(report.gm_error) > _GM_ERROR * room * beam
        ),
        "has a cell so small that it would set the time step": (
            not report.smallest_cell > _SMALLEST_CELL
        ),
    }
    if found := [fault for fault, is_so in faults.items() if is_so]:
        sizes = " x ".join(f"{each:.2g}" for each in grid.cell)
        raise UnfitMesh(
            f"OpenFOAM's mesh of the hull {' and '.join(found)}. The hull has parts too fine for "
            f"cells of {sizes} m. Choose a finer {PRESET_KEY}, or leave appendages out of the hull."
        )
