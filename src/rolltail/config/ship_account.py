"""A whole ship as it was understood, and what is unlikely about it."""

import math
from collections.abc import Iterator

from rolltail.config.hull_account import (
    QUOTED_ROLL,
    assumed_gyradius,
    keel_warnings,
    source_of_damping,
)
from rolltail.config.root import Config
from rolltail.config.sea import build_climate
from rolltail.config.waves import wavelengths_for_voyages
from rolltail.hull import plausibility
from rolltail.hull.cross_section import SEA_WATER
from rolltail.sea.dispersion import GRAVITY
from rolltail.sea.headings import FAR, share_far_off
from rolltail.sea.spectrum import Sea
from rolltail.ship.damping import share_of_critical
from rolltail.ship.deck import watertight_extent
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.seakeeping import roll_mode
from rolltail.ship.stability import vanishing_angle

_FAST = 0.35
_SELDOM = 0.01


def describe_ship(config: Config, hull: LoadedHull, sea_depth: float) -> Iterator[str]:
    """Lines for the plan. A figure that was not typed says so."""
    typed, depth = config.hull, config.depth_at_hull(sea_depth)

    def origin(*given: object, otherwise: str = "derived") -> str:
        return "" if any(given) else f" ({otherwise})"

    yield from typed.ship().shape.notes
    trim = f", trim {abs(hull.trim):g} m by the {'stern' if hull.trim > 0 else 'head'}"
    yield (
        f"waterline {hull.length:.4g} m long and {hull.waterline_beam:.4g} m wide, draft "
        f"{hull.draft:.4g} m{origin(typed.draft)}{trim if hull.trim else ''}"
    )
    density = "" if hull.density == SEA_WATER else f" in water of {hull.density:g} kg/m3"
    yield (
        f"displacement {hull.mass / 1000:,.6g} t{density}; block coefficient "
        f"{hull.block_coefficient:.3f} on that waterline"
    )
    yield (
        f"KM {hull.km:.4g} m, KG {hull.kg:.4g} m{origin(typed.kg)}, GM {hull.gm:.3g} m"
        f"{origin(typed.gm)}"
    )
    period = roll_mode(hull, 0.0, depth).period
    how = "derived" if typed.roll_period else "assumed"
    inertia = origin(typed.gyradius, typed.gyradius_share, otherwise=how)
    water = f" in {depth:g} m of water" if math.isfinite(depth) else ""
    yield (
        f"gyradius {hull.gyradius:.4g} m{inertia}"
        f", roll period {period:.3g} s{water}{origin(typed.roll_period)}; pitch gyradius "
        f"{hull.pitch_gyradius:.4g} m{origin(typed.pitch_gyradius, otherwise='assumed')}"
    )
    yield watertight_extent(hull.lines)
    limit = vanishing_angle(hull)
    yield f"stability vanishes at {limit:.0f}°" if limit < 180 else "self-righting"
    if config.response.kind.hull_use == "floated":
        small, large = (share_of_critical(hull, roll, 0.0, depth) for roll in (0.0, QUOTED_ROLL))
        yield (
            f"damping at rest {small:.1%} of critical in a small roll and {large:.1%} at "
            f"{QUOTED_ROLL:g}°, {source_of_damping(typed)}"
        )


def ship_warnings(config: Config, hull: LoadedHull, sea: Sea) -> Iterator[str]:
    typed, depth = config.hull, config.depth_at_hull(sea.depth)
    yield from typed.ship().shape.warnings
    if "gyradius" in typed.left_out():
        yield assumed_gyradius(roll_mode(hull, 0.0, depth).period)
    yield from plausibility.concerns(hull, sea, typed.roll_period)
    if not 0.2 <= (share := hull.pitch_gyradius / hull.length) <= 0.32:
        yield (
            f"The pitch gyradius is {share:.2g} of the length, where 0.24 to 0.27 is usual. Check "
            "hull.pitch_gyradius."
        )
    if hull.depth > 0.6 * hull.beam + hull.draft and not typed.depth:
        yield (
            f"The hull is taken as watertight up to {hull.depth:.4g} m above the keel, which is "
            "high for its beam. If that includes a superstructure that would flood, the ship is "
            "less stable than it seems: give hull.depth."
        )
    yield from keel_warnings(hull.bilge_keel, hull.beam)


def course_warnings(config: Config, hull: LoadedHull) -> Iterator[str]:
    if "heading" not in config.course.model_fields_set:
        yield (
            "course.heading is not given, so this answer is for beam seas. Head or following seas "
            "may roll the ship far more, by parametric roll: set course.heading to all."
        )
    yield from _unlisted_headings(config)
    yield from speed_warnings(config, hull)
    if not config.sea.spreading and (longer := wavelengths_for_voyages(config.waves)):
        yield (
            f"In {config.waves.periods:g} peak periods a ship meets the same wave groups again and "
            "again, which overstates parametric roll near its onset. Raise waves.wavelengths to "
            f"{longer}; memory grows with both."
        )
    place = config.risk.acceleration
    if abs(place.forward) > 0.55 * hull.length or abs(place.port) > 0.6 * hull.beam:
        yield (
            "risk.acceleration's place lies outside the hull. `forward` is measured from midships, "
            "and `port` from the centreline."
        )


def _unlisted_headings(config: Config) -> Iterator[str]:
    course, climate = config.course, build_climate(config.sea)
    if not (climate and isinstance(course.heading, list)) or course.weights:
        return
    seas = zip(climate.states, climate.directions or [()] * len(climate.states), strict=True)
    far_off = sum(
        state.share * share_far_off(course.heading, course.bearing, directions)
        for state, directions in seas
    )
    if far_off > _SELDOM:
        yield (
            f"For {far_off:.0%} of the time the waves are met over {FAR:g}° from every listed "
            "heading. That time counts at the nearest, where the ship may roll far less. Add "
            "headings to course.heading or, if the ship keeps to these, give course.weights."
        )


def speed_warnings(config: Config, hull: LoadedHull) -> Iterator[str]:
    if (froude := config.course.courses()[-1].speed / math.sqrt(GRAVITY * hull.length)) > _FAST:
        yield (
            f"course.speed is a Froude number of {froude:.2f}. Past {_FAST}, strip theory is "
            "unreliable, and in following seas a ship may surf-ride and broach, which this model "
            "leaves out."
        )
