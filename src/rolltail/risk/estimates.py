"""From rates to the risk figures. Exceedances are taken to arrive independently and steadily."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from rolltail.arrays import Array
from rolltail.constants import HOUR
from rolltail.risk.figures import AngleRisk, Estimate, Extreme, OpenEstimate, Shares
from rolltail.risk.rates import Draws, Rates, interval, level_at

ONE_PERCENT = -math.log(0.99)
"""The expected number of exceedances at which there is a 1% chance of any."""
# However short the exposure, the ship is in some event: the middle one stands for it.
_COMMONEST = 0.5
# The ensemble reaches a level if this many of its independent events should pass it.
_REACHED = 0.5

Figure = Callable[[Draws], Array]


def chance_within(per_hour: float, exposure: float) -> float:
    return -math.expm1(-per_hour * exposure / HOUR)


def band(figure: Figure, rates: Rates, *, modelled: bool = False) -> tuple[Array, Array]:
    """The 95% interval of any figure."""
    value = figure(rates.estimate)[0]
    lower, _ = interval(value, figure(rates.combined))
    _, upper = interval(value, figure(rates.with_unknown(rates.combined, modelled=modelled)))
    return lower, upper


def angle_risk(rates: Rates, angle: float, exposure: float) -> AngleRisk:
    """How often `angle` is passed. Beyond the capsize angle, as often as the ship capsizes."""

    def per_event(draws: Draws) -> Array:
        return np.array([np.interp(angle, rates.levels, row) for row in draws.per_event])

    def per_hour(draws: Draws) -> Array:
        return per_event(draws) * draws.events_per_hour

    chance, rate = _estimate(per_event, rates), _estimate(per_hour, rates)
    ends = rate.value, rate.lower, rate.upper
    value, longest, shortest = (HOUR / each if each > 0 else None for each in ends)
    return AngleRisk(
        angle=angle,
        per_group=chance,
        per_hour=rate,
        probability=Estimate(*(chance_within(each, exposure) for each in ends)),
        mean_time_between=OpenEstimate(value, shortest, longest),
        share=_shares(per_hour, rates, rates.with_unknown(rates.ensemble, failures=False)),
        beyond_observed=bool(chance.value < rates.rarest_observed or angle >= rates.modelled_from),
        evidence=rates.evidence(angle),
    )


def extreme(rates: Rates, expected: float, exposure: float) -> Extreme:
    """The roll that is passed `expected` times, on average, in the exposure."""
    hours = exposure / HOUR
    return level(rates, lambda events: expected / np.maximum(events * hours, expected / _COMMONEST))


def short_exposure(rates: Rates, exposure: float, event: str) -> Iterator[str]:
    if rates.events_per_hour * exposure / HOUR < 1 / _COMMONEST:
        yield (
            f"risk.exposure ({exposure:g} s) is shorter than two {event}s, so the most probable "
            f"extreme is the roll in the median {event}, which errs on the high side."
        )


def level(rates: Rates, probability: Callable[[Array], Array]) -> Extreme:
    """The roll passed with a `probability` per event that may depend on the events per hour."""
    cap = rates.limit

    def angle(draws: Draws) -> Array:
        rows = zip(draws.per_event, probability(draws.events_per_hour), strict=True)
        return np.array([cap if row[-1] > p else level_at(row, rates.levels, p) for row, p in rows])

    per_event = float(probability(rates.estimate.events_per_hour)[0])
    # However rare the level, it is no rarer than the capsize that passes it.
    beyond_observed = max(per_event, rates.estimate.per_event[0, -1]) < rates.rarest_observed
    # One sea's model of the tail may bound a level that the ensemble reaches, but none beyond it.
    reached = per_event * rates.events_observed >= _REACHED or rates.draws_vary_the_tail
    modelled = rates.unseen_reach is not None and reached
    found = _estimate(angle, rates, modelled=modelled)
    # Between draws that end on the curve and draws that never do, a quantile means nothing.
    unbounded = (beyond_observed and not modelled) or found.upper >= rates.levels[-1]
    return Extreme(
        value=found.value,
        lower=found.lower,
        upper=None if unbounded else found.upper,
        per_group=per_event,
        share=_shares(angle, rates, rates.ensemble),
        beyond_observed=bool(beyond_observed or found.value >= rates.modelled_from),
        capsizes=found.value >= cap,
        evidence=rates.evidence(found.value),
    )


def _estimate(figure: Figure, rates: Rates, *, modelled: bool = False) -> Estimate:
    lower, upper = band(figure, rates, modelled=modelled)
    return Estimate(float(figure(rates.estimate)[0]), float(lower), float(upper))


def _shares(figure: Figure, rates: Rates, highest: Draws) -> Shares:
    """Each source's part, by the square of the interval that it would give alone.

    The ensemble's upper end is taken from the draws `highest`.
    """
    value = figure(rates.estimate)[0]
    lower, upper = interval(value, figure(rates.surrogate))
    surrogate = float(upper - lower) ** 2
    lower, upper = interval(value, figure(rates.ensemble))[0], interval(value, figure(highest))[1]
    ensemble = float(upper - lower) ** 2
    total = (surrogate + ensemble) or 1.0
    return Shares(surrogate / total, ensemble / total)
