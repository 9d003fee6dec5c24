"""The sea states of a scatter table, once the shape of their spectrum is known."""

from collections.abc import Callable, Sequence

from rolltail.errors import RolltailError
from rolltail.sea import suitability
from rolltail.sea.climate import PERIOD_LABELS, Climate, PeriodName, SeaState
from rolltail.sea.periods import mean_period
from rolltail.sea.scatter.cells import Cell
from rolltail.sea.spectrum import Sea

Formula = Callable[[float, float], Sea]
"""The sea of an Hs and a peak period."""

_STORM_SHARE = 1e-3
_MOST_TOO_STEEP = 0.8


def sea_states(cells: Sequence[Cell], name: PeriodName, formula: Formula) -> tuple[SeaState, ...]:
    """For a mean period, the formula must have one shape at every Hs and period."""
    ratio = 1.0 if name == "tp" else 10 / mean_period(formula(1, 10), name)
    # The last digits differ between machines, and stored waves are known by their k0.
    return tuple(
        SeaState(hs, period, float(f"{ratio * period:.7g}"), share) for hs, period, share in cells
    )


def typical_storm(climate: Climate, formula: Formula) -> SeaState:
    """Of the states that can exist, the commonest at the Hs reached a thousandth of the time."""
    states = climate.states
    possible = [each for each in states if not suitability.too_steep(formula(each.hs, each.tp))]
    too_steep = 1 - sum(each.share for each in possible) / sum(each.share for each in states)
    if too_steep > _MOST_TOO_STEEP:
        period = PERIOD_LABELS[climate.period_name]
        raise RolltailError(
            f"{too_steep:.0%} of the seas of {climate.source} are too steep to exist. Check "
            f"sea.depth, the unit of Hs, and that the period is {period}. A table with the period "
            f"down and Hs across needs {period} \\ Hs in its corner."
        )
    taller = 0.0
    for state in reversed(possible):
        if (taller := taller + state.share) >= _STORM_SHARE:
            break
    return max((each for each in possible if each.hs == state.hs), key=lambda each: each.share)
