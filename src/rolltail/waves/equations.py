"""The high-order spectral equations on one periodic grid."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rolltail.arrays import Array
from rolltail.sea.dispersion import GRAVITY, angular_frequency
from rolltail.waves import fftw, kernels


@dataclass(frozen=True, eq=False)
class Equations:
    """Equations for the first len(damping) Fourier modes, each decaying at that rate (1/s).

    A state has the shape (2, 2, modes): eta and phi, real and imaginary, mode.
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

    @cached_property
    def frequency(self) -> Array:
        return angular_frequency(2 * np.pi / self.length * np.arange(self.modes), self.depth)

    @cached_property
    def energy_weights(self) -> Array:
        """What the squares of a mode's eta and phi add to the linear energy, over rho g (m2)."""
        return np.array([self.frequency > 0, (self.frequency / GRAVITY) ** 2])

    def linear_energy(self, state: Array) -> Array:
        """Of each mode, over rho g (m2)."""
        return np.sum(self.energy_weights[:, None] * state**2, axis=(0, 1))

    def to_state(self, eta: Array, phi: Array) -> Array:
        spectra = np.fft.rfft([eta, phi], norm="forward")[:, : self.modes]
        return np.stack([spectra.real, spectra.imag], axis=1)

    def linear_solution(self, times: Array) -> Array:
        """The matrices that carry each mode on by `times`, with the shape (..., 3, modes)."""
        times = times[..., None]
        phase, decay = self.frequency * times, np.exp(-self.damping * times)
        sine_over_frequency = times * np.sinc(phase / np.pi)
        upper = self.frequency**2 / GRAVITY * sine_over_frequency
        rows = [np.cos(phase), upper, -GRAVITY * sine_over_frequency]
        return np.stack([decay * row for row in rows], axis=-2)

    def workspace(self, dtype: type) -> kernels.Workspace:
        factors = max(self.order - self.spared, 2)
        # On this many points, no product of so many fields aliases onto a mode that is kept.
        points = fftw.fast_size((factors + 1) * (self.modes - 1) + 1)
        index = np.arange(points // 2 + 16)  # past the Nyquist mode, to keep rows aligned
        k, turn = 2 * np.pi / self.length * index, 2 * np.pi / points * index
        first = angular_frequency(k, self.depth) ** 2 / GRAVITY
        vertical = [first * k ** (n - 1) if n % 2 else k**n for n in range(self.order + 1)]
        powers = fftw.aligned_zeros((self.order, points), dtype)
        powers[0] = 1
        return kernels.Workspace(
            execute=fftw.executor_address(dtype),
            forward=fftw.plan(points, fftw.FORWARD, dtype),
            backward=fftw.plan(points, fftw.BACKWARD, dtype),
            twiddle=np.array([np.cos(turn), np.sin(turn)], dtype),
            wavenumber=k.astype(dtype),
            vertical=np.array(vertical, dtype),
            spectra=fftw.aligned_zeros((2, 2, len(index)), dtype),
            fields=fftw.aligned_zeros((kernels.FIELDS, points), dtype),
            powers=powers,
            potentials=fftw.aligned_zeros((self.order, points), dtype),
            velocities=fftw.aligned_zeros((self.order, points), dtype),
        )


def to_fields(state: Array, points: int) -> Array:
    """eta and phi on a grid."""
    return np.fft.irfft(state[:, 0] + 1j * state[:, 1], points, norm="forward")
