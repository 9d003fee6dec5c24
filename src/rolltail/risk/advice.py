"""What to buy next: more simulations, more waves, or nothing."""

import math

from rolltail.risk.figures import Advice, AngleRisk, Extreme
from rolltail.risk.rates import Rates

# Relative width of an interval that is no longer worth narrowing.
_NARROW = 0.02


def advise(rates: Rates, extreme: Extreme, capsize: AngleRisk, realizations: int) -> Advice:
    """Judged on the 1% extreme or, where that is a capsize, on the chance of capsize."""
    assert extreme.per_group
    if rates.unresolved > extreme.per_group / 10:
        text = "Failed samples hide part of the tail: mend their cause before anything else."
        return Advice("simulations", text)
    if rates.untried > max(extreme.per_group / 2, 1 / rates.events_observed):
        text = (
            "No sample has rolled as far as the worst events would, so a capsize there cannot be "
            "ruled out: run more simulations (raise sampling.budget)."
        )
        return Advice("simulations", text)
    name = "the chance of capsize" if extreme.capsizes else "the 1% extreme"
    share = (capsize if extreme.capsizes else extreme).share.surrogate
    figure = capsize.per_hour if extreme.capsizes else extreme
    width = math.inf if figure.upper is None else figure.upper - figure.lower
    if width <= _NARROW * figure.value:
        text = f"The interval of {name} is within {_NARROW:.0%}; what it leaves out matters more."
        return Advice("nothing", text)
    if share > 0.5:
        text = (
            f"The surrogate causes {share:.0%} of the uncertainty of {name}: run more simulations "
            "(raise sampling.budget, and lower sampling.tolerance if the campaign converged)."
        )
        return Advice("simulations", text)
    # Enough to halve the interval, and to observe the 1% extreme with some margin.
    wanted = realizations * max(4, 1.5 * rates.rarest_observed / extreme.per_group)
    text = (
        f"The finite ensemble is what limits {name}: compute more waves "
        f"(raise waves.realizations to about {float(f'{wanted:.2g}'):.0f}). The samples are kept."
    )
    return Advice("waves", text)
