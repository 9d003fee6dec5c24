"""Asking SLURM's clients. A `cluster` of "" is the one that they reach by default."""

import os
import re
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from rolltail.errors import RolltailError

# SLURM may put a job that ended so back in the queue.
REQUEUED_FROM = ("PREEMPTED", "NODE_FAIL", "BOOT_FAIL", "SPECIAL_EXIT", "REQUEUE_HOLD")
ENDED = (*REQUEUED_FROM, "COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "DEADLINE", "OUT_OF_MEMORY")


@dataclass(frozen=True)
class Listed:
    state: str
    reason: str = ""
    comment: str = ""


def ask(command: list[str], timeout: float = 60) -> str:
    """What a SLURM client prints."""
    # A user's own defaults, such as SQUEUE_PARTITION, would hide jobs.
    plain = {k: v for k, v in os.environ.items() if not k.startswith(("SQUEUE_", "SCANCEL_"))}
    try:
        done = subprocess.run(
            command, env=plain, capture_output=True, text=True, errors="replace", timeout=timeout
        )
    except FileNotFoundError:
        raise RolltailError(f"{command[0]} is not on PATH") from None
    except OSError as error:
        raise RolltailError(f"{command[0]} did not start ({error.strerror})") from None
    except subprocess.TimeoutExpired:
        raise RolltailError(f"{command[0]} gave no answer in {timeout:g} s") from None
    if done.returncode:
        complaint = done.stderr.strip().splitlines() or [f"exit code {done.returncode}"]
        raise RolltailError(f"{command[0]} failed ({complaint[-1]})")
    return done.stdout


def queue(cluster: str, fields: str, *options: str, timeout: float = 60) -> list[list[str]]:
    """A row for each of the user's jobs, hidden or not. `fields` are squeue's letters."""
    form = "|".join(f"%{letter}" for letter in fields)
    command = ["squeue", "--me", "--all", "--noheader", f"--format={form}", *options, *_on(cluster)]
    rows = (line.split("|", len(fields) - 1) for line in ask(command, timeout).splitlines())
    return [row for row in rows if len(row) == len(fields)]


def jobs_of_run(name: str, cluster: str) -> dict[str, Listed]:
    rows = queue(cluster, "iTrk", "--states=all", "--name", name)
    return {job_id: _listed(*rest) for job_id, *rest in rows}


def look_up(job_id: str, cluster: str, *, accounting: bool) -> Listed | None:
    """A second opinion on a job that squeue does not list."""
    with suppress(RolltailError):
        said = ask(["scontrol", *_on(cluster), "show", "job", job_id])
        if found := re.search(r"JobState=(\w+) Reason=(\S*)", said):
            return _listed(*found.groups())
    if accounting:
        with suppress(RolltailError):
            said = ask(["sacct", *_on(cluster), "-XnP", "--format=State", "--jobs", job_id], 10)
            # The database may go on calling a lost job RUNNING.
            return next((Listed(state) for state in ENDED if said.startswith(state)), None)
    return None


def cancel(job_id: str, cluster: str) -> None:
    try:
        ask(["scancel", *_on(cluster), job_id])
    except RolltailError as error:
        if not re.search(r"Invalid job id|already complet", str(error)):
            raise


def cancel_run(name: str, cluster: str) -> None:
    ask(["scancel", *_on(cluster), "--name", name])


def cluster_of(resources: Mapping[str, object]) -> str:
    """Where sbatch sends a job with these resources."""
    extra = re.search(r"(?:^|\s)-M\s*['\"]?([\w,.-]+)", str(resources.get("slurm_extra") or ""))
    named = (resources.get(key) for key in ("cluster", "clusters", "slurm_cluster"))
    return extra[1] if extra else str(next(filter(None, named), os.getenv("SBATCH_CLUSTERS", "")))


def _listed(state: str, reason: str, comment: str = "") -> Listed:
    # SLURM holds a job that it failed to launch, for good, and calls it pending.
    return Listed("REQUEUE_HOLD" if re.search("requeued.held", reason) else state, reason, comment)


def _on(cluster: str) -> list[str]:
    return [f"--clusters={cluster}"] if cluster else []
