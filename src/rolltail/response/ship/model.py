"""A whole ship that holds its course and mean speed through the waves around its track."""

import math
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.response.fast import Motion, refinement
from rolltail.response.forces import with_pressure_weights
from rolltail.response.history import history_of, judged
from rolltail.response.incident import as_record
from rolltail.response.interface import Measure, Outcome
from rolltail.response.mooring import moored_ship
from rolltail.response.ship import kernel
from rolltail.response.ship.channels import Channels
from rolltail.response.ship.directional_channels import DirectionalChannels, directional_channels
from rolltail.response.ship.memory import Memory, fit_memory
from rolltail.response.ship.sailing import Equations, Sailing
from rolltail.response.ship.shell import Shell, shell_of
from rolltail.response.ship.strip_waves import StripWaves
from rolltail.response.stepping import (
    STABLE_TURN,
    STEPS_A_ROLL,
    TAPS_BEFORE,
    Table,
    interpolation_weights,
    padded,
    single,
)
from rolltail.response.surfaces import waves_around
from rolltail.response.tuning import RollScales
from rolltail.response.waves import IncidentWave
from rolltail.sea.course import Course
from rolltail.sea.dispersion import GRAVITY
from rolltail.sea.wind import CROSS_FLOW_DRAG, WindRecord
from rolltail.ship import seakeeping
from rolltail.ship.damping import share_of_critical, viscous_damping
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.seakeeping import HEAVE, PITCH
from rolltail.waves.record_file import read_surface
from rolltail.waves.tracks import Felt, TrackWaves

# Of the roll frequency: a growth this slow is the fitted memory's error, which the eddies stop.
_HARMLESS_GROWTH = 0.002


