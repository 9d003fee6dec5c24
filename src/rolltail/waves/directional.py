"""Random realizations of a short-crested sea, handed over a stretch at a time while solved."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.sea.dispersion import angular_frequency
from rolltail.sea.spectrum import Sea
from rolltail.waves.attempts import SPARE_STREAM, Attempts, Reading, Stretches, breaking_rate
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.equations import Equations
from rolltail.waves.lattice import Lattice
from rolltail.waves.plane_equations import PlaneEquations
from rolltail.waves.realization import Realization
from rolltail.waves.sector_keeping import STRETCH, SectorKeeper, sector_of
from rolltail.waves.settings import WaveSettings
from rolltail.waves.spectrum_keeping import potential_of

# A stored field is one closed line, which goes round the square so many times along x and once
# along y. It is 7 degrees off the main direction.
_LAPS = 8


class DirectionalEnsemble(Attempts):
    """On a square of side `length`, eta = 2 Re sum(modes exp(i (kx x + ky y))), and phi alike.

    Each mode is a wave that travels along its (`kx`, `ky`), in rad/m, and has a stated
    `variance` (m2). A field's records are taken at `places`, (track, axis), in m.
    """

    def __init__(self, sea: Sea, settings: WaveSettings, seed: int) -> None:
        super().__init__(sea, settings, seed)
        side = settings.wavelengths
        self.points = _LAPS * side * settings.points_per_wavelength
        self.spacing = self.length * math.hypot(_LAPS, 1) / self.points
        lattice = Lattice.of(sea, side, self._cutoff, settings.band[1])
        self._lattice = lattice.in_order(np.argsort(sector_of(*lattice.numbers), kind="stable"))
        self.kx, self.ky = self._lattice.numbers * (sea.k0 / side)
        self.wavenumber: Array = np.hypot(self.kx, self.ky)
        self.variance = self._lattice.variance
        self._frequency = angular_frequency(self.wavenumber, sea.depth)
        # A skew lattice, on which the places are as far apart as they can be.
        steps = np.outer(np.arange(side), [1, math.isqrt(side) + 1]) % side
        self.places: Array = steps.astype(float) * (self.length / side)

    def follow(
        self,
        index: int,
        recorded: float,
        read: Callable[[Stretches], Reading],
        potential: bool = False,
        to_the_end: bool = True,
    ) -> Reading | None:
        """What `read` makes of `recorded` periods of the field, or None if every attempt fails.

        A stretch has eta, and with `potential` also phi. If an attempt fails, an exception passes
        through `read`, which is then called again. If it returns early, the field is solved
        `to_the_end` all the same, unless that attempt is known to be sound.
        """

        def as_met(solved: Stretches, equations: Equations) -> Reading:
            return read(self._as_met(index, solved, equations, potential))

        return self._attempts(index, [], recorded, as_met, STRETCH, to_the_end)[1]

    def realize(self, index: int, periods: Sequence[float], recorded: float = 0) -> Realization:
        """The field at each of the rising times, and its records over `recorded` periods."""
        return self.realize_and_read(index, periods, recorded, lambda _: None)[0]

    def realize_and_read(
        self,
        index: int,
        periods: Sequence[float],
        recorded: float,
        read: Callable[[Stretches], Reading],
    ) -> tuple[Realization, Reading | None]:
        """`realize` and `follow` at once."""

        def with_records(
            solved: Stretches, equations: Equations
        ) -> tuple[NDArray[np.float32], Reading]:
            records: list[NDArray[Any]] = []

            def recording() -> Stretches:
                for stretch in self._as_met(index, solved, equations, potential=False):
                    records.append(stretch[:, 0].view(np.float32) @ self._at_places)
                    yield stretch

            stretches = recording()
            reading = read(stretches)
            deque(stretches, maxlen=0)
            return np.concatenate(records).T, reading

        field, result = self._attempts(index, periods, recorded, with_records, STRETCH)
        return (replace(field, records=result[0]), result[1]) if result else (field, None)

    def linear_start(self, index: int, *stream: int) -> NDArray[np.complex128]:
        """The elevation's modes at time 0."""
        draws = self._lattice.draws()
        uniform = np.random.default_rng([self._seed, index, *stream]).random((draws.max() + 1, 2))
        return self._drawn(self.variance, uniform[draws])

    def _equations(self, cutoff: float) -> Equations:
        radius, order = cutoff * self.tracks, self._settings.order
        last = math.ceil(radius) - 1

        def damping(numbers: Array) -> Array:
            return np.where(numbers < radius, breaking_rate(numbers, radius) / self.period, np.inf)

        # Products of the highest order alias only if two of their waves are near the cutoff.
        return PlaneEquations.within(
            (last, last), (self.length, self.length), self.depth, order, damping, spared=1
        )

    def _start(self, index: int, equations: Equations) -> Array:
        place, sign = self._in_state(equations)
        eta = self.linear_start(index) * abs(sign)
        phi = potential_of(self._frequency) * eta
        parts = eta.real, sign * eta.imag, phi.real, sign * phi.imag
        return np.reshape([np.bincount(place, each, equations.modes) for each in parts], (2, 2, -1))

    def _stored(self, state: Array, equations: Equations) -> Array:
        assert isinstance(equations, PlaneEquations)
        along_the_line = np.array([_LAPS, 1]) @ equations.numbers % self.points
        real, imaginary = (np.bincount(along_the_line, part, self.points) for part in state[0])
        return 2 * np.fft.ifft(real + 1j * imaginary, norm="forward").real

    def _in_state(self, equations: Equations) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Each mode's place in a state. Its sign is -1 for a mirror image, and 0 if it has none."""
        assert isinstance(equations, PlaneEquations)
        place, sign = equations.find(self._lattice.numbers)
        return place, sign * self._lattice.is_solved

    def _as_met(
        self, index: int, solved: Stretches, equations: Equations, potential: bool
    ) -> Stretches:
        stretches = self._travelling(solved, equations, 1 + potential)
        if not self._settings.keep_spectrum:
            return stretches
        start, spare = self.linear_start(index), self.linear_start(index, SPARE_STREAM)
        return self._keeper.kept(stretches, start, spare)

    def _travelling(self, solved: Stretches, equations: Equations, variables: int) -> Stretches:
        """Where waves run both ways, linear theory tells them apart by their potential."""
        place, sign = self._in_state(equations)
        signs = np.column_stack([abs(sign), sign]).ravel().astype(np.float32)
        opposed = np.flatnonzero(self._lattice.is_opposed)
        to_phi = potential_of(self._frequency[opposed]).astype(np.complex64)
        for stretch in solved:
            modes = stretch[:, :variables].take(place, axis=2)
            modes.view(np.float32)[:] *= signs
            phi = stretch[:, 1].take(place[opposed], axis=1)
            phi.view(np.float32)[:] *= signs.reshape(-1, 2)[opposed].ravel()
            modes[:, 0, opposed] = eta = (modes[:, 0, opposed] + phi / to_phi) / 2
            if variables > 1:
                modes[:, 1, opposed] = eta * to_phi
            yield modes

    @cached_property
    def _keeper(self) -> SectorKeeper:
        return SectorKeeper(self._frequency, sector_of(*self._lattice.numbers), self.period)

    @cached_property
    def _at_places(self) -> NDArray[np.float32]:
        """(real and imaginary part of each mode, track)."""
        phase = np.column_stack([self.kx, self.ky]) @ self.places.T
        weights = 2 * np.stack([np.cos(phase), -np.sin(phase)], axis=1)
        return weights.reshape(-1, self.tracks).astype(np.float32)


AnyEnsemble = Ensemble | DirectionalEnsemble


def ensemble_for(sea: Sea, settings: WaveSettings, seed: int) -> AnyEnsemble:
    return (DirectionalEnsemble if sea.spreading else Ensemble)(sea, settings, seed)
