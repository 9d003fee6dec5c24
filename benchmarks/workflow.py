"""How the time to plan a campaign grows with its size, as ratios to the default dry run."""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rolltail.store.samples import RESULT, Result

SAMPLES = 300
SMALL = {"waves": {"realizations": 16, "wavelengths": 32, "order": 3, "periods": 20}}


def seconds(folder: Path, config: dict, *arguments: str, repeats: int = 3) -> float:
    (folder / "config.yaml").write_text(json.dumps(config))
    command = [sys.executable, "-m", "rolltail", arguments[0], "config.yaml", *arguments[1:]]
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        times.append(time.perf_counter() - started)
    return min(times)


def multiply_samples(samples: Path) -> None:
    """Planning reads only the records, so shifted copies of a real sample will do."""
    for number in range(3, SAMPLES + 1):
        folder = shutil.copytree(samples / "1", samples / str(number))
        result = Result.read(folder / RESULT)
        shift = {"length": result.length + number, "round": (number, number)}
        result.model_copy(update=shift).write(folder / RESULT)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        timings = {
            "dry run, default campaign": seconds(folder, {"seed": 0}, "run", "-n"),
            "dry run, 100,000 realizations": seconds(
                folder, {"waves": {"realizations": 100_000}}, "run", "-n"
            ),
        }
        seconds(folder, SMALL | {"sampling": {"initial": 2, "budget": 2}}, "run", repeats=1)
        multiply_samples(folder / "results" / "paper-roll" / "samples")
        long = SMALL | {"sampling": {"budget": SAMPLES + 10}}
        timings[f"dry run, {SAMPLES} samples"] = seconds(folder, long, "run", "-n")
        timings[f"status, {SAMPLES} samples"] = seconds(folder, long, "status")
    reference = timings["dry run, default campaign"]
    for what, taken in timings.items():
        print(f"{what:<32}{taken:6.2f} s{taken / reference:6.2f} x")


if __name__ == "__main__":
    main()
