"""The block structure of a tank, for blockMesh.

Three columns by four rows of blocks, of which the hull takes the middle two. A grid line follows
the still waterline, so that water at rest is in exact balance.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rolltail.arrays import Array
from rolltail.hull.outline import girth, subdivide
from rolltail.response.openfoam.tank import Tank

# The coarse preset. Waves decay on much flatter cells; narrower ones at the hull grow false jets.
# Tuned on the groups of docs/reference/checks/cfd-groups.md.
COLUMNS_A_WAVELENGTH = 50
ROWS_A_WAVELENGTH = 100
CELLS_A_BEAM = 10
CELLS_A_DRAFT = 6
GROWTH = 0.25
# Where the flow is set, and not solved for.
FORCED_COLUMNS_A_WAVELENGTH = 12

_COLUMNS, _ROWS = 3, 4
_PLANE = (_COLUMNS + 1) * (_ROWS + 1)
_HULL_BLOCKS = ((1, 1), (1, 2))

Point = tuple[float, float, float]
# Stretches of (length, cells, last cell over first): blockMesh's multi-grading.
Grading = list[tuple[float, int, float]]


@dataclass(frozen=True)
class Block:
    vertices: tuple[int, ...]
    x: Grading
    y: Grading

    @property
    def shape(self) -> tuple[int, int]:
        return _count(self.x), _count(self.y)


@dataclass(frozen=True)
class Mesh:
    thickness: float
    vertices: list[Point]
    blocks: list[Block]
    edges: list[tuple[int, int, list[Point]]]
    patches: dict[str, list[tuple[int, ...]]]

    @property
    def cells(self) -> int:
        return sum(block.shape[0] * block.shape[1] for block in self.blocks)


def plan_mesh(tank: Tank) -> Mesh:
    wet, dry = tank.hull.sides()
    bottom, side = _split_at_bilge(wet)
    bottom = np.vstack([bottom[:0:-1] * (-1, 1), bottom])
    columns, rows = _gradings(tank, bottom, side, dry)
    thickness = _thickness(row_height=girth(side)[-1] / _count(rows[1]))

    heights = (-tank.depth, side[0, 1], 0.0, dry[-1, 1], tank.top)
    half_widths = (side[0, 0], side[0, 0], dry[0, 0], dry[-1, 0], dry[-1, 0])
    vertices = [
        (float(x), float(y), z)
        for z in (-thickness / 2, thickness / 2)
        for y, half in zip(heights, half_widths, strict=True)
        for x in (-tank.upstream, -half, half, tank.downstream)
    ]
    curves = {
        (_vertex(1, 1), _vertex(2, 1)): bottom,
        (_vertex(2, 1), _vertex(2, 2)): side,
        (_vertex(2, 2), _vertex(2, 3)): dry,
        (_vertex(1, 1), _vertex(1, 2)): side * (-1, 1),
        (_vertex(1, 2), _vertex(1, 3)): dry * (-1, 1),
    }
    edges = [
        (start + shift, end + shift, [(x, y, z) for x, y in line[1:-1].tolist()])
        for (start, end), line in curves.items()
        for shift, z in ((0, -thickness / 2), (_PLANE, thickness / 2))
        if len(line) > 2
    ]
    blocks = [
        Block(_hexahedron(column, row), columns[column], rows[row])
        for row in range(_ROWS)
        for column in range(_COLUMNS)
        if tank.open_water or (column, row) not in _HULL_BLOCKS
    ]
    return Mesh(thickness, vertices, blocks, edges, _patches(blocks, tank.open_water))


def cell_width_at_hull(tank: Tank) -> float:
    width = min(tank.meshed_wavelength / COLUMNS_A_WAVELENGTH, tank.hull.beam / CELLS_A_BEAM)
    return width / tank.refinement


def usual_row(tank: Tank) -> float:
    """The height of the rows at the hull, at the coarse preset."""
    return min(tank.meshed_wavelength / ROWS_A_WAVELENGTH, tank.hull.draft / CELLS_A_DRAFT)


def _thickness(row_height: float) -> float:
    """The thickness at which a surface cell's two sides have an area of 1 m^2 between them.

    It means nothing to a sound OpenFOAM. But GCC 11 and later miscompile older releases (Debian's
    v1912 is one): in every other cell, fvc::reconstruct divides one term by that area once too
    often. The term is zero in upright cells; in tilted ones, this thickness cancels the fault.
    """
    return float(1 / (2 * row_height))


def _split_at_bilge(wet: Array) -> tuple[Array, Array]:
    """Part bottom from side where the section bulges most, or half way round a straight V."""
    fine = subdivide(wet, 8)
    along = girth(fine)
    bulge = fine[:, 0] / fine[:, 0].max() + fine[:, 1] / fine[0, 1]
    corner = 1 + int(np.argmax((bulge - 0.05 * abs(along / along[-1] - 0.5))[1:-1]))
    return fine[: corner + 1], fine[corner:]


def _gradings(
    tank: Tank, bottom: Array, side: Array, dry: Array
) -> tuple[list[Grading], list[Grading]]:
    growth = GROWTH / tank.refinement
    wave_dx = tank.meshed_wavelength / COLUMNS_A_WAVELENGTH / tank.refinement
    wave_dy = tank.meshed_wavelength / ROWS_A_WAVELENGTH / tank.refinement
    hull_dx = cell_width_at_hull(tank)
    hull_dy = min(usual_row(tank), tank.tallest_row) / tank.refinement
    # Taller cells turn inside out as the mesh twists around a rolling hull.
    morphing_dy = max(wave_dy, tank.morphing_distance / 7 / tank.refinement)

    def sideways(length: float) -> Grading:
        resolved = min(length, tank.resolved_reach)
        near = _grade(resolved, hull_dx, growth / 3, [(wave_dx, resolved)])
        if resolved == length:
            return near
        last, beyond = min(wave_dx, hull_dx + growth / 3 * resolved), length - resolved
        widest = tank.wavelength / FORCED_COLUMNS_A_WAVELENGTH / tank.refinement
        return near + _grade(beyond, last, growth / 2, [(widest, beyond)])

    def vertically(start: float, end: float) -> Grading:
        limits = [
            (wave_dy, tank.surface_band - start),
            (morphing_dy, tank.morphing_distance),
            (np.inf, end - start),
        ]
        return _grade(end - start, hull_dy, growth, limits)

    # An even count puts a vertex on the keel.
    across = _uniform(girth(bottom)[-1] / 2, hull_dx) * 2
    columns = [
        _reverse(sideways(tank.upstream - dry[0, 0])),
        across,
        sideways(tank.downstream - dry[0, 0]),
    ]
    rows = [
        _reverse(vertically(-side[0, 1], tank.depth)),
        _uniform(girth(side)[-1], hull_dy),
        _uniform(girth(dry)[-1], hull_dy),
        vertically(tank.hull.freeboard, tank.top),
    ]
    return columns, rows


def _grade(
    length: float, first: float, growth: float, limits: list[tuple[float, float]]
) -> Grading:
    """Grow cells from `first`, holding each limit's size until its distance."""
    knots = [(0.0, first)]
    for limit, until in limits:
        at, size = knots[-1]
        until = min(until, length)
        if until > at:
            reached = at + (limit - size) / growth
            if reached < until:
                knots.append((reached, limit))
            knots.append((until, min(limit, size + growth * (until - at))))

    # blockMesh can abort on stretches of one cell.
    kept = knots[:1]
    for at, size in knots[1:-1]:
        if min(at - kept[-1][0], length - at) > 2 * size:
            kept.append((at, size))
    return [_stretch(*pair) for pair in pairwise([*kept, knots[-1]])]


