"""Snakemake's SLURM executor, with a watch of our own on its jobs.

The plugin writes and runs each sbatch. Its own watch forgets every job when one poll fails, and
waits for ever on one that was preempted or is not listed. Here a job is finished when its result
is on disk, and is submitted again only when SLURM has answered and the job cannot run on.
"""

import asyncio
import re
import shlex
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from snakemake_executor_plugin_slurm import Executor
from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo

from rolltail.driver import pending, slurm
from rolltail.driver.submittable import check_command
from rolltail.driver.tries import Allowance, disk_resources, is_last_try, over_limit, shortage
from rolltail.driver.work import Work
from rolltail.errors import RolltailError
from rolltail.system.site import keep_slurm_variables
from rolltail.system.terminal import say, warn

_LONGEST_PAUSE = 30
# NFS caches for 60 s, the usual latency-wait, so a result may show at its very end.
_LATENCY_MARGIN = 1.2
_UNREACHABLE = re.compile(r"Unable to contact|timed out|temporarily|Zero Bytes|Connection|standby")
# Other jobs of the user, or of the whole account, may be what fills these limits.
_QUEUE_FULL = re.compile(r"(Max|Grp)Submit")


@dataclass
class _Ending:
    """A job has left the queue, in `state` if SLURM still knows it, and no result shows yet."""

    state: str | None
    noticed: float
    cancelled: bool = False


