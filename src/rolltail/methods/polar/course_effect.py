"""How the screen's error may differ from course to course: a Gaussian process over the courses.

Part of it is smooth in heading and speed. The rest is each course's own, and is large beside a
course that rolls far more, since a small error in the ship moves the edge of a resonance.
"""

from collections.abc import Sequence

import numpy as np

from rolltail.arrays import Array
from rolltail.sea.course import Course

# The smooth part keeps a correlation of 0.6 over this turn, in radians, or this speed, in m/s.
_TURN, _SPEED = 0.6, 4.0
# Standard deviations, as multiples of the smooth part's: of any course's own part, and of that
# for each factor of e by which a neighbour rolls more.
_OWN, _AT_AN_EDGE = 0.5, 2.0


def distances(courses: Sequence[Course]) -> Array:
    """(course, course), in lengths of the smooth part."""
    places = np.array([(c.ahead / _TURN, c.abeam / _TURN, c.speed / _SPEED) for c in courses])
    return np.linalg.norm(places[:, None] - places, axis=2)


def course_features(courses: Sequence[Course], levels: Array | None = None) -> Array:
    """(course, feature), whose weighted sum is the process. `levels` are the screen's extremes."""
    nearness = np.exp(-(distances(courses) ** 2) / 2)
    rise = np.zeros(len(courses))
    if levels is not None:
        rise = (nearness * np.log(levels / levels[:, None])).max(axis=1)
    return np.linalg.cholesky(nearness + np.diag(_OWN**2 + (_AT_AN_EDGE * rise) ** 2))
