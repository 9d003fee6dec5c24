"""How far a sample's solver has got, and what it has cost. Read-only and quick."""

import re
from pathlib import Path

CASE = "case"
FIRST_ATTEMPT = "first_attempt"
SOLVER_LOG = "log.interFoam"
# The solver's own clock leaves out the loading of its libraries.
LOADING_SECONDS = 0.12
# The log's word for the CPU time so far of the process beside the first rank.
BLEND_SECONDS = "blendSeconds"


def read_progress(folder: Path) -> tuple[float, float, float] | None:
    """Simulated time, the time to reach, and wall seconds so far; None before the first step."""
    try:
        end = read_end_time(folder / CASE)
        log = (folder / CASE / SOLVER_LOG).read_bytes()
    except (OSError, ValueError):
        return None
    # The log's very last line may be half written.
    times = re.findall(rb"\nTime = ([\d.e+-]+)\n", log)
    return (float(times[-1]), end, _seconds(log)[1]) if times else None


def read_end_time(case: Path) -> float:
    controls = (case / "system" / "controlDict").read_bytes()
    found = re.findall(rb"^\s*endTime\s+([\d.e+-]+)\s*;", controls, re.MULTILINE)
    if not found:
        raise ValueError(f"{case}/system/controlDict has no endTime")
    return float(found[-1])


def solver_cpu_seconds(folder: Path) -> float:
    """Over both attempts, every restart and all ranks."""
    logs = [folder / case / SOLVER_LOG for case in (FIRST_ATTEMPT, CASE)]
    return sum(_seconds(log.read_bytes())[0] for log in logs if log.exists())


def _seconds(log: bytes) -> tuple[float, float]:
    """CPU and wall seconds. Each start of the solver appends a banner and counts from zero."""
    cpu = wall = 0.0
    for start in log.split(b"\nnProcs : ")[1:]:
        ranks = re.match(rb"\d+", start)
        clocks = re.findall(rb"\nExecutionTime = ([\d.e+]+) s +ClockTime = (\d+) s", start)
        if ranks and clocks:
            blends = re.findall(rb"%b +([\d.e+-]+);" % BLEND_SECONDS.encode(), start) or [0]
            cpu += int(ranks[0]) * (float(clocks[-1][0]) + float(blends[-1]) + LOADING_SECONDS)
            wall += float(clocks[-1][1])
    return cpu, wall
