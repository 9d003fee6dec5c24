"""Cutting a hull out of a grid's cells.

The hull is taken as flat between the places where it crosses the grid's edges. So every face but
the hull's stays in its plane, and port mirrors starboard. A stem or skeg thinner than a cell is
kept, since the centre plane has nodes within it.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, chain

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from rolltail.arrays import Array
from rolltail.response.openfoam.ship.polymesh import Labels, PolyMesh
from rolltail.ship import outlines
from rolltail.ship.loaded import LoadedHull

HULL = "hull"
# The low and the high end of each axis.
_WALLS = ("starboard", "port"), ("bottom", "atmosphere"), ("astern", "ahead")
PATCHES = (*chain(*_WALLS), HULL)
_SAMPLES_AN_EDGE = 40
# A cell with less of its box than this would set the time step, so it joins a neighbour.
_SMALLEST_SHARE = 0.5
# In degrees. The cells to either side of a face that is more askew to them are joined too.
_MOST_ASKEW = 75
# Still water is in balance only while its row of cells is apart from those above and below. So
# across that row's floor and roof, these limits stand in for those two.
_SMALLEST_SHARE_AWASH, _MOST_ASKEW_AWASH = 0.1, 85
_STEPS = np.eye(3, dtype=int)

Planes = tuple[Array, Array, Array]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class _Faces:
    """Each points from the cell `behind` to the cell `before`, or to patch number -1 - `before`."""

    sizes: Labels
    labels: Labels
    behind: Labels
    before: Labels

    @classmethod
    def of(cls, polygons: list[list[int]], behind: list[int], before: list[int]) -> "_Faces":
        lists = [len(each) for each in polygons], list(chain(*polygons)), behind, before
        return cls(*(np.array(each, int) for each in lists))

    def mesh(self, cell_of_box: Labels) -> PolyMesh:
        """In OpenFOAM's order and orientation, without the faces inside a cell."""
        behind, before = (np.where(n < 0, n, cell_of_box[n]) for n in (self.behind, self.before))
        is_turned = (behind < 0) | ((before >= 0) & (before < behind))
        owner, other = np.where(is_turned, (before, behind), (behind, before))
        patch = np.maximum(-other, 0)
        order = np.lexsort((other, owner, patch))
        order = order[(owner != other)[order]]
        sizes = self.sizes[order]
        starts = np.append(0, np.cumsum(sizes))
        turn = np.arange(starts[-1]) - starts[:-1].repeat(sizes)
        turn = np.where(is_turned[order].repeat(sizes), -turn % sizes.repeat(sizes), turn)
        labels = self.labels[(np.cumsum(self.sizes) - self.sizes)[order].repeat(sizes) + turn]
        ends = list(accumulate(np.bincount(patch[order], minlength=len(PATCHES) + 1).tolist()))
        patches = dict(zip(PATCHES, map(slice, ends, ends[1:]), strict=True))
        return PolyMesh(starts, labels, owner[order], other[order[: ends[0]]], patches)


def cut_cells(planes: Planes, hull: LoadedHull | None) -> tuple[PolyMesh, Array]:
    """The mesh and its points. Cells are numbered along the ship."""
    nodes = np.stack(np.meshgrid(*planes, indexing="ij"), axis=-1)
    is_inside = _is_inside(hull, nodes) if hull else np.zeros(nodes.shape[:3], bool)
    crossings, crossing_of = _crossings(hull, nodes, is_inside) if hull else (nodes[0, 0, :0], {})
    points = np.vstack([nodes.reshape(-1, 3), crossings])
    faces = _faces(is_inside, crossing_of)

    across, high, along = (np.diff(each) for each in planes)
    box_volumes = np.einsum("k,i,j->kij", along, across, high).ravel()
    is_used = np.zeros(len(box_volumes), bool)
    is_used[faces.behind[faces.behind >= 0]] = True
    cell_of_box = np.cumsum(is_used) - 1
    mesh = faces.mesh(cell_of_box)
    half_row = abs(planes[1]).min()
    joining = _faces_of_small_cells(mesh, points, box_volumes[is_used], half_row)
    while len(joining):
        pairs = np.ones(len(joining)), (mesh.owner[joining], mesh.neighbour[joining])
        merged = connected_components(coo_array(pairs, (mesh.cells,) * 2), directed=False)[1]
        cell_of_box = merged[cell_of_box]
        mesh = faces.mesh(cell_of_box)
        most = np.where(_is_awash(mesh, points, half_row), _MOST_ASKEW_AWASH, _MOST_ASKEW)
        joining = np.flatnonzero(mesh.non_orthogonality(points) > most)
    used, labels = np.unique(mesh.labels, return_inverse=True)
    return PolyMesh(mesh.starts, labels, mesh.owner, mesh.neighbour, mesh.patches), points[used]


def _is_inside(hull: LoadedHull, places: Array) -> Mask:
    """Of places (..., 3), which should lie in few planes across the ship."""
    x, y, z = np.moveaxis(places, -1, 0)
    along, inside = z + hull.lcg, np.zeros(x.shape, bool)
    for station in np.unique(along):
        if hull.lines.x[0] < station < hull.lines.x[-1]:
            region, here = outlines.region(hull.lines.outline_at(station)), along == station
            breadth = np.maximum(abs(x[here]), 1e-3 * hull.beam)
            inside[here] = shapely.contains_xy(region, breadth, y[here] + hull.draft_at(station))
    return inside


