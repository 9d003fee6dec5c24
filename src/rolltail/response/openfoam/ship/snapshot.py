"""A picture of the ship in the waves."""

from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from scipy.interpolate import griddata

from rolltail.arrays import Array
from rolltail.formats import atomic
from rolltail.response.openfoam import fields, writes
from rolltail.response.openfoam.motion import read_motion
from rolltail.response.openfoam.ship.cutting import HULL
from rolltail.response.openfoam.ship.polymesh import PolyMesh
from rolltail.response.openfoam.ship.tank import ShipTank

# The eye is off the starboard bow: its bearing from ahead, and its height, in degrees.
_BEARING, _ABOVE = 50.0, 22.0
_LIGHT = np.array([-0.5, 0.8, 0.33])
_PAINT = np.array([0.8, 0.3, 0.22])


def draw_snapshot(case: Path, tank: ShipTank, moment: float, path: Path) -> None:
    """Draw the write nearest a moment; nothing, if the solver got no write done."""
    for time in writes.nearest(writes.complete_times(case, [case]), moment):
        rows = read_motion(case).until(float(time) + tank.longest_step / 100).rows
        roll, pitch = rows[-1, [3, 5]].round(1) + 0.0 if len(rows) else (0, 0)
        mesh, points = PolyMesh.read(case), fields.points_in_space(case, time) / tank.grid.scale
        water = fields.read_field(case / time / "alpha.water", mesh.cells)[:, 0]
        sea, hull = _sea(tank, surface_places(mesh, points, water)), _hull(mesh, points, water)
        limit = max(float(abs(sea[..., 1]).max()), 1e-3 * tank.hull.draft)
        scale = ScalarMappable(Normalize(-limit, limit), colormaps["Blues_r"])

        figure = Figure(figsize=(8, 4.2), layout="constrained")
        axes = figure.add_subplot(aspect="equal")
        axes.set_axis_off()
        _paint(axes, [sea, hull], [scale.to_rgba(sea[..., 1].mean(axis=1))[:, :3], _PAINT])
        axes.autoscale_view()
        figure.colorbar(scale, ax=axes, shrink=0.6, label="height above still water (m)")
        axes.set_title(
            f"Roll {roll:.1f}\N{DEGREE SIGN} and pitch {pitch:.1f}\N{DEGREE SIGN} at "
            f"t = {float(time):.4g} s, from the starboard bow\n{tank.course}",
            fontsize="medium",
        )
        with atomic.replacing(path) as partial:
            figure.savefig(partial, dpi=110)


def surface_places(mesh: PolyMesh, points: Array, water: Array) -> Array:
    """(place, 3): the top of the water in each pair of cells, one on the other, that holds it."""
    areas, centres, volumes, _ = mesh.geometry(points)
    inner = len(mesh.neighbour)
    rising = areas[:inner, 1]
    below, above = np.where(
        rising > 0, *[(mesh.owner[:inner], mesh.neighbour)[::n] for n in (1, -1)]
    )
    is_level = abs(rising) > 0.7 * np.linalg.norm(areas[:inner], axis=1)
    faces = np.flatnonzero(is_level & (water[below] >= 0.5) & (water[above] < 0.5))
    over, lacking = (water * volumes)[above[faces]], ((1 - water) * volumes)[below[faces]]
    plan_areas = mesh.over_cells(abs(areas[:, 1])) / 2
    rise = over / plan_areas[above[faces]] - lacking / plan_areas[below[faces]]
    return centres[faces] + np.outer(rise, (0, 1, 0))


def _sea(tank: ShipTank, places: Array) -> Array:
    """(triangle, 3, 3), near the ship."""
    low, high = tank.grid.box + np.outer((-1, 1), (1, 0, 1)) * 0.6 * tank.grid.margin
    x, z = np.meshgrid(np.linspace(low[0], high[0], 70), np.linspace(low[2], high[2], 140))
    y = griddata(places[:, ::2], places[:, 1], (x, z), fill_value=0.0)
    nodes = np.stack([x, y, z], axis=-1)
    a, b, c, d = nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]
    return np.stack([np.stack(each, axis=2) for each in ((a, c, b), (a, d, c))]).reshape(-1, 3, 3)


def _hull(mesh: PolyMesh, points: Array, water: Array) -> Array:
    """(triangle, 3, 3), of the faces that are not under water."""
    faces = np.arange(len(mesh.owner))[mesh.patches[HULL]]
    faces = faces[water[mesh.owner[faces]] < 0.9]
    return mesh.triangles(points, faces).corners[::-1].swapaxes(0, 1)


def _paint(axes: Axes, bodies: list[Array], colours: list[Array]) -> None:
    """Lit, and from the furthest triangle to the nearest."""
    bearing, above = np.radians([_BEARING, _ABOVE])
    to_eye = np.array(
        [-np.sin(bearing) * np.cos(above), np.sin(above), np.cos(bearing) * np.cos(above)]
    )
    right = np.array([np.cos(bearing), 0, np.sin(bearing)])
    triangles = np.concatenate(bodies)
    paints = np.vstack(
        [np.broadcast_to(c, (len(b), 3)) for b, c in zip(bodies, colours, strict=True)]
    )
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    light = normals @ _LIGHT / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    paints = (paints * (0.65 + 0.42 * light[:, None])).clip(0, 1)
    order = np.argsort(triangles.mean(axis=1) @ to_eye)
    seen = triangles[order] @ np.transpose([right, np.cross(to_eye, right)])
    axes.add_collection(PolyCollection(list(seen), color=paints[order], linewidths=0.3))