class ShipModel:
    """A `DirectionalModel` and a `ResponseModel`. `depth` is the water's; angles are in degrees."""

    def __init__(
        self,
        hull: LoadedHull,
        course: Course,
        depth: float,
        capsize_angle: float,
        measure: Measure = "max_abs",
    ) -> None:
        self.course, self.depth, self.length = course, depth, hull.length
        self.capsize_angle, self.measure = capsize_angle, measure
        viscous = viscous_damping(hull, course.speed, depth)
        mode = seakeeping.roll_mode(hull, course.speed, depth)
        self.natural_period = mode.period
        self.damping_ratio = share_of_critical(hull, 10.0, course.speed, depth)
        self.hull = hull = moored_ship(hull, mode.period)

        self._strips, memory = _at_speed(hull, course.speed, depth)
        shell = self._strips.shell
        restoring = GRAVITY * shell.exact.volume * hull.gm
        self._scales = RollScales(mode, restoring, shell.gm, shell.lowering)
        self.parameters = self._scales.parameters(viscous.total)
        self.highest_wavenumber = self._strips.highest_wavenumber
        self._body = self._compiled(shell, memory, shell.by_strip(viscous.shares))

        buoyancy = seakeeping.hydrostatic_stiffness(shell.exact)
        rates = memory.free_rates(buoyancy, viscous.total.linear)
        if rates.real.max() > _HARMLESS_GROWTH * 2 * math.pi / mode.period:
            froude = course.speed / math.sqrt(GRAVITY * hull.length)
            raise RolltailError(
                f"At a course.speed of {course.speed:.3g} m/s, a Froude number of {froude:.2f}, "
                "strip theory finds no steady course for this hull, even in calm water. It holds "
                "for slender hulls up to about 0.4. Lessen course.speed."
            )
        self._longest_step = min(mode.period / STEPS_A_ROLL, STABLE_TURN / abs(rates).max())

    def in_waves(self, waves: TrackWaves, heel: float = 0.0) -> Callable[[ArrayLike], Motion]:
        around, step, wind = waves.around, waves.step, waves.wind
        if not (around or waves.elevation.any()):  # calm water needs no table of the waves
            expansion = np.eye(self._strips.channels, kernel.MODES, dtype=np.float32)
            series = padded(waves.elevation.T[:, None].repeat(kernel.MODES, axis=1))
        elif isinstance(around, Felt):
            expansion, series = self._directional.expansion, padded(around.series)
        elif around:
            expansion, series = self._channels.expansion, self._channels.of_field(around, step)
        else:
            expansion = self._channels.expansion
            drift = float(wind.drift.mean()) if wind else 0.0
            series = self._channels.of_elevation(waves.elevation, step, drift)
        sailing = partial(self._sailing, expansion, ships=series.shape[2], step=step, wind=wind)
        return lambda values: sailing(values, heel=heel).advance(series)

    def simulate(self, wave: IncidentWave, folder: Path) -> Outcome:
        """On the screen's own instants, so that an episode replays as it was screened."""
        record = as_record(wave, 2 * self.natural_period)
        waves = TrackWaves(record.elevation[None], record.step)
        if surface := record.surface or (record.file and read_surface(record.file)):
            waves = waves_around(self, [surface], record.step)
        finer = refinement(self, record.step)
        waves = replace(waves.refined(finer), wind=record.wind)
        count = (len(record.time) - 1) * finer + 1
        series = self.motion(waves, record.heel).of_ship(0).modes | {
            "elevation": waves.elevation[0]
        }
        if record.wind:
            series["sway"] = series["sway"] + record.wind.drift * waves.step * np.arange(
                len(series["sway"])
            )
        history = history_of(
            np.linspace(record.time[0], record.time[-1], count),
            **{name: each[:count].astype(float) for name, each in series.items()},
        )
        advice = "check that the waves and the hull are in metres"
        return judged(history, self.measure, self.capsize_angle, advice)

    def motion(self, waves: TrackWaves, heel: float = 0.0) -> Motion:
        """With no parameter changed."""
        return self.in_waves(waves, heel)([each.value for each in self.parameters])

    def decay(self, heel: float, step: float, count: int) -> Motion:
        """Of one ship, let go in calm water from `heel` degrees."""
        return self.motion(TrackWaves(np.zeros((1, count), np.float32), step), heel).of_ship(0)

    def set_out(
        self,
        values: Sequence[float],
        ships: int,
        step: float,
        finer: int,
        wind: WindRecord | None = None,
    ) -> Sailing:
        calm = np.zeros((TAPS_BEFORE, self._directional.expansion.shape[1], ships), np.float32)
        sailing = self._sailing(
            self._directional.expansion, values, ships, step, finer=finer, wind=wind
        )
        sailing.advance(calm)
        return sailing

    def transfer(self, kx: Array, ky: Array) -> NDArray[np.complex64]:
        return self._directional.transfer(*self.course.in_ship_axes(kx, ky))

    @property
    def pairs(self) -> int:
        return self._directional.pairs

    def narrowed(self, kx: Array, ky: Array, variance: Array) -> Self:
        narrow, (forward, port) = copy(self), self.course.in_ship_axes(kx, ky)
        narrow._directional = self._directional.narrowed(forward, port, variance)
        return narrow

    @cached_property
    def _channels(self) -> Channels:
        return Channels(self._strips, self.course)

    @cached_property
    def _directional(self) -> DirectionalChannels:
        return directional_channels(self._strips, self.course.speed)

    def _sailing(
        self,
        expansion: Table,
        values: ArrayLike,
        ships: int,
        step: float,
        *,
        finer: int = 1,
        heel: float = 0.0,
        wind: WindRecord | None = None,
    ) -> Sailing:
        steps = math.ceil(step / finer / self._longest_step)
        halves = interpolation_weights(steps * finer)
        weights = single(halves[2 * steps * np.arange(finer)[:, None] + np.arange(2 * steps + 1)])
        variants = np.atleast_2d(values)
        tunings = single(np.transpose([self._scales.tuned(each) for each in variants]))
        heights, substep = single(variants[:, 4]), step / finer / steps
        equations = Equations(self._body, tunings, heights, expansion, weights, substep)

        def heeling(instants: Array) -> Array:
            assert wind
            return np.atleast_2d(wind.moment_at(step * instants)) / self.hull.density

        return Sailing(equations, ships, heel, self.capsize_angle, heeling if wind else None)

    def _compiled(self, shell: Shell, memory: Memory, eddies: Table) -> kernel.Body:
        strips, outlines = shell.exact, shell.outlines()
        weight, stiffness = np.zeros(kernel.MODES), memory.stiffness.copy()
        weight[HEAVE] = GRAVITY * shell.coarse.volume
        weight[PITCH] = weight[HEAVE] * (shell.coarse.lcg - strips.lcg)
        # Strips feel no pressure along the ship, whose moment this is.
        stiffness[PITCH, PITCH] -= GRAVITY * strips.volume * strips.bg
        return kernel.Body(
            outline=np.vstack([with_pressure_weights(each) for each in outlines]),
            firsts=np.cumsum([0, *map(len, outlines)]),
            arms=single(shell.arms),
            bilge=single(np.array([bilge.by_mode for bilge in shell.bilges])),
            eddies=single(eddies),
            drag=single(CROSS_FLOW_DRAG / 2 * strips.spacing * shell.drafts),
            added_mass=single(strips.spacing * shell.added_mass[:, [0, 1, 2], [0, 1, 0]]),
            spacing=strips.spacing,
            centre=strips.centre,
            deepest=float(self._strips.deepest),
            weight=single(weight),
            inverse_mass=single(np.linalg.inv(memory.mass)),
            stiffness=single(stiffness),
            damping=single(memory.damping),
            poles=single(np.column_stack([memory.poles.real, memory.poles.imag])),
            residues=single(memory.residues),
            capsize_angle=math.radians(self.capsize_angle),
        )


@lru_cache(maxsize=32)
def _at_speed(hull: LoadedHull, speed: float, depth: float) -> tuple[StripWaves, Memory]:
    """What every heading shares."""
    return StripWaves(shell_of(hull, speed, depth), depth), fit_memory(hull, speed, depth)
