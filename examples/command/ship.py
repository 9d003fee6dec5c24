"""A simulator for `response.command`: a damped oscillator that the wave's slope rolls.

rolltail runs it in a sample's folder as `python ship.py WAVES`. Put your own solver in its place.
"""

import sys

import numpy as np
from netCDF4 import Dataset
from scipy.signal import lsim

PERIOD = 14.0  # s
DAMPING = 0.06  # of critical
EFFECTIVE_SLOPE = 0.7  # the share of the surface's slope that the hull feels

with Dataset(sys.argv[1]) as waves:
    time, elevation = np.array(waves["time"]), np.array(waves["elevation"])

# The slope of a deep-water wave near resonance is its rate of rise over its speed.
omega = 2 * np.pi / PERIOD
slope = np.gradient(elevation, time) * omega / 9.81
oscillator = [EFFECTIVE_SLOPE * omega**2], [1, 2 * DAMPING * omega, omega**2]
roll = np.degrees(lsim(oscillator, slope, time - time[0])[1])

# The history is optional. It is on the clock of the waves.
np.savetxt(
    "history.csv", np.column_stack([time, roll]), "%.6f", ",", header="time,roll", comments=""
)
# The last line printed is the answer.
print(np.abs(roll).max())
