"""The time of a record, as people spell it. All times are UTC."""

import re
from datetime import UTC, datetime

import numpy as np
from dateutil import parser

from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt

HIGHEST = "highest"

# As NDBC, SWAN and WAVEWATCH III write it: 2018 01 18 12 40, 20180118.124000, 2018011812.
_DIGITS = re.compile(r"(\d{4}) ?(\d\d) ?(\d\d)[ ._]?(\d\d)(?: ?(\d\d))?(?: ?(\d\d))?")


def parse_time(text: str) -> np.datetime64:
    """Read a time, refusing one that is incomplete or could mean two days."""
    spelled = " ".join(text.upper().split())
    if digits := _DIGITS.fullmatch(spelled):
        spelled = "{}-{}-{} {}:{}:{}".format(*digits.groups("00"))
    # dateutil would read UTC+1 as POSIX does: one hour behind.
    spelled = re.sub(r"(UTC|GMT) ?(?=[+-])", "", spelled)
    spelled = re.sub(r"^(\d{4})\.(\d\d?)\.(\d\d?)", r"\1-\2-\3", spelled)
    year_first = re.match(r"\d{4}", spelled) is not None
    try:
        # Two defaults show a missing year, month or day; two orders show 01/02/2018.
        one = _parse(spelled, datetime(2000, 1, 1), day_first=False)
        other = _parse(spelled, datetime(2004, 3, 3), day_first=not year_first)
        fault = "" if one == other and re.search(r"\d{4}", spelled) else "could mean several days"
    except (ValueError, ArithmeticError):
        fault = "is not a time"
    if fault:
        raise RolltailError(
            f"{excerpt(text)} {fault}. Write it as 2018-01-18 12:40 (UTC), or write {HIGHEST}."
        )
    return np.datetime64(one, "s")


def format_time(time: np.datetime64) -> str:
    return str(time.astype("datetime64[s]")).replace("T", " ").removesuffix(":00")


def _parse(text: str, default: datetime, *, day_first: bool) -> datetime:
    time = parser.parse(text, default=default, dayfirst=day_first, tzinfos=_offset)
    return time.astimezone(UTC).replace(tzinfo=None)


def _offset(name: str | None, seconds: int | None) -> int:
    if name and seconds is None:  # abbreviations such as CST stand for several zones
        raise ValueError(name)
    return seconds or 0
