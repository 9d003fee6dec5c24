"""The hull as it was understood, and what is unlikely about it."""

import math
from collections.abc import Iterator
from dataclasses import replace

from rolltail.config.hull import HullSection
from rolltail.config.root import Config
from rolltail.hull import ikeda, plausibility
from rolltail.hull.cross_section import SEA_WATER
from rolltail.hull.damping import share_of_critical
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.resonance import natural_period, roll_mode
from rolltail.hull.shape import USUAL_GYRADIUS, Hull
from rolltail.hull.stability import vanishing_angle
from rolltail.response.mooring import moored
from rolltail.sea.spectrum import Sea

QUOTED_ROLL = 10.0
# In roll periods. A softer spring moves the roll period by under 1%.
_SOFT_SPRING = 1.2


def describe_hull(config: Config, hull: Hull, sea_depth: float) -> Iterator[str]:
    """Lines for the plan. A figure that was not typed says where it came from."""
    section, depth = config.hull, config.depth_at_hull(sea_depth)
    papers = section.left_out() if section.is_papers_box else {}

    def quote(name: str, value: float, unit: str = "m", digits: int = 4) -> str:
        key = name.lower().replace(" ", "_")
        origin = " (the paper's)" if key in papers else " (derived)"
        if key == "gyradius" and key not in papers:
            typed = section.gyradius or section.gyradius_share
            how = "" if typed else "derived, " if section.roll_period else "assumed, "
            origin = f" ({how}{value / hull.beam:.3g} of the beam)"
        elif key in ("beam", "depth") and section.offsets:
            origin = " (from the offsets)"
        elif getattr(section, key) is not None:
            origin, digits = "", 5
        return f"{name} {value:.{digits}g} {unit}{origin}"

    yield ", ".join(quote(name, getattr(hull, name)) for name in ("beam", "depth", "draft"))
    yield f"{quote('KG', hull.kg)}, {quote('GM', hull.gm, digits=3)}"
    period = section.roll_period or natural_period(hull, depth)
    water = f" in {depth:g} m of water" if math.isfinite(depth) else ""
    yield f"{quote('gyradius', hull.gyradius)}, {quote('roll period', period, 's', 3)}{water}"
    density = "" if hull.density == SEA_WATER else f" in water of {hull.density:g} kg/m3"
    limit = vanishing_angle(hull)
    yield (
        f"displacement {hydrostatics(hull).displacement / 1000:.4g} t a metre{density}; "
        + (f"stability vanishes at {limit:.0f}°" if limit < 180 else "self-righting")
    )
    if config.response.kind.hull_use == "floated":
        small, large = (share_of_critical(hull, roll, depth) for roll in (0.0, QUOTED_ROLL))
        yield (
            f"damping {small:.1%} of critical in a small roll and {large:.1%} at "
            f"{QUOTED_ROLL:g}°, {source_of_damping(section)}"
        )
    if section.offsets and (table := section.read_offsets()):
        yield from (f"{section.offsets.name} {note}" for note in table.notes)


def hull_warnings(config: Config, hull: Hull, sea: Sea, in_groups: bool = False) -> Iterator[str]:
    section, depth = config.hull, config.depth_at_hull(sea.depth)
    left_out = section.left_out()
    if not section.is_papers_box and "gyradius" in left_out:
        yield assumed_gyradius(natural_period(hull, depth))
    if section.is_papers_box and left_out and section != HullSection():
        listed = ", ".join(f"{key} {value:g} m" for key, value in left_out.items())
        yield (
            f"This is the paper's hull, with its {listed}. For another ship, give hull.beam, "
            "hull.depth, hull.draft, and hull.kg or hull.gm."
        )
    yield from plausibility.concerns(hull, sea, section.roll_period)
    if config.response.kind.hull_use == "floated":
        moor = config.response.kind.moored_in_groups if in_groups else moored
        yield from _spring_warnings(moor(hull, sea.tp), sea)
        yield from _damping_warnings(config, hull, depth)


def assumed_gyradius(roll_period: float) -> str:
    return (
        f"The gyradius is assumed to be {USUAL_GYRADIUS} of the beam, which makes the roll period "
        f"{roll_period:.3g} s. Roll depends strongly on it: give hull.roll_period or hull.gyradius."
    )


def keel_warnings(bilge_keel: float, beam: float) -> Iterator[str]:
    if bilge_keel > 0.06 * beam:
        yield (
            f"hull.bilge_keel is {bilge_keel:g} m, over the 6% of the beam that Ikeda's method "
            "covers. Check that it is the keel's height in metres."
        )


def source_of_damping(section: HullSection) -> str:
    if decay := section.read_decay():
        return f"fitted to {decay.swings} swings of the decay from {decay.largest:.3g}°"
    if section.has_own_damping:
        return "as given"
    if section.bilge_keel:
        return (
            f"by Ikeda's method with bilge keels of {section.bilge_keel:g} m along "
            f"{section.bilge_keel_span:.0%} of the length"
        )
    return "by Ikeda's method with no bilge keels"


def _spring_warnings(hull: Hull, sea: Sea) -> Iterator[str]:
    spring = hull.sway_period or math.inf
    period = natural_period(replace(hull, sway_period=None), sea.depth)
    if spring < _SOFT_SPRING * period:
        yield (
            f"The spring that holds the hull against drift has a period of {spring:.3g} s, near or "
            f"under the roll's {period:.3g} s, so it changes the roll. For a ship that drifts "
            f"freely, set hull.sway_period to {2 * period:.0f} or more."
        )


def _damping_warnings(config: Config, hull: Hull, depth: float) -> Iterator[str]:
    section, mode = config.hull, roll_mode(hull, depth)
    if hull.damping is not None and hull.damping < 0.9 * mode.wave_damping - 0.001:
        yield (
            f"hull.{'decay gives' if section.decay else 'damping is'} {hull.damping:.1%} of "
            f"critical, but the waves that this section radiates take {mode.wave_damping:.1%} by "
            "themselves. The model has that much, so it rolls less than your damping would let it."
        )
    if (decay := section.read_decay()) and abs(decay.period / mode.period - 1) > 0.1:
        yield (
            f"hull.decay has a period of {decay.period:.3g} s, and the hull one of "
            f"{mode.period:.3g} s. Only the record's damping is used, which suits a model's. If it "
            "is the ship's, set hull.roll_period to its period."
        )
    # CFD makes its own eddies.
    rests_on_ikeda = config.response.kind.is_cheap and not section.has_own_damping
    if rests_on_ikeda and ikeda.has_nearly_sharp_bilges(hull):
        yield (
            "The bilges are sharp or nearly so (an area coefficient over 0.997). Their eddies "
            "damp several times more than a rounded bilge's, so the roll may come out too "
            "small. Give the bilges their true radius, or give hull.damping or hull.decay."
        )
    yield from keel_warnings(hull.bilge_keel, hull.beam)
