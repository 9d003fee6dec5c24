"""The strips as the compiled model has them: outlines of few points, and the flow past bilges."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rolltail.arrays import Array
from rolltail.hull.bilge_flow import ROLL_ALONE, BilgeFlow, flow_on
from rolltail.hull.outline import coarse, mirrored
from rolltail.sea.dispersion import angular_frequency, wavenumber
from rolltail.ship import seakeeping
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.seakeeping import IN_PLANE
from rolltail.ship.strip_flow import SHORTEST_TABULATED, Frequencies, flows_of
from rolltail.ship.strips import Strip, Strips, strips_of

# Of the hull's size: an outline's longest edge, and how far it may stray from the lines.
_LONGEST_EDGE, _STRAY = 0.2, 0.004


@dataclass(frozen=True, eq=False)
class Shell:
    """All is by strip, dry ones included. `exact` places G; `coarse` takes the pressure."""

    exact: Strips
    coarse: Strips
    bilges: tuple[BilgeFlow, ...]
    added_mass: Array
    """(strip, force, mode), at high frequency, per metre of length."""

    @property
    def arms(self) -> Array:
        return np.array([strip.x for strip in self.exact.all]) - self.exact.lcg

    @property
    def drafts(self) -> Array:
        return np.array([strip.draft for strip in self.exact.all])

    @property
    def gm(self) -> float:
        """With which the coarse hull is as stiff as the exact one."""
        return self.exact.gm * self.exact.volume / self.coarse.volume

    @property
    def lowering(self) -> float:
        """Of G, in m, which gives the coarse hull that GM."""
        return self.gm - (self.coarse.metacentre - self.exact.centre)

    def outlines(self) -> list[Array]:
        """Each is closed, and about G's axis."""
        halves = (np.vstack([each.wet[:-1], each.dry]) for each in self.coarse.all)
        return [mirrored(half) - (0, self.exact.centre) for half in halves]

    def by_strip(self, of_wet_strips: Array) -> Array:
        values = np.zeros(len(self.exact.all))
        values[[strip.is_wet for strip in self.exact.all]] = of_wet_strips
        return values


def shell_of(hull: LoadedHull, speed: float, depth: float) -> Shell:
    strips = strips_of(hull)
    omega = np.array([2 * math.pi / seakeeping.roll_mode(hull, speed, depth).period])
    free_roll = seakeeping.free_roll(seakeeping.impedance(hull, speed, omega, depth))[1][0].real
    modes, k = (
        seakeeping.to_strips(strips.arms)[:, IN_PLANE] @ free_roll,
        float(wavenumber(omega[0], depth)),
    )
    bilges, added_mass = [ROLL_ALONE] * len(strips.all), np.zeros((len(strips.all), 3, 3))
    shortest = np.array([SHORTEST_TABULATED / strips.size])
    highest = Frequencies(angular_frequency(shortest, depth), strips.size, depth)
    for strip, flow, mode in zip(strips.wet, flows_of(strips, depth), modes, strict=True):
        number = strips.all.index(strip)
        bilges[number] = flow_on(flow.panels, k, mode, strips.size)
        added_mass[number] = flow.added_mass(highest)[0, IN_PLANE, IN_PLANE].real
    few_points = tuple(_coarse(strip, strips.size) for strip in strips.all)
    return Shell(strips, Strips(few_points, strips.spacing, strips.gm), tuple(bilges), added_mass)


def _coarse(strip: Strip, size: float) -> Strip:
    wet, dry = (
        coarse(line, _STRAY * size, _LONGEST_EDGE * size) if len(line) > 1 else line
        for line in (strip.wet, strip.dry)
    )
    return replace(strip, wet=wet, dry=dry)
