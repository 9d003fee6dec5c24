"""What the compiled model reads of one small wave at each strip, and a few series that span it.

Each of the kernel's channels is linear in the waves. They are several hundred, but far fewer series
span them, so only those are kept in time, and the channels are made an instant at a time.
"""

import numpy as np

from rolltail.arrays import Array
from rolltail.hull.green import Complex
from rolltail.hull.outline import mirrored
from rolltail.hull.seakeeping import depth_profile
from rolltail.response.forces import pressure_weights
from rolltail.response.ship import kernel
from rolltail.response.ship.shell import Shell
from rolltail.response.stepping import Table, fading
from rolltail.sea.dispersion import GRAVITY, angular_frequency
from rolltail.ship import seakeeping

# Wavenumbers times the hull's size. Across the hull, waves pass from the polynomials to the linear
# forces between the first two. Between the next two they fade out: such waves do not move a ship.
_HANDOVER, _SHORTEST = (4.0, 6.0), (6.0, 9.0)
# Of a wave's amplitude: what a channel may lose in the few series. Linear forces lose nothing.
_TOLERANCE = 0.004


class StripWaves:
    """Wavenumbers `k` are (wavenumber,), in rad/m, and each wave has an amplitude of 1 m."""

    def __init__(self, shell: Shell, depth: float) -> None:
        self.shell, self.depth = shell, depth
        self._size = size = shell.exact.size
        self._reach = max(float(np.hypot(*outline.T).max()) for outline in shell.outlines())
        self.deepest = min(shell.exact.draft + size / 2, depth)
        """The immersion (m) down to which the pressure is fitted."""
        self.highest_wavenumber = _SHORTEST[1] / size
        self.channels = kernel.MODES + kernel.A_STRIP * len(shell.arms)
        of_y, of_s = np.transpose(kernel.GRADIENT_POWERS)
        self._scales = self._reach ** -np.concatenate([kernel.SURFACE_POWERS, of_y]).astype(float)
        self._scales[kernel.GRADIENT :] /= self.deepest ** (of_s + 1)

    def wavenumbers(self, count: int) -> Array:
        """All that the ship feels, at even steps of their square root."""
        return np.linspace(1e-3, 1, count) ** 2 * self.highest_wavenumber

    def felt(self, k: Array) -> Array:
        """The share of each wave."""
        return fading(k * self._size, *_SHORTEST)

    def by_strip(self, k: Array, abeam: float) -> Complex:
        """(wavenumber, strip, channel), as if the crest were at every strip.

        `abeam` is the part of the waves' direction that points to port.
        """
        shell, depth, omega = self.shell, self.depth, angular_frequency(k, self.depth)
        local = np.zeros((len(k), len(shell.arms), kernel.A_STRIP), complex)
        local[..., : kernel.CURRENT] = self._polynomials(k, abeam)[:, None]
        for number, (strip, bilge) in enumerate(zip(shell.exact.all, shell.bilges, strict=True)):
            z = -strip.draft / 2
            slope = GRAVITY * k * depth_profile(k, z, depth)
            flow = abeam * slope / omega, *bilge.by_wave(k, depth, abeam).T
            acceleration = -1j * abeam * slope, -slope * np.tanh(k * (z + depth))
            local[:, number, kernel.CURRENT :] = np.column_stack([*flow, *acceleration])
        local *= fading(k * self._size * abs(abeam), *_HANDOVER)[:, None, None]
        return local

    def spanning(self, channels: Complex, weights: Array) -> tuple[Array, Array]:
        """Real (channel, series) and (series, channel), through which `channels` pass nearly whole.

        They are (wave, channel), with every strip's in turn, and each wave counts by its weight.
        """
        speed = 3 * np.sqrt(GRAVITY / self._size)
        rates = [4 * speed / self._size] * 2 + [4 * GRAVITY / self._size] * 2
        usual = np.tile([*self._scales, speed, *rates], len(self.shell.arms))
        parts = np.array([channels.real, channels.imag]) / usual
        directions = principal_directions(parts, weights, len(usual))
        return directions / usual[:, None], directions.T * usual

    def _polynomials(self, k: Array, abeam: float) -> Complex:
        """(wavenumber, coefficient) of the surface and of the head's gradient."""
        across, down = np.linspace(-1, 1, 17), np.linspace(0.1, 1, 10)
        wave = np.exp(1j * abeam * self._reach * np.outer(across, k))
        surface = np.linalg.pinv(across[:, None] ** kernel.SURFACE_POWERS) @ wave
        y, s = (each.reshape(-1, 1) for each in np.meshgrid(across, down))
        of_y, of_s = np.transpose(kernel.GRADIENT_POWERS)
        lost = 1 - depth_profile(k, -s * self.deepest, self.depth)
        gradient = np.linalg.pinv(y**of_y * s ** (of_s + 1)) @ (
            lost * np.tile(wave, (len(down), 1))
        )
        return np.vstack([surface, gradient]).T * self._scales

    def linear_forces(self) -> Array:
        """(channel, force): what the kernel's pressure makes of small waves."""
        shell, (of_y, of_s) = self.shell, np.transpose(kernel.GRADIENT_POWERS)
        forces = np.zeros((len(shell.arms), kernel.A_STRIP, kernel.MODES))
        modes = shell.exact.spacing * seakeeping.to_strips(shell.arms)[:, seakeeping.IN_PLANE]
        for number, strip in enumerate(shell.coarse.all):
            if strip.is_wet:
                wet = mirrored(strip.wet)
                y, s = wet[:, :1], -wet[:, 1:]
                head = np.hstack([y**kernel.SURFACE_POWERS, -(y**of_y) * s ** (of_s + 1)])
                weights = pressure_weights(wet - (0, shell.exact.centre - shell.lowering))
                forces[number, : kernel.CURRENT] = (weights @ head).T @ modes[number]
        return forces.reshape(-1, kernel.MODES)


def principal_directions(answers: Table, weights: Array, channels: int) -> Array:
    """(series, direction): those along which real `answers` (..., wave, series) have any size.

    They stand for so many `channels`, each over its usual size.
    """
    weighted = (answers * np.maximum(weights, 1e-3)[:, None]).reshape(-1, answers.shape[-1])
    squares, directions = np.linalg.eigh(weighted.T @ weighted)
    return directions[:, squares > (_TOLERANCE / 10) ** 2 * len(weights) * channels]


def expansion_of(spread: Array) -> Table:
    """(channel, series). The linear forces come first, and are series of their own."""
    expansion = np.zeros(np.add(spread.T.shape, kernel.MODES), np.float32)
    expansion[: kernel.MODES, : kernel.MODES] = np.eye(kernel.MODES)
    expansion[kernel.MODES :, kernel.MODES :] = spread.T
    return expansion
