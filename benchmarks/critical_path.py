"""How long a command would take on idle cores, from its processes' CPU time on a busy machine."""

import os
import subprocess
from contextlib import suppress
from dataclasses import dataclass

import psutil

_PAUSE = 0.25


@dataclass
class Timing:
    """In CPU seconds."""

    total: float = 0.0
    on_idle_cores: float = 0.0


def timed(command: list[str], cores: int, **options) -> Timing:
    """Each moment lasts as long as its busiest process, or as all of them shared over the cores.

    What a process uses after the last look at it counts as serial. Waiting does not count.
    """
    timing, seen, before = Timing(), {}, _of_children()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, **options) as process:
        while process.returncode is None:
            used = [0.0]
            with suppress(psutil.NoSuchProcess):
                first = psutil.Process(process.pid)
                for each in first, *first.children(recursive=True):
                    now = sum(each.cpu_times()[:2])
                    used.append(now - seen.get(each, 0))
                    seen[each] = now
            timing.on_idle_cores += max(*used, sum(used) / cores)
            with suppress(subprocess.TimeoutExpired):
                process.wait(_PAUSE)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    timing.total = _of_children() - before
    timing.on_idle_cores += max(timing.total - sum(seen.values()), 0)
    return timing


def _of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system
