"""The high-order spectral equations of West et al. (1987), on one periodic grid."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.sea.dispersion import GRAVITY, angular_frequency
from rolltail.waves import fourier, kernels
from rolltail.waves.lanes import WIDTH, aligned_zeros

Spectra = NDArray[np.complexfloating]


@dataclass(frozen=True, eq=False)
class Equations:
    """Equations for the first len(damping) Fourier modes, each decaying at that rate (1/s).

    A state has the shape (2, 2, modes): eta (m) and phi (m2/s), real and imaginary, mode.
    `length` and `depth` are in m.
    """

    length: float
    depth: float
    order: int
    damping: Array
    spared: int = 0
    """How many of the highest orders go without full dealiasing."""

    @property
    def modes(self) -> int:
        return len(self.damping)

    @property
    def step(self) -> Any:
        """The compiled function that takes a step, with a `workspace`."""
        return kernels.step

    @cached_property
    def wave_vector(self) -> Array:
        """(axis, mode), in rad/m."""
        return 2 * np.pi / self.length * np.arange(self.modes, dtype=float)[None]

    @cached_property
    def is_live(self) -> NDArray[np.bool_]:
        """(mode,): false for the mean level, and for any that only fills a place in the state."""
        return np.arange(self.modes) > 0

    @cached_property
    def frequency(self) -> Array:
        """(mode,), in rad/s."""
        return angular_frequency(np.hypot.reduce(self.wave_vector), self.depth)

    @cached_property
    def energy_weights(self) -> Array:
        """What the squares of a mode's eta and phi add to the linear energy, over rho g (m2)."""
        return np.array([self.frequency > 0, (self.frequency / GRAVITY) ** 2])

    def linear_energy(self, state: Array) -> Array:
        """Of each mode, over rho g (m2)."""
        return np.sum(self.energy_weights[:, None] * state**2, axis=(0, 1))

    def to_state(self, eta: Array, phi: Array) -> Array:
        """From the surface (m) and its potential (m2/s), each (point,)."""
        spectra = self.to_modes(np.array([eta, phi]))
        return np.stack([spectra.real, spectra.imag], axis=1)

    def to_modes(self, fields: Array) -> Spectra:
        """(field, mode), by NumPy's transform."""
        return np.fft.rfft(fields, norm="forward")[:, : self.modes]

    def to_grid(self, spectra: Spectra, finer: int) -> Array:
        """The reverse, on so many points to half of the shortest wave."""
        return np.fft.irfft(spectra, 2 * finer * self.modes, norm="forward")

    def state_type(self, of_terms: type) -> type:
        """The precision of a state, where the nonlinear terms have that one."""
        return np.float64

    def linear_solution(self, times: Array, dtype: type = np.float64) -> Array:
        """The matrices that carry each mode on by `times` and back: (time, 2, 3, mode)."""
        times = times.astype(dtype)
        frequency: Array = self.frequency.astype(dtype)
        damping: Array = self.damping.astype(dtype)
        phase, decay = np.outer(times, frequency), np.exp(-np.outer(times, damping))
        cosine, sine = np.cos(phase), np.sin(phase)
        sine_over_frequency = np.column_stack([times, sine[:, 1:] / frequency[1:]])
        upper, lower = frequency / GRAVITY * sine, -GRAVITY * sine_over_frequency
        matrices = aligned_zeros((len(times), 2, 3, self.modes), dtype)
        matrices[:, 0] = np.stack([cosine, upper, lower], axis=1) * decay[:, None]
        matrices[:, 1] = np.stack([cosine, -upper, -lower], axis=1) / decay[:, None]
        return matrices

    def workspace(self, dtype: type) -> Any:
        points = fourier.fast_size(self._least_points(self.modes - 1))
        room, order = fourier.room_for(points), self.order
        k = 2 * np.pi / self.length * np.arange(room // 2, dtype=float)
        factors_by_mode = aligned_zeros((kernels.VERTICAL + order + 1, len(k)), dtype)
        factors_by_mode[:] = [k, np.full_like(k, 0.5 / points), *self._vertical(k)]
        return kernels.Workspace(
            plan=fourier.plan(points, dtype),
            points=points,
            factors=factors_by_mode,
            spectrum=aligned_zeros((2, len(k)), dtype),
            fields=aligned_zeros((kernels.FIELDS, room), dtype),
            derivatives=aligned_zeros((order, order, room), dtype),
            velocities=aligned_zeros((order, WIDTH), dtype),
            sums=aligned_zeros((order + 1, WIDTH), dtype),
        )

    def _least_points(self, last_mode: int) -> int:
        """On so many, no product of the orders that are not spared aliases onto a kept mode."""
        return (max(self.order - self.spared, 2) + 1) * last_mode + 1

    def _vertical(self, k: Array) -> list[Array]:
        """What 0, 1, ... `order` derivatives in z multiply a mode by."""
        first = angular_frequency(k, self.depth) ** 2 / GRAVITY
        return [first * k ** (n - 1) if n % 2 else k**n for n in range(self.order + 1)]


def to_fields(state: Array, points: int) -> Array:
    """(2, point): eta (m) and phi (m2/s) on a grid."""
    return np.fft.irfft(state[:, 0] + 1j * state[:, 1], points, norm="forward")
