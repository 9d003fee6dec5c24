"""Keeping Snakemake's log to what a user needs."""

import logging
import re
import sys
from typing import Any

from snakemake_interface_logger_plugins.common import LogEvent

from rolltail.system.terminal import say

_ROUTINE = re.compile(
    r"Touching output|Select jobs|Execute \d+ jobs|Updating check|DAG of jobs"
    # The SLURM plugin's: a traceback of what our executor explains, and advice that it outdates.
    r"|Exception in run_job|MinJobAge|You are running snakemake in a SLURM job"
)
_STOPPING = "Terminating processes on user request"
_WORTH_TELLING = re.compile(
    r"Nothing to be done|Will exit after finishing currently running jobs\."
)
# What only repeats that a job failed.
_ECHO = re.compile(
    r"RuleException:\s+CalledProcessError|Exiting because a job|Removing output files"
    r"|WorkflowError:\s+At least one job|.*\s.*\s+This step stopped, for the reason given above"
)


class RoutineFilter(logging.Filter):
    """Drops routine lines, and the errors of jobs that only ended because the run was stopped."""

    stopping = False

    def filter(self, record: logging.LogRecord) -> bool:
        text = str(record.msg)
        if text.startswith(_STOPPING):
            self.stopping = True
            # Snakemake says the same when we exit with a message of our own.
            if isinstance(sys.exception(), KeyboardInterrupt):
                say("Stopping. The same command carries on from here.")
            return False
        return not (_ROUTINE.match(text) or (self.stopping and record.levelno >= logging.ERROR))


class TerseFilter(logging.Filter):
    """For the terminal alone: the file in .snakemake/log keeps every job."""

    def __init__(self, workflow: Any) -> None:
        super().__init__()
        self._workflow, self._has_counted_jobs = workflow, False

    def filter(self, record: logging.LogRecord) -> bool:
        if self._workflow.executor_plugin is None:  # --lint, --report and the like
            return True
        event, text = getattr(record, "event", None), str(record.msg)
        if record.levelno > logging.INFO:
            return event != LogEvent.JOB_ERROR and not _ECHO.match(text)
        if hasattr(record, "stats") and self._workflow.dryrun and not self._has_counted_jobs:
            self._has_counted_jobs = True
            return True
        return bool(_WORTH_TELLING.match(text))
