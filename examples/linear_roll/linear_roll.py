"""The most probable largest roll in three hours, by linear theory and Rayleigh's distribution."""

import numpy as np

import rolltail

EXPOSURE = 3 * 3600  # s

hull = rolltail.Hull(
    beam=32,
    depth=19,
    bilge_radius=3,
    draft=11,
    gm=2.5,
    roll_period=16,
    bilge_keel=0.4,
    bilge_keel_span=0.35,
)
sea = rolltail.jonswap(hs=6, tp=13)
frequency = np.linspace(0.045, 0.125, 55)  # Hz
density = np.interp(frequency, *sea.over_frequency())  # m2/Hz

# Damping grows with the roll, so repeat until the two agree. A regular roll of 1.88 standard
# deviations has the same quadratic damping as a Gaussian one.
deviation = 3.0  # degrees
for _ in range(3):
    rao = hull.rao(1 / frequency, roll=1.88 * deviation)["roll"].values  # degrees/m
    m0, m2 = (np.trapezoid(rao**2 * density * frequency**n, frequency) for n in (0, 2))
    deviation = np.sqrt(m0)

swings = EXPOSURE * np.sqrt(m2 / m0)
largest = deviation * np.sqrt(2 * np.log(swings))
print(f"Standard deviation {deviation:.1f}°; most probable largest roll {largest:.1f}°")
