"""Regular waves of linear theory, as a ship on a course meets them."""

import math
from dataclasses import dataclass

import numpy as np

from rolltail.arrays import Array
from rolltail.sea.course import Course
from rolltail.sea.dispersion import GRAVITY, wavenumber
from rolltail.waves.records import REACH_IN_LENGTHS, REACH_IN_WAVES, Surface

RAMP_PERIODS = 3
_A_WAVELENGTH = 16


def breaking_height(k: float, depth: float) -> float:
    """In m, of the steepest wave that can exist at this wavenumber (rad/m), by Miche (1944)."""
    return float(2 * np.pi * 0.142 * np.tanh(k * depth) / k)


@dataclass(frozen=True)
class RegularWaves:
    """`height` (m) is from trough to crest, and `period` (s) is that at a fixed place."""

    height: float
    period: float
    depth: float
    course: Course

    @property
    def k(self) -> float:
        return float(wavenumber(2 * math.pi / self.period, self.depth))

    @property
    def breaking_height(self) -> float:
        return breaking_height(self.k, self.depth)

    @property
    def encounter(self) -> float:
        """In rad/s, and negative where the ship overtakes the waves."""
        return 2 * math.pi / self.period - self.k * self.course.speed_with_waves

    def elevation(self, time: Array) -> Array:
        return self._at(time, np.zeros(1))[:, 0].real

    def places(self, ship_length: float) -> Array:
        """The x (m) of a surface that reaches far enough around the ship."""
        spacing = 2 * math.pi / self.k / _A_WAVELENGTH
        reach = max(
            REACH_IN_WAVES * _A_WAVELENGTH, math.ceil(REACH_IN_LENGTHS * ship_length / spacing)
        )
        return np.arange(-reach, reach, dtype=float) * spacing

    def surface(self, time: Array, x: Array) -> Surface:
        wave = self._at(time, x)
        potential = GRAVITY * self.period / (2 * math.pi) * wave.imag
        return Surface(x, wave.real, potential, rise=self._rise(time))

    def _rise(self, time: Array) -> Array:
        return np.sin(np.pi / 2 * np.minimum(time / (RAMP_PERIODS * self.period), 1)) ** 2

    def _at(self, time: Array, x: Array) -> Array:
        """(instant, x), complex."""
        in_time = self.height / 2 * self._rise(time) * np.exp(-1j * self.encounter * time)
        return np.outer(in_time.astype("c8"), np.exp(1j * self.k * x).astype("c8"))
