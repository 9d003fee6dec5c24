"""A simulator that takes `{waves}`: a linear ship. It logs each call, as ship.py does."""

import sys
import time
from pathlib import Path

import numpy as np
from netCDF4 import Dataset

here = Path(__file__).parent
with (here / "calls.log").open("a") as log:
    log.write(f"start {Path.cwd().parents[1].name} {Path.cwd().name}\n")
while (here / f"hold-{Path.cwd().name}").exists():
    time.sleep(0.05)

with Dataset(sys.argv[1]) as waves:
    clock, elevation = np.array(waves["time"]), np.array(waves["elevation"])
ratio = np.fft.rfftfreq(4 * len(clock), clock[1] - clock[0]) * 14.5
spectrum = np.fft.rfft(elevation, 4 * len(clock)) * ratio / (1 - ratio**2 + 0.16j * ratio)
roll = np.fft.irfft(spectrum)[: len(clock)]
np.savetxt("history.csv", np.c_[clock, roll], delimiter=",", header="time,roll", comments="")
print(np.abs(roll).max())
