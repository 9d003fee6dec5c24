"""The unit of each key that has one. A value may carry it, or another of its kind: `105 ft`."""

import re
from collections.abc import Sequence

from rolltail.config.yaml_file import Key
from rolltail.formats.units import ANGLES, LENGTHS, TIMES, Unit, unit_named


def _only(name: str, pattern: str) -> tuple[Unit]:
    return (Unit(name, 1.0, pattern),)


# Patterns are matched without spaces, carets and signs of multiplication. The key's own is first.
_UNITS: dict[str, Sequence[Unit]] = {
    "hull.beam hull.depth hull.bilge_radius hull.draft hull.kg hull.gm hull.gyradius "
    "hull.length hull.trim hull.pitch_gyradius risk.acceleration.forward risk.acceleration.port "
    "hull.bilge_keel sea.hs sea.swell.hs sea.depth risk.acceleration.height": LENGTHS,
    "wind.height wind.length": LENGTHS,
    "wind.area": (Unit("m²", 1.0, r"m2|sqm"), Unit("ft²", 0.3048**2, r"ft2|sqft")),
    "sea.swell.tp": TIMES,
    "sea.swell.direction wind.direction": ANGLES,
    "sea.tp sea.tz sea.t1 hull.roll_period hull.sway_period response.time_limit "
    "response.screening.roll_period response.roll_equation.alpha2": TIMES,
    "course.bearing risk.flooding_angle": ANGLES,
    "course.heading response.capsize_angle response.roll_equation.heading risk.angles": ANGLES,
    "sea.k0": _only("rad/m", r"(rad|1)?/m|(rad)?m-1"),
    "hull.density": (
        Unit("kg/m³", 1.0, r"kg(/m3|m-3)"),
        Unit("t/m³", 1000.0, r"(t|te|tonnes?)(/m3|m-3)|g/cm3|kg/l"),
    ),
    "hull.displacement": (
        Unit("tonnes", 1.0, r"t|te|mt|tonnes?"),
        Unit("kg", 0.001, r"kg"),
        Unit("long tons", 1.0160469, r"lt|longtons?"),
    ),
    "hull.quadratic_damping": _only("1/rad", r"1?/rad|rad-1"),
    "response.roll_equation.alpha1": _only("1/s", r"1?/s|s-1"),
    "response.roll_equation.beta1 response.roll_equation.beta2": _only("1/s²", r"1?/s2|s-2"),
    "response.roll_equation.epsilon1 response.roll_equation.epsilon2": _only(
        "1/(m s²)", r"1?/(\(ms2\)|m/?s2)|m-1s-2"
    ),
    "waves.periods waves.snapshots response.openfoam.longest_lead": _only(
        "peak periods", r"(peak)?periods?|tp"
    ),
    "waves.wavelengths": _only("peak wavelengths", r"(peak)?wavelengths?"),
    "waves.breaking_cutoff": _only("k0", "k0"),
    "sampling.tolerance": (Unit("parts of one", 1.0, "-"), Unit("per cent", 0.01, "%")),
}
_BY_KEY = {tuple(key.split(".")): units for keys, units in _UNITS.items() for key in keys.split()}
# A wave system is [hs, tp, shape].
_BY_KEY |= {("sea", "systems", "0"): LENGTHS, ("sea", "systems", "1"): TIMES}
_BY_KEY["sea", "systems", "3"] = ANGLES
_PLAIN = str.maketrans("²³¹⁻\u2212", "231--", " ^*·.\xa0\u202f")
_AMOUNT = re.compile(r"([-+\u2212]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(\S.*)")


def units_of(key: Key) -> Sequence[Unit]:
    return _BY_KEY.get(key, ())


def split_unit(text: str, key: Key) -> tuple[str, float]:
    """The amount, and its unit's size in the key's own. Any other text is left as it is."""
    found = _AMOUNT.fullmatch(text)
    unit = found and unit_named(found[2].translate(_PLAIN), units_of(key))
    return (found[1], unit.size) if found and unit else (text, 1.0)
