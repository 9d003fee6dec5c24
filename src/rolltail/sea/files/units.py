"""Units of frequency and of spectral density, as headers and users spell them."""

import math
import re
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt
from rolltail.formats.units import FEET
from rolltail.sea.dispersion import GRAVITY
from rolltail.sea.files.scales import Scale, find_scale

SEAWATER_WEIGHT = 1025 * GRAVITY
"""Energy over variance, in N/m3."""
FOOT = FEET.size
HOW_TO_GIVE = (
    "Give sea.units (or --units), such as 'Hz, m2/Hz', 'rad/s, m2 s/rad', 's, m2/Hz' for periods, "
    "or 'Hz, J/m2/Hz' for energy density."
)

Axis = Literal["Hz", "rad/s", "s"]

_TO_VARIANCE = {
    "j m": 1 / SEAWATER_WEIGHT,
    "kj m": 1000 / SEAWATER_WEIGHT,
    "m": 1.0,
    "cm": 1e-4,
    "mm": 1e-6,
    "ft": FOOT**2,
    "in": (FOOT / 12) ** 2,
}
_DENSITY = re.compile(rf"\b({'|'.join(_TO_VARIANCE)}) 2 (hz|rad s|s rad|s)(?: (deg|rad))?\b")
_SYMBOLS = str.maketrans(
    {
        "²": "2",
        "¹": "1",
        "⁻": "-",
        "ω": " omega ",
        "ζ": " zeta ",
        "η": " eta ",
        "Δ": " delta ",
        "ₑ": "e",
    }
)
# Applied in order, to reach one spelling made of words and digits.
_SPELLINGS = (
    (r"hertz|(?<=[a-z]{3})hz|(?<![a-z/])mhz|\bcps\b|\bcycles? ?(/|per) ?s(ec(ond)?)?\b", " hz"),
    (r"(?<![a-z])(feet|foot)", "ft"),
    (r"(?<![a-z])inch(es)?", "in"),
    (r"(?<![a-z])centimet(er|re)s?", "cm"),
    (r"(?<![a-z])(met(er|re)s?)", "m"),
    (r"(?<![a-z])(sec(ond)?s?)(?![a-z])", "s"),
    (r"(?<![a-z])(radians?)", "rad"),
    (r"(?<![a-z])(degr(ees?)?)", "deg"),
    (r"[ _]per[ _]", "/"),
    (r"(?<![a-z])(c?m|ft) ?\* ?\1(?![a-z])", r"\g<1>2"),
    (r"\bsq(?:uare)?\.? ?(c?m|ft|in)\b|\b(c?m|ft|in) squared", r"\1\g<2>2"),
    (r"(?<=rad)[ .*]*s[\^{ ]*-1", "/s"),
    (r"1 ?/ ?s(?![a-z])|(?<![a-z])s[\^{ ]*-1", " persecond "),
    (r"2\W{0,3}/ ?s(?![a-z])", "2 persecond "),
    (r"-1(?!\d)", " "),
)


@dataclass(frozen=True)
class DensityUnit:
    to_variance: float
    per: str
    """`hz`, `s rad` (per rad/s), or `s`, which may be either."""
    per_angle: str | None = None
    """`deg` or `rad`, in a directional spectrum."""

    def to_hertz(self, axis: Axis) -> float | None:
        """The factor to m2/Hz of a spectrum without directions; None if that is unclear."""
        per = {"Hz": "hz", "rad/s": "s rad"}.get(axis) if self.per == "s" else self.per
        if per is None or self.per_angle:
            return None
        return self.to_variance * (1 if per == "hz" else 2 * math.pi)


@dataclass(frozen=True)
class Units:
    axis: Axis | None = None
    density: DensityUnit | None = None
    scale: Scale = field(default_factory=Scale)
    """Of the density."""


def words(text: str) -> str:
    text = text[:500].translate(_SYMBOLS).lower()
    for pattern, spelling in _SPELLINGS:
        text = re.sub(pattern, spelling, text)
    return " ".join(re.findall(r"[a-z]+|\d+", text)).replace("j s m 2", "j m 2 s")


def find_units(text: str) -> Units:
    """The units that a heading or an attribute names."""
    spelled = words(text)
    match = _DENSITY.search(spelled)
    if not match:
        return Units(_axis(spelled))
    per = "s rad" if match[2] == "rad s" else match[2]
    return Units(
        _axis(_DENSITY.sub("", spelled)), DensityUnit(_TO_VARIANCE[match[1]], per, match[3])
    )


def given_units(text: str | None) -> Units:
    """What the user says: the frequency's unit, the density's, or both with a comma between."""
    units = Units()
    for part in re.split("[,;]", text) if text else []:
        found = Units("s") if words(part) == "s" else find_units(part)
        if found == Units():
            raise RolltailError(f"{excerpt(part)} is not a unit that is known. {HOW_TO_GIVE}")
        scale = find_scale(part, "sea.units (or --units)")
        if scale != Scale() and not found.density:
            raise RolltailError(f"{excerpt(part)} is not a plain unit of frequency. {HOW_TO_GIVE}")
        scale = scale if found.density else units.scale
        units = Units(units.axis or found.axis, units.density or found.density, scale)
    return units


def to_frequency(values: Array, axis: Axis) -> Array:
    if axis == "s":
        return np.divide(1, values, out=np.full_like(values, np.nan), where=values > 1e-9)
    return values / (2 * np.pi) if axis == "rad/s" else values


def _axis(spelled: str) -> Axis | None:
    if re.search(r"(?<!^[fw] )\b2\b", spelled):  # a squared length: some density that is not known
        return None
    angular = re.search(r"\b(omega|angular|circular|w)\b", spelled)
    if re.search(r"\brad s\b", spelled):
        return "rad/s"
    if re.search(r"\bhz\b", spelled):
        return "Hz"
    if re.search(r"\bpersecond\b", spelled):
        return None if angular else "Hz"
    return (
        "s" if re.search(r"\bperiod[eo]?s?( s)?$|\bperiod[eo]? (\w+ )?s\b|^t s$", spelled) else None
    )
