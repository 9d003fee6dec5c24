"""The plane about which a hull is symmetric, or at which half a hull was cut.

Sections are the segments (n, 2 ends, 2 axes) in which even stations cut the surface.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from rolltail.arrays import Array
from rolltail.errors import RolltailError

# Of a section's size: how near a point is to a plane, or to the other side's mirror image.
_NEAR = 0.01
# The share of the girth that must have a mirror image, and of the stations that must reach the
# centre plane of half a hull.
_MIRRORED, _FLAT = 0.8, 0.9
_POINTS_A_SECTION = 60


@dataclass(frozen=True)
class CentrePlane:
    axis: int
    """Of the two across the ship."""
    position: float
    sides: tuple[int, ...]
    """On which there is a hull: 1, -1 or both."""
    is_open: bool = False
    """Whether the surface has a free edge along it."""


def centre_plane(sections: Sequence[Array], usual: int, is_sure: bool, path: Path) -> CentrePlane:
    """`usual` is the likelier axis, or with `is_sure` the only one."""
    low = np.array([each.min(axis=(0, 1)) for each in sections])
    high = np.array([each.max(axis=(0, 1)) for each in sections])
    near = _NEAR * (high.max(axis=0) - low.min(axis=0)).max()
    wholes: list[CentrePlane] = []
    halves: list[CentrePlane] = []
    for axis in [usual] if is_sure else [usual, 1 - usual]:
        middle = float(np.median(low[:, axis] + high[:, axis]) / 2)
        middle = 0.0 if abs(middle) < near / 20 else middle
        if _mirrored_share(sections, axis, middle, near) >= _MIRRORED:
            wholes.append(CentrePlane(axis, middle, (1, -1)))
        else:
            halves += _flat_sides(sections, axis, near)

    # An open half of a box is symmetric about its half height, as if it lay on its side.
    is_open_half = any(
        (each.axis, each.position, each.is_open) == (usual, 0, True) for each in halves
    )
    if wholes and not (is_open_half and wholes[0].position):
        return next((each for each in wholes if each.position == 0), wholes[0])
    if not any(each.is_open or each.position == 0 for each in halves):
        raise RolltailError(
            f"{path} is symmetric about no plane of its axes, and is not half a hull. Export one "
            "symmetric hull, upright and along an axis, with nothing else in the file."
        )
    extents = high - low
    fullness = (extents / np.quantile(extents, 0.8, axis=0)).clip(max=1).mean(axis=0)
    if not (plane := _likeliest(halves, usual, fullness[usual] < fullness[1 - usual])):
        raise RolltailError(
            f"{path} looks like half a hull, but its centre plane is in doubt. See that it is "
            "upright and along an axis, and give the direction from keel to deck, as hull.up: +z."
        )
    return plane


def _flat_sides(sections: Sequence[Array], axis: int, near: float) -> Iterator[CentrePlane]:
    for side in (1, -1):
        edges = side * np.array([(side * each[:, :, axis]).min() for each in sections])
        edge = float(np.median(edges))
        # A half that was cut by whole triangles has a ragged edge to either side of the plane.
        is_ragged = np.mean(np.abs(edges) < 15 * near) >= _FLAT and np.std(edges) > abs(edge) / 3
        is_open = (
            np.mean([_is_open(*each, axis, near) for each in zip(sections, edges, strict=True)])
            > 0.5
        )
        if (is_ragged and is_open) or np.mean(np.abs(edges - edge) < near) >= _FLAT:
            is_at_zero = abs(edge) < near or (is_ragged and is_open)
            yield CentrePlane(axis, 0.0 if is_at_zero else edge, (side,), bool(is_open))


def _likeliest(halves: list[CentrePlane], usual: int, is_finer: bool) -> CentrePlane | None:
    """A flat deck, waterline or bottom looks like a centre plane too.

    `is_finer` says that the hull tapers more along the usual axis, as a ship does in plan.
    """
    at_zero = [each for each in halves if not each.position]
    opened = [each for each in halves if each.is_open]
    if len(at_zero) == 1:
        is_rivalled = any(each.axis == usual and each != at_zero[0] for each in opened)
        return None if is_rivalled and (is_finer or not at_zero[0].is_open) else at_zero[0]
    if not at_zero:
        return opened[0] if len(opened) == 1 and opened[0].axis == usual else None
    first, other = at_zero[:2]
    hangs_from_a_waterline = other.sides == (-1,)
    if hangs_from_a_waterline and (first.sides == (1,) or is_finer):
        return first
    if other.sides == (1,) and not other.is_open:  # it stands on a flat bottom
        return first if first.is_open or is_finer else None
    return first if first.sides == other.sides == (1,) and first.is_open and is_finer else None


def _is_open(segments: Array, edge: float, axis: int, near: float) -> bool:
    """Whether a section ends at its edge, and has no plating along it."""
    lying = segments[(np.abs(segments[:, :, axis] - edge) < near / 2).all(axis=1), :, 1 - axis]
    if np.abs(np.diff(lying)).sum() > 0.2 * np.ptp(segments[:, :, 1 - axis]):
        return False
    grid = 1e-4 * near
    pairs = np.unique(np.sort((segments / grid).round() @ (1, 1j), axis=1), axis=0)
    points, uses = np.unique(pairs[pairs[:, 0] != pairs[:, 1]], return_counts=True)
    free = np.column_stack([points.real, points.imag])[uses == 1] * grid
    return bool((np.abs(free[:, axis] - edge) < near).any())


def _mirrored_share(sections: Sequence[Array], axis: int, middle: float, near: float) -> float:
    shares = []
    for segments in sections:
        along = np.cumsum(np.hypot(*(segments[:, 1] - segments[:, 0]).T))
        places = (np.arange(_POINTS_A_SECTION) + 0.5) / _POINTS_A_SECTION * along[-1]
        chosen = segments[np.searchsorted(along, places)]
        shift = np.linspace(0.05, 0.95, _POINTS_A_SECTION)[:, None]
        points = chosen[:, 0] + shift * (chosen[:, 1] - chosen[:, 0])
        points[:, axis] = 2 * middle - points[:, axis]
        gaps = shapely.distance(shapely.points(points), shapely.multilinestrings(segments))
        shares.append(np.mean(gaps < near))
    return float(np.mean(shares))
