"""GHS's geometry file (.gf): shapes of sections, placed as components, gathered into parts.

It is always in feet, with x growing aft.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt
from rolltail.formats.units import FEET
from rolltail.ship import outlines
from rolltail.ship.lines import Lines
from rolltail.ship.reading.drawing import Drawing, digest_of
from rolltail.ship.reading.lofting import loft
from rolltail.ship.reading.numbers import Numbers
from rolltail.ship.reading.sides import one_side

_DISPLACER = 1
# Of the hull's volume.
_MOST_LEFT_OUT = 0.01

_Shape = list[tuple[float, Array]]


@dataclass(frozen=True, eq=False)
class _Component:
    side: float
    """0 for both sides."""
    effectiveness: float
    """Negative for a deduction."""
    shift: Array
    shape: _Shape

    @property
    def is_central(self) -> bool:
        reaches_centre = min(points[:, 0].min() for _, points in self.shape) <= 0
        return self.side == 0 and self.shift[1] == 0 and reaches_centre

    @property
    def volume(self) -> float:
        areas = [outlines.region(points).area for _, points in self.shape]
        return abs(np.trapezoid(areas, [x for x, _ in self.shape])) * (1 if self.side else 2)

    def lines(self, path: Path) -> Lines:
        x = [x + self.shift[0] for x, _ in self.shape]
        halves = [
            one_side(np.add(points, (0, self.shift[2])), f"{path}, at {x / FEET.size:g} ft")
            for x, points in self.shape
        ]
        return loft(x, halves, path, curved=False)


def read_ghs(text: str, path: Path) -> Drawing:
    components = _displacers(Numbers(text, path, "GHS", skip=1))
    central = {name: each for name, each in components.items() if each.is_central}
    volume = sum(each.volume * each.effectiveness for each in central.values())
    aside = [name for name in components if name not in central]
    partial = [name for name, each in central.items() if abs(abs(each.effectiveness) - 1) > 0.02]
    if volume <= 0:
        raise RolltailError(f"{path} has no displacing part on its centre plane. Export the hull.")
    if partial or sum(components[name].volume for name in aside) > _MOST_LEFT_OUT * volume:
        fault = "only partly effective" if partial else "off the centre plane"
        raise RolltailError(
            f"{path}: the component {excerpt((partial or aside)[0])} is {fault}, which is "
            "unsupported. Export the hull without it, or as a mesh."
        )
    notes = [f"is GHS's, in feet, and displaces with {', '.join(map(excerpt, central))}"]
    if aside:
        notes.append(f"has {', '.join(map(excerpt, aside))} off the centre plane, left out")
    numbers = [
        array
        for each in central.values()
        for x, points in each.shape
        for array in ([x, each.effectiveness, *each.shift], points)
    ]
    lines = _joined([(each.lines(path), each.effectiveness > 0) for each in central.values()])
    return Drawing(lines, digest_of(numbers), tuple(notes), is_in_metres=True, bow=-1)


def _displacers(numbers: Numbers) -> dict[str, _Component]:
    shapes: dict[str, _Shape] = {}
    components, names = {}, []
    while (mark := numbers.line("its last line of ****")) != "****":
        if mark == "*":
            name = numbers.line("a shape's name")
            count = numbers.count(numbers.row("a count")[0], "the number of sections", least=2)
            shapes[name] = [_section(numbers) for _ in range(count)]
        elif mark == "**":
            name = numbers.line("a component's name")
            side, effectiveness = (numbers.row(what)[0] for what in ("a side", "an effectiveness"))
            shift = np.multiply(numbers.take(3, "the shift of a shape's origin"), FEET.size)
            if (shape := shapes.get(numbers.line("a shape's name"))) is None:
                numbers.refuse("the name of an earlier shape")
            # A shape that is drawn on both sides needs no mirror, whatever its flag.
            has_both_sides = any(points[:, 0].min() < 0 < points[:, 0].max() for _, points in shape)
            components[name] = _Component(side * (not has_both_sides), effectiveness, shift, shape)
        elif mark == "***":
            numbers.line("a part's name"), numbers.line("its fluid")
            kind, _, _, members = (numbers.row("a part's numbers")[0] for _ in range(4))
            for _ in range(numbers.count(members, "the number of components")):
                if (name := numbers.line("a component's name")) not in components:
                    numbers.refuse("the name of an earlier component")
                names += [name] if kind == _DISPLACER else []
    return {name: components[name] for name in names}


def _section(numbers: Numbers) -> tuple[float, Array]:
    what = "a section's place and its number of points"
    x, count = numbers.take(2, what)
    points = [numbers.take(2, "a point") for _ in range(numbers.count(count, what))]
    return x * FEET.size, np.multiply(points, FEET.size)


def _joined(bodies: list[tuple[Lines, bool]]) -> Lines:
    """The bodies that add, less those that deduct."""
    main = max((lines for lines, adds in bodies if adds), key=lambda lines: lines.volume)
    if len(bodies) == 1:
        return main
    hair = 1e-4 * main.length
    places = [main.x]
    for lines, _ in bodies:
        if lines is not main:
            places.append((lines.x[0] - hair, *lines.x[::8], lines.x[-1], lines.x[-1] + hair))
    halves = {}
    for x in np.unique(np.concatenate(places).round(5)):
        here = [(lines, adds) for lines, adds in bodies if lines.x[0] <= x <= lines.x[-1]]
        added, deducted = (
            shapely.union_all(
                [outlines.region(lines.outline_at(x)) for lines, adds in here if adds == kind]
            )
            for kind in (True, False)
        )
        if (half := outlines.around(shapely.difference(added, deducted), main.beam)[0]) is not None:
            halves[x] = half
    return Lines.of(halves, halves.values())
