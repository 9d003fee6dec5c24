"""Which round of samples comes next, read from the campaign's files alone."""

from collections.abc import Sequence
from itertools import takewhile
from typing import TypeVar

from rolltail.methods.stopping import FEWEST_IF_ROUGH, Assessment, settled
from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import sea_id
from rolltail.store.freshness import fit_digests
from rolltail.store.records import Record
from rolltail.store.samples import (
    FinishedSample,
    StoredSample,
    on_courses,
    only_finished,
    read_samples,
)

_Sample = TypeVar("_Sample", bound=StoredSample)


class Fits(Record):
    KIND = "fits"

    fits: dict[str, Assessment]
    """By the digest of what each rests on."""


def assessments(campaign: Campaign, finished: Sequence[FinishedSample]) -> list[Assessment]:
    """The stored fits that still hold, oldest first."""
    record = Fits.read(campaign.files.state("fits"))
    stored = record.fits if record else {}
    return [stored[each] for each in fit_digests(campaign, finished).values() if each in stored]


def first_round(campaign: Campaign) -> int:
    """Brute force learns nothing from its samples, so it runs them all at once."""
    sampling = campaign.config.sampling
    return sampling.budget if campaign.is_brute_force else sampling.initial


def finer_samples(campaign: Campaign) -> range:
    """Those, counted from 0, that run an episode again more finely, before sampling can stop."""
    sampling = campaign.config.sampling
    wanted = campaign.model.finer_runs(campaign.setup) if campaign.unit == "episode" else 0
    first = max(sampling.initial, min(sampling.budget, FEWEST_IF_ROUGH) - wanted)
    return range(first, min(first + wanted, sampling.budget))


def screens_lag(campaign: Campaign) -> int:
    """A round, where to fit the screen and run it again would keep a cluster waiting.

    A polar keeps its screen for several rounds in any case, and a sparse climate for good.
    """
    is_slow = campaign.config.response.model == "openfoam" or campaign.ship
    lags = (
        is_slow
        and campaign.unit == "episode"
        and not (campaign.is_brute_force or campaign.is_polar or campaign.is_surveyed_sparsely)
    )
    return campaign.config.sampling.batch if lags else 0


def of_other_seas(campaign: Campaign, samples: Sequence[StoredSample]) -> int:
    """Such episodes do not count towards the budget: they cannot answer for this sea and course."""
    return len(samples) - len(of_this_sea(campaign, samples))


def of_this_sea(campaign: Campaign, samples: Sequence[_Sample]) -> list[_Sample]:
    """And on one of the campaign's courses."""
    sea, ours = sea_id(campaign), on_courses(campaign.courses_met, samples)
    return [each for each in ours if not (e := each.proposal.episode) or e.sea == sea]


def next_round(campaign: Campaign) -> range | None:
    """The samples that the next fit waits for, or None once sampling is over."""
    sampling, samples = campaign.config.sampling, read_samples(campaign.files)
    taken = {sample.number for sample in samples}
    finished = only_finished(samples)
    done = {sample.number for sample in finished}
    foreign = of_other_seas(campaign, samples)
    wanted = range(1, foreign + sampling.budget + 1)
    first = next((number for number in wanted if number not in done), None)

    for sample in samples:
        if first in sample.round:  # a round that was begun
            return range(sample.round.start, min(sample.round.stop, wanted.stop))
    history = assessments(campaign, finished)
    if finished and (not history or history[-1].count < len(finished)):
        return range(finished[-1].number, finished[-1].number + 1)
    # A settled tail does not excuse a gap: the sample that was there may have been the worst.
    stops_early = not campaign.is_brute_force and settled(history, sampling.tolerance)
    if first is None or (first > len(samples) and stops_early):
        return None
    initial = foreign + first_round(campaign)
    size = initial - first + 1 if first <= initial else sampling.batch
    free = list(takewhile(lambda n: n in wanted and n not in taken, range(first, first + size)))
    return range(first, free[-1] + 1)
