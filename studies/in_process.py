"""A campaign's loop without files or jobs, for the many repeats that a study needs."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rolltail.groups.density import GroupEnsemble
from rolltail.methods.groups.design import propose
from rolltail.methods.groups.samples import Sample, SamplerSettings
from rolltail.methods.groups.surrogate import fit
from rolltail.response.waves import Group
from rolltail.risk.rates import level_at, pdf_of
from rolltail.store.campaign import Campaign

LEVELS = np.linspace(0, 60, 601)


@dataclass(frozen=True)
class Curve:
    exceedance: np.ndarray

    def level(self, share: float) -> float:
        return float(level_at(self.exceedance, LEVELS, share))

    def draw(self, axes, *style, **options) -> None:
        axes.semilogy(LEVELS, pdf_of(self.exceedance, LEVELS), *style, **options)


def _settings(campaign: Campaign) -> SamplerSettings:
    return SamplerSettings(campaign.config.sampling.method, campaign.config.response.capsize_angle)


def sample(campaign: Campaign, ensemble: GroupEnsemble, seed: int, random: int = 0) -> list[Sample]:
    """The campaign's own design, or that many random groups."""
    config, samples = campaign.config, []
    ship, chosen = campaign.model.build(campaign.setup), _settings(campaign)
    if random:
        chosen = replace(chosen, method="random")
    while len(samples) < (random or config.sampling.budget):
        count = random or (1 if samples else config.sampling.initial)
        for group in propose(samples, ensemble, chosen, count=count, seed=seed):
            outcome = ship.simulate(Group(*group, ensemble.k0, ensemble.depth), Path())
            samples.append(Sample(*group, outcome.status, outcome.largest_roll))
    return samples


def curve(campaign: Campaign, ensemble: GroupEnsemble, samples: list[Sample]) -> Curve:
    density = ensemble.density()
    surrogate = fit(samples, density, _settings(campaign))
    return Curve(surrogate.surface().exceedance(density.mass, LEVELS))
