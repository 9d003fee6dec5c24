"""PDStrip's file of offsets, which is usually named geomet.out."""

import re
from pathlib import Path

import numpy as np

from rolltail.errors import RolltailError
from rolltail.ship import outlines
from rolltail.ship.reading.drawing import Drawing, digest_of
from rolltail.ship.reading.lofting import loft
from rolltail.ship.reading.numbers import Numbers
from rolltail.ship.reading.sides import one_side

FIRST_LINE = re.compile(r"\s*(\d{1,5})[\s,]+\.?([TF])[A-Z.]*[\s,]+[\d.]", re.IGNORECASE)
"""The number of sections, whether only one side is given, and a draft."""


def read_pdstrip(text: str, path: Path) -> Drawing:
    numbers = Numbers(text, path, "PDStrip")
    first = FIRST_LINE.match(numbers.line("its first line"))
    if not first or int(first[1]) < 2:
        numbers.refuse("the number of sections, T or F, and the draft")
    x, sections = [], []
    for _ in range(int(first[1])):
        what = "a section's x, its number of points and its number of gaps"
        place, count, gaps = numbers.take(3, what)
        if gaps:
            raise RolltailError(
                f"{path} has a gap in the section at x = {place:g}, as a catamaran has. Only a "
                "single hull is supported."
            )
        points = numbers.take(2 * numbers.count(count, what), "a section's y and z")
        x.append(place)
        sections.append(np.reshape(points, (2, -1)).T)
    halves = [
        outlines.closed(one_side(points, f"{path}, at x = {place:g}"))
        for place, points in zip(x, sections, strict=True)
    ]
    note = f"is PDStrip's, with {len(x)} sections"
    lines, digest = loft(x, halves, path), digest_of([x, *sections])
    return Drawing(lines, digest, (note,), is_in_metres=True, bow=1)
