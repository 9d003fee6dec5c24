"""Time stepping under error control, by Dormand and Prince's (1980) 5(4) pair."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.waves import compiling, kernels, known_case
from rolltail.waves.equations import Equations
from rolltail.waves.lanes import aligned_zeros
from rolltail.waves.tracing import Trace

# Step sizes come from a ladder, so that each rung's sines and cosines are computed once.
_RUNGS_PER_HALVING = 8
_LAST_RUNG = 12 * _RUNGS_PER_HALVING
_SAFETY = 0.85
# Down to this tolerance and up to this order, rounding in single precision is lost in the error.
_SINGLE_TOLERANCE, _SINGLE_ORDER = 1e-7, 5
# Stokes's highest wave has a slope of 0.58. Far past it, the series in eta means nothing.
_WILD_SLOPE = 2.0
_WILD_GAIN = 1.1
_MISCOMPILED = (
    "The wave solver, as numba compiles it on this machine, gets a known case wrong, so no waves "
    "were made. Unset NUMBA_CPU_NAME and NUMBA_CPU_FEATURES, and set NUMBA_CACHE_DIR to an empty "
    "folder; or install the versions in envs/requirements.txt."
)


class Breakdown(RolltailError):
    """The field grew too steep for the method."""


@dataclass(frozen=True, eq=False)
class Snapshot:
    state: Array
    energy_loss: float
    """Share of the energy that has gone."""
    steepest_slope: float
    """Largest |grad eta| anywhere, up to now."""


class Integrator:
    """Evolves one field at a time. Its buffers and tables serve any number of them in turn.

    With `ramp_time`, the nonlinear terms grow as 1 - exp(-(t / ramp_time)^4), so that a linear
    field gains its bound waves without shedding free ones.
    """

    def __init__(
        self, equations: Equations, *, tolerance: float, longest_step: float, ramp_time: float = 0
    ) -> None:
        self.equations = equations
        self._tolerance, self._longest_step, self._ramp_time = tolerance, longest_step, ramp_time
        single = tolerance >= _SINGLE_TOLERANCE and equations.order <= _SINGLE_ORDER
        precision = np.float32 if single else np.float64
        self.work, self.dtype = equations.workspace(precision), equations.state_type(precision)
        shape = (2, 2, equations.modes)
        self._points = aligned_zeros((3, 2, *shape), self.dtype)
        self._full_strength = np.ones(kernels.STAGES)
        scratch = aligned_zeros((kernels.STAGES + 1, *shape), self.dtype)
        weights: Array = equations.energy_weights.astype(self.dtype)
        self._fixed = (self.work, weights, scratch)
        self._rung_tables = lru_cache(maxsize=40)(self._tables)
        self._no_time = self._tables(0.0)
        arguments = (self._no_time, self._full_strength, 0.0, 0.0, *self._points[:2])
        compiling.prepare(equations.step, *self._fixed, *arguments)
        if not self._solves_known_case():
            compiling.renew(equations.step)
            if not self._solves_known_case():
                raise RolltailError(_MISCOMPILED)

    def nonlinear_terms(self, state: Array) -> Array:
        """The state's rate of change, less its linear part. Not for use during a `run`."""
        given, found = self._points[:2]
        given[0], given[1] = state, 0
        self._step(self._no_time, 0.0, 0.0, 0.0, given, found)
        return found[1].copy()

    def _solves_known_case(self) -> bool:
        terms = self.nonlinear_terms(known_case.low_waves(self.equations))
        return known_case.are_its_terms(terms, self.equations)

    def run(self, state: Array, times: Iterable[float]) -> Iterator[Snapshot]:
        """Yield the field at each of the rising `times` (s), or raise Breakdown.

        Each is reached by a step to the side, so the times asked for do not alter the path.
        """
        return filter(None, self.steps(state, times))

    def steps(
        self, state: Array, times: Iterable[float], trace: Trace | None = None
    ) -> Iterator[Snapshot | None]:
        """As `run`, and None after each step, when the `trace` may have more to take."""
        old, new, aside = self._points
        aside[0], aside[1] = state, 0
        # A step of no length fills in the nonlinear terms.
        _, first_energy, slope = self._step(self._no_time, 0.0, 0.0, 0.0, aside, old)
        new[:] = old
        allowed = self._tolerance * math.sqrt(self.equations.linear_energy(state).sum())
        # The step from `old`, at `now`, to `new` has been taken, and is `size` long.
        now, size, rung = 0.0, 0.0, 2 * _RUNGS_PER_HALVING
        energy, reference, new_slope = first_energy, first_energy, slope
        for time in times:
            while now + size < time:
                now, old, new, slope = now + size, new, old, new_slope
                if now < 2 * self._ramp_time:  # bound waves bring a little energy of their own
                    reference = max(first_energy, energy)
                size, rung, energy, new_slope = self._advance(now, rung, allowed, slope, old, new)
                if new_slope > _WILD_SLOPE or energy > _WILD_GAIN * abs(first_energy):
                    raise Breakdown(_too_steep(now))
                if trace:
                    first, last = self._strength(now, size)[[0, -1]]
                    trace.add(now, size, old, new, (first, last))
                yield None
            rest = time - now
            _, left, steepest = self._step(self._tables(rest), now, rest, slope, old, aside)
            yield Snapshot(
                aside[0].astype(float), 1 - left / reference if reference else 0.0, steepest
            )

    def _advance(
        self, now: float, rung: int, allowed: float, slope: float, old: Array, new: Array
    ) -> tuple[float, int, float, float]:
        """Take one step that is within the tolerance: its size, the next rung, energy and slope."""
        while rung <= _LAST_RUNG:
            size = self._longest_step * 2 ** (-rung / _RUNGS_PER_HALVING)
            error, energy, steepest = self._step(
                self._rung_tables(size), now, size, slope, old, new
            )
            rung = max(rung + _rungs_down(error, allowed), 0)
            if error <= allowed:
                return size, rung, energy, steepest
        raise Breakdown(_too_steep(now))

    def _step(
        self, tables: Array, now: float, size: float, slope: float, old: Array, new: Array
    ) -> tuple[float, float, float]:
        strength = self._strength(now, size)
        return self.equations.step(*self._fixed, tables, strength, size, slope, old, new)

    def _strength(self, now: float, size: float) -> Array:
        """Of the nonlinear terms, at each stage of a step."""
        if now >= 2.5 * self._ramp_time:
            return self._full_strength
        return -np.expm1(-(((now + size * kernels.NODES) / self._ramp_time) ** 4))

    def _tables(self, size: float) -> Array:
        return self.equations.linear_solution(size * kernels.NODES, self.dtype)


def _rungs_down(error: float, allowed: float) -> int:
    """How to change the step, whose error goes as its fifth power: at most halve or double it."""
    if error == 0:
        return -_RUNGS_PER_HALVING
    if not math.isfinite(error):
        return _RUNGS_PER_HALVING
    halvings = math.log2(error / allowed) / 5 - math.log2(_SAFETY)
    return round(_RUNGS_PER_HALVING * min(max(halvings, -1), 1))


def _too_steep(time: float) -> str:
    return (
        f"the waves grew too steep for the solver after {time:.4g} s: "
        "use lower waves, another order or fewer points"
    )
