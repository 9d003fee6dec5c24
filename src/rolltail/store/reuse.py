"""Whether stored samples fit the campaign, and taking over those of other campaigns."""

import shutil
from itertools import count
from pathlib import Path

from rolltail.errors import RolltailError
from rolltail.formats.atomic import PARTIAL_PREFIX
from rolltail.response.openfoam.progress import read_progress
from rolltail.store.campaign import Campaign
from rolltail.store.command_files import command_files, replaced_files
from rolltail.store.fingerprint import differences
from rolltail.store.records import write_record
from rolltail.store.samples import PROPOSAL, RESULT, Entry, finished_entries, read_entries


def outdated_entries(campaign: Campaign) -> list[Entry]:
    """Samples of other physics. If any of them has been paid for, the campaign cannot go on."""
    outdated = _of_other_physics(read_entries(campaign.files), campaign)
    if paid := [(entry, changes) for entry, changes in outdated if _is_paid_for(entry)]:
        raise RolltailError(
            f"{campaign.files.folder} holds {len(paid)} samples of other physics:{paid[0][1]}\n"
            "They cannot be mixed with new ones, and nothing was deleted. Either restore those "
            "values to carry on, or give `campaign` a new name."
        )
    return [entry for entry, _ in outdated]


def importable_entries(campaign: Campaign) -> list[Entry]:
    """The samples in `import_samples` that this campaign does not have yet."""
    have = {_group(entry) for entry in read_entries(campaign.files)}
    found = []
    for source in campaign.config.import_samples:
        for entry in _source_entries(source, campaign):
            if _group(entry) not in have:
                have.add(_group(entry))
                found.append(entry)
    return found


def import_entries(campaign: Campaign, entries: list[Entry]) -> None:
    files = campaign.files
    taken = {number for entry in read_entries(files) for number in entry.round}
    for entry, number in zip(entries, (n for n in count(1) if n not in taken), strict=False):
        partial = files.samples / f"{PARTIAL_PREFIX}{number}"
        shutil.rmtree(partial, ignore_errors=True)
        shutil.copytree(entry.folder, partial, symlinks=True)
        origin = f"{entry.folder.parents[1].name}/{entry.number}"
        record = entry.record | {"round": [number, number], "imported_from": origin}
        proposed = ("amplitude", "length", "round", "fingerprint")
        write_record(partial / PROPOSAL, {key: record[key] for key in proposed})
        write_record(partial / RESULT, record)
        shutil.rmtree(files.sample(number), ignore_errors=True)  # it holds no sample
        partial.rename(files.sample(number))


def _source_entries(source: Path, campaign: Campaign) -> list[Entry]:
    files = campaign.files.other(source)
    if not files.samples.is_dir():
        origins = (entry.record.get("imported_from", "") for entry in read_entries(campaign.files))
        if any(origin.startswith(f"{source.name}/") for origin in origins):
            return []  # the campaign has moved since it took them over
        raise RolltailError(
            f"import_samples: {source} holds no samples. Give a campaign's results folder."
        )
    # A failure that reached a roll marks the tail, so it comes along.
    entries = [entry for entry in finished_entries(files) if not entry.failed_at_start]
    if unfit := _of_other_physics(entries, campaign):
        raise RolltailError(
            f"import_samples: the samples in {files.folder} are of other physics:{unfit[0][1]}\n"
            "Match those values, or leave that campaign out."
        )
    return entries


def _group(entry: Entry) -> tuple[float, float]:
    return entry.record["amplitude"], entry.record["length"]


def _is_paid_for(entry: Entry) -> bool:
    return not entry.failed_at_start if entry.finished else bool(read_progress(entry.folder))


def _of_other_physics(entries: list[Entry], campaign: Campaign) -> list[tuple[Entry, str]]:
    """Each with the changes since it ran, a line each."""
    files, found = command_files(campaign.config), []
    for entry in entries:
        changes = differences(entry.record["fingerprint"], campaign.fingerprint)
        if changes := changes or replaced_files(files, entry):
            found.append((entry, "".join(f"\n  - {change}" for change in changes)))
    return found
