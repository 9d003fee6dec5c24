"""What each try of a job asks of SLURM, and why one came to nothing."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

Shortage = Literal["time", "memory"]
Needs = Mapping[Shortage | Literal["disk"], float]
"""Core minutes and MB, over all of a job's ranks."""

# The first that a profile sets is the one that reaches sbatch.
_KEYS: dict[Shortage, tuple[str, ...]] = {
    "time": ("runtime",),
    "memory": ("mem_mb_per_cpu", "mem_mb"),
}
_STATES: dict[str, Shortage] = {"TIMEOUT": "time", "OUT_OF_MEMORY": "memory"}
_KILLED = re.compile(
    "|".join(
        [
            r"oom.kill|Out Of Memory|Exceeded \w+ memory limit",  # SLURM
            r"stopped by (SIGKILL|signal 9|signal 15)",  # ours; srun sends the other ranks 15
            r"Signals.SIGKILL|exit status 137|^(.*: +\d+ )?Killed\b",  # Snakemake and the shell
            r"MemoryError",
        ]
    ),
    re.MULTILINE,
)
# In sbatch's complaint, or as the reason why a job will never start.
_OVER_LIMIT: dict[Shortage, str] = {
    "time": r"time limit is invalid|PartitionTimeLimit|Max(WallDuration|\w+Minutes)PerJob",
    "memory": r"Memory specification|node configuration|MaxMem\w*Per(Job|Node|Limit)",
}
_TAIL_BYTES = 8192
_DISK = "{disk_mb}"


@dataclass
class Allowance:
    """A job's time and memory, by the profile's keys, from one try to the next."""

    first: dict[str, int] = field(default_factory=dict)
    asked: dict[str, int] = field(default_factory=dict)
    granted: dict[str, int] = field(default_factory=dict)
    """What the last try that SLURM took had asked for."""
    capped: set[str] = field(default_factory=set)

    def ask(
        self, resources: Mapping[str, Any], attempt: int, needs: Needs | None = None
    ) -> dict[str, int]:
        """Whatever the profile does not raise itself grows in step with the attempt.

        The job's own `needs` count where they are more than the profile gives.
        """
        for what, keys in _KEYS.items():
            key = next((key for key in keys if resources.get(key)), keys[0])
            if isinstance(value := resources.get(key), int):
                first = self.first.setdefault(key, value)
                granted = self.granted.setdefault(key, first)
                wanted = value * attempt if value == first else value
                sharing = 1 if key == "mem_mb" else int(resources.get("tasks") or 1)
                wanted = max(wanted, math.ceil(attempt * (needs or {}).get(what, 0) / sharing))
                self.asked[key] = granted if key in self.capped else wanted
        return self.asked

    def note_granted(self) -> None:
        self.granted = dict(self.asked)

    def cap(self, what: Shortage) -> bool:
        """Go back to what SLURM last granted; false if no more than that was asked."""
        key = self._key(what)
        if self.asked.get(key) == self.granted.get(key):
            return False
        self.capped.add(key)
        return True

    def mend(self, what: Shortage, rule: str) -> str:
        key = self._key(what)
        setting = f"set-resources.{rule}.{key} in the profile"
        if key not in self.granted:
            return f"Set {setting}"
        had = f"{self.granted[key]} {'minutes' if what == 'time' else 'MB'}"
        if key in self.capped:
            return f"SLURM refused more than {had}: choose another slurm_partition or qos"
        return f"Its last try had {had}: raise {setting}"

    def _key(self, what: Shortage) -> str:
        return next((key for key in _KEYS[what] if key in self.first), _KEYS[what][0])


def disk_resources(resources: Mapping[str, Any], needs: Needs) -> dict[str, int | str]:
    """`disk_mb`, and those of the profile's resources that pass it on as `{disk_mb}`.

    The plugin gives it to no option of sbatch. Nor do we unasked: `--tmp` rules out every node that
    declares no TmpDisk.
    """
    given = resources.get("disk_mb")
    size = max(given if isinstance(given, int) else 0, math.ceil(needs.get("disk", 0)))
    texts = {key: str(resources.get(key)) for key in ("slurm_extra", "gres")}
    filled = {key: text.replace(_DISK, str(size)) for key, text in texts.items() if _DISK in text}
    return {"disk_mb": size, **filled}


def is_last_try(job: Any) -> bool:
    return bool(job.attempt > job.restart_times)


def shortage(state: str | None, logs: Iterable[Path]) -> Shortage | None:
    """What a job ran out of. SLURM does not say so without cgroups, or once it forgets the job."""
    if state not in (None, "FAILED"):
        return _STATES.get(state)
    said = "".join(map(_tail, logs))
    if "DUE TO TIME LIMIT" in said:
        return "time"
    return "memory" if _KILLED.search(said) and not re.search(r"JOB .* CANCELLED", said) else None


def over_limit(complaint: str) -> list[Shortage]:
    """What SLURM may be saying that a job asks too much of."""
    if "Temporary disk" in complaint:  # which comes with the words of too much memory
        return []
    return [what for what, sign in _OVER_LIMIT.items() if re.search(sign, complaint)]


def _tail(log: Path) -> str:
    with suppress(OSError), log.open("rb") as file:
        file.seek(max(log.stat().st_size - _TAIL_BYTES, 0))
        return file.read().decode(errors="replace")
    return ""
