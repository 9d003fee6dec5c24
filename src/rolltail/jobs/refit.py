"""While a round's samples run, fit the screen to the earlier ones and screen the sea again."""

from rolltail.methods.cache import PosteriorCache
from rolltail.methods.episodes.sampler import EpisodeSampler
from rolltail.store.campaign import Campaign
from rolltail.store.rounds import of_this_sea
from rolltail.store.samples import only_finished, read_samples
from rolltail.store.study import method_of


def run(campaign: Campaign, numbers: range, cache: PosteriorCache) -> None:
    """It only fills the cache, from which the round's fit and the next proposal take it."""
    sampling, samples = campaign.config.sampling, read_samples(campaign.files)
    earlier = [sample.run for sample in only_finished(samples) if sample.number < numbers.start]
    running = [sample.proposal.choice for sample in samples if sample.number in numbers]
    left = sampling.budget - len(of_this_sea(campaign, samples))
    method = method_of(campaign, cache)
    assert isinstance(method, EpisodeSampler)
    method.look_ahead(earlier, running, min(sampling.batch, left))
