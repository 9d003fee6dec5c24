"""What a round of episodes says of the figures that the user asked for."""

from collections.abc import Sequence

import numpy as np

from rolltail.constants import HOUR
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.rates import draw_rates
from rolltail.methods.episodes.targets import target_rates
from rolltail.methods.stopping import STEEPNESS, Assessment
from rolltail.risk.estimates import ONE_PERCENT
from rolltail.risk.rates import interval, level_at

_POSTERIOR_SAMPLES = 24
_FEWEST_OF_THIS_SEA = 6


def assess(
    posterior: Posterior[Events],
    count: int,
    angles: Sequence[float],
    exposure: float,
    rng: np.random.Generator,
) -> Assessment:
    rates, hours = draw_rates(posterior, rng, _POSTERIOR_SAMPLES, whole=False), exposure / HOUR
    targets = target_rates(rates, posterior.events.hours, angles, hours)
    curves = np.vstack([rates.estimate.per_hour, rates.surrogate.per_hour])
    found = np.array([level_at(curve, rates.levels, targets) for curve in curves])
    lower, upper = interval(found[0], found[1:])
    # A level at the capsize angle cannot move, however little is known: follow its rate.
    capsizes, rare = curves[:, -1], ONE_PERCENT / hours
    least, most = interval(capsizes[0], capsizes[1:])
    uncertainty = max(
        ((upper - lower) / 2 / np.maximum(found[0], rates.levels[1])).max(),
        (most - least) / 2 / max(capsizes[0], rare) / STEEPNESS,
    )
    return Assessment(
        count,
        level=float(found[0, 0]),
        lower=float(lower[0]),
        upper=float(upper[0]),
        uncertainty=float(uncertainty),
        doubt=_doubt(
            posterior,
            untried=rates.untried * rates.events_per_hour
            > max(rare / 2, 1 / posterior.events.hours),
        ),
        of_extreme=True,
        exact=not posterior.observations,
        within_hours=float(posterior.events.hours) if posterior.events.hours < hours else None,
    )


def _doubt(posterior: Posterior[Events], *, untried: bool) -> str:
    runs = posterior.observations
    if posterior.unresolved() > 0:
        return "failed samples leave the roll in the worst waves unknown"
    if runs and not any(each.status == "completed" for each in runs):
        return "no sample has stayed upright"
    if runs and sum(not each.foreign for each in runs) < min(_FEWEST_OF_THIS_SEA, len(runs)):
        return f"fewer than {_FEWEST_OF_THIS_SEA} samples are from this sea"
    return "the worst waves have yet to be simulated" if untried else ""
