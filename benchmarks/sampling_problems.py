"""The ships on which samplers are judged, and their true tails."""

from dataclasses import dataclass, replace

import numpy as np

from rolltail.methods.groups.distribution import TAIL
from rolltail.methods.groups.samples import Sample
from rolltail.response.roll_equation import RollEquation
from rolltail.response.waves import Group

_SUBCELLS = 8


@dataclass(frozen=True)
class InSwell(RollEquation):
    """A faint swell at the natural period gives parametric roll something to grow from."""

    swell: float = 0.1

    def roll(self, elevation, step):
        times = (np.arange(len(elevation)) - len(elevation) / 2) * step / 2
        swell = self.swell * np.cos(2 * np.pi * times / self.natural_period)
        return super().roll((elevation.T + swell).T, step)


@dataclass(frozen=True)
class Problem:
    name: str
    ship: RollEquation
    budget: int
    noise: float = 0.0

    def simulate(self, amplitude, length, ensemble, rng):
        group = Group(amplitude, length, ensemble.k0, ensemble.depth)
        roll = float(self.ship.responses(amplitude, group))
        if roll >= self.ship.capsize_angle:
            return Sample(amplitude, length, "capsized", roll)
        return Sample(amplitude, length, "completed", roll * (1 + self.noise * rng.normal()))


RESONANT = RollEquation(alpha1=0.03, beta1=0.18, beta2=-0.03, epsilon1=0.0, epsilon2=0.002)
PARAMETRIC = InSwell(0.06, 3.0, 0.044, 0.0, epsilon1=0.005, epsilon2=0.002, heading=20.0)
# Stability vanishes at 43 degrees, so the roll jumps from there to a capsize.
TENDER = RollEquation(alpha1=0.05, beta1=0.26, beta2=-0.45, epsilon1=0.0, epsilon2=0.0028)
PROBLEMS = (
    Problem("paper's", RollEquation(), 18),
    Problem("resonant", RESONANT, 18),
    Problem("parametric", PARAMETRIC, 30),
    Problem("capsizing rarely", TENDER, 30),
    Problem("capsizing often", replace(TENDER, epsilon2=0.004), 30),
    Problem("noisy", RESONANT, 30, noise=0.03),
)


@dataclass(frozen=True)
class Truth:
    level: float
    capsize: float


def truth(ship, ensemble):
    """By sorting the equation's own responses on finer cells, with none of the sampler's code."""
    density = ensemble.density()
    width = density.amplitude[1] - density.amplitude[0]
    offsets = ((np.arange(_SUBCELLS) + 0.5) / _SUBCELLS - 0.5) * width
    rolls, masses = [], []
    for length, column in zip(density.length, density.mass.T, strict=True):
        # The lower half of the groups holds no part of these tails.
        tall = (column > 0) & (np.cumsum(density.mass.sum(axis=1)) > 0.5)
        if tall.any():
            amplitudes = (density.amplitude[tall, None] + offsets).ravel()
            rolls.append(ship.responses(amplitudes, Group(1, length, ensemble.k0, ensemble.depth)))
            masses.append(np.repeat(column[tall] / _SUBCELLS, _SUBCELLS))
    roll, mass = np.concatenate(rolls), np.concatenate(masses)
    order = np.argsort(-roll)
    level = np.interp(TAIL, np.cumsum(mass[order]) - mass[order] / 2, roll[order])
    return Truth(float(level), float(mass[roll >= ship.capsize_angle].sum()))
