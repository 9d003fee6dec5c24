"""Where each course lies in a polar diagram, alike in its picture and on the page.

The ship lies in the middle with its bow up, and a course lies on the side that its waves come from.
The outermost ring has a radius of 1.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rolltail.sea.course import Course

HUB = 0.3
REACH, HEIGHT = 1.32, 3.1
"""Of the picture: from the middle to its top and sides, and in all."""
# To either side of a heading, in degrees. Beyond that, nothing is known.
_WIDEST = 22.5


@dataclass(frozen=True)
class Cell:
    course: int
    """Its place in the list of courses."""
    heading: float
    start: float
    end: float
    """Headings, in degrees."""
    ring: int
    inner: float
    outer: float
    is_mirrored: bool

    @property
    def middle(self) -> tuple[float, float]:
        return point(self.heading, (self.inner + self.outer) / 2)

    @property
    def outline(self) -> list[tuple[float, float]]:
        steps = math.ceil((self.end - self.start) / 2.5)
        arc = [self.start + (self.end - self.start) * n / steps for n in range(steps + 1)]
        return [*(point(x, self.outer) for x in arc), *(point(x, self.inner) for x in arc[::-1])]


def point(heading: float, radius: float) -> tuple[float, float]:
    """To the right and up."""
    return radius * math.sin(math.radians(heading)), -radius * math.cos(math.radians(heading))


def cells_of(courses: Sequence[Course], *, is_symmetric: bool) -> list[Cell]:
    """Ring by ring, and anticlockwise. If port is like starboard, one side stands for the other."""
    places = {(each.speed, each.heading % 360): (n, False) for n, each in enumerate(courses)}
    if is_symmetric:
        places = {(s, -h % 360): (n, True) for (s, h), (n, _) in places.items()} | places
    speeds, headings = (sorted(set(each)) for each in zip(*places, strict=True))
    width, cells = (1 - HUB) / len(speeds), []
    for (speed, heading), (number, is_mirrored) in sorted(places.items()):
        ring, at = speeds.index(speed), headings.index(heading)
        gaps = heading - headings[at - 1], headings[(at + 1) % len(headings)] - heading
        before, after = (min((gap % 360 or 360) / 2, _WIDEST) for gap in gaps)
        radii = HUB + ring * width, HUB + (ring + 1) * width
        cells.append(
            Cell(number, heading, heading - before, heading + after, ring, *radii, is_mirrored)
        )
    return cells
