"""Headings under which the numbers are not the quantity itself: factors, decibels, logarithms."""

import math
import re
from dataclasses import dataclass

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt

_SYMBOLS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺\N{MULTIPLICATION SIGN}·₀₁", "0123456789-+**01")
_POWER = r"10 ?(?:\^|\*\*|(?=-))[ ({]*([-+]?\d+)[)}]?"
_FACTOR = r"(?<![\d.^-])(?P<factor>\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?![\d.])"
_TIMES = r"(?:\*|(?<![a-z]{2})x|times)"
_UNIT = r"(?:sq\.? ?)?(?:[cm]?m|met(?:er|re)s?|ft|feet|in|k?j|hz|rad|s(?=[)\]]))(?![a-z])"
# "(1e-3 m2/Hz)" and "(x1000 m2/Hz)" are units; "S x 1000" and "1000 S" are what the column holds.
_IN_THE_UNIT = re.compile(
    rf"(?:^|[(\[,]|\b(?:re|ref|rel|to|in|of)\b\.?) ?{_TIMES}? ?{_FACTOR} ?{_TIMES}? ?(?={_UNIT})"
)
_IN_THE_NAME = [
    re.compile(rf"^{_FACTOR} ?{_TIMES}? ?(?=[sef](?![a-z])|freq|dens|spec|psd|energy)"),
    re.compile(
        rf"^(?:[^(\[]|\(\w+\))*?(?<=[a-zω)]) ?(?P<sign>{_TIMES}|/) ?{_FACTOR}(?= ?(?:[(\[,]|$))"
    ),
]
_ANY_FACTOR = re.compile(
    rf"(?<!\*){_TIMES}(?!\*) ?\d|(?<![a-z^*\d-])\d[\d.]* ?{_TIMES}|/ ?10|\de[-+]?\d|\be[-+]\d"
    r"|[(\[]10+[)\]]|\b(?:scaled|multiplied|divided|thousand\w*|hundred\w*)\b"
)
_NORMALISED = re.compile(
    r"normali[sz]ed|\bnorm\b|non.?dim|dimensionless|[(\[]%|% of|percent"
    r"|/ ?\(?[se]?_?(?:max|peak|m_?0|hs)"
    r"|\b(?:re|relative to) (?:the )?(?:peak|max)"
)
_DECIBELS = re.compile(r"(?<![a-z])(?:d ?b|decibels?)(?![a-z])|10 ?\*? ?log_?(?:10)?")
_LOGARITHM = re.compile(r"(?<![a-z])(log ?_?10|lg|ln|log)(?![a-z]{2})")
_OFFSET = re.compile(rf"\+ ?{_FACTOR}")
_DECADES = {"log10": 1.0, "lg": 1.0, "ln": math.log10(math.e)}


@dataclass(frozen=True)
class Scale:
    factor: float = 1.0
    decades: float | None = None
    """For a logarithm, the powers of ten in one step of it: 0.1 for decibels."""
    offset: float = 0.0
    """What was added before the logarithm was taken."""

    def undo(self, values: Array) -> Array:
        if self.decades is not None:
            values = np.maximum(10 ** (values * self.decades) - self.offset, 0)
        return values * self.factor


def find_scale(heading: str, source: object) -> Scale:
    """`source` names where the heading stands, for the message that refuses an unclear one."""

    def unclear(fault: str) -> RolltailError:
        return RolltailError(
            f"{source}: {excerpt(heading)} {fault}. State the unit in full, as in "
            "'(m2/Hz)', '(1e-3 m2/Hz)', '(dB re 1 m2/Hz)' or 'log10(m2/Hz)'."
        )

    text = _plain(heading)
    if _NORMALISED.search(text):
        raise unclear("is normalised, which leaves the height of the sea unknown")
    text, decibels = _DECIBELS.subn(" ", text)
    decades, offset = 0.1 if decibels else None, 0.0
    if not decibels and (logarithm := _LOGARITHM.search(text)):
        if (decades := _DECADES.get(re.sub("[ _]", "", logarithm[1]))) is None:
            raise unclear("is a logarithm to an unknown base")
        offset = float(added["factor"]) if (added := _OFFSET.search(text)) else 0.0
        text = _OFFSET.sub("", _LOGARITHM.sub(" ", text))
    factor = 1e-3 if re.search(r"(?<![a-z/])mhz", text) else 1.0
    if unit := _IN_THE_UNIT.search(text):
        factor *= float(unit["factor"])
        text = text.replace(unit[0], "(")
    for name in filter(None, (pattern.search(text) for pattern in _IN_THE_NAME)):
        # Under "S x 1e-3" people put both S / 1000 and S in thousandths.
        if (number := float(name["factor"])) >= 1 and decades is None:
            factor *= number if name.groupdict().get("sign") == "/" else 1 / number
            text = text.replace(name[0], "")
    if _ANY_FACTOR.search(text) or not 0 < factor < math.inf:
        raise unclear("has a factor that could multiply or divide")
    return Scale(factor, decades, offset)


def _plain(heading: str) -> str:
    text = re.sub("10(?=[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺])", "10^", heading[:500]).translate(_SYMBOLS).lower()
    text = re.sub(r"(?<=\d)[, ](?=000\b)", "", " ".join(text.replace("_", " ").split()))
    return re.sub(rf"(?<![\d.]){_POWER}", r"1e\1", text)
