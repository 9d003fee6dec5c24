"""Choose the waves of a round's samples."""

from functools import partial

from rolltail.methods.cache import PosteriorCache
from rolltail.response.command import WAVES
from rolltail.store.campaign import Campaign
from rolltail.store.samples import PROPOSAL, Proposal, only_finished, read_samples
from rolltail.store.study import method_of
from rolltail.system.forking import side_by_side


def run(campaign: Campaign, numbers: range, cache: PosteriorCache | None = None) -> None:
    """Write the proposals that the round lacks.

    Only earlier rounds inform them, so a round that was cut short is proposed alike again.
    """
    samples = read_samples(campaign.files)
    lacking = set(numbers) - {sample.number for sample in samples}
    if not lacking:
        return
    earlier = [sample.run for sample in only_finished(samples) if sample.number < numbers.start]
    method = method_of(campaign, cache)
    proposed = zip(numbers, method.propose(earlier, len(numbers)), strict=True)
    choices = {campaign.files.sample(n): choice for n, choice in proposed if n in lacking}
    if campaign.unit == "episode":  # each one's field is solved again
        side_by_side([partial(method.keep_waves, c, path / WAVES) for path, c in choices.items()])
    for folder, choice in choices.items():
        Proposal.of(choice, numbers, campaign.fingerprint).write(folder / PROPOSAL)
