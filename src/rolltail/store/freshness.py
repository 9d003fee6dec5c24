"""What each derived file is made from, and so whether the one on disk still holds."""

from collections.abc import Sequence
from dataclasses import astuple

from rolltail.formats.digests import digest
from rolltail.notes import labelled
from rolltail.store.allocation import allocation_digest
from rolltail.store.campaign import Campaign, screen_digest
from rolltail.store.course_passes import fields_by_course, passes_of
from rolltail.store.ensembles import wave_physics
from rolltail.store.receipts import Receipt
from rolltail.store.reuse import edit_warnings
from rolltail.store.samples import FinishedSample, finished_samples
from rolltail.version import __version__


def groups_digest(campaign: Campaign) -> str:
    waves = campaign.config.waves
    allocation = [allocation_digest(campaign)] if campaign.climate else []
    fields = max(fields_by_course(campaign)) if campaign.is_polar else waves.realizations
    return digest([wave_physics(campaign), fields, waves.periods, waves.times, *allocation])


def groups_are_current(campaign: Campaign) -> bool:
    files = campaign.files
    return bool(Receipt.if_valid(files.state("groups"), groups_digest(campaign), files.folder))


def fit_digests(campaign: Campaign, finished: Sequence[FinishedSample]) -> dict[int, str]:
    """For the count of samples at the end of each round, what the fit of that many rests on."""
    config, digests = campaign.config, {}
    # A polar's passes come between its rounds, and do not void those before.
    waves = passes_of(campaign).made_from if campaign.is_polar else groups_digest(campaign)
    so_far = digest([waves, config.sampling.method])
    if campaign.unit == "episode":
        asked = config.risk.model_dump(exclude={"acceleration"})
        so_far = digest([so_far, __version__, screen_digest(campaign), asked])
    if campaign.ship:
        courses = [each.label for each in campaign.courses_met]
        so_far = digest([so_far, courses, config.waves.realizations])
    for count, sample in enumerate(finished, start=1):
        run = sample.run
        so_far = digest([so_far, [*astuple(run.choice), run.status, run.value]])
        if sample.number == sample.round[-1] or count == len(finished):
            digests[count] = so_far
    return digests


def answer_digest(campaign: Campaign) -> str:
    """Changes with anything that the summary or the report shows, but not with a file's place."""
    finished = finished_samples(campaign.files)
    return digest(
        [
            campaign.config.model_dump(include={"campaign", "title", "sampling", "risk"}),
            *(map(astuple, campaign.courses) if campaign.ship else []),
            __version__,
            screen_digest(campaign),
            labelled(campaign.warnings),
            edit_warnings(campaign, finished),
            groups_digest(campaign),
            *([allocation_digest(campaign)] if campaign.is_polar else []),
            list(fit_digests(campaign, finished).values()),
        ]
    )


def is_current(campaign: Campaign, product: str) -> bool:
    """Whether the `answer` or the `validation` on disk is that of these inputs and samples."""
    files = campaign.files
    return bool(Receipt.if_valid(files.state(product), answer_digest(campaign), files.folder))
