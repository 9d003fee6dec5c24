"""Whether stored samples fit the campaign, and taking over those of other campaigns."""

import shutil
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from rolltail.errors import RolltailError
from rolltail.formats.atomic import PARTIAL_PREFIX
from rolltail.response.openfoam.progress import read_progress
from rolltail.store.campaign import Campaign
from rolltail.store.command_files import CommandFile, command_files, edited_files, replaced_files
from rolltail.store.ensembles import sea_id
from rolltail.store.fingerprint import differences
from rolltail.store.samples import (
    PROPOSAL,
    RESULT,
    FinishedSample,
    Proposal,
    Result,
    StoredSample,
    finished_samples,
    read_samples,
    set_aside,
)


def outdated_samples(campaign: Campaign) -> list[StoredSample]:
    """Samples of other physics. If any of them has been paid for, the campaign cannot go on.

    An episode of another sea or course is kept once it has begun, and is not worth beginning.
    """
    samples = read_samples(campaign.files)
    outdated = _of_other_physics(samples, campaign)
    if paid := [changes for sample, changes in outdated if _is_paid_for(sample)]:
        raise RolltailError(
            f"{campaign.files.folder} holds {len(paid)} samples run with other inputs:{paid[0]}\n"
            "They cannot be mixed with new ones, and nothing was deleted. Either restore those "
            "values to carry on, or give `campaign` a new name."
        )
    numbers, sea = {sample.number for sample, _ in outdated}, sea_id(campaign)
    courses = {each.label for each in campaign.courses_met}
    return [
        sample
        for sample in samples
        if sample.number in numbers
        or (
            (episode := sample.proposal.episode)
            and (episode.sea != sea or episode.course.label not in courses)
            and not _is_paid_for(sample)
        )
    ]


def importable_samples(campaign: Campaign) -> list[FinishedSample]:
    """The samples in `import_samples` that this campaign has not finished itself."""
    finished = finished_samples(campaign.files)
    have = {sample.proposal.choice for sample in finished if not sample.was_given_up}
    found = []
    for source in campaign.config.import_samples:
        for sample in _samples_in(source, campaign):
            if sample.proposal.choice not in have:
                have.add(sample.proposal.choice)
                found.append(sample)
    return found


def import_samples(campaign: Campaign, samples: list[FinishedSample]) -> None:
    """One whose waves are already proposed here takes that proposal's place, in its round."""
    files, own = campaign.files, read_samples(campaign.files)
    proposed = {sample.proposal.choice: sample for sample in own}
    taken = {number for sample in own for number in sample.round}
    free = (number for number in count(1) if number not in taken)
    for sample in samples:
        unfinished = proposed.get(sample.proposal.choice)
        number = unfinished.number if unfinished else next(free)
        span = unfinished.proposal.round if unfinished else (number, number)
        partial = files.samples / f"{PARTIAL_PREFIX}{number}"
        shutil.rmtree(partial, ignore_errors=True)
        shutil.copytree(sample.folder, partial, symlinks=True)
        origin = f"{sample.folder.parents[1].name}/{sample.number}"
        result = _judged(sample.result, campaign.setup.capsize_angle).model_copy(
            update={"round": span, "imported_from": origin}
        )
        Proposal.model_validate(dict(result)).write(partial / PROPOSAL)
        result.write(partial / RESULT)
        if unfinished:
            set_aside(files, unfinished)
        shutil.rmtree(files.sample(number), ignore_errors=True)  # it holds no sample
        partial.rename(files.sample(number))


def _judged(result: Result, capsize_angle: float) -> Result:
    """A campaign of an earlier release let its runs go on past the vanishing angle."""
    if result.status == "capsized" or result.largest_roll < capsize_angle:
        return result
    cause = f"rolled past {capsize_angle:g} degrees, to {result.largest_roll:.1f}"
    verdict = {"status": "capsized", "response": None, "largest_roll": capsize_angle}
    return result.model_copy(update=verdict | {"cause": cause})


def current_command_files(campaign: Campaign) -> list[CommandFile]:
    return command_files(campaign.model.command_words(campaign.setup))


def edit_warnings(campaign: Campaign, finished: Sequence[FinishedSample]) -> list[str]:
    ran = [file for sample in finished for file in _files_run(sample)]
    return [
        f"{name} in response.command has been edited since some samples ran. If that changed the "
        "roll, this answer is not that of today's model: start a campaign of a new name."
        for name in edited_files(current_command_files(campaign), ran)
    ]


def _samples_in(source: Path, campaign: Campaign) -> list[FinishedSample]:
    files = campaign.files.other(source)
    if not files.samples.is_dir():
        origins = (each.result.imported_from or "" for each in finished_samples(campaign.files))
        if any(origin.startswith(f"{source.name}/") for origin in origins):
            return []  # the campaign has moved since it took them over
        raise RolltailError(
            f"import_samples: {source} holds no samples. Give a campaign's results folder."
        )
    # A failure that reached a roll marks the tail, so it comes along. So does that of a command
    # which works in other episodes, since a command tells no roll when it fails.
    finished = [sample for sample in finished_samples(files) if not sample.was_given_up]
    works = any(sample.result.episode and sample.gave_a_response for sample in finished)
    samples = [sample for sample in finished if works or not sample.failed_at_start]
    if unfit := _of_other_physics(samples, campaign):
        raise RolltailError(
            f"import_samples: the samples in {files.folder} were run with other inputs:"
            f"{unfit[0][1]}\n"
            "Match those values, or leave that campaign out."
        )
    return samples


def _is_paid_for(sample: StoredSample) -> bool:
    if isinstance(sample, FinishedSample) and not sample.was_given_up:
        return not sample.failed_at_start
    return bool(read_progress(sample.folder))


def _files_run(sample: StoredSample) -> list[CommandFile]:
    if isinstance(sample, FinishedSample) and sample.gave_a_response:
        return sample.result.provenance.command_files
    return []


def _of_other_physics(
    samples: Sequence[StoredSample], campaign: Campaign
) -> list[tuple[StoredSample, str]]:
    """Each with the changes since it ran, a line each."""
    files, found = current_command_files(campaign), []
    for sample in samples:
        changes = differences(sample.proposal.fingerprint, campaign.fingerprint)
        if changes := changes or replaced_files(files, _files_run(sample)):
            found.append((sample, "".join(f"\n  - {change}" for change in changes)))
    return found
