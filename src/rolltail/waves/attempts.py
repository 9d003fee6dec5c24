"""What long- and short-crested ensembles share: the start, the ramp, breaking and its retries."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.sea.spectrum import Sea
from rolltail.waves.equations import Equations
from rolltail.waves.integrator import Breakdown, Integrator
from rolltail.waves.realization import FieldStatus, Realization
from rolltail.waves.records import INSTANTS_A_PERIOD, instants_in
from rolltail.waves.settings import WaveSettings
from rolltail.waves.tracing import Trace

Stretches = Iterator[NDArray[np.complex64]]
"""A field from time 0 on, some instants at a time: each is (instant, eta or phi, mode)."""
Reading = TypeVar("Reading")

RAMP_PERIODS = 5.0
SPARE_STREAM = 1
"""Of random numbers, for the waves that make up a field's loss."""
_LONGEST_STEP_PERIODS = 0.25
# Breaking is the filter exp(-(k / cutoff)^30) of Xiao, Liu, Wu and Yue (2013). It acts as a rate,
# this many times a peak period, so that the dissipation does not change with the time step.
_FILTER_POWER = 30
_FILTERINGS_PER_PERIOD = 50
# The cutoff of each attempt at a realization, as a share of the one asked for.
_ATTEMPTS = (1.0, 0.75, 0.55, 0.4)


def breaking_rate(k: Array, cutoff: float) -> Array:
    """At which a mode decays, in a peak period. Both wavenumbers are in rad/m."""
    return _FILTERINGS_PER_PERIOD * (k / cutoff) ** _FILTER_POWER


class Attempts(ABC):
    """The realizations of one sea. Each depends only on the seed and its own index."""

    points: int
    spacing: float
    """A stored field has so many `points` on a closed line, so many metres apart."""

    def __init__(self, sea: Sea, settings: WaveSettings, seed: int) -> None:
        self._sea, self._settings, self._seed = sea, settings, seed
        self.depth = sea.depth
        self.length = settings.wavelengths * 2 * np.pi / sea.k0
        self.period, self.tracks = sea.tp, settings.wavelengths
        self._cutoff = min(settings.breaking_cutoff, settings.points_per_wavelength / 2)
        self._integrators: dict[float, Integrator] = {}

    def integrator(self, cutoff_share: float = 1.0) -> Integrator:
        if cutoff_share not in self._integrators:
            self._integrators[cutoff_share] = Integrator(
                self._equations(cutoff_share * self._cutoff),
                tolerance=self._settings.tolerance,
                longest_step=_LONGEST_STEP_PERIODS * self.period,
                ramp_time=RAMP_PERIODS * self.period,
            )
        return self._integrators[cutoff_share]

    @abstractmethod
    def _equations(self, cutoff: float) -> Equations:
        """With breaking at this multiple of k0."""

    @abstractmethod
    def _start(self, index: int, equations: Equations) -> Array:
        """A linear field, as a state of the equations."""

    @abstractmethod
    def _stored(self, state: Array, equations: Equations) -> Array:
        """The elevation, (point,), in m."""

    def _drawn(self, variance: Array, uniform: Array) -> NDArray[np.complex128]:
        """The elevation's modes in a linear field, from (mode, 2) random numbers."""
        turns, chance = uniform.T
        if self._settings.amplitudes == "rayleigh":
            variance = -variance * np.log1p(-chance)
        return np.sqrt(variance / 2) * np.exp(2j * np.pi * turns)

    def _attempts(
        self,
        index: int,
        periods: Sequence[float],
        recorded: float,
        read: Callable[[Stretches, Equations], Reading],
        at_once: int,
        to_the_end: bool = True,
    ) -> tuple[Realization, Reading | None]:
        """Each time is from the first attempt that gets that far; the reading is from the last."""
        count, step = len(periods), self.period / INSTANTS_A_PERIOD
        eta, loss, slope = np.zeros((count, self.points)), np.zeros(count), np.zeros(count)
        field = Realization(eta, loss, slope, np.full(count, FieldStatus.FAILED, np.int8))
        instants = instants_in(recorded) if recorded else 0

        def solve(integrator: Integrator, status: FieldStatus) -> Stretches:
            equations, done = integrator.equations, np.sum(field.status != FieldStatus.FAILED)
            times = [time * self.period for time in periods[done:]]
            trace = (
                Trace(equations, integrator.dtype, step, instants, at_once) if recorded else None
            )
            end = [max([(instants - 1) * step, *times])] if trace else []
            for snapshot in integrator.steps(self._start(index, equations), times + end, trace):
                if snapshot and done < count:
                    eta[done] = self._stored(snapshot.state, equations)
                    loss[done], slope[done] = snapshot.energy_loss, snapshot.steepest_slope
                    field.status[done] = status
                    done += 1
                while trace and trace.finished:
                    yield trace.finished.popleft()

        for share in _ATTEMPTS:
            integrator = self.integrator(share)
            status = FieldStatus.COMPLETED if share == 1 else FieldStatus.RETRIED
            stretches = solve(integrator, status)
            with suppress(Breakdown):
                reading = read(stretches, integrator.equations) if recorded else None
                if to_the_end:
                    deque(stretches, maxlen=0)
                return replace(field, records_status=status), reading
        return field, None