def _stretch(start: tuple[float, float], end: tuple[float, float]) -> tuple[float, int, float]:
    length, ratio = end[0] - start[0], end[1] / start[1]
    mean_size = start[1] * (1 if np.isclose(ratio, 1) else (ratio - 1) / np.log(ratio))
    cells = max(2, round(length / mean_size))
    return float(length), cells, float(ratio ** (1 - 1 / cells))


def _uniform(length: float, size: float) -> Grading:
    return [_stretch((0.0, size), (length, size))]


def _reverse(grading: Grading) -> Grading:
    return [(length, cells, 1 / ratio) for length, cells, ratio in reversed(grading)]


def _count(grading: Grading) -> int:
    return sum(cells for _, cells, _ in grading)


def _vertex(column: int, row: int) -> int:
    return row * (_COLUMNS + 1) + column


def _hexahedron(column: int, row: int) -> tuple[int, ...]:
    back = [_vertex(column + i, row + j) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
    return (*back, *(vertex + _PLANE for vertex in back))


def _patches(blocks: list[Block], open_water: bool) -> dict[str, list[tuple[int, ...]]]:
    def faces(path: list[tuple[int, int]]) -> list[tuple[int, ...]]:
        corners = [_vertex(*point) for point in path]
        return [(a, b, b + _PLANE, a + _PLANE) for a, b in pairwise(corners)]

    around_hull = [(1, 1), (1, 2), (1, 3), (2, 3), (2, 2), (2, 1), (1, 1)]
    return {
        "left": faces([(0, row) for row in range(_ROWS + 1)]),
        "right": faces([(_COLUMNS, row) for row in range(_ROWS + 1)]),
        "bottom": faces([(column, 0) for column in range(_COLUMNS + 1)]),
        "atmosphere": faces([(column, _ROWS) for column in range(_COLUMNS + 1)]),
        "hull": [] if open_water else faces(around_hull),
        "back": [block.vertices[3::-1] for block in blocks],
        "front": [block.vertices[4:] for block in blocks],
    }
