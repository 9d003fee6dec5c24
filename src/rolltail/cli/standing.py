"""Where a campaign stands. Only reads, so it is safe beside a running driver."""

from collections import Counter
from contextlib import suppress
from pathlib import Path

from rolltail.config.loading import load_config
from rolltail.driver import ownership, slurm
from rolltail.driver.cost import spent
from rolltail.errors import RolltailError
from rolltail.report import phrases
from rolltail.response.openfoam.progress import read_progress
from rolltail.store import locks, progress
from rolltail.store.campaign import Campaign, resolve
from rolltail.store.ensembles import finished_chunks
from rolltail.store.records import Record, read_record
from rolltail.store.samples import Entry, read_entries

STATES = ("completed", "capsized", "failed", "running", "waiting")
_QUEUE_TIMEOUT = 1.0


def read_status(campaign: Campaign) -> Record:
    files, entries = campaign.files, read_entries(campaign.files)
    finished = [entry for entry in entries if entry.finished]
    running = [
        entry
        for entry in entries
        if not entry.finished and locks.is_held(files.lock(f"sample-{entry.number}"))
    ]
    counts = Counter(entry.status for entry in finished)
    counts.update(running=len(running), waiting=len(entries) - len(finished) - len(running))
    realizations = sum(len(chunk.realizations) for chunk in finished_chunks(campaign))
    stage = _stage(campaign, realizations)
    driver = ownership.driver_record(files) if locks.is_held(files.lock("driver")) else None
    return {
        "campaign": campaign.config.campaign,
        "folder": str(files.folder),
        "stage": stage,
        "driver": driver,
        "slurm_jobs": _queue(campaign),
        "waves": {"finished": realizations, "wanted": campaign.config.waves.realizations},
        "samples": {state: counts[state] for state in STATES}
        | {"budget": campaign.config.sampling.budget},
        "running": [_progress(entry) for entry in running],
        "failures": [_failure(entry) for entry in finished if entry.status == "failed"],
        "cpu_hours": sum(spent(campaign, finished).values()),
        **_answer(campaign, finished, stage),
    }


def config_has_changed(stored: Campaign, config: Path) -> bool:
    """Whether a run would now give another answer than the stored campaign's, or be refused."""
    try:
        wanted = resolve(load_config([config]), stored.files.folder.parents[1])
    except RolltailError:
        return True
    return progress.answer_basis(wanted) != progress.answer_basis(stored)


def _stage(campaign: Campaign, realizations: int) -> str:
    sampling_is_over = progress.next_round(campaign) is None
    if sampling_is_over and progress.is_current(campaign, "answer"):
        return "done"
    if realizations < campaign.config.waves.realizations:
        return "waves"
    if not progress.groups_are_current(campaign):
        return "groups"
    if (read_record(campaign.files.state("halt")) or {}).get("at"):
        return "halted"
    return "report" if sampling_is_over else "sampling"


def _queue(campaign: Campaign) -> dict[str, str] | None:
    with suppress(RolltailError):
        return slurm.queued_jobs(campaign.files, _QUEUE_TIMEOUT)
    return None


def _progress(entry: Entry) -> Record:
    reached, end, wall = read_progress(entry.folder) or (None, None, None)
    left = wall * (end - reached) / reached if reached and end and wall else None
    return {"sample": entry.number, "simulated": reached, "end": end, "seconds_left": left}


def _failure(entry: Entry) -> Record:
    counted = (
        "It leaves the groups around it unresolved"
        if entry.failed_at_start
        else f"It counts as a roll of at least {entry.record['largest_roll']:.1f}°"
    )
    source = " here and in the campaign that it came from" * ("imported_from" in entry.record)
    return {
        "sample": entry.number,
        "cause": entry.record["cause"],
        "log": str(entry.log),
        "mend": f"{counted}. To retry, mend the cause, move {entry.folder} away{source}, "
        "and run again.",
    }


def _answer(campaign: Campaign, finished: list[Entry], stage: str) -> Record:
    if stage == "done" and (summary := read_record(campaign.files.summary)):
        answer = f"{summary['answer']} {phrases.verdict(summary)}"
        return {"answer": answer, "warnings": phrases.other_warnings(summary)}
    fits = progress.assessments(campaign, finished)
    so_far = (
        f"From {fits[-1].count} samples, {phrases.tail_so_far(fits[-1])}. `rolltail report` gives "
        "the whole interval, with the waves' part."
        if fits
        else None
    )
    return {"answer": so_far, "warnings": campaign.warnings}
