"""A polar's jobs, run one after another in this process."""

import contextlib
import io
from pathlib import Path

from rolltail.config.loading import understand
from rolltail.jobs import allocate, groups, propose, simulate, waves
from rolltail.methods.interface import Answer
from rolltail.store.allocation import create_ensembles, is_all_allocated
from rolltail.store.campaign import Campaign, resolve, store
from rolltail.store.freshness import groups_are_current
from rolltail.store.samples import FinishedSample, finished_samples, read_sample
from rolltail.store.screenings import wave_jobs
from rolltail.store.study import method_of


def campaign_in(folder: Path, keys: dict) -> Campaign:
    """It carries on from whatever the folder holds."""
    campaign = resolve(understand([], keys)[0], folder)
    store(campaign)
    create_ensembles(campaign)
    return campaign


def solve(campaign: Campaign) -> None:
    """The wave jobs of the present pass."""
    with contextlib.redirect_stdout(io.StringIO()):
        for ensemble, span in wave_jobs(campaign):
            waves.run(campaign, ensemble.folder.name, span, 1, "")


def screen(campaign: Campaign) -> None:
    """Through every pass and fit that is due."""
    solve(campaign)
    while not is_all_allocated(campaign):
        with contextlib.redirect_stdout(io.StringIO()):
            allocate.run(campaign)
        solve(campaign)


def sample(campaign: Campaign, model_on) -> None:
    """Spend the budget. The model of each course stands in for the command, and reads its file."""
    sampling = campaign.config.sampling
    ends = [*range(sampling.initial, sampling.budget, sampling.batch), sampling.budget]
    for first, last in zip([0, *ends], ends, strict=False):
        screen(campaign)
        numbers = range(first + 1, last + 1)
        propose.run(campaign, numbers)
        for each in (read_sample(campaign.files, number) for number in numbers):
            if not isinstance(each, FinishedSample):
                simulate._simulate(campaign, each, model_on(each.proposal.choice.course))


def answer(campaign: Campaign) -> Answer:
    screen(campaign)
    if not groups_are_current(campaign):
        with contextlib.redirect_stdout(io.StringIO()):
            groups.run(campaign)
    return method_of(campaign).answer([each.run for each in finished_samples(campaign.files)])
