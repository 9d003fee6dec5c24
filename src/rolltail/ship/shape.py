"""From a file or a stand-in, and a draft or a displacement, to lines that float there."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from rolltail.errors import RolltailError
from rolltail.ship import deck, forms
from rolltail.ship.flotation import HeeledHull
from rolltail.ship.lines import Lines
from rolltail.ship.reading import axes
from rolltail.ship.reading.drawing import Drawing
from rolltail.ship.reading.files import read_drawing
from rolltail.ship.reading.size import Sizes, metres_in_a_unit


@dataclass(frozen=True)
class Shape:
    lines: Lines
    draft: float
    notes: tuple[str, ...]
    """How the hull was understood."""
    warnings: tuple[str, ...]
    identity: dict[str, Any] = field(compare=False)
    """What determines the lines, by key. Unlike them, it is the same on every machine."""


def of_a_form(name: str, sizes: Sizes, block_coefficient: float | None) -> Shape:
    if name not in forms.FORMS:
        raise RolltailError(f"hull.form should be one of {', '.join(forms.FORMS)}, not {name!r}.")
    if sizes.volume:
        raise RolltailError(
            "hull.form is drawn to a draft. Give hull.draft in place of hull.displacement, and "
            "set the volume by hull.block_coefficient."
        )
    typed = {key: getattr(sizes, key) for key in ("length", "beam", "depth", "draft")}
    if missing := [f"hull.{key}" for key, size in typed.items() if size is None]:
        raise RolltailError(
            f"hull.form is drawn to the main dimensions. Give {', '.join(missing)}."
        )
    block = block_coefficient or forms.FORMS[name].block_coefficient
    lines, kind = forms.stand_in(name, *typed.values(), block), name.replace("_", " ")
    usual = "" if block_coefficient else ", as is usual"
    note = f"a stand-in {kind} of our own drawing, with a block coefficient of {block:g}{usual}"
    warning = (
        f"The hull is a stand-in {kind}, not your ship. Its flare and stern decide parametric "
        "roll, so give hull.mesh or hull.offsets before you rely on the answer."
    )
    identity = typed | {"form": f"{name} {forms.VERSION}", "block_coefficient": block}
    return Shape(lines, typed["draft"], (note,), (warning,), identity)


def of_a_file(
    path: Path,
    sizes: Sizes,
    trim: float = 0.0,
    scale: float | None = None,
    bow: str | None = None,
    up: str | None = None,
    is_table: bool = False,
) -> Shape:
    drawn_length = sizes.length and sizes.length / (scale or 1.0)
    drawing = read_drawing(path, bow, up, drawn_length, is_table)
    lines, covered = deck.with_wells_covered(drawing.lines)
    lines = lines.from_midships((lines.x[0] + lines.x[-1]) / 2)
    if not (lines.volume > 0 and lines.depth > 0):
        raise RolltailError(f"{path} encloses nothing amidships. Export one whole hull.")
    factor, sized = metres_in_a_unit(drawing, lines, scale, sizes, path)
    sign, pointed, doubts = _bow(drawing, lines, bow, path)
    lines = (lines if sign > 0 else lines.turned()).scaled(factor)
    lines, decked = deck.with_deck_at(lines, sizes.depth) if sizes.depth else (lines, [])
    midships = sum(lines.waterline_ends(_draft(lines, sizes, 0.0, path))) / 2
    lines = lines.from_midships(midships)
    draft = _draft(lines, sizes, trim, path)
    if lines.outline_at(0.0)[0, 1] >= draft:
        raise RolltailError(
            f"{path} is dry on its centre plane amidships, as a catamaran is. Only a single hull "
            "is supported."
        )
    keel = _keel(drawing, sign * midships / factor)
    notes = (*drawing.notes, sized, pointed, keel, *covered, *decked)
    identity = {
        "mesh": drawing.digest,
        "scale": float(f"{factor:.9g}"),
        "bow": f"{'+' if sign > 0 else '-'}{drawing.along}",
        "up": drawing.up,
        "depth": sizes.depth if decked else None,
        "draft": sizes.draft,
    }
    named = tuple(f"{path.name} {note}" for note in notes if note)
    return Shape(lines, draft, named, (*drawing.warnings, *doubts), identity)


def _bow(
    drawing: Drawing, lines: Lines, typed: str | None, path: Path
) -> tuple[int, str, list[str]]:
    """The sign of x at the bow, a note and any warning."""
    found, axis = axes.bow_sign(lines), drawing.along
    if found == 0 and not (typed or drawing.bow):
        return 1, "is alike at both ends", []
    if not (typed or drawing.bow or found):
        raise RolltailError(
            f"{path}: which end is the bow is in doubt. Give the direction from stern to bow, as "
            f"hull.bow: +{axis} or hull.bow: -{axis}."
        )
    sign = int(f"{typed[0]}1") if typed else drawing.bow or found or 1
    direction = f"{'+' if sign > 0 else '-'}{axis}"
    how = "as given" if typed else "as its format has it" if drawing.bow else "by its shape"
    warning = (
        f"The bow of {path.name} is taken to be to {direction}, {how}, but that end looks like a "
        "stern. Check the body plan, and hull.bow."
    )
    return sign, f"has its bow to {direction}, {how}", [warning] if found == -sign else []


def _keel(drawing: Drawing, from_middle: float) -> str:
    """Where draft and KG are measured from, in the drawing's own coordinates."""
    lines, sign, axis = drawing.lines, drawing.up[0], drawing.up[1]
    x = (lines.x[0] + lines.x[-1]) / 2 + from_middle
    height = int(f"{sign}1") * lines.outline_at(x)[:, 1].min()
    digits = 4 - int(np.log10(lines.length) // 1)
    x, height = round(x, digits) + 0.0, round(height, digits) + 0.0
    unit = " m" if drawing.is_in_metres else ""
    return f"has its keel amidships at {drawing.along} = {x:g}{unit}, {axis} = {height:g}{unit}"


def _draft(lines: Lines, sizes: Sizes, trim: float, path: Path) -> float:
    draft = sizes.draft or lines.depth
    if sizes.volume and sizes.volume < 0.999 * lines.volume:
        upright, slope = HeeledHull(lines), 0.0
        for _ in range(4 if trim else 1):  # the slope follows the waterline's length
            draft = upright.level_for(sizes.volume, -slope * np.array(lines.x))
            slope = trim / np.ptp(lines.waterline_ends(draft))
        draft = float(f"{draft:.7g}")
    if draft >= 0.995 * lines.depth:
        key = f"draft is {sizes.draft:g} m" if sizes.draft else "displacement is too great"
        raise RolltailError(
            f"hull.{key}, but {path.name} reaches only {lines.depth:.4g} m above its keel "
            "amidships. If it ends at the waterline, give hull.depth to the deck, and its sides "
            "are raised. If not, check that key and hull.scale."
        )
    return draft
