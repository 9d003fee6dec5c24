"""A hull's shape from a table of offsets."""

import re
from pathlib import Path

import numpy as np

from rolltail.errors import RolltailError
from rolltail.formats.tables import read_table
from rolltail.hull.shape import Offsets

_MOST_ROWS = 500
_LARGEST = 500.0
_HEIGHT = re.compile(r"\s*(z|height|waterline|wl)(?![a-z])", re.IGNORECASE)
_OTHER_UNIT = re.compile(
    r"(?<![a-z])(mm|cm|ft|feet|inch|inches|in(?=[)\]]))(?![a-z])", re.IGNORECASE
)


def read_offsets(path: Path) -> Offsets:
    """Half-breadth, then height, unless the headings put height first. Rows run up or down."""
    table = read_table(path, columns=2)
    if unit := _OTHER_UNIT.search(" ".join(table.headings)):
        raise RolltailError(f"hull.offsets: {path} is in {unit[1]}. Give the offsets in metres.")
    points, lines = table.values, table.lines
    if _HEIGHT.match(table.headings[0]):
        points = points[:, ::-1]
    if points[0, 1] > points[-1, 1]:
        points, lines = points[::-1], lines[::-1]
    if not 2 <= len(points) <= _MOST_ROWS:
        raise RolltailError(
            f"hull.offsets: {path} has {len(points)} rows. Give 2 to {_MOST_ROWS}, "
            "from the keel to the deck's edge."
        )
    # The deck is closed for the user; a last row on the centre line says the same.
    if len(points) > 2 and points[-1, 0] == 0 and points[-1, 1] == points[-2, 1]:
        points, lines = points[:-1], lines[:-1]

    half_breadth, height = points.T
    faults = {
        f"this is over {_LARGEST:g} m. Give the offsets in metres": points.max(axis=1) > _LARGEST,
        "the half-breadth is negative. Give one side of the section only": half_breadth < 0,
        "the height turns back. List the points in order from the keel to the deck's edge": (
            np.diff(height, prepend=height[0]) < 0
        ),
        "the keel is not at height 0. Measure heights from the keel": (
            (height == height[0]) & (height != 0)
        ),
        "the half-breadth is 0 above the keel. Give the section some width there": (
            (half_breadth == 0) & (height > 0)
        ),
        "the bottom turns back. List its points outward from the centre line": (
            (np.diff(half_breadth, prepend=0) < 0) & (height == 0)
        ),
    }
    for fault, rows in faults.items():
        if rows.any():
            raise RolltailError(f"hull.offsets: {path}, line {lines[rows.argmax()]}: {fault}.")
    return tuple((x, y) for x, y in points.tolist())
