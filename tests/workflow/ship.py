"""A simulator for `response.model: command`: roll is a smooth function of the group.

It logs each call, and files in its own folder inject faults.
"""

import math
import os
import signal
import sys
import time
from pathlib import Path

here = Path(__file__).parent
amplitude, length = map(float, sys.argv[1:3])
sample = Path.cwd().name


def log(event):
    with (here / "calls.log").open("a") as file:
        file.write(f"{event} {Path.cwd().parents[1].name} {sample}\n")


log("start")
while (here / "hold").exists() or (here / f"hold-{sample}").exists():
    time.sleep(0.05)
if (here / f"kill-{sample}").exists():
    os.kill(os.getpid(), signal.SIGKILL)
if (here / "fail").exists() or (here / f"fail-{sample}").exists():
    sys.exit("no licence for the solver")
time.sleep(0.2)
print(1.5 * amplitude * (1 + 0.1 * math.log(length / 700)))
log("end")