def _crossings(
    hull: LoadedHull, nodes: Array, is_inside: Mask
) -> tuple[Array, dict[tuple[int, int], int]]:
    """Where the hull crosses edges; and each such point's number, by the nodes outside and in."""
    numbers, pairs = np.arange(is_inside.size).reshape(is_inside.shape), []
    for axis in range(3):
        low, high = np.delete(numbers, -1, axis).ravel(), np.delete(numbers, 0, axis).ravel()
        pairs.append(np.array([low, high])[:, is_inside.flat[low] != is_inside.flat[high]])
    low, high = np.hstack(pairs)
    outer, inner = np.where(is_inside.flat[low], (high, low), (low, high))
    start, end, outside, inside = nodes.reshape(-1, 3)[[low, high, outer, inner]]
    shares = (np.arange(_SAMPLES_AN_EDGE) + 0.5) / _SAMPLES_AN_EDGE
    share = _is_inside(hull, start + shares[:, None, None] * (end - start)).mean(axis=0)
    share = share.clip(1 / _SAMPLES_AN_EDGE, 1 - 1 / _SAMPLES_AN_EDGE)
    edges = zip(outer.tolist(), inner.tolist(), strict=True)
    number_of = {edge: number for number, edge in enumerate(edges, is_inside.size)}
    return inside + share[:, None] * (outside - inside), number_of


def _faces(is_inside: Mask, crossing_of: dict[tuple[int, int], int]) -> _Faces:
    corners, behind, before = _grid_faces(is_inside.shape)
    covered = is_inside.ravel()[corners].sum(axis=1)
    is_whole, is_cut = covered == 0, covered % 4 != 0
    whole = _Faces(
        np.full(is_whole.sum(), 4), corners[is_whole].ravel(), behind[is_whole], before[is_whole]
    )
    # By box: the next point round the rim of the hull's faces, which close it.
    rims: dict[int, dict[int, int]] = defaultdict(dict)
    polygons = []
    for face in np.flatnonzero(is_cut):
        polygon = list(_outside_part(corners[face].tolist(), is_inside, crossing_of))
        polygons.append(polygon)
        for start, end in zip(polygon, polygon[1:] + polygon[:1], strict=True):
            if min(start, end) >= is_inside.size:
                rims[behind[face]][end], rims[before[face]][start] = start, end
    cut = _Faces.of(polygons, behind[is_cut].tolist(), before[is_cut].tolist())
    caps = [(box, loop) for box, rim in rims.items() for loop in _loops(rim)]
    on_hull = [-1 - PATCHES.index(HULL)] * len(caps)
    closing = _Faces.of([loop for _, loop in caps], [box for box, _ in caps], on_hull)
    lists = (vars(each).values() for each in (whole, cut, closing))
    return _Faces(*map(np.concatenate, zip(*lists, strict=True)))


def _grid_faces(shape: tuple[int, ...]) -> tuple[Labels, Labels, Labels]:
    """The nodes of each face of the whole grid, (face, 4), and the boxes behind and before it."""
    boxes = np.subtract(shape, 1)
    numbers = np.arange(boxes.prod()).reshape(np.roll(boxes, 1)).transpose(1, 2, 0)
    corners, behind, before = [], [], []
    for axis, walls in enumerate(_WALLS):
        first = np.indices(boxes + _STEPS[axis]).reshape(3, -1)
        one, other = _STEPS[(axis + 1) % 3, :, None], _STEPS[(axis + 2) % 3, :, None]
        steps = 0, one, one + other, other
        corners.append(np.transpose([np.ravel_multi_index(first + each, shape) for each in steps]))
        ends = [-1 - PATCHES.index(name) for name in walls]
        padded = np.pad(numbers, _STEPS[[axis, axis]].T, constant_values=[ends] * 3)
        behind.append(np.delete(padded, -1, axis).ravel())
        before.append(np.delete(padded, 0, axis).ravel())
    return np.vstack(corners), np.concatenate(behind), np.concatenate(before)


def _outside_part(
    corners: list[int], is_inside: Mask, crossing_of: dict[tuple[int, int], int]
) -> Iterator[int]:
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        if not is_inside.flat[start]:
            yield start
        if crossing := crossing_of.get((start, end)) or crossing_of.get((end, start)):
            yield crossing


def _loops(following: dict[int, int]) -> Iterator[list[int]]:
    while following:
        loop = [next(iter(following))]
        while (point := following.pop(loop[-1])) != loop[0]:
            loop.append(point)
        yield loop


def _is_awash(mesh: PolyMesh, points: Array, half_row: float) -> Mask:
    """Of each internal face: whether it is the floor or the roof of still water's row."""
    heights = mesh.on_faces(points[:, 1:2])[: len(mesh.neighbour), 0]
    return np.isclose(abs(heights), half_row, rtol=1e-9)


def _faces_of_small_cells(
    mesh: PolyMesh, points: Array, box_volumes: Array, half_row: float
) -> Labels:
    """For each small cell, its most open face to a larger one. One that is awash comes last."""
    areas, centres, volumes, _ = mesh.geometry(points)
    inner, share = len(mesh.neighbour), (volumes / box_volumes).round(6)
    sides, is_awash = (mesh.owner[:inner], mesh.neighbour), _is_awash(mesh, points, half_row)
    small, large = np.where(share[sides[0]] < share[sides[1]], sides, sides[::-1])
    opening = abs(areas[:inner]).max(axis=1) * np.sqrt(share[large])
    least = np.where(is_awash, _SMALLEST_SHARE_AWASH, _SMALLEST_SHARE)
    is_small = share[small] < np.minimum(share[large], least)
    fit = np.flatnonzero(is_small & (abs(centres[:inner, 0]) > 1e-9 * points.max()))
    fit = fit[np.lexsort((-opening[fit].astype(np.float32), is_awash[fit]))]
    return fit[np.unique(small[fit], return_index=True)[1]]
