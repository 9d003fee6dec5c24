"""The risk figures, each with its 95% interval, as plain JSON values.

Exceedances are taken to arrive independently, at a steady rate.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rolltail.arrays import Array
from rolltail.methods.groups.distribution import interval, level_at
from rolltail.risk.curves import Curves, Draws

HOUR = 3600.0


def chance_within(per_hour: float, exposure: float) -> float:
    return -math.expm1(-per_hour * exposure / HOUR)


def exceedance_band(curves: Curves) -> tuple[Array, Array]:
    """The 95% band of the whole curve."""
    return _interval(lambda draws: draws.per_group, curves)


def angle_figures(curves: Curves, angle: float, exposure: float) -> dict[str, Any]:
    """How often `angle` is passed. Beyond the capsize angle, as often as the ship capsizes."""

    def per_group(draws: Draws) -> Array:
        return np.array([np.interp(angle, curves.levels, row) for row in draws.per_group])

    def per_hour(draws: Draws) -> Array:
        return per_group(draws) * draws.groups_per_hour

    chance, rate = _spread(per_group, curves), _spread(per_hour, curves)
    slowest = {"value": rate["value"], "lower": rate["upper"], "upper": rate["lower"]}
    return {
        "angle": angle,
        "per_group": chance,
        "per_hour": rate,
        "probability": {end: chance_within(value, exposure) for end, value in rate.items()},
        "mean_time_between": {end: HOUR / x if x > 0 else None for end, x in slowest.items()},
        "share": _shares(per_hour, curves, curves.with_unknown(curves.ensemble, failures=False)),
        "beyond_observed": chance["value"] < curves.rarest_observed,
    }


def extreme_figures(curves: Curves, expected: float, exposure: float) -> dict[str, Any]:
    """The roll that is passed `expected` times, on average, in the exposure."""
    hours = exposure / HOUR
    return level_figures(curves, lambda rate: expected / np.maximum(rate * hours, expected))


def level_figures(curves: Curves, probability: Callable[[Array], Array]) -> dict[str, Any]:
    """The roll passed with a `probability` per group that may depend on the groups per hour.

    Its upper end is None where nothing short of capsize can be ruled out.
    """
    cap = curves.capsize_angle

    def level(draws: Draws) -> Array:
        rows = zip(draws.per_group, probability(draws.groups_per_hour), strict=True)
        return np.array(
            [cap if row[-1] > p else level_at(row, curves.levels, p) for row, p in rows]
        )

    figures = _spread(level, curves)
    per_group = float(probability(curves.estimate.groups_per_hour)[0])
    beyond_observed = per_group < curves.rarest_observed
    # Between draws that end on the curve and draws that never do, a quantile means nothing.
    unbounded = beyond_observed or figures["upper"] >= curves.levels[-1]
    return {
        **figures,
        "upper": None if unbounded else figures["upper"],
        "per_group": per_group,
        "share": _shares(level, curves, curves.ensemble),
        "beyond_observed": beyond_observed,
        "capsizes": figures["value"] >= cap,
    }


def _interval(figure: Callable[[Draws], Array], curves: Curves) -> tuple[Array, Array]:
    value = figure(curves.estimate)[0]
    lower, _ = interval(value, figure(curves.combined))
    _, upper = interval(value, figure(curves.with_unknown(curves.combined)))
    return lower, upper


def _spread(figure: Callable[[Draws], Array], curves: Curves) -> dict[str, float]:
    lower, upper = _interval(figure, curves)
    value = figure(curves.estimate)[0]
    return {"value": float(value), "lower": float(lower), "upper": float(upper)}


def _shares(figure: Callable[[Draws], Array], curves: Curves, highest: Draws) -> dict[str, float]:
    """Each source's part, by the square of the interval that it would give alone.

    The ensemble's upper end is taken from the draws `highest`.
    """
    value = figure(curves.estimate)[0]
    lower, upper = interval(value, figure(curves.surrogate))
    surrogate = float(upper - lower) ** 2
    lower, upper = interval(value, figure(curves.ensemble))[0], interval(value, figure(highest))[1]
    ensemble = float(upper - lower) ** 2
    total = (surrogate + ensemble) or 1.0
    return {"surrogate": surrogate / total, "ensemble": ensemble / total}
