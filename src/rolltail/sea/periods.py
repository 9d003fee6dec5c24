"""Mean periods, and the peak that gives a formula the mean period asked for."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Literal

import numpy as np

from rolltail.errors import RolltailError
from rolltail.sea import dispersion
from rolltail.sea.parametric import PERIOD_RANGE
from rolltail.sea.spectrum import Sea

MeanPeriod = Literal["tz", "t1", "t0m1"]

_ORDER_OF_MOMENT = {"t0m1": -1, "t1": 1, "tz": 2}
_TRIALS = 40


def with_mean_period(
    formula: Callable[[float], Sea], name: MeanPeriod, period: float, depth: float
) -> Sea:
    """The sea that `formula` makes of the one k0 that gives it this mean period."""
    from scipy.optimize import brentq  # slow to import

    def sea(tp: float) -> Sea:
        return formula(dispersion.wavenumber_of_period(tp, depth))

    def excess(tp: float) -> float:
        return mean_period(sea(tp), name) - period

    trials = np.geomspace(0.6 * period, PERIOD_RANGE.highest, _TRIALS)
    tried = [(tp, excess(tp)) for tp in trials.tolist()]
    peaks = [brentq(excess, a, b) for (a, at_a), (b, at_b) in pairwise(tried) if at_a * at_b < 0]
    if len(peaks) != 1:
        found = " or ".join(f"{tp:.3g} s" for tp in peaks)
        fault = (
            f"fits a peak period of {found}"
            if peaks
            else f"fits no peak period up to {trials[-1]:g} s"
        )
        raise RolltailError(
            f"{name} of {period:g} s {fault} in this {sea(period).description}. Give tp instead."
        )
    # The last digits differ between machines, and stored waves are known by their k0.
    return sea(float(f"{peaks[0]:.7g}"))


def mean_period(sea: Sea, name: MeanPeriod) -> float:
    """As the textbooks give it: with the formula's tail carried on to infinite frequency."""
    order = _ORDER_OF_MOMENT[name]
    frequency, density = sea.over_frequency()
    decay = -math.log(density[-1] / density[-2]) / math.log(frequency[-1] / frequency[-2])
    if decay <= order + 1.01:
        return 0.0
    m0, higher = (
        np.trapezoid(density * frequency**n, frequency)
        + density[-1] * frequency[-1] ** (n + 1) / (decay - n - 1)
        for n in (0, order)
    )
    return float((m0 / higher) ** (1 / order))
