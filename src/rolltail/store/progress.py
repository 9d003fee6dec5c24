"""What a campaign still has to do, read from its files alone."""

from collections.abc import Sequence
from dataclasses import astuple
from itertools import takewhile

from rolltail import __version__
from rolltail.methods.stopping import Assessment, settled
from rolltail.store.campaign import Campaign
from rolltail.store.command_files import edit_warnings
from rolltail.store.ensembles import wave_store
from rolltail.store.records import digest, read_receipt, read_record
from rolltail.store.samples import Entry, finished_entries, read_entries


def groups_basis(campaign: Campaign) -> str:
    waves = campaign.config.waves
    return digest([wave_store(campaign).physics, waves.realizations, waves.periods, waves.times])


def groups_are_current(campaign: Campaign) -> bool:
    files = campaign.files
    return bool(read_receipt(files.state("groups"), groups_basis(campaign), files.folder))


def fit_bases(campaign: Campaign, finished: Sequence[Entry]) -> dict[int, str]:
    """For the count of samples at the end of each round, what the fit of that many rests on."""
    basis, bases = digest([groups_basis(campaign), campaign.config.sampling.method]), {}
    for count, entry in enumerate(finished, start=1):
        basis = digest([basis, astuple(entry.sample)])
        if entry.number == entry.round[-1] or count == len(finished):
            bases[count] = basis
    return bases


def assessments(campaign: Campaign, finished: Sequence[Entry]) -> list[Assessment]:
    """The stored fits that still hold, oldest first."""
    stored = (read_record(campaign.files.state("fits")) or {}).get("fits", {})
    bases = fit_bases(campaign, finished).values()
    return [Assessment(**stored[basis]) for basis in bases if basis in stored]


def next_round(campaign: Campaign) -> range | None:
    """The samples that the next fit waits for, or None once sampling is over."""
    sampling, entries = campaign.config.sampling, read_entries(campaign.files)
    by_number = {entry.number: entry for entry in entries}
    finished = [entry for entry in entries if entry.finished]
    done = {entry.number for entry in finished}
    wanted = range(1, sampling.budget + 1)
    first = next((number for number in wanted if number not in done), None)

    for entry in entries:
        if first in entry.round:  # a round that was begun
            return range(entry.round.start, min(entry.round.stop, wanted.stop))
    history = assessments(campaign, finished)
    if finished and (not history or history[-1].count < len(finished)):
        return range(finished[-1].number, finished[-1].number + 1)
    # A settled tail does not excuse a gap: the sample that was there may have been the worst.
    if first is None or (first > len(entries) and settled(history, sampling.tolerance)):
        return None
    size = sampling.initial - first + 1 if first <= sampling.initial else sampling.batch
    free = list(takewhile(lambda n: n in wanted and n not in by_number, range(first, first + size)))
    return range(first, free[-1] + 1)


def answer_basis(campaign: Campaign) -> str:
    """Changes with anything that the summary or the report shows, but not with a file's place."""
    config, finished = campaign.config, finished_entries(campaign.files)
    return digest(
        [
            __version__,
            config.model_dump(include={"campaign", "title", "sampling", "risk"}),
            campaign.fingerprint,
            campaign.warnings,
            edit_warnings(config, finished),
            groups_basis(campaign),
            list(fit_bases(campaign, finished).values()),
        ]
    )


def is_current(campaign: Campaign, product: str) -> bool:
    """Whether the `answer` or the `validation` on disk is that of these inputs and samples."""
    files = campaign.files
    return bool(read_receipt(files.state(product), answer_basis(campaign), files.folder))
