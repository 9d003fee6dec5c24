"""What the user sees while jobs run: progress, what the jobs have to say, and their failures."""

import atexit
import logging
import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from snakemake.settings.enums import Quietness
from snakemake_interface_logger_plugins.common import LogEvent

from rolltail.driver.log_filter import RoutineFilter, TerseFilter
from rolltail.driver.progress import Bars, Display, Lines, can_redraw
from rolltail.driver.stages import Stages
from rolltail.errors import RolltailError
from rolltail.store.campaign import Campaign
from rolltail.system.terminal import WARNING, complain, say

# A job prints into the file of this ending beside its marker.
SAID = ".said"

_RULES_WITH_BARS = ("waves", "simulate")
_SHORTEST_PAUSE = 0.5
# A slow disk is read less often, so that reading takes at most this share of the time.
_BUSY_SHARE = 0.02
_LOG_LINES = 40


class Commentary(logging.Filter):
    """Follows the run through Snakemake's log, of which it drops nothing itself."""

    def __init__(self, workflow: Any) -> None:
        super().__init__()
        self._workflow, self._routine = workflow, RoutineFilter()
        self._running: dict[int, Any] = {}
        self._failures: set[str] = set()
        self._stages: Stages | None = None
        self._display: Display = Lines()
        self._streams: dict[logging.StreamHandler[Any], Any] = {}
        self._ended, self._drawing = threading.Event(), threading.Lock()
        settings = workflow.output_settings
        self._is_terse = not (settings.printshellcmds or settings.verbose or settings.debug_dag)

    @property
    def stopping(self) -> bool:
        return self._routine.stopping

    def listen(self) -> None:
        logger = logging.getLogger("snakemake.logging")
        logger.addFilter(self._routine)
        logger.addFilter(self)
        for handler in logger.handlers:
            if (
                isinstance(handler, logging.StreamHandler)
                and handler.name == "DefaultStreamHandler"
            ):
                self._streams[handler] = handler.stream
                if self._is_terse:
                    handler.addFilter(TerseFilter(self._workflow))

    def begin(self, campaign: Campaign) -> None:
        workflow = self._workflow
        workflow.scheduler.print_progress = True  # or a quiet run would not log a job's end
        if Quietness.ALL in (workflow.output_settings.quiet or ()):
            return
        ranks = campaign.model.ranks(campaign.setup)
        at_once = workflow.cores // ranks if workflow.local_exec else workflow.nodes
        self._stages = Stages(campaign, max(at_once or 1, 1))
        if can_redraw():
            self._display = Bars()
            for handler, stream in self._streams.items():
                handler.setStream(sys.stdout if stream is sys.__stdout__ else sys.stderr)
        atexit.register(self.end)
        # A job is forked between two drawings, whose locks would stay held in it.
        hold, release = self._drawing.acquire, self._drawing.release
        os.register_at_fork(before=hold, after_in_parent=release, after_in_child=release)
        threading.Thread(target=self._follow, daemon=True).start()

    def end(self) -> None:
        with self._drawing, suppress(OSError):
            self._draw()  # the last jobs may have ended since the last look
            self._ended.set()
            self._display.close()
            for handler, stream in self._streams.items():
                handler.setStream(stream)

    def filter(self, record: Any) -> bool:
        event = getattr(record, "event", None)
        if self._workflow.executor_plugin is None or self._workflow.dryrun:
            return True
        if event == LogEvent.JOB_INFO:
            self._started(record)
        elif event == LogEvent.JOB_FINISHED and (job := self._forget(record.job_id)):
            self._finished(job)
        elif event == LogEvent.JOB_ERROR and (job := self._forget(record.jobid)):
            self._relay(job)
            if self._is_terse:
                self._failed(job, record)
        return True

    def _started(self, job: Any) -> None:
        self._running = self._running | {job.jobid: job}  # replaced, as another thread reads it
        if self._stages and job.rule_name == "waves":
            planned = (each for each in self._workflow.dag.needrun_jobs() if each.name == "waves")
            self._stages.note_wave_jobs((each.wildcards_dict for each in planned), done=False)

    def _forget(self, number: int) -> Any:
        running = dict(self._running)
        job, self._running = running.pop(number, None), running
        return job

    def _finished(self, job: Any) -> None:
        if self._stages and job.rule_name == "waves":
            self._stages.note_wave_jobs([job.wildcards], done=True)
        self._relay(job)

    def _relay(self, job: Any) -> None:
        """Beside its bar, a wave job's word that it is done would say nothing new."""
        has_bar = job.rule_name == "waves" and isinstance(self._display, Bars)
        for marker in job.output[:1]:
            for line in _lines_of(Path(f"{marker}{SAID}")):
                if not has_bar or line.startswith(WARNING):
                    say(line)

    def _failed(self, job: Any, error: Any) -> None:
        logs = [Path(log) for log in error.log if Path(log).exists()]
        said = [line for log in logs[:1] for line in _lines_of(log)[-_LOG_LINES:]]
        cause = (error.rule_msg or "").split(" For further error details")[0]
        details = "".join(f"\n  {line}" for line in [*cause.splitlines(), *said])
        where = "".join(f"\n  Log: {log}" for log in logs)
        text = f"Failed: {job.rule_msg or job.rule_name}"
        complain(
            f"{text}, as before." if text + details in self._failures else text + details + where
        )
        self._failures.add(text + details)

    def _follow(self) -> None:
        pause = _SHORTEST_PAUSE
        while not self._ended.wait(pause):
            began = time.monotonic()
            with self._drawing:
                self._draw()
            pause = max(_SHORTEST_PAUSE, min((time.monotonic() - began) / _BUSY_SHARE, 10))

    def _draw(self) -> None:
        if self._stages is None or self._ended.is_set():
            return
        now, jobs = time.monotonic(), self._running.values()
        doing = [j.rule_msg for j in jobs if j.rule_msg and j.rule_name not in _RULES_WITH_BARS]
        # A network disk may fail for a moment, and a terminal may be closed.
        with suppress(OSError, RolltailError):
            self._display.show(self._stages.read(now), doing, now)


def _lines_of(path: Path) -> list[str]:
    try:
        return path.read_text(errors="replace").splitlines()
    except OSError:
        return []
