"""From a table of offsets to one side of a section in metres, with an account of the reading."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats import units
from rolltail.formats.columns import Chosen
from rolltail.formats.tables import MOST_BYTES
from rolltail.formats.text import excerpt, read_bytes
from rolltail.formats.workbooks import read_table
from rolltail.hull.cross_section import Offsets
from rolltail.hull.offsets.columns import is_full_breadth, role
from rolltail.hull.offsets.side import HAIR, one_side
from rolltail.hull.offsets.stations import Station, read_station

_MOST_POINTS = 1000
_LARGEST = 500.0
_FEET_INCHES_EIGHTHS = re.compile(r"(?<![\w.+-])(\d{1,3})-(0?\d|1[01])-([0-7])[+-]?(?![\w.-])")
_SHARE = re.compile(r"%|per ?cent|/\s*[bdtl]\b|normali[sz]ed|non-?dimensional", re.IGNORECASE)
_DOWNWARD = re.compile(r"(positive|\+ve|measured) down|down\w* (is )?positive", re.IGNORECASE)


@dataclass(frozen=True)
class Reading:
    offsets: Offsets
    rise: float
    """Of this station's lowest point above the keel of the whole ship, in m."""
    notes: tuple[str, ...]
    """How the table was understood; each follows the name of the file."""
    chosen: Chosen = field(default_factory=dict)


def read_offsets(path: Path, draft: float, station: str | None = None) -> Reading:
    """`draft` tells where the keel is in a table whose heights start at the waterline."""
    content = read_bytes(path, MOST_BYTES)
    found, sheet = read_table(content, path, lambda text: _read(text, draft, station, path))
    if not sheet:
        return found
    notes = f"is read from the sheet {excerpt(sheet)}", *found.notes
    return replace(found, notes=notes, chosen=found.chosen | {"sheet": sheet})


def _read(text: str, draft: float, station: str | None, path: Path) -> Reading:
    text, unit = with_decimal_feet(text)
    found = read_station(text, station, path)
    lines = found.points.lines
    if not 2 <= len(lines) <= _MOST_POINTS:
        raise RolltailError(
            f"{path} has {len(lines)} rows for the section. Give 2 to {_MOST_POINTS}, "
            "from the keel to the deck's edge."
        )
    for line in lines:
        if "bulwark" in text.split("\n")[line - 1].lower():
            raise RolltailError(
                f"{path}, line {line}: a bulwark is unsupported. End the table at the edge of "
                "the watertight deck."
            )
    scale, notes, _ = column_scales(found, unit, path)
    points = found.points.values * scale
    if (large := abs(points).max(axis=1) > _LARGEST).any():
        raise RolltailError(
            f"{path}, line {lines[large.argmax()]}: this is over {_LARGEST:g} m. Give the offsets "
            "in metres, or name their unit in the headings, as in height (mm)."
        )
    if not np.ptp(points[:, 1]) or not points[:, 0].any():
        raise RolltailError(f"{path}: the section has no height or no width. Check its columns.")
    points = np.column_stack([points, lines])
    if found.keel is not None:
        points = without_empty_waterlines(points)
    side = one_side(points, lambda line: f"{path}, line {line}", notes)

    lowest, hair = side[0, 1], HAIR * np.ptp(side[:, 1])
    keel = lowest if found.keel is None or scale[1] < 0 else found.keel * scale[1]
    if abs(keel + draft) <= hair < draft:
        notes.append("has its heights from the waterline")
    elif scale[1] < 0 and found.keel is None and _starts_at_the_deck(found, side[-1, 1], hair):
        notes.append("has its depths from the deck")
    elif abs(keel) > hair or scale[1] < 0:
        line = lines[int(np.argmin(found.points.values[:, 1] * scale[1]))]
        raise RolltailError(
            f"{path}, line {line}: the keel is at height {keel:.4g} m, which is neither 0 nor "
            "hull.draft below the waterline. Measure heights up from the keel."
        )
    if lowest:
        side = (side - (0, lowest)).round(9)
    if (rise := float(lowest - keel)) > 0:
        notes.append(
            f"has this station's lowest point {rise:.3g} m above the ship's keel, so its own "
            "draft and KG are that much less"
        )
    if found.unused:
        notes.append(
            f"has {', '.join(map(excerpt, found.unused))}, which is left out: the deck is at the "
            "highest waterline"
        )
    offsets = tuple((x + 0.0, y + 0.0) for x, y in side.tolist())
    return Reading(offsets, rise, tuple(notes), found.points.chosen)


def _starts_at_the_deck(found: Station, top: float, hair: float) -> bool:
    said = re.search(r"(from|below|under|beneath)[ _](the )?deck", found.notes, re.IGNORECASE)
    return bool(said) and abs(top) <= hair


def with_decimal_feet(text: str) -> tuple[str, units.Unit | None]:
    """The table with its feet-inches-eighths as numbers, and feet if it is written in those."""
    text, count = _FEET_INCHES_EIGHTHS.subn(_decimal_feet, text)
    return text, units.FEET if count > 1 else None


def _decimal_feet(match: re.Match[str]) -> str:
    feet, inches, eighths = map(int, match.groups())
    return f"{feet + inches / 12 + eighths / 96:.6f}"


def column_scales(
    found: Station, known: units.Unit | None, path: Path
) -> tuple[Array, list[str], bool]:
    """What turns the two columns into half-breadth and height in m, the note of it, and whether
    the table states a unit."""
    headings = found.points.headings
    for heading in headings:
        if _SHARE.search(heading):
            raise RolltailError(f"{path}: {excerpt(heading)} is a share. Give it as a length.")
        units.refuse_factor(heading, path)
    own = [units.heading_unit(heading, units.LENGTHS) for heading in headings]
    common = known
    if not (known or all(own)):
        titles = "\n".join(
            line
            for line in found.notes.splitlines()
            if not all(heading and heading in line for heading in headings)
        )
        common = units.stated_unit(titles, units.LENGTHS, path) or own[0] or own[1]
        if not common:
            units.refuse_unknown_unit(titles, path)
    across, up = (unit or common or units.METRES for unit in own)
    if known:
        across = known

    is_full = is_full_breadth(headings[0], found.notes, path)
    height = found.points.values[:, 1]
    if role(headings[1]) == "depth" and height.min() >= 0:
        raise RolltailError(
            f"{path}: {excerpt(headings[1])} may be measured up from the keel or down from the "
            "deck or the water. Give heights above the keel, and head the column height."
        )
    kind = role(headings[1])
    said_down = kind == "down" or (kind in ("", "z", "y") and _DOWNWARD.search(found.notes))
    is_down = bool(said_down) and height.max() > -height.min()
    named = [f" ({excerpt(each)})" if each.strip() else "" for each in headings]
    note = (
        f"has the {'full breadth' if is_full else 'half-breadth'}{named[0]} in {across.name}, and "
        f"the {'depth' if is_down else 'height'}{named[1]} in {up.name}"
    )
    scales = np.array([across.size / (1 + is_full), -up.size if is_down else up.size])
    return scales, [note], bool(common or all(own))


def without_empty_waterlines(points: Array) -> Array:
    """A whole table has half-breadths of 0 on the waterlines that pass under a station."""
    is_wide = points[:, 0] != 0
    is_under = ~is_wide & (points[:, 1] <= points[is_wide, 1].min())
    return points[~is_under | (points[:, 1] == points[is_under, 1].max(initial=-np.inf))]
