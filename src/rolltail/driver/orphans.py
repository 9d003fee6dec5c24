"""The campaign's jobs in SLURM's queue, whichever driver submitted them."""

import re
import time
from collections.abc import Iterable
from pathlib import Path

from rolltail.driver import pending, slurm
from rolltail.errors import RolltailError
from rolltail.store.layout import Layout
from rolltail.store.records import Record
from rolltail.system.terminal import say, warn

_LONGEST_PAUSE = 30


class Submitting(Record):
    """A driver may have jobs in the queue."""

    KIND = "submitting"

    folder: str
    started_in: str
    job_name: str = ""
    """That of all its jobs, and of no other run's. Releases up to 0.6.0 did not note it."""
    clusters: tuple[str, ...] = ("",)
    full_queue: str = ""
    """What sbatch says, while a limit on submitted jobs keeps the next one out."""


def note_submitting(files: Layout, job_name: str, clusters: Iterable[str], full_queue: str) -> None:
    """Called before the first sbatch: only then need a later driver ask the queue."""
    Submitting(
        folder=str(files.folder.resolve()),
        started_in=str(Path.cwd()),
        job_name=job_name,
        clusters=tuple(clusters),
        full_queue=full_queue,
    ).write(_note(files))


def note_drained(files: Layout) -> None:
    _note(files).unlink(missing_ok=True)


def full_queue(files: Layout) -> str:
    note = Submitting.read(_note(files))
    return note.full_queue if note else ""


def hindrances(jobs: dict[str, slurm.Listed]) -> dict[str, str]:
    """A sentence for each unusual reason why some of the jobs do not start, by its kind."""
    return {
        pending.kind_of(job.reason): pending.explain(job_id, job.reason)
        for job_id, job in jobs.items()
        if job.state == "PENDING" and pending.is_unusual(job.reason)
    }


def queued_jobs(files: Layout, timeout: float = 60) -> dict[str, slurm.Listed]:
    """Each job that is pending or running, by id."""
    note = Submitting.read(_note(files))
    if note is None or note.folder != str(files.folder.resolve()):
        return {}
    return {
        job: slurm.Listed(state, reason)
        for cluster in note.clusters
        for job, state, reason, *origin in slurm.queue(cluster, "iTrjkZ", timeout=timeout)
        if _is_noted(note, files.folder.name, *origin)
    }


def _is_noted(
    note: Submitting, campaign: str, job_name: str, comment: str, started_in: str
) -> bool:
    if note.job_name:
        return job_name == note.job_name
    # The comments of releases up to 0.6.0 hold the rule's wildcards. After the campaign comes an
    # ensemble, a mesh or a round, which tells it from a longer name.
    after = r"(([a-z]+-)?[0-9a-f]{12}|\d+-\d+)(_.*)?"
    is_alike = re.fullmatch(rf"rule_\w+?_wildcards_{re.escape(campaign)}_{after}", comment)
    return bool(is_alike) and started_in == note.started_in


def await_jobs(files: Layout) -> None:
    try:
        jobs = queued_jobs(files)
    except RolltailError as error:
        raise RolltailError(
            f"An earlier run may have left jobs in SLURM's queue, but {error}. Run again when "
            f"squeue works; if you know that no job is left, delete {_note(files)}."
        ) from None
    pause, announced, explained = 1.0, None, set[str]()
    while jobs:
        if jobs.keys() != announced:
            say(f"Waiting for SLURM jobs of an earlier run: {', '.join(jobs)}")
            announced = jobs.keys()
        for kind, sentence in hindrances(jobs).items():
            if kind not in explained:
                explained.add(kind)
                warn(f"{sentence} Once you scancel it, this run submits it anew.")
        time.sleep(pause)
        pause = min(1.2 * pause, _LONGEST_PAUSE)
        try:
            jobs = queued_jobs(files)
        except RolltailError as error:
            warn(f"SLURM does not answer: {error}. It is asked again.")
    note_drained(files)


def _note(files: Layout) -> Path:
    return files.lock("slurm.json")
