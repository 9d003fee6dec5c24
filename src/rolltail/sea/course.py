"""A ship's heading and speed through a sea."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from rolltail.arrays import Array
from rolltail.sea.dispersion import angular_frequency

KNOT = 1852 / 3600
"""In m/s."""
HIGHEST_SPEED = 30.0
"""In m/s. A higher one is in another unit."""
OFF_THE_KEEL = 5.0
"""In degrees. Long-crested waves that run exactly along the keel give no roll a start."""


@dataclass(frozen=True)
class Course:
    heading: float = 90.0
    """Degrees from the bow to where the waves go: 0 is following seas, 90 from starboard, and 180
    head seas. In a short-crested sea, those waves are the ones of its main direction."""
    speed: float = 0.0
    """In m/s."""
    drift: float = 0.0
    """To port, in m/s, by the wind. It only moves the track: no model is built for it."""

    @property
    def ahead(self) -> float:
        """The part of the waves' direction that points to the bow."""
        return round(math.cos(math.radians(self.heading)), 15)

    @property
    def abeam(self) -> float:
        """The part that points to port."""
        return round(math.sin(math.radians(self.heading)), 15)

    @property
    def speed_with_waves(self) -> float:
        """In m/s, and negative against them."""
        return self.speed * self.ahead + self.drift * self.abeam

    @property
    def speed_across_waves(self) -> float:
        """In m/s, to the left of their direction."""
        return self.drift * self.ahead - self.speed * self.abeam

    @property
    def velocity(self) -> tuple[float, float]:
        """In m/s: along the waves' main direction, and to the left of it."""
        return self.speed_with_waves, self.speed_across_waves

    def in_ship_axes(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Forward and to port, from along the waves' main direction and to the left of it."""
        return x * self.ahead - y * self.abeam, x * self.abeam + y * self.ahead

    def off_the_keel(self) -> "Course":
        """The nearest course that meets the waves at least `OFF_THE_KEEL` from the keel's line."""
        to_port = self.heading % 360 > 180
        angle = -self.heading % 360 if to_port else self.heading % 360
        angle = min(max(angle, OFF_THE_KEEL), 180 - OFF_THE_KEEL)
        return replace(self, heading=360 - angle if to_port else angle)

    @property
    def label(self) -> str:
        """Alike for courses that differ only in digits that a stored sample may have lost."""
        return f"{self.heading:.8g}, {self.speed:.8g} m/s"

    @property
    def in_brief(self) -> str:
        return f"{self.heading:g}° at {self.speed / KNOT:.3g} kn"

    def __str__(self) -> str:
        angle = min(self.heading % 360, -self.heading % 360)
        seas = ("following", "quartering", "beam", "bow", "head")[round(angle / 45)]
        pace = f"at {self.speed / KNOT:.3g} kn ({self.speed:.3g} m/s)" if self.speed else "no speed"
        return f"heading {self.heading:g}° ({seas} seas), {pace}"

    def encounter(self, k: Array, depth: float) -> Array:
        """In rad/s, for wavenumbers in rad/m. It is negative where the ship overtakes the wave."""
        return angular_frequency(k, depth) - k * self.speed_with_waves


def courses_in_words(typed: Sequence[Course], met: Sequence[Course]) -> str:
    """Of every heading at every speed."""
    headings = sorted({each.heading for each in typed})
    steps = {round(later - earlier, 6) for earlier, later in pairwise(headings)}
    if len(steps) == 1 and len(headings) > 3:
        angles = f"every {steps.pop():g}° from {headings[0]:g}° to {headings[-1]:g}°"
    else:
        angles = ", ".join(f"{each:g}°" for each in headings)
    knots = ", ".join(f"{speed / KNOT:.3g}" for speed in sorted({each.speed for each in typed}))
    words = f"{len(typed)} courses: {angles} (180° is head seas), at {knots} kn"
    if set(headings) <= {each.heading for each in met}:
        return words
    return f"{words}; the waves are met at least {OFF_THE_KEEL:g}° off the keel's line"


BEAM_ON = Course()
NAMED_HEADINGS = {"following": 0.0, "beam": 90.0, "head": 180.0}
