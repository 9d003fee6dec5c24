"""Trying a profile: a small job for each rule that goes to SLURM, submitted as a real one is."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any, ClassVar

from rolltail import bundled
from rolltail.driver.submittable import check_paths, check_workflow
from rolltail.driver.tries import Needs
from rolltail.errors import RolltailError
from rolltail.store.records import Record
from rolltail.system import mpi
from rolltail.system.site import keep_slurm_variables
from rolltail.system.terminal import WARNING, say

RULES = ("waves", "simulate")
_TROUBLES = "troubles.txt"


class Finding(Record):
    KIND = "probe"

    text: str
    is_fault: bool = False


def submit(profile: Path, folder: Path, case_ranks: int) -> str:
    """Run the jobs in a scratch folder, which is kept only if a fault names a log in it."""
    check_paths(folder)
    scratch = Path(tempfile.mkdtemp(dir=folder.resolve(), prefix=".rolltail-"))
    said = ""
    try:
        command = bundled.snakemake("workflow/probe.smk", scratch, profile)
        code, output = _run_with_warnings([*command, "--config", f"ranks={case_ranks}"])
        findings = [each for rule in RULES if (each := Finding.read(scratch / f"{rule}.json"))]
        faults = [each.text for each in findings if each.is_fault]
        if code:
            troubles = (scratch / _TROUBLES).read_text() if (scratch / _TROUBLES).exists() else ""
            faults.append(troubles or f"Snakemake stopped: {' '.join(output.split())[-400:]}")
        said = "\n".join(dict.fromkeys(faults)) or "; ".join(each.text for each in findings)
        if faults:
            raise RolltailError(said)
        return said
    finally:
        if str(scratch) not in said:
            shutil.rmtree(scratch, ignore_errors=True)


def _run_with_warnings(command: list[str]) -> tuple[int, str]:
    """The exit code and the output. Warnings, as of a job that does not start, show at once."""
    lines = []
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    ) as child:
        for line in child.stdout or ():
            lines.append(line)
            if line.startswith(f"{WARNING}SLURM"):
                say(line)
    return child.returncode, "".join(lines)


class Probe:
    """The side of workflow/probe.smk, and the `Work` of its jobs."""

    is_patient: ClassVar[bool] = False

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self._troubles: list[str] = []
        keep_slurm_variables()

    def jobs(self, _wildcards: Any) -> list[str]:
        from rolltail.driver.guards import guard

        if self._workflow.is_main_process:
            self._check()
            guard(self._workflow, self, self._troubles)
        return [f"{rule}.done" for rule in RULES]

    def fail(self) -> None:
        Path(_TROUBLES).write_text("\n".join(self._troubles))

    def _check(self) -> None:
        try:
            check_workflow(self._workflow)
        except RolltailError as error:
            Path(_TROUBLES).write_text(str(error))
            sys.exit(1)

    def note_submitting(self, job_name: str, clusters: Iterable[str], full_queue: str) -> None:
        pass

    def is_done(self, job: Any) -> bool:
        return Path(f"{job.name}.json").exists()

    def is_running(self, job: Any) -> bool:
        return False

    def needs(self, job: Any) -> Needs:
        return {}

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
