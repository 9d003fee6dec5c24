"""The polar diagram: a figure for each course, by heading and speed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize, to_rgb
from matplotlib.figure import Figure, SubFigure
from matplotlib.patches import Patch, Polygon

from rolltail.report.dial import HEIGHT, HUB, REACH, Cell, cells_of, point
from rolltail.report.style import GREY, write
from rolltail.risk.figures import Mark
from rolltail.sea.course import KNOT, Course

_INCHES, _DPI = 5.6, 170
# They differ in lightness and pattern too, for print and for colour-blind readers.
_MARKS: dict[Mark, dict[str, Any]] = {
    "acceptable": {"facecolor": "#cfe9df"},
    "undecided": {"facecolor": "#f6d36b", "hatch": "///"},
    "unacceptable": {"facecolor": "#a82a1e"},
}
_SIDES = {180: "head seas", 0: "following seas"}
_HULL = ((0, 1), (0.17, 0.7), (0.24, 0.35), (0.24, -0.75), (0.18, -1))
# The least width of a cell with a label, for each character.
_A_CHARACTER = 0.036


@dataclass(frozen=True)
class View:
    """One figure of every course. It has `marks`, or else `values` to colour."""

    key: str
    title: str
    labels: Sequence[str]
    values: Sequence[float] = ()
    marks: Sequence[Mark] = ()
    unit: str = ""
    scale: Normalize = field(default_factory=Normalize)
    colours: str = "YlOrRd"
    note: str = ""


@dataclass(frozen=True)
class Polar:
    courses: Sequence[Course]
    views: Sequence[View]
    readings: Sequence[Mapping[str, str]]
    """Each course's figures, in words."""
    worst: int
    is_symmetric: bool

    @property
    def cells(self) -> list[Cell]:
        return cells_of(self.courses, is_symmetric=self.is_symmetric)


def save_polar(polar: Polar, folder: Path) -> dict[str, Path]:
    """A picture of each view, and polar.png with the first two."""
    pictures = {f"polar_{view.key}": [view] for view in polar.views}
    for name, views in (pictures | {"polar": [*polar.views[:2]]}).items():
        figure = Figure(figsize=(_INCHES * len(views), _INCHES * HEIGHT / (2 * REACH)))
        for part, view in zip(
            figure.subfigures(1, len(views), squeeze=False)[0], views, strict=True
        ):
            _draw(part, polar, view)
        write(figure, folder / f"{name}.png", _DPI)
    return {name: folder / f"{name}.png" for name in pictures}


def _draw(figure: SubFigure, polar: Polar, view: View) -> None:
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-REACH, REACH), ylim=(REACH - HEIGHT, REACH))
    axes.set_axis_off()
    colours, cells = ScalarMappable(view.scale, colormaps[view.colours]), polar.cells
    for cell in cells:
        look = (
            _MARKS[view.marks[cell.course]]
            if view.marks
            else {"facecolor": colours.to_rgba(max(view.values[cell.course], 1e-30))}  # type: ignore[arg-type]
        )
        axes.add_patch(Polygon(cell.outline, edgecolor="white", linewidth=0.7, **look))
        _label(axes, cell, view.labels[cell.course], look["facecolor"])
        if cell.course == polar.worst and not cell.is_mirrored:
            axes.add_patch(Polygon(cell.outline, fill=False, linewidth=1.6, zorder=2))
    _headings_and_speeds(axes, polar.courses, cells)
    axes.text(0, -1.33, view.title, ha="center", va="center", size=11.5, weight="bold")
    axes.text(0, -1.68, view.note, ha="center", va="center", size=8, color=GREY)
    if view.marks:
        handles = [Patch(label=mark, edgecolor="white", **look) for mark, look in _MARKS.items()]
        place: dict[str, Any] = {"bbox_to_anchor": (0, -1.5), "bbox_transform": axes.transData}
        axes.legend(handles=handles, loc="center", ncols=3, frameon=False, fontsize=9.5, **place)
        return
    strip = axes.inset_axes((-0.8, -1.5, 1.6, 0.06), transform=axes.transData)
    extend = "min" if isinstance(view.scale, LogNorm) else "neither"
    figure.colorbar(
        colours, strip, orientation="horizontal", extend=extend, format=f"{{x:g}}{view.unit}"
    )
    strip.tick_params(labelsize=9)
    strip.minorticks_off()


def _label(axes: Axes, cell: Cell, text: str, behind: Any) -> None:
    arc = math.radians(cell.end - cell.start) * (cell.inner + cell.outer) / 2
    room = min(arc, cell.outer - cell.inner) / max(len(text), 2) / _A_CHARACTER
    holds_a_speed = cell.start <= 270 <= cell.end
    if text and room >= 1 and not holds_a_speed:
        colour = "white" if sum(to_rgb(behind)) < 1.45 else "black"
        size = min(6.5 * room, 9)
        axes.text(*cell.middle, text, ha="center", va="center_baseline", size=size, color=colour)


def _headings_and_speeds(axes: Axes, courses: Sequence[Course], cells: Sequence[Cell]) -> None:
    for heading in range(0, 360, 30):
        name = f"{heading}°" + (f" {_SIDES[heading]}" if heading in _SIDES else "")
        place = point(heading, 1.085 + 0.055 * abs(math.sin(math.radians(heading))))
        axes.text(*place, name, ha="center", va="center", size=9, color=GREY)
    rings = {cell.ring: cell for cell in cells}
    box = {"boxstyle": "round,pad=0.18", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}
    for ring, cell in rings.items():
        knots = f"{courses[cell.course].speed / KNOT:.3g}"
        text = f"{knots} kn" if len(rings) < 4 else knots + "\nkn" * (ring == len(rings) - 1)
        size, place = min(8, 50 / len(rings)), point(270, (cell.inner + cell.outer) / 2)
        axes.text(*place, text, ha="center", va="center", size=size, bbox=box, linespacing=0.9)
    outline = [*_HULL, *((-x, y) for x, y in _HULL[::-1])]
    axes.add_patch(Polygon([(0.72 * HUB * x, 0.72 * HUB * y) for x, y in outline], color="#33414d"))
