"""Exceedance curves: the estimate, and the draws that give its intervals."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rolltail.arrays import Array
from rolltail.groups.density import GroupEnsemble
from rolltail.methods.groups.surrogate import Surrogate, levels_for

_DRAWS = 480
# If none of N groups does something, the 95% interval of its chance ends at this over N.
_FEWEST_OBSERVED = -np.log(0.025)


@dataclass(frozen=True)
class Draws:
    """Exceedance per group, a row a draw, and the groups met per hour in each draw."""

    per_group: Array
    groups_per_hour: Array


@dataclass(frozen=True)
class Curves:
    """Exceedance at `levels`, with the surrogate redrawn, the ensemble redrawn, and both.

    `unresolved` is the mass of the groups about which failed samples leave us ignorant.
    """

    levels: Array
    estimate: Draws
    surrogate: Draws
    ensemble: Draws
    combined: Draws
    unresolved: float
    groups_observed: int
    capsize_angle: float

    @property
    def rarest_observed(self) -> float:
        """The least probability per group for which the ensemble itself can vouch."""
        return min(float(_FEWEST_OBSERVED) / self.groups_observed, 1.0)

    def with_unknown(self, draws: Draws, *, failures: bool = True) -> Draws:
        """The draws for an upper end, in which the groups that we know nothing of all capsize.

        A bootstrap cannot invent a group worse than the worst observed. So each draw gets one
        more, of random weight, which makes the upper end that of Clopper and Pearson.
        """
        count = len(draws.per_group)
        unseen = -np.log((np.arange(count) + 1) / (count + 1)) / self.groups_observed
        unknown = unseen[:, None] + (self.unresolved if failures else 0.0)
        return Draws(np.minimum(draws.per_group + unknown, 1), draws.groups_per_hour)


def draw_curves(
    surrogate: Surrogate,
    ensemble: GroupEnsemble,
    *,
    unresolved: float,
    capsize_angle: float,
    rng: np.random.Generator,
    count: int = _DRAWS,
) -> Curves:
    mass, surface = surrogate.density.mass, surrogate.surface()
    surfaces = list(surrogate.draws(count, rng))
    levels = levels_for([surface, *surfaces], mass, capsize_angle)
    masses, rates = zip(*_resampled(ensemble, count, rng), strict=True)
    steady, varying = np.full(count, ensemble.groups_per_hour), np.array(rates)
    both = [each.exceedance(other, levels) for each, other in zip(surfaces, masses, strict=True)]
    return Curves(
        levels,
        estimate=Draws(surface.exceedance(mass, levels)[None], steady[:1]),
        surrogate=Draws(np.array([each.exceedance(mass, levels) for each in surfaces]), steady),
        ensemble=Draws(np.array([surface.exceedance(other, levels) for other in masses]), varying),
        combined=Draws(np.array(both), varying),
        unresolved=unresolved,
        groups_observed=len(ensemble.amplitude),
        capsize_angle=capsize_angle,
    )


def _resampled(
    ensemble: GroupEnsemble, count: int, rng: np.random.Generator
) -> Iterator[tuple[Array, float]]:
    """Bootstrap masses and group rates. A field's groups share its energy, so they go together."""
    field = np.unique(ensemble.realization, return_inverse=True)[1]
    fields = ensemble.realizations
    for _ in range(count):
        times_drawn = np.bincount(rng.integers(fields, size=fields), minlength=fields)
        weights = times_drawn[field].astype(float)
        # A draw of empty fields alone has no groups, so their density is immaterial.
        density = ensemble.density(weights if weights.any() else None)
        yield density.mass, ensemble.groups_per_hour * float(weights.mean())
