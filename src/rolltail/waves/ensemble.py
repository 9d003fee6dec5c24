"""Random realizations of a long-crested sea, evolved with breaking."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.sea.dispersion import angular_frequency
from rolltail.sea.spectrum import Sea
from rolltail.waves.attempts import SPARE_STREAM, Attempts, Reading, breaking_rate
from rolltail.waves.equations import Equations, to_fields
from rolltail.waves.realization import Realization
from rolltail.waves.records import INSTANTS_A_PERIOD, instants_in
from rolltail.waves.settings import WaveSettings
from rolltail.waves.spectrum_keeping import SpectrumKeeper, potential_of
from rolltail.waves.tracing import at_tracks

# A mode that decays faster than this, a period, holds nothing and is left out.
_DEAD_RATE = 200


class Ensemble(Attempts):
    def __init__(self, sea: Sea, settings: WaveSettings, seed: int) -> None:
        super().__init__(sea, settings, seed)
        self.points = settings.wavelengths * settings.points_per_wavelength
        self.spacing = self.length / self.points
        spacing = sea.k0 / settings.wavelengths
        self.wavenumber: Array = np.arange((self.points + 1) // 2, dtype=float) * spacing
        self._variance = sea.variance_between(self.wavenumber + spacing / 2)
        self._keepers: dict[int, SpectrumKeeper] = {}

    def initial_state(self, index: int) -> Array:
        """A linear field that travels towards positive x, as a state of `Equations`."""
        eta = self._random_modes(index)[1:]
        phi = potential_of(angular_frequency(self.wavenumber[1:], self._sea.depth)) * eta
        return np.pad([[eta.real, eta.imag], [phi.real, phi.imag]], [(0, 0), (0, 0), (1, 0)])

    def realize(self, index: int, periods: Sequence[float], recorded: float = 0) -> Realization:
        """The field at each of the rising times, and its records over `recorded` periods."""
        realization, trace = self._solved(index, periods, recorded)
        if trace is None:
            return realization
        elevation = self._as_met(index, trace[:, :1])[:, 0]
        return replace(realization, records=at_tracks(elevation, self.tracks), modes=elevation)

    def realize_and_read(
        self,
        index: int,
        periods: Sequence[float],
        recorded: float,
        read: Callable[[NDArray[np.complex64]], Reading],
    ) -> tuple[Realization, Reading | None]:
        """The field without its modes, and what `read` makes of those."""
        field = self.realize(index, periods, recorded)
        return replace(field, modes=None), None if field.modes is None else read(field.modes)

    def records_before(self, index: int, instants: int) -> NDArray[np.float32]:
        """The so many instants before time 0, when the field was still linear: (track, instant)."""
        real, imaginary = self.initial_state(index)[0]
        times = np.arange(-instants, 0) * self.period / INSTANTS_A_PERIOD
        phase = np.outer(times, angular_frequency(self.wavenumber, self._sea.depth))
        return at_tracks((real + 1j * imaginary) * np.exp(-1j * phase), self.tracks)

    def trace(self, index: int, recorded: float) -> NDArray[np.complex64] | None:
        """The modes behind those records: (instant, eta or phi, mode)."""
        trace = self._solved(index, [], recorded)[1]
        return None if trace is None else self._as_met(index, trace)

    def _random_modes(self, *stream: int) -> NDArray[np.complex128]:
        """The elevation of a linear field, from the mean level's mode on."""
        random = np.random.default_rng([self._seed, *stream])
        # Drawn mode by mode, so that a finer grid starts from the same field.
        return np.pad(self._drawn(self._variance, random.random((len(self._variance), 2))), (1, 0))

    def _as_met(self, index: int, trace: NDArray[np.complex64]) -> NDArray[np.complex64]:
        """With all of the grid's modes, of which the solver may hold fewer."""
        if not self._settings.keep_spectrum:
            return np.pad(trace, [(0, 0), (0, 0), (0, len(self.wavenumber) - trace.shape[-1])])
        if (instants := len(trace)) not in self._keepers:
            frequency = angular_frequency(self.wavenumber, self._sea.depth)
            self._keepers[instants] = SpectrumKeeper(frequency, self.period, instants, self.tracks)
        start, spare = self._random_modes(index), self._random_modes(index, SPARE_STREAM)
        return self._keepers[instants].kept(trace, start, spare)

    def _solved(
        self, index: int, periods: Sequence[float], recorded: float
    ) -> tuple[Realization, NDArray[np.complex64] | None]:
        """With its whole trace, which is one stretch."""
        whole = instants_in(recorded)
        return self._attempts(index, periods, recorded, lambda trace, _: next(trace), whole)

    def _equations(self, cutoff: float) -> Equations:
        order, rate = self._settings.order, breaking_rate(self.wavenumber, cutoff * self._sea.k0)
        # Five or more waves alias only if all are near the cutoff, where the filter leaves
        # little. The error is far under the time step's, and the smaller grid far quicker.
        spared = int(order >= 5)
        damping = rate[rate < _DEAD_RATE] / self.period
        return Equations(self.length, self.depth, order, damping, spared)

    def _start(self, index: int, equations: Equations) -> Array:
        return self.initial_state(index)[..., : equations.modes]

    def _stored(self, state: Array, equations: Equations) -> Array:
        return to_fields(state, self.points)[0]
