"""Putting our executors in the place of Snakemake's, whatever profile chose them."""

from concurrent.futures import Future
from pathlib import Path
from typing import Any

from snakemake.exceptions import SpawnedJobError
from snakemake.executors import local

from rolltail.driver.forked_jobs import ScriptCommand
from rolltail.driver.tries import is_last_try, shortage
from rolltail.driver.work import Work

_KILLED = (
    "it was killed, most likely for lack of memory. Run fewer jobs at once with --cores, or use a "
    "larger machine"
)


def guard(workflow: Any, work: Work, troubles: list[str]) -> None:
    """Call this while the DAG is built: the executor is chosen by then, and not yet made."""
    plugin = workflow.executor_plugin
    if plugin.name == "slurm":
        from rolltail.driver.executor import WatchfulExecutor

        plugin.executor = type(
            "Executor", (WatchfulExecutor,), {"work": work, "troubles": troubles}
        )
    elif plugin.name == "local":
        plugin.executor = type("Executor", (_LocalExecutor,), {"work": work})


class _LocalExecutor(local.Executor):
    """Forks its jobs, and goes on without a sample that is too large for this machine."""

    work: Work
    _in_driver: tuple[Future[None], ...] = ()
    """The steps that run on this process's own threads."""

    def run_single_job(self, job: Any) -> Future[None]:
        self._in_driver = tuple(step for step in self._in_driver if not step.done())
        command = None if self._in_driver else ScriptCommand.parse(job.shellcmd or "")
        if command is None:
            step: Future[None] = super().run_single_job(job)
            self._in_driver += (step,) if job.is_run else ()
            return step
        self.workflow.async_run(job.prepare())
        return self.pool.submit(_wait_for, command, command.start(job.resources.tmpdir))

    def report_job_error(self, job_info: Any, msg: Any = None, **details: Any) -> None:
        job, logs = job_info.job, [Path(log) for log in job_info.job.log]
        too_large = is_last_try(job) and shortage("FAILED", logs) == "memory"
        if too_large and self.work.go_on_without(job, _KILLED, logs[0]):
            self.report_job_success(job_info)
        else:
            super().report_job_error(job_info, msg, **details)


def _wait_for(command: ScriptCommand, process: int) -> None:
    if not command.has_succeeded(process):
        raise SpawnedJobError
