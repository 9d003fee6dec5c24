"""From the rates of a response other than the roll to its figures."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rolltail.constants import YEAR
from rolltail.response.quantity import Quantity
from rolltail.risk.estimates import ONE_PERCENT, angle_risk, band, extreme
from rolltail.risk.figures import Curve, LevelRisk, QuantityRisk
from rolltail.risk.long_term import LONG_RETURN
from rolltail.risk.rates import Draws, Rates

_EVERY = 5


def with_the_rolls_unknowns(rates: Rates, roll: Rates) -> Rates:
    """A capsize passes every level, and so may any event whose roll is unknown."""
    reaches_capsize = roll.levels[-1] >= roll.limit

    def floored(name: str) -> Draws:
        own: Draws = getattr(rates, name)
        capsizes = np.resize(getattr(roll, name).per_hour[:, -1], len(own.per_hour))
        # Draw for draw by rank, since the same events capsize in both.
        capsizes = np.sort(capsizes)[own.per_hour[:, -1].argsort().argsort()] * reaches_capsize
        return replace(own, per_hour=np.maximum(own.per_hour, capsizes[:, None]))

    events = roll.events_per_hour / rates.events_per_hour
    return replace(
        rates,
        estimate=floored("estimate"),
        surrogate=floored("surrogate"),
        ensemble=floored("ensemble"),
        combined=floored("combined"),
        unresolved=roll.unresolved * events,
        untried=roll.untried * events,
        unsolved=roll.unsolved * events,
    )


def curve_of(rates: Rates) -> Curve:
    """At few levels and to few digits, for summary.json."""
    rows = rates.levels, rates.estimate.per_hour[0], *band(lambda draws: draws.per_hour, rates)
    return Curve(*([float(f"{x:.4g}") for x in row[::_EVERY]] for row in rows))


def quantity_risk(
    rates: Rates,
    quantity: Quantity,
    levels: Sequence[float],
    exposure: float,
    runs: int,
    is_long_term: bool = False,
) -> QuantityRisk:
    rows = (angle_risk(rates, level, exposure) for level in sorted(set(levels)))
    return QuantityRisk(
        height=quantity.height,
        exposure=exposure,
        levels=[
            LevelRisk(
                r.angle,
                r.per_hour,
                r.probability,
                r.mean_time_between,
                r.beyond_observed,
                r.evidence,
            )
            for r in rows
        ],
        most_probable_extreme=replace(extreme(rates, 1.0, exposure), per_group=None),
        one_percent_extreme=replace(extreme(rates, ONE_PERCENT, exposure), per_group=None),
        runs=runs,
        curve=curve_of(rates),
        twenty_five_year=replace(extreme(rates, 1.0, LONG_RETURN * YEAR), per_group=None)
        if is_long_term
        else None,
        name=quantity.name,
        unit=quantity.unit,
        place=quantity.place,
    )
