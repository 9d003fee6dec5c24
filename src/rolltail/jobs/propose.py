"""Choose the waves of a round's samples."""

from rolltail.store.campaign import Campaign
from rolltail.store.samples import PROPOSAL, Proposal, only_finished, read_samples
from rolltail.store.study import method_of


def run(campaign: Campaign, numbers: range) -> None:
    """Write the proposals that the round lacks.

    Only earlier rounds inform them, so a round that was cut short is proposed alike again.
    """
    samples = read_samples(campaign.files)
    lacking = set(numbers) - {sample.number for sample in samples}
    if not lacking:
        return
    earlier = [sample.run for sample in only_finished(samples) if sample.number < numbers.start]
    choices = method_of(campaign).propose(earlier, len(numbers))
    for number, choice in zip(numbers, choices, strict=True):
        if number in lacking:
            proposal = Proposal.of(choice, numbers, campaign.fingerprint)
            proposal.write(campaign.files.sample(number) / PROPOSAL)
