"""Keeping Snakemake's log to what a user needs."""

import logging
import re
import sys

from rolltail.system.terminal import say

_ROUTINE = re.compile(
    r"Touching output|Select jobs|Execute \d+ jobs|Updating check|DAG of jobs"
    # The SLURM plugin's: a traceback of what our executor explains, and advice that it outdates.
    r"|Exception in run_job|MinJobAge|You are running snakemake in a SLURM job"
)
_STOPPING = "Terminating processes on user request"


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
