"""Run one sample."""

import shlex
import time

from rolltail.errors import RolltailError
from rolltail.methods.interface import Choice
from rolltail.response.interface import Outcome, ResponseModel
from rolltail.store import locks, meshes
from rolltail.store.campaign import Campaign
from rolltail.store.reuse import current_command_files
from rolltail.store.samples import (
    HISTORY,
    RESULT,
    FinishedSample,
    Result,
    SampleProvenance,
    StoredSample,
    read_sample,
)
from rolltail.system.terminal import say


def run(campaign: Campaign, number: int, ranks: int, launcher: str) -> None:
    with locks.holding(campaign.files.lock(f"sample-{number}")):
        sample = read_sample(campaign.files, number)
        if sample is None:
            raise RolltailError(f"Sample {number} has no proposal. Run the campaign again.")
        if isinstance(sample, FinishedSample):
            return
        model = _model(campaign, ranks, launcher, sample.proposal.choice)
        outcome = _simulate(campaign, sample, model)
    if campaign.is_brute_force and outcome.status == "completed":
        return  # it only illustrates the answer
    ending = (
        f"rolled {outcome.response:.2f} degrees"
        if outcome.status == "completed"
        else f"{outcome.status}: {outcome.cause}"
    )
    say(f"Simulate: {sample} {ending}.")


def _simulate(campaign: Campaign, sample: StoredSample, model: ResponseModel) -> Outcome:
    files_before = current_command_files(campaign)
    started = time.process_time()
    wave = sample.proposal.choice.incident(campaign.sea, sample.waves.resolve())
    outcome = model.simulate(wave, sample.folder.resolve())
    details = {
        "cpu_seconds": time.process_time() - started,
        # A file that the run has changed is one of its outputs.
        "command_files": [file for file in current_command_files(campaign) if file in files_before],
    }
    if outcome.history is not None:
        from rolltail.formats.netcdf import write_dataset  # xarray is slow to import

        write_dataset(sample.folder / HISTORY, outcome.history)
    Result(
        **dict(sample.proposal),
        status=outcome.status,
        response=outcome.response,
        largest_roll=outcome.largest_roll,
        cause=outcome.cause,
        log=outcome.log,
        provenance=SampleProvenance.model_validate(details | outcome.details),
    ).write(sample.folder / RESULT)
    return outcome


def _model(campaign: Campaign, ranks: int, launcher: str, choice: Choice) -> ResponseModel:
    setup = meshes.setup_of(campaign, choice)
    return campaign.model.build(meshes.in_a_job(campaign, setup, ranks, shlex.split(launcher)))
