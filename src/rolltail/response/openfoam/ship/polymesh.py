"""A mesh of any polyhedra, as OpenFOAM stores it, and its geometry."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.response.openfoam import fields

Labels = NDArray[np.int_]


@dataclass(frozen=True, eq=False)
class Triangles:
    """Faces as fans about their middles. `corners` is (3, triangle, width)."""

    face: Labels
    corners: Array

    @cached_property
    def areas(self) -> Array:
        """(triangle, 3), out of the face's owner."""
        middle, start, end = self.corners[..., :3]
        return np.cross(start - middle, end - middle) / 2


@dataclass(frozen=True, eq=False)
class PolyMesh:
    """Face n has the points `labels[starts[n] : starts[n + 1]]`. The internal faces come first."""

    starts: Labels
    labels: Labels
    owner: Labels
    neighbour: Labels
    patches: dict[str, slice]

    @classmethod
    def read(cls, case: Path) -> "PolyMesh":
        mesh = case / "constant" / "polyMesh"
        starts, labels = fields.read_lists(mesh / "faces", "label", count=2)
        (owner,), (neighbour,) = (fields.read_lists(mesh / n, "label") for n in _CELL_LISTS)
        return cls(starts, labels, owner, neighbour, fields.read_patches(mesh))

    @cached_property
    def cells(self) -> int:
        return int(max(self.owner.max(), self.neighbour.max())) + 1

    @cached_property
    def sizes(self) -> Labels:
        return np.diff(self.starts)

    def on_faces(self, values: Array) -> Array:
        """The mean of each face's points' rows."""
        return np.add.reduceat(values[self.labels], self.starts[:-1]) / self.sizes[:, None]

    def over_cells(self, values: NDArray, faces: Labels | None = None, sign: int = 1) -> Array:
        """The sum of a value on all or some `faces`. A face's neighbour takes it times `sign`."""
        faces = np.arange(len(self.owner)) if faces is None else faces
        inner = faces < len(self.neighbour)
        own = np.bincount(self.owner[faces], values, self.cells).astype(float)
        return own + sign * np.bincount(self.neighbour[faces[inner]], values[inner], self.cells)

    def cell_middles(self, face_middles: Array) -> Array:
        """Exact for parallelepipeds."""
        sums = np.column_stack([self.over_cells(each) for each in face_middles.T])
        return sums / self._faces_a_cell[:, None]

    def triangles(self, values: Array, faces: Labels) -> Triangles:
        """`values` has a row for each point, which begins with its place."""
        sizes = self.sizes[faces]
        firsts, face = np.cumsum(sizes) - sizes, faces.repeat(sizes)
        turn = np.arange(len(face)) - firsts.repeat(sizes)
        start = values[self.labels[self.starts[face] + turn]]
        end = values[self.labels[self.starts[face] + (turn + 1) % self.sizes[face]]]
        middle = (np.add.reduceat(start, firsts) / sizes[:, None]).repeat(sizes, axis=0)
        return Triangles(face, np.array([middle, start, end]))

    def geometry(self, points: Array) -> tuple[Array, Array, Array, Array]:
        """The faces' area vectors and centroids, and the cells' volumes and centroids."""
        fans = self.triangles(points, np.arange(len(self.owner)))
        centres, size = fans.corners.mean(axis=0), np.linalg.norm(fans.areas, axis=1)[:, None]
        areas, moments, sizes = (
            np.add.reduceat(each, self.starts[:-1]) for each in (fans.areas, size * centres, size)
        )
        # Of the tetrahedra between the origin and each triangle.
        cones = (fans.areas * centres).sum(axis=1) / 3
        volumes, *first_moments = (
            self.over_cells(each, fans.face, -1) for each in (cones, *(0.75 * cones * centres.T))
        )
        return areas, moments / sizes, volumes, (first_moments / volumes).T

    def non_orthogonality(self, points: Array) -> Array:
        """Of each internal face: degrees between its normal and the line between its cells."""
        areas, _, _, centres = self.geometry(points)
        areas = areas[: len(self.neighbour)]
        between = centres[self.neighbour] - centres[self.owner[: len(areas)]]
        across = np.linalg.norm(np.cross(between, areas), axis=1)
        return np.degrees(np.arctan2(across, (between * areas).sum(axis=1)))

    def water_fraction(self, points: Array, height: Array) -> Array:
        """Of each cell, from its points' `height` above the surface. Exact under a plane.

        By Gauss's theorem, the water's volume is the upward flux of min(height, 0).
        """
        wet_points = np.add.reduceat((height < 0)[self.labels], self.starts[:-1], dtype=int)
        is_wet = self.over_cells(wet_points) > 0
        is_cut = is_wet & (self.over_cells(self.sizes - wet_points) > 0)
        fraction = is_wet.astype(float)
        if is_cut.any():
            chosen = is_cut[self.owner]
            chosen[: len(self.neighbour)] |= is_cut[self.neighbour]
            fans = self.triangles(np.column_stack([points, height]), np.flatnonzero(chosen))
            heights = fans.corners[..., 3]
            water, whole = (
                self.over_cells(fans.areas[:, 1] * mean, fans.face, -1)[is_cut]
                for mean in (_mean_below_zero(heights), heights.mean(axis=0))
            )
            fraction[is_cut] = (water / whole).clip(0, 1)
        return fraction.round(9)

    def write(self, folder: Path, points: Array, walls: tuple[str, ...]) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        write_points(folder, points)
        fields.write_lists(folder / "faces", "faceCompactList", self.starts, self.labels)
        for name in _CELL_LISTS:
            fields.write_lists(folder / name, "labelList", getattr(self, name))
        entries = [
            f"    {name}\n    {{\n        type {'wall' if name in walls else 'patch'};\n"
            f"        nFaces {faces.stop - faces.start};\n        startFace {faces.start};\n    }}"
            for name, faces in self.patches.items()
        ]
        header = fields.header("polyBoundaryMesh", "boundary", "ascii")
        (folder / "boundary").write_text("\n".join([header, f"{len(entries)}\n(", *entries, ")\n"]))

    @cached_property
    def _faces_a_cell(self) -> Array:
        return self.over_cells(np.ones(len(self.owner)))


_CELL_LISTS = "owner", "neighbour"


def write_points(folder: Path, points: Array) -> None:
    fields.write_lists(folder / "points", "vectorField", points)


def _mean_below_zero(values: Array) -> Array:
    """Of min(value, 0) over triangles, in which it is linear between the corners' (3, triangle)."""
    low, middle, high = np.sort(values, axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        one_below = low**3 / (3 * (middle - low) * (high - low))
        one_above = high**3 / (3 * (high - low) * (high - middle))
    mean = values.mean(axis=0)
    return np.select([low >= 0, high <= 0, middle >= 0], [0, mean, one_below], mean - one_above)
