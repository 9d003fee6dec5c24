"""What a wind does to a ship in calm water, in words; and winds that cannot be meant."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from rolltail.config.root import Config
from rolltail.hull.shape import Hull
from rolltail.hull.stability import righting_lever
from rolltail.sea.course import KNOT, Course
from rolltail.sea.dispersion import GRAVITY
from rolltail.sea.wind import Wind

if TYPE_CHECKING:
    from rolltail.ship.loaded import LoadedHull

# A side that is level with twice its centre's height has the most area. Overhangs add a little.
_OVERHANG = 1.25
# Of the area and the height that the bare hull has.
_LEAST_OF_THE_HULL = 0.5


def side_fault(config: Config, hull: "Hull | LoadedHull") -> str | None:
    """Mostly a whole ship's area for a section, or the other way round."""
    wind = config.wind.build(1.0, hull)
    if wind is None:
        return None
    mean_height = wind.area / wind.length
    if mean_height <= _OVERHANG * 2 * wind.height:
        return None
    if isinstance(hull, Hull) and not config.wind.length:
        return (
            f"wind.area: a section is one metre of a ship, which cannot have {wind.area:g} m² with "
            f"its centre {wind.height:g} m up. Give the ship's length too, as wind.length."
        )
    return (
        f"wind.area: over the ship's length, {config.wind.area:g} m² stand {mean_height:.3g} m "
        f"high, so their centre is at least {mean_height / 2:.3g} m above the water, and not "
        f"{wind.height:g}. Check wind.area and wind.height."
    )


def steady_heel(wind: Wind, course: Course, hull: "Hull | LoadedHull") -> float:
    """In degrees, to leeward, at which GZ meets the heeling lever. Infinite if it never does."""
    volume = hull.area if isinstance(hull, Hull) else hull.volume
    lever = abs(float(wind.side_force(course))) * wind.lever / (hull.density * GRAVITY * volume)
    before = 0.0, 0.0
    for heel in (0.5, 1, 2, 3, 4, *range(6, 91, 2)):
        gz = float(righting_lever(hull, heel) if isinstance(hull, Hull) else hull.gz(heel))
        if gz >= lever:
            return float(np.interp(lever, (before[1], gz), (before[0], heel)))
        before = heel, gz
    return math.inf


def describe_wind(
    config: Config, wind: Wind, courses: Sequence[Course], hull: "Hull | LoadedHull | None"
) -> list[str]:
    """In lines. Of several courses, it gives the one that is pushed hardest."""
    course, follows = _worst(wind, courses), config.wind.mean_speed is None
    speed = f"{wind.speed:.3g} m/s ({wind.speed / KNOT:.0f} kn)"
    if follows:
        speed = f"follows Hs: {speed}" + (" in the storm" if config.sea.climate else "")
    turned = f"at {wind.direction:g}° to the waves" if wind.direction % 360 else "with the waves"
    a_metre = " a metre" if isinstance(hull, Hull) else ""
    lines = [
        f"{speed}, {'gusty' if wind.has_gusts else 'steady'}, {turned}, on {wind.area:.4g} m²"
        f"{a_metre} whose centre is {wind.height:g} m above the water"
    ]
    if hull is not None:
        force, drift = abs(float(wind.side_force(course))) / 1000, abs(wind.drift(course))
        heel = steady_heel(wind, course, hull)
        lines.append(
            (f"at most, at {course}: " if len(courses) > 1 else "")
            + f"a mean side force of {force:.4g} kN{a_metre}, "
            + (f"a steady heel of {heel:.1f}°" if heel < math.inf else "no steady heel")
            + (f", and a drift of {drift:.2g} m/s" if wind.drifts else "; held against drift")
        )
    return lines


def wind_warnings(
    config: Config,
    wind: Wind,
    courses: Sequence[Course],
    hull: "Hull | LoadedHull | None",
    capsize_angle: float,
) -> Iterator[str]:
    if hull is None:
        yield (
            "The wind is written into {waves}, but episodes are chosen by their waves alone, and "
            "the ship does not drift. For both, describe it under `hull`."
        )
        return
    if steady_heel(wind, _worst(wind, courses), hull) >= capsize_angle:
        yield (
            f"A steady wind of {wind.speed:.3g} m/s capsizes this ship in calm water. Check "
            "wind.speed, wind.area and wind.height."
        )
    if min(wind.area / wind.length, 2 * wind.height) < _LEAST_OF_THE_HULL * hull.freeboard:
        yield (
            f"wind.area and wind.height describe less than the bare hull, whose side is "
            f"{hull.freeboard:.3g} m high. They are for all of the ship above the water."
        )


def _worst(wind: Wind, courses: Sequence[Course]) -> Course:
    return max(courses, key=lambda course: abs(float(wind.side_force(course))))
