"""The time and memory of `rolltail run`, on a machine that may be busy with other work."""

import sys
import threading
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
import yaml

from benchmarks.critical_path import timed

CORES = 2


@dataclass(frozen=True)
class Cost:
    cpu_minutes: float
    minutes: float
    """On idle cores."""
    gigabytes: float
    """The most, of all its processes together, with shared pages counted once."""

    def __str__(self):
        return (
            f"{self.cpu_minutes:.1f} minutes of CPU, {self.minutes:.1f} on {CORES} idle cores, "
            f"and {self.gigabytes:.2f} GB"
        )


def cost_of(keys: dict, folder: Path) -> Cost:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "config.yaml").write_text(yaml.safe_dump(keys))
    command = [sys.executable, "-m", "rolltail", "run", "config.yaml", "--cores", str(CORES)]
    sizes, ended = [0], threading.Event()

    def watch():
        while not ended.wait(3):
            with suppress(psutil.Error):
                processes = psutil.Process().children(recursive=True)
                sizes.append(sum(each.memory_full_info().pss for each in processes))

    threading.Thread(target=watch, daemon=True).start()
    timing = timed(command, CORES, pause=1, cwd=folder)
    ended.set()
    return Cost(timing.total / 60, timing.on_idle_cores / 60, max(sizes) / 1e9)
