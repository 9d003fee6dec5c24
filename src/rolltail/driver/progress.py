"""Showing the stages: as bars on a terminal, and as a line now and then anywhere else."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Protocol

from rolltail.driver.stages import Stage
from rolltail.report.phrases import duration
from rolltail.system.terminal import say

# A log gets a line at each tenth of a stage, but no oftener than this, in seconds.
_BETWEEN_LINES = 15


class Display(Protocol):
    def show(self, stages: Sequence[Stage], doing: Sequence[str], now: float) -> None: ...

    def close(self) -> None: ...


def can_redraw() -> bool:
    """Not in the background, where bars would be drawn over the shell's prompt."""
    with suppress(OSError, ValueError):
        in_front = os.tcgetpgrp(sys.stdout.fileno()) == os.getpgrp()
        return in_front and os.environ.get("TERM", "dumb") not in ("dumb", "unknown")
    return False


class Bars:
    """What is printed meanwhile scrolls past above them."""

    def __init__(self) -> None:
        from rich.console import Console
        from rich.live import Live

        console = Console(soft_wrap=True, highlight=False, markup=False)
        self._live = Live(
            console=console, auto_refresh=False, transient=True, redirect_stderr=sys.stderr.isatty()
        )
        self._live.start()
        console.show_cursor()  # or a killed run would leave it hidden

    def show(self, stages: Sequence[Stage], doing: Sequence[str], now: float) -> None:
        from rich.console import Group
        from rich.progress_bar import ProgressBar
        from rich.table import Column, Table

        bar_width = min(max(self._live.console.width - 56, 5), 40)
        rows = Table.grid(*(Column(no_wrap=True) for _ in range(4)), padding=(0, 2))
        for stage in stages:
            bar = ProgressBar(1, stage.share, bar_width, complete_style="blue")
            rows.add_row(f"{stage.name:<9}", bar, _count(stage), _time(stage, now))
        steps = Table.grid(Column(no_wrap=True))
        for step in doing:
            steps.add_row(f"{step} ...")
        self._live.update(Group(rows, steps), refresh=True)

    def close(self) -> None:
        self._live.stop()


class Lines:
    def __init__(self) -> None:
        self._last: dict[str, tuple[float, int, float]] = {}

    def show(self, stages: Sequence[Stage], doing: Sequence[str], now: float) -> None:
        for stage in stages:
            tenth = int(10 * stage.share)
            began, last_tenth, when = self._last.get(stage.name, (None, 0, 0.0))
            if began != stage.began:
                self._last[stage.name] = stage.began, tenth, now
            elif tenth > last_tenth and now - when >= _BETWEEN_LINES and not stage.is_over:
                self._last[stage.name] = began, tenth, now
                say(f"Progress: {stage.name}, {_count(stage)}, {_time(stage, now)}.")

    def close(self) -> None:
        pass


def _count(stage: Stage) -> str:
    return stage.counts.format(done=stage.done, total=stage.total)


def _time(stage: Stage, now: float) -> str:
    if stage.is_over:
        return "done"
    if (seconds := stage.seconds_left(now)) is None:
        return f"{duration(round(now - stage.began))} so far"
    return f"about {duration(max(round(seconds), 1))} left"