class WatchfulExecutor(Executor):
    work: Work
    troubles: list[str]
    """Why each job that stops the run did so."""

    def __init__(self, workflow: Any, logger: Any) -> None:
        # The base class starts the thread that polls.
        self._first_pause = self._pause = (
            workflow.executor_settings.init_seconds_before_status_checks
        )
        self._allowances: dict[Any, Allowance] = defaultdict(Allowance)
        self._endings: dict[str, _Ending] = {}
        self._ids: set[str] = set()
        self._clusters: set[str] = set()
        self._noted: set[str] = set()
        self._warned: set[str] = set()
        self._cancelled = self._unanswered = self._queue_is_full = False
        super().__init__(workflow, logger)

    def __post_init__(self, test_mode: bool = False) -> None:
        keep_slurm_variables()
        super().__post_init__(test_mode)

    def get_account_arg(self, job: Any) -> Iterator[str]:
        """sbatch knows the default account and refuses a wrong one, with no accounting tool."""
        accounts = str(job.resources.get("slurm_account") or "").replace(",", " ").split()
        yield f" -A {shlex.quote(accounts[0])}" if accounts else ""

    def format_job_exec(self, job: Any) -> str:
        command: str = super().format_job_exec(job)
        check_command(command, self.workflow.remote_execution_settings.precommand)
        return command

    def run_job(self, job: Any) -> None:
        if self._cancelled:
            return
        try:
            self._prepare(job)
        except Exception as error:  # the plugin's thread would drop it, and the run wait for ever
            self._report_job_error_threadsafe(SubmittedJobInfo(job), f"exception: {error}")
            return
        super().run_job(job)
        if self._cancelled:  # while sbatch ran
            self.cancel_jobs([])

    def _prepare(self, job: Any) -> None:
        with self.lock:
            self._clusters.add(slurm.cluster_of(job.resources))
            if self._clusters != self._noted:
                self.work.note_submitting(self.run_uuid, self._clusters, "")
                self._noted = set(self._clusters)
        needs = self.work.needs(job)
        asked = self._allowances[job].ask(job.resources, job.attempt, needs)
        for key, value in (asked | disk_resources(job.resources, needs)).items():
            setattr(job.resources, key, value)

    def report_job_submission(self, job_info: SubmittedJobInfo, register_job: bool = True) -> None:
        self._ids.add(str(job_info.external_jobid))
        self._pause = self._first_pause
        if self._queue_is_full:
            self._note_full_queue("")
        super().report_job_submission(job_info, register_job)

    def report_job_error(self, job_info: SubmittedJobInfo, msg: Any = None, **_: Any) -> None:
        """The plugin could not submit. The next poll shows whether SLURM took the job even so."""
        said = re.search(r"message was '(.*?)'\.\n +sbatch call|exception: (.*)", msg, re.DOTALL)
        job_info.aux = {"complaint": " ".join((said[1] or said[2] or "" if said else msg).split())}
        super().report_job_submission(job_info, register_job=False)

    def cancel_jobs(self, active_jobs: list[SubmittedJobInfo]) -> None:
        """By name, since `active_jobs` lacks those that are being polled or submitted."""
        self._cancelled = True
        try:
            for cluster in list(self._clusters):
                slurm.cancel_run(self.run_uuid, cluster)
        except RolltailError as error:
            warn(f"The jobs could not be cancelled: {error}. The next run will wait for them.")

    async def sleep(self) -> None:
        since = time.monotonic()
        while self.wait and time.monotonic() - since < self._pause:
            await asyncio.sleep(0.2)

    async def check_active_jobs(
        self, active_jobs: list[SubmittedJobInfo]
    ) -> AsyncIterator[SubmittedJobInfo]:
        if not active_jobs:
            return
        self._pause = max(self._first_pause, min(1.2 * self._pause, _LONGEST_PAUSE))
        listings = self._poll()
        for info in active_jobs:
            listing = listings.get(slurm.cluster_of(info.job.resources))
            if self._cancelled or not self._settle(info, listing):
                yield info

    def _poll(self) -> dict[str, dict[str, slurm.Listed]]:
        try:
            listings = {
                each: slurm.jobs_of_run(self.run_uuid, each) for each in list(self._clusters)
            }
        except RolltailError as error:
            if not (self._unanswered or self._cancelled):
                warn(f"SLURM does not answer: {error}. The jobs are kept, and it is asked again.")
            self._unanswered = True
            return {}
        if self._unanswered:
            say("SLURM answers again.")
        self._unanswered = False
        return listings

    def _settle(self, info: SubmittedJobInfo, listing: dict[str, slurm.Listed] | None) -> bool:
        """Whether this submission needs no more watching. `listing` is None without an answer."""
        job, job_id = info.job, info.external_jobid
        if job_id is None:
            return listing is not None and self._settle_unsubmitted(info, listing)
        listed = None
        if listing is not None:
            listed = listing.get(job_id) or self._look_up(job, job_id)
        state = listed.state if listed else None
        if state not in ("PENDING", "RUNNING") and self.work.is_done(job):
            if state == "COMPLETED" and not self.workflow.executor_settings.keep_successful_logs:
                with suppress(OSError):
                    self._slurm_log(job, job_id).unlink()
            self.report_job_success(info)
            return True
        if listing is None:
            return False
        if listed and state == "PENDING":
            self._endings.pop(job_id, None)
            return self._settle_pending(info, job_id, listed.reason)
        self._allowances[job].note_granted()
        if state in slurm.ENDED or not (listed or self.work.is_running(job)):
            return self._settle_ended(info, job_id, state)
        self._endings.pop(job_id, None)
        return False

    def _look_up(self, job: Any, job_id: str) -> slurm.Listed | None:
        accounting = self.workflow.executor_settings.status_command == "sacct"
        return slurm.look_up(job_id, slurm.cluster_of(job.resources), accounting=accounting)

    def _settle_unsubmitted(self, info: SubmittedJobInfo, listing: dict[str, slurm.Listed]) -> bool:
        job, complaint = info.job, (info.aux or {})["complaint"]
        comment = f"rule_{job.name}" + f"_wildcards_{'_'.join(job.wildcards)}" * bool(job.wildcards)
        for job_id, listed in listing.items():
            if listed.comment == comment and job_id not in self._ids:
                self.report_job_submission(SubmittedJobInfo(job, job_id))
                return True
        own_queued = any(listed.state not in slurm.ENDED for listed in listing.values())
        if _QUEUE_FULL.search(complaint) and (own_queued or self.work.is_patient):
            self._warn_once(pending.explain_full_queue(complaint))
            if not self._queue_is_full:
                self._note_full_queue(complaint)
            self.run_job(job)
        elif _UNREACHABLE.search(complaint):
            self._warn_once(f"SLURM takes no job at present ({complaint}). It is asked again.")
            self.run_job(job)
        else:
            self._refused(info, complaint)
        return True

    def _settle_pending(self, info: SubmittedJobInfo, job_id: str, reason: str) -> bool:
        if over_limit(reason) or (pending.is_lasting(reason) and not self.work.is_patient):
            if cancelled := self._cancel(info.job, job_id):
                self._refused(info, reason)
            return cancelled
        if pending.is_unusual(reason):
            self._warn_once(pending.explain(job_id, reason), about=pending.kind_of(reason))
        return False

    def _note_full_queue(self, complaint: str) -> None:
        with self.lock:
            self._queue_is_full = bool(complaint)
            self.work.note_submitting(self.run_uuid, self._clusters, complaint)

    def _settle_ended(self, info: SubmittedJobInfo, job_id: str, state: str | None) -> bool:
        job = info.job
        ending = self._endings.setdefault(job_id, _Ending(state, time.monotonic()))
        slurm_log = self._slurm_log(job, job_id)
        latency = self.workflow.execution_settings.latency_wait
        may_yet_show = time.monotonic() - ending.noticed < _LATENCY_MARGIN * latency
        if ending.state in (None, "COMPLETED") and may_yet_show:
            return False
        if ending.state in (None, *slurm.REQUEUED_FROM) and not ending.cancelled:
            # So that it cannot come back beside the next try.
            ending.cancelled = self._cancel(job, job_id)
            self._pause = self._first_pause
            return False

        logs = [*map(Path, job.log), slurm_log]
        if lack := shortage(ending.state, logs):
            cause = f"it ran out of {lack}. {self._allowances[job].mend(lack, job.name)}"
            if is_last_try(job) and self.work.go_on_without(job, cause, slurm_log):
                self.report_job_success(info)
                return True
        elif ending.state == "COMPLETED":
            cause = (
                f"it ended well, but its result did not show here in {latency} s. Check that the "
                "compute nodes share this folder, or raise latency-wait in the profile"
            )
        else:
            how = f"it ended as {ending.state}" if ending.state else "SLURM has no record of it"
            cause = f"{how}. See {next((log for log in logs if log.exists()), slurm_log)}"
        self._fail(info, cause, aux_logs=[str(slurm_log)])
        return True

    def _cancel(self, job: Any, job_id: str) -> bool:
        try:
            slurm.cancel(job_id, slurm.cluster_of(job.resources))
        except RolltailError as error:
            self._warn_once(f"SLURM job {job_id} must end before its next try, but {error}.")
            return False
        return True

    def _refused(self, info: SubmittedJobInfo, complaint: str) -> None:
        if any(map(self._allowances[info.job].cap, over_limit(complaint))):
            warn(f"SLURM refuses to allow {_title(info.job)} more ({complaint}), so it asks less.")
            self.run_job(info.job)
        else:
            mend = "Check the profile's account, partition, qos and limits against that"
            self._fail(info, f"SLURM did not take it ({complaint}). {mend}")

    def _fail(self, info: SubmittedJobInfo, cause: str, **details: Any) -> None:
        self._pause = self._first_pause
        if is_last_try(info.job):
            self.troubles.append(f"{_title(info.job)}: {cause}.")
        super().report_job_error(info, msg=f"Try {info.job.attempt}: {cause}. ", **details)

    def _slurm_log(self, job: Any, job_id: str) -> Path:
        return self.slurm_logdir / f"rule_{job.name}" / "_".join(job.wildcards) / f"{job_id}.log"

    def _warn_once(self, text: str, about: str = "") -> None:
        if (about or text) not in self._warned:
            self._warned.add(about or text)
            warn(text)


def _title(job: Any) -> str:
    return " ".join([job.name, *job.wildcards[-1:]])
