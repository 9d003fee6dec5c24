"""The cells of the CFD validation's tables."""

from collections.abc import Iterator

MISSED = "MISSED"

Table = Iterator[tuple[object, ...]]


def judged(met: bool) -> str:
    return "met" if met else MISSED


def change(value: float, reference: float, limit: float | None = None) -> str:
    ratio = value / reference - 1
    return f"{ratio:+.1%}" + (f" ({judged(abs(ratio) <= limit)})" if limit else "")
