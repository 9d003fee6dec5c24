"""How often the ship fails, and whether that is acceptable.

Failure is as in 3.2.1 of the IMO's interim guidelines on the second generation intact stability
criteria, MSC.1/Circ.1627. The acceptable rate, and the way of judging it, are not from there.
"""

from dataclasses import dataclass, replace

import numpy as np

from rolltail.arrays import Array
from rolltail.risk.estimates import chance_within
from rolltail.risk.figures import Curve, Estimate, Failure, Mark
from rolltail.risk.model_error import widened_curve
from rolltail.risk.rates import FEWEST_OBSERVED, Draws, Rates, interval

FAILURE_ANGLE, FAILURE_ACCELERATION = 40.0, 9.81
"""In degrees and m/s²."""
# An event worse than any seen passes a level with the chance (worst seen / level) to this power,
# since parametric roll has a tail like a power's. benchmarks/failure_marks.py checks it.
_POWER = 2.0
# That chance is at least this, so that no course is passed on a few hours, however mild: for an
# event that was counted, and for an independent one.
_LEAST_REACH, _LEAST_OF_A_CLUSTER = 0.05, 0.01
_LEVELS, _PAST_THE_LIMIT = 60, 1.5


@dataclass(frozen=True)
class Criterion:
    """A roll past `angle` degrees is a failure."""

    angle: float
    acceptable_per_hour: float | None
    """None where no mark is wanted."""
    model_spread: float = 0.0
    """The model's own error, as `risk.model_error` takes it."""
    sees_both_sides: bool = True


def failure_of(
    criterion: Criterion, exposure: float, roll: Rates, acceleration: Rates | None = None
) -> Failure:
    """Roll and acceleration mostly fail together, but the upper end takes them to fail apart."""
    causes = [(roll, criterion.angle), (acceleration, FAILURE_ACCELERATION)]
    ends = np.array([_passing(rates, at, criterion) for rates, at in causes if rates])
    sides = 1 if criterion.sees_both_sides else 2
    rate, by_the_model = (
        Estimate(float(value.max()), float(lower.max()), float(sides * upper.sum()))
        for value, lower, upper in ends.transpose(1, 2, 0)
    )
    mark = mark_of(rate, criterion.acceptable_per_hour)
    return Failure(
        angle=criterion.angle,
        acceleration=FAILURE_ACCELERATION if acceleration else None,
        per_hour=rate,
        probability=Estimate(*(chance_within(each, exposure) for each in vars(rate).values())),
        independent_hours=roll.events_observed / max(roll.events_per_hour, 1e-300),
        acceptable_per_hour=criterion.acceptable_per_hour,
        mark=mark,
        can_be_decided=mark == "undecided"
        and mark_of(by_the_model, criterion.acceptable_per_hour) != "undecided",
    )


def at_most(failure: Failure, per_hour: float, exposure: float) -> Failure:
    """With a bound on its rate that is known from elsewhere. It must have no mark."""
    rate = failure.per_hour
    upper = min(max(per_hour, rate.value), rate.upper)
    return replace(
        failure,
        per_hour=replace(rate, upper=upper),
        probability=replace(failure.probability, upper=chance_within(upper, exposure)),
    )


def hours_to_pass(criterion: Criterion, worst: float, cluster: float) -> float:
    """To be counted without a failure, if their worst roll is so many degrees."""
    assert criterion.acceptable_per_hour
    reach = float(_reach(worst, criterion.angle, cluster))
    return cluster * FEWEST_OBSERVED * reach / criterion.acceptable_per_hour


def _reach(worst: float, level: Array | float, cluster: float) -> Array:
    least = max(_LEAST_REACH / cluster, _LEAST_OF_A_CLUSTER)
    return np.clip((worst / np.maximum(level, 1e-9)) ** _POWER, least, 1)


def mark_of(rate: Estimate, acceptable: float | None) -> Mark | None:
    if acceptable is None:
        return None
    if rate.upper <= acceptable:
        return "acceptable"
    return "unacceptable" if rate.lower > acceptable else "undecided"


def _passing(rates: Rates, limit: float, criterion: Criterion) -> list[list[float]]:
    """The rate past the limit and its ends: with every doubt, then with the model's error alone."""
    levels = np.linspace(0, min(_PAST_THE_LIMIT * limit, rates.limit), _LEVELS)
    levels = np.union1d(levels, min(limit, rates.limit))
    rates = _at_levels(rates, levels)
    value = rates.estimate.per_hour[0]
    lower, _ = interval(value, rates.combined.per_hour)
    # The tail is assumed only for the sake of a mark.
    highest = rates.with_unknown(rates.combined, modelled=criterion.acceptable_per_hour is not None)
    _, upper = interval(value, highest.per_hour)
    curves = [
        Curve(*(each.tolist() for each in (levels, value, *ends)))
        for ends in ((lower, upper), (value, value))
    ]
    if spread := criterion.model_spread:
        # A model that may overstate the roll is no reason to doubt a danger.
        curves = [replace(each, upper=widened_curve(each, spread).upper) for each in curves]
    return [
        [float(np.interp(limit, levels, each)) for each in (c.per_hour, c.lower, c.upper)]
        for c in curves
    ]


def _at_levels(rates: Rates, levels: Array) -> Rates:
    """Its estimate and combined draws, with a heavy tail for the event that was not seen."""

    def moved(curve: Array) -> Array:
        return np.interp(levels, rates.levels, curve)

    def of(draws: Draws) -> Draws:
        return replace(draws, per_hour=np.array([moved(row) for row in draws.per_hour]))

    reach = np.ones(len(levels))
    if rates.unseen_reach is not None:
        reach = _reach(rates.levels[rates.unseen_reach >= 1][-1], levels, rates.cluster)
    return replace(
        rates,
        levels=levels,
        estimate=of(rates.estimate),
        combined=of(rates.combined),
        unseen_reach=reach,
        crowding=moved(np.broadcast_to(rates.crowding, rates.levels.shape)),
    )
