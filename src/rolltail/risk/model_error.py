"""The risk figures again, with the error of the ship's model in their intervals.

The true response is taken to be the model's times one unknown lognormal factor, whose logarithm
has the standard deviation `spread`. That is independent of the error of counting, so on each side
of an estimate the two add in quadrature, in the logarithm of the response.
"""

import math
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from rolltail.arrays import Array
from rolltail.constants import HOUR
from rolltail.risk.courses import CourseRisk
from rolltail.risk.estimates import chance_within
from rolltail.risk.figures import (
    MODEL_ITSELF,
    Advice,
    AngleRisk,
    Curve,
    Estimate,
    Extreme,
    LevelRisk,
    OpenEstimate,
    QuantityRisk,
    Risk,
)
from rolltail.risk.long_term import LongTerm, yearly

_Row = TypeVar("_Row", AngleRisk, LevelRisk)

_DEVIATIONS = 1.96  # to either end of a 95% interval
_NEVER = 1e-30
_SATURATING = 4
_GROUPS_IN_AN_EVENT = 5  # of which it is the highest. More would lower the lower end
_BEYOND_IT = "Any error of the ship's model beyond that measured."
_OF_A_WHOLE_SHIP = (
    "Any error of the ship's model beyond that measured. A whole hull's largest rolls have been "
    "checked against CFD for one ship, in one sea."
)
_CHECK_THE_SHIP = Advice(
    "nothing",
    "The model's error makes most of each interval, so more waves would gain little: try the "
    "range of GM and of damping that the ship may have, or set response.model to openfoam, under a "
    "new campaign name.",
)
_RUN_CFD = Advice(
    "simulations",
    "The model's error makes most of each interval, so more waves would gain little: set "
    "response.model to openfoam, under a new campaign name.",
)


@dataclass(frozen=True)
class WithModelError:
    """As summary.json holds it. Every value is that of `risk` and `climate`; the ends differ."""

    spread: float
    """The standard deviation of the error in the logarithm of the roll."""
    risk: Risk
    one_year: Extreme | None = None
    twenty_five_year: Extreme | None = None
    courses: list[CourseRisk] = field(default_factory=list)
    """Of a polar."""

    def in_climate(self, counted: LongTerm | None) -> LongTerm | None:
        if not (counted and self.one_year and self.twenty_five_year):
            return None

        def wider(each: Extreme) -> Extreme:
            return widened_extreme(each, self.spread, self.risk.capsize_angle)

        avoiding = counted.avoiding
        if avoiding and avoiding.one_year and avoiding.twenty_five_year:
            usual, rare = wider(avoiding.one_year), wider(avoiding.twenty_five_year)
            avoiding = replace(avoiding, one_year=usual, twenty_five_year=rare)
        return replace(
            counted,
            avoiding=avoiding,
            courses=[replace(each, one_year=wider(each.one_year)) for each in counted.courses],
            one_year=self.one_year,
            twenty_five_year=self.twenty_five_year,
            angles=[yearly(row) for row in self.risk.angles],
            capsize=yearly(self.risk.capsize),
        )


def with_model_error(
    risk: Risk, long_term: LongTerm | None, curve: Curve, spread: float, is_whole_ship: bool = False
) -> WithModelError:
    """`curve` is the roll's, with the interval of counting alone."""
    band, cap = widened_curve(curve, spread), risk.capsize_angle

    def row(each: AngleRisk) -> AngleRisk:
        wider = _widened_row(each, min(each.angle, cap), band, risk.exposure)
        if not (share := each.per_group):
            return wider
        lower, upper = (x / risk.groups_per_hour for x in _ends(wider.per_hour))
        ends = min(lower, share.lower), min(max(upper, share.upper), 1.0)
        return replace(wider, per_group=Estimate(share.value, *ends))

    def extreme(each: Extreme) -> Extreme:
        return widened_extreme(each, spread, cap)

    beyond, advice = (
        (_OF_A_WHOLE_SHIP, _CHECK_THE_SHIP) if is_whole_ship else (_BEYOND_IT, _RUN_CFD)
    )
    rare = long_term.twenty_five_year if long_term else risk.one_percent_extreme
    wider = replace(
        risk,
        angles=[row(each) for each in risk.angles],
        capsize=row(risk.capsize),
        most_probable_extreme=extreme(risk.most_probable_extreme),
        one_percent_extreme=extreme(risk.one_percent_extreme),
        tail_level=risk.tail_level and extreme(risk.tail_level),
        leaves_out=[beyond if each == MODEL_ITSELF else each for each in risk.leaves_out],
        advice=advice if _is_mostly_the_models(rare, spread) else risk.advice,
    ).with_further({key: _widened_quantity(each, spread) for key, each in risk.further.items()})
    if long_term is None:
        return WithModelError(spread, wider)
    return WithModelError(spread, wider, extreme(long_term.one_year), extreme(rare))


