"""The natural roll period of a hull, and the gyradius that gives a period."""

import numpy as np

from rolltail.errors import RolltailError
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.shape import Hull
from rolltail.sea.dispersion import GRAVITY


def natural_period(hull: Hull) -> float:
    return hydrostatics(hull).roll_period


def gyradius_for(hull: Hull, period: float) -> float:
    change = GRAVITY * hull.gm * (period**2 - natural_period(hull) ** 2) / (2 * np.pi) ** 2
    if hull.gyradius**2 + change <= 0:
        raise RolltailError(f"hull.roll_period is {period:g} s, too short for this hull and GM.")
    return float(np.sqrt(hull.gyradius**2 + change))
