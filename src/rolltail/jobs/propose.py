"""The job that chooses a round's groups."""

from rolltail.config.sampling import settings
from rolltail.groups.survey import read_ensemble
from rolltail.methods.groups.design import propose
from rolltail.store.campaign import Campaign
from rolltail.store.records import write_record
from rolltail.store.samples import PROPOSAL, read_entries


def propose_round(campaign: Campaign, numbers: range) -> None:
    """Write the proposals that the round lacks.

    Only earlier rounds inform them, so a round that was cut short is proposed alike again.
    """
    config, files = campaign.config, campaign.files
    entries = read_entries(files)
    lacking = set(numbers) - {entry.number for entry in entries}
    if not lacking:
        return
    groups = propose(
        [entry.sample for entry in entries if entry.finished and entry.number < numbers.start],
        read_ensemble(files.groups),
        settings(config.sampling, config.response),
        count=len(numbers),
        seed=config.seed,
    )
    shared = {"round": [numbers[0], numbers[-1]], "fingerprint": campaign.fingerprint}
    for number, (amplitude, length) in zip(numbers, groups, strict=True):
        if number in lacking:
            proposal = {"amplitude": amplitude, "length": length, **shared}
            write_record(files.sample(number) / PROPOSAL, proposal)
