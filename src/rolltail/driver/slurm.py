"""The campaign's jobs in SLURM's queue."""

import re
import subprocess
import time
from pathlib import Path

from rolltail.errors import RolltailError
from rolltail.store.layout import Layout
from rolltail.store.records import Record
from rolltail.system.terminal import say

_LONGEST_PAUSE = 60


class Submitting(Record):
    """A driver may have jobs in the queue."""

    KIND = "submitting"

    folder: str
    started_in: str


def ask(command: list[str], timeout: float = 60) -> str:
    """What a SLURM client prints."""
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=timeout)
    except FileNotFoundError:
        raise RolltailError(f"{command[0]} is not on PATH") from None
    except subprocess.TimeoutExpired:
        raise RolltailError(f"{command[0]} gave no answer in {timeout:g} s") from None
    if done.returncode:
        complaint = done.stderr.strip().splitlines() or [f"exit code {done.returncode}"]
        raise RolltailError(f"{command[0]} failed ({complaint[-1]})")
    return done.stdout


def note_submitting(files: Layout) -> None:
    """Called before the first sbatch: only then need a later driver ask the queue."""
    Submitting(folder=str(files.folder.resolve()), started_in=str(Path.cwd())).write(_note(files))


def note_drained(files: Layout) -> None:
    _note(files).unlink(missing_ok=True)


def queued_jobs(files: Layout, timeout: float = 60) -> dict[str, str]:
    """The state of each job that is pending or running, by id."""
    note = Submitting.read(_note(files))
    if note is None or note.folder != str(files.folder.resolve()):
        return {}
    # Snakemake's plugin makes a job's comment from its rule and wildcards.
    ours = re.compile(rf"rule_\w+?_wildcards_{re.escape(files.folder.name)}_[^_]+_[^_]+")
    lines = ask(["squeue", "--me", "--all", "--noheader", "--format=%i|%T|%k|%Z"], timeout)
    rows = (line.split("|", 3) for line in lines.splitlines() if line.count("|") >= 3)
    return {
        job: state
        for job, state, comment, started_in in rows
        if ours.fullmatch(comment) and started_in == note.started_in
    }


def await_jobs(files: Layout) -> None:
    pause, announced = 1.0, None
    try:
        while jobs := queued_jobs(files):
            if jobs.keys() != announced:
                say(f"Waiting for SLURM jobs of an earlier run: {', '.join(jobs)}")
                announced = jobs.keys()
            time.sleep(pause)
            pause = min(1.2 * pause, _LONGEST_PAUSE)
    except RolltailError as error:
        raise RolltailError(
            f"An earlier run may have left jobs in SLURM's queue, but {error}. Run again when "
            f"squeue works; if you know that no job is left, delete {_note(files)}."
        ) from None
    note_drained(files)


def _note(files: Layout) -> Path:
    return files.lock("slurm.json")
