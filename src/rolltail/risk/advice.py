"""What to buy next: more simulations, more waves, or nothing."""

import math

from rolltail.risk.figures import Advice, AngleRisk, Extreme
from rolltail.risk.rates import Rates

# Relative width of an interval that is no longer worth narrowing.
_NARROW = 0.02
_ALL_BUT_CERTAIN = 0.99
_MOST_FIELDS = 1_000_000


def advise(
    rates: Rates,
    extreme: Extreme,
    capsize: AngleRisk,
    realizations: int,
    name: str = "the roll with a 1% chance",
) -> Advice:
    """Judged on that extreme or, where that is a capsize, on the chance of capsize."""
    assert extreme.per_group
    if rates.unresolved > extreme.per_group / 10:
        text = "Failed samples hide the roll in some of the worst waves: mend their cause first."
        return Advice("simulations", text)
    if rates.untried > max(extreme.per_group / 2, 1 / rates.events_observed):
        text = (
            "The worst waves should roll the ship further than any sample did, so a capsize in "
            "them cannot be ruled out: run more simulations (raise sampling.budget)."
        )
        return Advice("simulations", text)
    if capsize.probability.lower > _ALL_BUT_CERTAIN:
        return Advice("nothing", "More runs would gain little: a capsize is all but certain.")
    name = "the chance of capsize" if extreme.capsizes else name
    share = (capsize if extreme.capsizes else extreme).share.surrogate
    figure = capsize.per_hour if extreme.capsizes else extreme
    width = math.inf if figure.upper is None else figure.upper - figure.lower
    if width <= _NARROW * figure.value:
        text = f"More runs would gain little: {name} is known to {_NARROW:.0%}."
        return Advice("nothing", text)
    if share > 0.5:
        text = (
            f"Having few samples causes {share:.0%} of the uncertainty of {name}: run more "
            "simulations (raise sampling.budget, and lower sampling.tolerance if it converged)."
        )
        return Advice("simulations", text)
    # Enough to halve the interval, and to observe the 1% extreme with some margin.
    is_reached = rates.draws_vary_the_tail or not extreme.beyond_observed
    reach = 0 if is_reached else 1.5 * rates.rarest_observed / extreme.per_group
    wanted = min(realizations * max(4, reach), _MOST_FIELDS)
    text = (
        f"More waves would do most for {name}: raise waves.realizations to about "
        f"{float(f'{wanted:.2g}'):.0f}. Nothing finished is repeated."
    )
    return Advice("waves", text)
