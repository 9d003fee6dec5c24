"""Meshes and fields of a case, as arrays.

PyFoam reads the dictionaries. It is far too slow for long lists, so those are read here, from
OpenFOAM's binary format.
"""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array

_LIST_START = re.compile(rb"\n(\d+)\s*\(")


def cell_corners(case: Path, time: str | None = None) -> Array:
    """(x, y) of each cell's four corners, as meshed or as moved at a written time."""
    from PyFoam.RunDictionary.ParsedParameterFile import ParsedBoundaryDict

    mesh = case / "constant" / "polyMesh"
    front = ParsedBoundaryDict(str(mesh / "boundary"), treatBinaryAsASCII=True)["front"]
    faces = slice(front["startFace"], front["startFace"] + front["nFaces"])
    starts, labels = _read_lists(mesh / "faces", "label", count=2)
    (owner,) = _read_lists(mesh / "owner", "label")
    (points,) = _read_lists(case / (time or "constant") / "polyMesh" / "points", "scalar", width=3)
    corners = labels[starts[faces, None] + np.arange(4)]
    return points.reshape(-1, 3)[corners[np.argsort(owner[faces])], :2]


def water_fraction(case: Path, time: str) -> Array:
    """Of each cell, at a time that the solver wrote."""
    return _read_lists(case / time / "alpha.water", "scalar")[0]


def speed(case: Path, time: str) -> Array:
    (velocity,) = _read_lists(case / time / "U", "scalar", width=3)
    return np.linalg.norm(velocity.reshape(-1, 3), axis=1)


def _read_lists(path: Path, kind: str, *, width: int = 1, count: int = 1) -> list[NDArray]:
    content = path.read_bytes()
    position = content.index(b"}")
    stated = re.search(rf"{kind}=(\d+)".encode(), content[:position])
    letter, usual_bits = {"label": ("i", 32), "scalar": ("f", 64)}[kind]
    dtype = np.dtype(f"{letter}{(int(stated[1]) if stated else usual_bits) // 8}")
    lists = []
    for _ in range(count):
        start = _LIST_START.search(content, position)
        if start is None:
            raise ValueError(f"{path} holds no binary list")
        lists.append(np.frombuffer(content, dtype, int(start[1]) * width, start.end()))
        position = start.end() + lists[-1].nbytes
    return lists
