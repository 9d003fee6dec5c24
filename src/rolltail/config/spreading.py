"""How a spreading function and a direction are typed."""

import re
from typing import Annotated, Any

from pydantic import Field

from rolltail.config.values import number
from rolltail.formats.text import excerpt

FROM_THE_FILE = "file"
_WIDEST, _NARROWEST = 1, 200
_LONG_CRESTED = r"none|null|~|no|off|false|long[ _-]?crest(ed|s)?|"

Power = Annotated[float, Field(ge=_WIDEST, le=_NARROWEST)]
Direction = Annotated[float, Field(ge=-360, le=360)]


def power_of_cosine(typed: Any) -> float:
    """The n of cos^n, from `2`, `cos2` or `cos^2`; 0 for long crests."""
    text = str(typed).strip().lower().translate(str.maketrans("²⁴⁶⁸", "2468"))
    if re.fullmatch(_LONG_CRESTED, text):
        return 0
    power = number(re.sub(r"^cos(ine)?[ _-]*(\^|\*\*)?", "", text.replace("squared", "2")))
    if isinstance(power, str) or not (power == 0 or _WIDEST <= power <= _NARROWEST):
        raise ValueError(
            f"should be the n of cos^n, from {_WIDEST} to {_NARROWEST}, or none for long crests, "
            f"but is {excerpt(text)}. A wind sea has 2, which is a spread of 32°, and a swell 10 "
            "(17°). The s of cos^2s of half the angle is about 2n + 1"
        )
    return power or 0
