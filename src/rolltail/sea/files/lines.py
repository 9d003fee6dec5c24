"""A cursor over the lines of a wave model's output, which knows where a fault is."""

from datetime import datetime
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt
from rolltail.sea.files.records import MOST_RECORDS


class Lines:
    def __init__(self, text: str, path: Path) -> None:
        self.path = path
        self._lines = text.split("\n")
        self._taken = 0

    def peek(self) -> str:
        """The next line that is neither blank nor a $ comment; empty at the end."""
        while self._taken < len(self._lines):
            line = self._lines[self._taken].strip()
            if line and not line.startswith("$"):
                return line
            self._taken += 1
        return ""

    def take(self, what: str) -> str:
        if not (line := self.peek()):
            raise RolltailError(
                f"{self.path} ends where {what} should follow. It was cut off: fetch it again."
            )
        self._taken += 1
        return line

    def word(self, what: str) -> str:
        """The first word of a line, whose rest is a remark."""
        return self.take(what).split()[0].upper()

    def number(self, what: str) -> float:
        return float(self._floats([self.word(what)], what)[0])

    def count(self, what: str) -> int:
        count = self.number(what)
        if not (1 <= count <= MOST_RECORDS and count.is_integer()):
            raise self.fault(what)
        return int(count)

    def numbers(self, count: int, what: str) -> Array:
        """Whole lines that hold `count` numbers between them."""
        parts = []
        while count > 0:
            parts.append(self._floats(self.take(what).split(), what))
            count -= parts[-1].size
        if count:
            raise self.fault(what)
        return np.concatenate(parts)

    def time(self, text: str, pattern: str) -> np.datetime64:
        try:
            return np.datetime64(datetime.strptime(text, pattern), "s")
        except ValueError:
            raise self.fault(f"a time such as {datetime(2018, 1, 18, 12, 40):{pattern}}") from None

    def fault(self, what: str) -> RolltailError:
        """The error for the line last taken."""
        line = excerpt(self._lines[self._taken - 1])
        return RolltailError(f"{self.path}, line {self._taken}: expected {what}, but found {line}.")

    def _floats(self, words: list[str], what: str) -> Array:
        try:
            return np.array(words, dtype=float)
        except ValueError:
            pass
        try:
            return np.array([_fortran(word) for word in words])
        except ValueError:
            raise self.fault(what) from None


def _fortran(word: str) -> float:
    """Fortran drops the E of a three-digit exponent, and writes stars for what does not fit."""
    if word[-4:-3] == "-" and word[-5:-4].isdigit():
        word = f"{word[:-4]}e{word[-4:]}"
    return np.nan if set(word) == {"*"} else float(word.upper().replace("D", "E"))
