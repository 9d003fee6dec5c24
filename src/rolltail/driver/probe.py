"""Trying a profile: a small job for each rule that goes to SLURM, submitted as a real one is."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from rolltail import bundled
from rolltail.errors import RolltailError
from rolltail.store.records import Record
from rolltail.system import mpi
from rolltail.system.site import keep_slurm_variables

RULES = ("waves", "simulate")
_TROUBLES = "troubles.txt"


class Finding(Record):
    KIND = "probe"

    text: str
    is_fault: bool = False


def submit(profile: Path, folder: Path, case_ranks: int) -> str:
    """Run the jobs in a scratch folder, which is kept only if a fault names a log in it."""
    scratch = Path(tempfile.mkdtemp(dir=folder.resolve(), prefix=".rolltail-"))
    said = ""
    try:
        done = subprocess.run(
            [
                *bundled.snakemake("workflow/probe.smk", scratch, profile),
                *("--config", f"ranks={case_ranks}"),
            ],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
        )
        findings = [each for rule in RULES if (each := Finding.read(scratch / f"{rule}.json"))]
        faults = [each.text for each in findings if each.is_fault]
        if done.returncode:
            troubles = (scratch / _TROUBLES).read_text() if (scratch / _TROUBLES).exists() else ""
            faults.append(troubles or f"Snakemake stopped: {' '.join(done.stderr.split())[-400:]}")
        said = "\n".join(dict.fromkeys(faults)) or "; ".join(each.text for each in findings)
        if faults:
            raise RolltailError(said)
        return said
    finally:
        if str(scratch) not in said:
            shutil.rmtree(scratch, ignore_errors=True)


class Probe:
    """The side of workflow/probe.smk, and the `Work` of its jobs."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self._troubles: list[str] = []
        keep_slurm_variables()

    def jobs(self, _wildcards: Any) -> list[str]:
        from rolltail.driver.guards import guard

        if self._workflow.is_main_process:
            guard(self._workflow, self, self._troubles)
        return [f"{rule}.done" for rule in RULES]

    def fail(self) -> None:
        Path(_TROUBLES).write_text("\n".join(self._troubles))

    def note_submitting(self, clusters: Iterable[str]) -> None:
        pass

    def is_done(self, job: Any) -> bool:
        return Path(f"{job.name}.json").exists()

    def is_running(self, job: Any) -> bool:
        return False

    def go_on_without(self, job: Any, cause: str, log: Path) -> bool:
        return False


def _start_ranks(rule: str, ranks: int, chosen: str) -> str:
    if ranks == 1:
        return f"ran as a {rule} job"
    if rule == "simulate":  # OpenFOAM's MPI need not be mpi4py's
        launcher = shlex.split(chosen or mpi.SLURM_LAUNCHER)
        mpi.check_start(launcher, ranks)
        return f"started {ranks} ranks as a simulate job"
    try:
        launcher = mpi.find_launcher(chosen)
    except mpi.NoMpi as lack:
        return f"ran without MPI, on the cores of one node, since {lack}"
    mpi.check_joining(launcher, ranks)
    return f"joined {ranks} ranks with {shlex.join(launcher)}"


def _be_a_job(rule: str, ranks: str, *launcher: str) -> None:
    try:
        if not (job_id := os.environ.get("SLURM_JOB_ID")):
            raise RolltailError("the profile sends no job to SLURM. Give it `executor: slurm`.")
        finding = Finding(text=f"job {job_id} {_start_ranks(rule, int(ranks), ' '.join(launcher))}")
    except RolltailError as error:
        finding = Finding(text=str(error), is_fault=True)
    finding.write(Path(f"{rule}.json"))


if __name__ == "__main__":
    _be_a_job(*sys.argv[1:])
