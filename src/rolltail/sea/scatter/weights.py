"""How often each sea occurs: counts, shares, percent or parts in a stated whole."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from rolltail.errors import RolltailError
from rolltail.formats.missing import is_blank
from rolltail.formats.numerals import decimal_marks, to_float
from rolltail.formats.sheet import Sheet
from rolltail.formats.text import excerpt

_MOST_LOST_IN_ROUNDING = 0.02
_WHOLES = {
    r"(?<![\d.])(?<!\d )%|\bper ?cent|\bpct\b": 100.0,
    r"‰|\bper[ -]?mill?e?\b|\bper thousand|\bppt\b": 1000.0,
    r"\bper million|\bppm\b": 1e6,
}
_PER_NUMBER = re.compile(r"\b(?:per|out of) (10{1,2}(?:[ ,.']?000)*|1000+)(?![\d.,]?\d| ?y)", re.I)
_SHARES = re.compile(r"probabilit|\bprob\b|fraction|\bshares?\b", re.IGNORECASE)
_RELATIVE = re.compile(r"count|weight|hours|days|occurr?ences|observations|number of", re.I)


@dataclass(frozen=True)
class Weight:
    """A cell as it is written."""

    line: int
    numeral: str
    sign: str = ""
    """Of percent or per mille."""

    def value(self, mark: str) -> float:
        return to_float(self.numeral, mark)

    def last_digit(self, mark: str) -> float:
        """What 1 in its last place is worth."""
        digits = re.sub(rf"[^\d{mark}e+-]", "", self.numeral.lower()).replace(mark, ".")
        return 10.0 ** min(int(Decimal(digits).as_tuple().exponent), 100)


def is_weight(cell: str) -> bool:
    return bool(decimal_marks(cell.rstrip("%‰ ")))


def weight_of(cell: str, line: int, sheet: Sheet) -> Weight:
    if is_blank(cell):
        return Weight(line, "0")
    numeral = cell.rstrip("%‰ ")
    marks = decimal_marks(numeral)
    if not marks or "d" in numeral.lower() or not 0 <= to_float(numeral, max(marks)) < 1e30:
        raise sheet.fault(
            line,
            f"{excerpt(cell)} does not say how often a sea occurs. Write a number, however small, "
            "or 0 for never.",
        )
    return Weight(line, numeral, cell.removeprefix(numeral).strip())


def describe_total(values: list[float], words: str, path: Path) -> str:
    """What the numbers are, for a note. They must add up to the whole that `words` state."""
    total = math.fsum(values)
    if not total:
        raise RolltailError(f"{path} gives no sea any time: every cell is empty or 0. Fill it in.")
    wholes = [whole for pattern, whole in _WHOLES.items() if re.search(pattern, words, re.I)]
    wholes += [float(re.sub(r"\D", "", each)) for each in _PER_NUMBER.findall(words)]
    are_counts = all(value.is_integer() for value in values)
    are_relative = _RELATIVE.search(words) or (are_counts and not _SHARES.search(words))
    nearest = 10.0 ** round(math.log10(total))
    is_a_whole = nearest >= 1 and nearest in (wholes or [nearest])
    if is_a_whole and abs(total / nearest - 1) <= _MOST_LOST_IN_ROUNDING:
        return f"Its cells add up to {total:.7g}, which is taken as all of the time."
    if are_relative and not wholes:
        return f"Its cells are relative weights: their sum, {total:.7g}, is all of the time."
    expected = f"{wholes[0]:.0f}" if wholes else "1, 100 or 1000"
    other = "remove the word or sign for that whole" if wholes else "write # weights above it"
    raise RolltailError(
        f"The cells of {path} add up to {total:.6g}, not to {expected}. Check that no row is "
        "missing. If the rest of the time is calm, add a row of the word calm and that share; if "
        f"only the cells' ratios count, {other}."
    )
