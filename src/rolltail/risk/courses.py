"""The figures of each course, as summary.json holds them."""

from collections.abc import Sequence
from dataclasses import dataclass

from rolltail.risk.figures import Curve, Risk


@dataclass(frozen=True, kw_only=True)
class CourseRisk(Risk):
    """The risk on one course, in degrees and m/s. What may be None is given only in a polar."""

    heading: float
    speed: float
    heading_met: float
    """That which was simulated, which in long-crested waves is never along the keel."""
    fields: int | None = None
    hours: float | None = None
    """That were counted."""
    runs: int | None = None
    """Those on this course that correct the screen; 0 if the answer is by brute force."""
    carried: bool | None = None
    """Whether it has no run of its own, so that the correction is carried from other courses."""
    curve: Curve | None = None
    """Of the roll."""


def worst_of(courses: Sequence[Risk]) -> int:
    """That with the largest most probable extreme. Among capsizes, that with the most."""
    sizes = [(each.most_probable_extreme.value, each.capsize.per_hour.value) for each in courses]
    return sizes.index(max(sizes))
