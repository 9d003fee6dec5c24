"""The job that runs one sample."""

import shlex
import time

from rolltail.config.openfoam import openfoam_model
from rolltail.config.response import command_model, roll_equation_model
from rolltail.errors import RolltailError
from rolltail.jobs.context import provenance
from rolltail.response.interface import Group, Outcome, ResponseModel
from rolltail.store import locks
from rolltail.store.campaign import Campaign
from rolltail.store.command_files import command_files
from rolltail.store.records import write_record
from rolltail.store.samples import HISTORY, RESULT, Entry, read_entry
from rolltail.system.terminal import say


def run_sample(campaign: Campaign, number: int, ranks: int, launcher: str) -> None:
    with locks.holding(campaign.files.lock(f"sample-{number}")):
        entry = read_entry(campaign.files, number)
        if entry is None:
            raise RolltailError(f"Sample {number} has no proposal. Run the campaign again.")
        if entry.finished:
            return
        outcome = _simulate(campaign, entry, _model(campaign, ranks, launcher))
    ending = (
        f"rolled {outcome.response:.2f} degrees"
        if outcome.status == "completed"
        else f"{outcome.status}: {outcome.cause}"
    )
    say(f"Simulate: {entry} {ending}.")


def _simulate(campaign: Campaign, entry: Entry, model: ResponseModel) -> Outcome:
    sea, files_before = campaign.sea, command_files(campaign.config)
    group = Group(entry.record["amplitude"], entry.record["length"], sea.k0, sea.depth)
    started = time.process_time()
    outcome = model.simulate(group, entry.folder.resolve())
    details = {
        "cpu_seconds": time.process_time() - started,
        # A file that the run has changed is one of its outputs.
        "command_files": [f for f in command_files(campaign.config) if f in files_before],
    }
    if outcome.history is not None:
        from rolltail.formats.netcdf import write_dataset  # xarray is slow to import

        write_dataset(entry.folder / HISTORY, outcome.history)
    result = {
        "status": outcome.status,
        "response": outcome.response,
        "largest_roll": outcome.largest_roll,
        "cause": outcome.cause,
        "log": outcome.log,
        **entry.record,
        "provenance": details | outcome.details | provenance(),
    }
    write_record(entry.folder / RESULT, result)
    return outcome


def _model(campaign: Campaign, ranks: int, launcher: str) -> ResponseModel:
    response = campaign.config.response
    if response.model == "roll_equation":
        return roll_equation_model(response)
    if response.model == "command":
        return command_model(response)
    assert campaign.hull and campaign.template
    launch = {"ranks": ranks, "launcher": response.openfoam.launcher or shlex.split(launcher)}
    return openfoam_model(
        response.openfoam.model_copy(update=launch),
        hull=campaign.hull,
        template=campaign.template.resolve(),
        measure=response.measure,
        capsize_angle=response.capsize_angle,
    )
