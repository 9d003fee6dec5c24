"""The time and memory of the section model over the whole of IACS revision 1, on two cores."""

import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
import yaml

from benchmarks.public_data import data_file

CONFIG = {
    "campaign": "iacs",
    "sea": {"climate": str(data_file("iacs_rec34_rev1.csv"))},
    "hull": {"beam": 32, "depth": 19, "bilge_radius": 3, "draft": 11, "gm": 2.5}
    | {"roll_period": 15, "bilge_keel": 0.6, "bilge_keel_span": "35%"},
}


def memory_of(process):
    """Of it and its children together, with shared pages counted once."""
    with suppress(psutil.Error):
        return sum(each.memory_full_info().pss for each in [process, *process.children(True)])
    return 0


def main(folder):
    (folder / "iacs.yaml").write_text(yaml.safe_dump(CONFIG))
    started, most = time.monotonic(), 0
    command = [sys.executable, "-m", "rolltail", "run", "iacs.yaml", "--cores", "2"]
    driver = psutil.Popen(command, cwd=folder)
    while True:
        with suppress(psutil.TimeoutExpired, subprocess.TimeoutExpired):
            assert driver.wait(1) == 0
            break
        most = max(most, memory_of(driver))
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    wall, cpu = (time.monotonic() - started) / 60, (used.ru_utime + used.ru_stime) / 60
    print(f"{wall:.1f} minutes, {cpu:.1f} of CPU, {most / 1e6:.0f} MB at most")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if sys.argv[1:] else scratch))
