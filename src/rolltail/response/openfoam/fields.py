"""Meshes and fields of a case, as arrays.

PyFoam reads the dictionaries. It is far too slow for long lists, so those are read and written
here, in OpenFOAM's binary format.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.response.openfoam.writes import FILE_END

Change = Callable[[str | None, Array], Array]
"""The new rows of a field's internal values (patch None) or of a patch's, from the old ones."""

_LIST_START = re.compile(rb"\n(\d+)\s*\(")
# A patch's name, or a field's values: all the same, or the start of their list.
_PATCH_OR_VALUES = re.compile(
    rb"\n    (?P<patch>[^\s{}]+)\n    \{"
    rb"|\n(?:internalField|        value)\s+(?P<values>uniform\s+(?P<same>[^;]+)"
    rb"|nonuniform\s+List<\w+>\s+(?P<count>[1-9]\d*)\s*\()"
)


@dataclass(frozen=True, eq=False)
class Topology:
    """The four points and the owning cell of each face. The internal faces come first."""

    faces: NDArray[np.int_]
    owner: NDArray[np.int_]
    patches: dict[str, slice]

    @property
    def internal(self) -> slice:
        return slice(0, min(patch.start for patch in self.patches.values()))

    def cell_corners(self, points: Array) -> Array:
        front = self.patches["front"]
        return points[self.faces[front][np.argsort(self.owner[front])]]


def topology(case: Path) -> Topology:
    mesh = case / "constant" / "polyMesh"
    return _read_topology(mesh, (mesh / "faces").stat().st_mtime_ns)


def points(case: Path, time: str | None = None) -> Array:
    """(x, y) of each point, as meshed or as moved at a written time."""
    return points_in_space(case, time)[:, :2]


def points_in_space(case: Path, time: str | None = None) -> Array:
    (xyz,) = read_lists(case / (time or "constant") / "polyMesh" / "points", "scalar", width=3)
    return xyz.reshape(-1, 3)


def cell_corners(case: Path, time: str | None = None) -> Array:
    """(x, y) of each cell's four corners."""
    return topology(case).cell_corners(points(case, time))


def water_fraction(case: Path, time: str) -> Array:
    """Of each cell, at a time that the solver wrote."""
    return read_field(case / time / "alpha.water", _cells(case))[:, 0]


def speed(case: Path, time: str) -> Array:
    return np.linalg.norm(read_field(case / time / "U", _cells(case)), axis=1)


def read_field(path: Path, count: int) -> Array:
    """A row for each of so many cells or internal faces."""
    content = path.read_bytes()
    entry = _PATCH_OR_VALUES.search(content, content.index(b"\ninternalField"))
    assert entry
    values = _values(content, entry)[0]
    return np.broadcast_to(values, (count, values.shape[1]))


def edit_field(path: Path, change: Change, to: Path | None = None) -> None:
    """Rewrite a field, in place or `to` another file. Uniform values come as one row."""
    content = path.read_bytes()
    pieces, copied, patch = [], 0, None
    position = content.index(b"\ninternalField")
    while entry := _PATCH_OR_VALUES.search(content, position):
        if entry["patch"]:
            patch, position = entry["patch"].decode(), entry.end()
            continue
        old, position = _values(content, entry)
        new = change(patch, old)
        if entry["same"] and len(new) == 1:
            words = " ".join(map(repr, new[0].tolist()))
            same = f"uniform ({words})" if new.shape[1] == 3 else f"uniform {words}"
            pieces += [content[copied : entry.start("values")], same.encode()]
            copied = position
        elif len(new):
            kind = "vector" if new.shape[1] == 3 else "scalar"
            pieces += [
                content[copied : entry.start("values")],
                f"nonuniform List<{kind}> \n{len(new)}\n(".encode(),
                new.astype(_dtype(content, "scalar")).tobytes(),
                b")",
            ]
            copied = position
    (to or path).write_bytes(b"".join([*pieces, content[copied:]]))


def fill_field(path: Path, values: Array) -> None:
    """Give each cell of a uniform scalar field its own value."""
    path.write_bytes(re.sub(rb"\bformat\s+ascii", b"format binary", path.read_bytes(), count=1))
    edit_field(path, lambda patch, old: old if patch else values[:, None])


def _cells(case: Path) -> int:
    front = topology(case).patches["front"]
    return int(front.stop - front.start)


def _values(content: bytes, entry: re.Match[bytes]) -> tuple[Array, int]:
    """An entry's rows, and where it ends."""
    if entry["same"]:
        return np.array([entry["same"].strip(b"() ").split()], float), entry.end()
    count, width = int(entry["count"]), 3 if b"<vector>" in entry["values"] else 1
    values = np.frombuffer(content, _dtype(content, "scalar"), count * width, entry.end())
    return values.reshape(count, width), entry.end() + values.nbytes + 1


@lru_cache(maxsize=128)
def _read_topology(mesh: Path, _version: int) -> Topology:
    starts, labels = read_lists(mesh / "faces", "label", count=2)
    (owner,) = read_lists(mesh / "owner", "label")
    return Topology(labels[starts[:-1, None] + np.arange(4)], owner, read_patches(mesh))


def read_patches(mesh: Path) -> dict[str, slice]:
    """The faces of each."""
    from PyFoam.RunDictionary.ParsedParameterFile import ParsedBoundaryDict

    boundary = ParsedBoundaryDict(str(mesh / "boundary"), treatBinaryAsASCII=True).content
    return {
        name: slice(patch["startFace"], patch["startFace"] + patch["nFaces"])
        for name, patch in boundary.items()
    }


def header(kind: str, name: str, form: str = "binary") -> str:
    entries = f'format {form}; arch "LSB;label=32;scalar=64"; class {kind}; object {name};'
    return f"FoamFile {{ version 2.0; {entries} }}\n"


def write_lists(path: Path, kind: str, *lists: NDArray) -> None:
    """Of labels, or of scalars or vectors."""
    with path.open("wb") as file:
        file.write(header(kind, path.name).encode())
        for each in lists:
            values = each.astype("<i4" if each.dtype.kind == "i" else "<f8").tobytes()
            file.write(b"\n%d\n(%b)\n" % (len(each), values))
        file.write(b"// " + FILE_END)


def _dtype(content: bytes, kind: str) -> np.dtype:
    stated = re.search(rf"{kind}=(\d+)".encode(), content[: content.index(b"}")])
    letter, usual_bits = {"label": ("i", 32), "scalar": ("f", 64)}[kind]
    return np.dtype(f"{letter}{(int(stated[1]) if stated else usual_bits) // 8}")


def read_lists(path: Path, kind: str, *, width: int = 1, count: int = 1) -> list[NDArray]:
    content = path.read_bytes()
    position, dtype = content.index(b"}"), _dtype(content, kind)
    lists = []
    for _ in range(count):
        start = _LIST_START.search(content, position)
        if start is None:
            raise ValueError(f"{path} holds no binary list")
        lists.append(np.frombuffer(content, dtype, int(start[1]) * width, start.end()))
        position = start.end() + lists[-1].nbytes
    return lists
