"""How long a command would take on idle cores, from its processes' CPU time on a busy machine."""

import os
import subprocess
from contextlib import suppress
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Timing:
    """In CPU seconds."""

    total: float
    on_idle_cores: float


def timed(command: list[str], cores: int, pause: float = 0.1, **options) -> Timing:
    """A stage ends whenever a process starts or ends. It lasts as long as its busiest process, or
    as all of them shared over the cores.

    What a process uses after the last look at it counts as serial. Waiting does not count.
    The looks are `pause` seconds apart.
    """
    seen, stages, before = {}, [{}], _of_children()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, **options) as process:
        while process.returncode is None:
            with suppress(psutil.NoSuchProcess):
                first = psutil.Process(process.pid)
                running = first, *first.children(recursive=True)
                now = {each: sum(each.cpu_times()[:2]) for each in running}
                if now.keys() != stages[-1].keys():
                    stages.append(dict.fromkeys(now, 0.0))
                for each, seconds in now.items():
                    stages[-1][each] += seconds - seen.get(each, 0)
                seen |= now
            with suppress(subprocess.TimeoutExpired):
                process.wait(pause)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    total = _of_children() - before
    lengths = (max(*used.values(), sum(used.values()) / cores) for used in stages if used)
    return Timing(total, sum(lengths) + max(total - sum(seen.values()), 0))


def _of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system