def widened_course(course: CourseRisk, curve: Curve, spread: float) -> CourseRisk:
    wider = with_model_error(course, None, curve, spread, is_whole_ship=True).risk
    assert isinstance(wider, CourseRisk)
    return replace(wider, curve=course.curve and widened_curve(course.curve, spread))


def factors(spread: float) -> tuple[float, float]:
    """The ends of the unknown factor's 95% interval."""
    return math.exp(-_DEVIATIONS * spread), math.exp(_DEVIATIONS * spread)


def widened_extreme(extreme: Extreme, spread: float, capsize: float = math.inf) -> Extreme:
    value = extreme.value
    lower = float(extreme.lower / _further(extreme.lower, value, spread))
    if extreme.upper is None:
        return replace(extreme, lower=lower)
    upper = float(extreme.upper * _further(extreme.upper, value, spread))
    return replace(extreme, lower=lower, upper=upper if upper < capsize else None)


def widened_curve(curve: Curve, spread: float) -> Curve:
    """Each end of the band moves along the levels, as the interval of an extreme does.

    The lower end stops at a capsize, or at the highest events. To go f times as far takes a wave
    group f times as high, and by Rayleigh's law a chance p then becomes p^(f²). An upright roll may
    saturate, so its chance is taken to fall faster.
    """
    levels, log_rate = np.array(curve.levels), _logarithm(curve.per_hour)
    groups = log_rate[0] + math.log(_GROUPS_IN_AN_EVENT)

    def moved(end: list[float], side: int) -> Array:
        log_end = _logarithm(end)
        estimates = np.interp(-log_end, -log_rate, levels)
        estimates = np.where(np.array(end) > 0, estimates, levels)
        places = np.maximum.accumulate(levels * _further(levels, estimates, spread) ** side)
        known = max(int(np.count_nonzero(end)), 1) if side < 0 else len(end)
        power = 2 if known == len(end) else _SATURATING
        further = np.maximum(levels / max(places[known - 1], _NEVER), 1) ** power
        log_found = np.interp(levels, places[:known], log_end[:known])
        found = np.exp(groups + (log_found - groups) * further)
        return np.where(found > 2 * _NEVER, found, 0.0)

    lower = np.minimum(moved(curve.lower, -1), curve.lower)
    upper = np.maximum(moved(curve.upper, 1), curve.upper)
    return replace(curve, lower=lower.tolist(), upper=upper.tolist())


def _further(end: Array | float, estimate: Array | float, spread: float) -> Array:
    """The factor by which an end moves away from its estimate."""
    counting = np.abs(np.log(np.maximum(end, _NEVER) / np.maximum(estimate, _NEVER)))
    return np.exp(np.hypot(counting, _DEVIATIONS * spread) - counting)


def _logarithm(rates: list[float]) -> Array:
    return np.log(np.maximum(np.minimum.accumulate(rates), _NEVER))


def _ends(estimate: Estimate) -> tuple[float, float]:
    return estimate.lower, estimate.upper


def _widened_row(row: _Row, level: float, band: Curve, exposure: float) -> _Row:
    lower = min(float(np.interp(level, band.levels, band.lower)), row.per_hour.lower)
    upper = max(float(np.interp(level, band.levels, band.upper)), row.per_hour.upper)
    shortest, longest = (HOUR / each if each > 0 else None for each in (upper, lower))
    chances = (chance_within(each, exposure) for each in (lower, upper))
    return replace(
        row,
        per_hour=Estimate(row.per_hour.value, lower, upper),
        probability=Estimate(row.probability.value, *chances),
        mean_time_between=OpenEstimate(row.mean_time_between.value, shortest, longest),
    )


def _widened_quantity(risk: QuantityRisk, spread: float) -> QuantityRisk:
    """Roll causes most of it, so it is given the roll's relative error."""
    band, rare = widened_curve(risk.curve, spread), risk.twenty_five_year
    return replace(
        risk,
        levels=[_widened_row(row, row.level, band, risk.exposure) for row in risk.levels],
        most_probable_extreme=widened_extreme(risk.most_probable_extreme, spread),
        one_percent_extreme=widened_extreme(risk.one_percent_extreme, spread),
        twenty_five_year=rare and widened_extreme(rare, spread),
        curve=band,
    )


def _is_mostly_the_models(extreme: Extreme, spread: float) -> bool:
    least, most = factors(spread)
    return extreme.upper is not None and extreme.upper * least < extreme.lower * most
