"""A hull's section that sways, heaves and rolls in a record of the waves."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.interpolate import make_interp_spline

from rolltail.arrays import Array
from rolltail.hull import ikeda, seakeeping
from rolltail.hull.bilge_flow import ROLL_ALONE, bilge_flow
from rolltail.hull.damping import share_of_critical, viscous_damping
from rolltail.hull.outline import coarse, mirrored
from rolltail.hull.resonance import roll_mode
from rolltail.hull.shape import Hull
from rolltail.response.deck_water import A_DECK, deck_edge
from rolltail.response.fast import Motion, Parameter, Series
from rolltail.response.forces import with_pressure_weights
from rolltail.response.history import history_of, judged
from rolltail.response.incident import as_record
from rolltail.response.interface import Measure, Outcome, SectionRelease
from rolltail.response.mooring import moored
from rolltail.response.section import kernel
from rolltail.response.section.kernel import Tuning
from rolltail.response.section.local_sea import LocalSea
from rolltail.response.section.memory import fit_memory
from rolltail.response.stepping import (
    STABLE_TURN,
    STEPS_A_ROLL,
    TAPS,
    TAPS_BEFORE,
    Table,
    interpolation_weights,
    single,
)
from rolltail.response.tuning import RollScales
from rolltail.response.waves import IncidentWave
from rolltail.sea.dispersion import GRAVITY
from rolltail.sea.wind import CROSS_FLOW_DRAG, WindRecord
from rolltail.system.terminal import warn
from rolltail.waves.compiling import prepare
from rolltail.waves.lanes import WIDTH, aligned_zeros
from rolltail.waves.tracks import TrackWaves

# Of the hull's size: the outline's longest edge, and how far it may stray from the offsets.
_LONGEST_EDGE, _STRAY = 0.125, 0.004
# In a history, whose peak a parabola must find.
_SAMPLES_A_ROLL = 32


class SectionShip:
    """A `FastModel` and a `ResponseModel`. `depth` is the water's; angles are in degrees."""

    def __init__(
        self,
        hull: Hull,
        depth: float,
        capsize_angle: float,
        measure: Measure = "max_abs",
        release: SectionRelease = None,
    ) -> None:
        steep_waves, deck_water = release != "0.4.0", release is None
        sharpness = ikeda.SHARPNESS if steep_waves else ikeda.PUBLISHED_SHARPNESS
        viscous, mode = viscous_damping(hull, depth, sharpness), roll_mode(hull, depth)
        self.natural_period, self.damping_ratio = mode.period, share_of_critical(hull, 10.0, depth)
        self.hull = hull = moored(hull, None)
        self.depth, self.capsize_angle, self.measure = depth, capsize_angle, measure

        wet, closed = _outline(hull)
        area, gm = _flotation(hull, wet)
        wanted = hull.gm * hull.area / area
        self._scales = RollScales(mode, float(seakeeping.stiffness(hull)[2]), wanted, wanted - gm)
        self.parameters = *self._scales.parameters(viscous), Parameter("drift", 1.0, 0.0, 2.0, 0.4)
        bilge = bilge_flow(hull, depth) if steep_waves else None
        self._sea = LocalSea(hull, depth, wet, self._scales.lowering, bilge, deck_water)
        memory = fit_memory(hull, depth)
        centre = hull.kg - hull.draft
        half_breadth, height = deck_edge(hull.sides()[1])
        self._body = kernel.Body(
            outline=with_pressure_weights(closed - (0, centre)),
            centre=float(centre),
            weight=GRAVITY * area,
            mass=float(hull.area),
            inverse_mass=single(memory.inverse_mass(hull)),
            poles=single(np.column_stack([memory.poles.real, memory.poles.imag])),
            residues=single(memory.residues),
            spring=float(seakeeping.stiffness(hull)[0]),
            drag=CROSS_FLOW_DRAG * hull.draft / 2,
            capsize_angle=math.radians(capsize_angle),
            bilge=single((bilge or ROLL_ALONE).by_mode),
            steep_waves=steep_waves,
            deck_edge=(half_breadth if deck_water else 0.0, height - centre),
        )
        self._longest_step = min(
            self.natural_period / STEPS_A_ROLL, STABLE_TURN / abs(memory.free_rates(hull)).max()
        )

    def in_waves(self, waves: TrackWaves) -> Callable[[Sequence[float]], Motion]:
        ships, step = len(waves.elevation), waves.step
        heeling, drift = self._of_the_wind(waves.wind, step, waves.elevation.shape)
        rows = [slice(first, first + WIDTH) for first in range(0, ships, WIDTH)]
        tables = [self._table(_filled(waves.elevation[each]), step, drift[each]) for each in rows]
        winds = [None if heeling is None else _filled(heeling[each]).T for each in rows]

        def motion(values: Sequence[float]) -> Motion:
            blocks = [
                self._integrate(table, step, values, heeling=wind)
                for table, wind in zip(tables, winds, strict=True)
            ]
            sway, heave, roll = (
                np.concatenate([each[:, mode].T for each in blocks])[:ships]
                for mode in (kernel.SWAY, kernel.HEAVE, kernel.ROLL)
            )
            return Motion(sway, heave, self._degrees(roll))

        return motion

    def simulate(self, wave: IncidentWave, folder: Path) -> Outcome:
        record = as_record(wave, 2 * self.natural_period)
        finer = math.ceil(record.step * _SAMPLES_A_ROLL / self.natural_period)
        time = np.linspace(record.time[0], record.time[-1], (len(record.time) - 1) * finer + 1)
        degree = min(5, len(record.time) - 1)
        elevation = make_interp_spline(record.time, record.elevation, degree)(time)
        motion = self.motion(elevation, record.step / finer, record.heel, record.wind)
        upstream, downstream = self._sea.field.upstream, self._sea.field.downstream
        if motion.sway.min() < upstream or motion.sway.max() > downstream:
            warn(
                f"The hull drifted {abs(motion.sway).max():.3g} m, but the waves follow it only "
                f"from {upstream:.3g} to {downstream:.3g} m. Shorten hull.sway_period."
            )
        if record.wind:
            motion = replace(motion, sway=motion.sway + record.wind.drift * (time - time[0]))
        history = history_of(time, elevation=elevation, **motion.modes)
        advice = "check that the waves and the hull are in metres"
        return judged(history, self.measure, self.capsize_angle, advice)

    def motion(
        self, elevation: Array, step: float, heel: float = 0.0, wind: WindRecord | None = None
    ) -> Motion:
        """Of one ship, with no parameter changed."""
        heeling, drift = self._of_the_wind(wind, step, (1, len(elevation)))
        table = self._table(elevation[None], step, drift)
        return self._alone(table, step, heel, None if heeling is None else heeling.T)

    def decay(self, heel: float, step: float, count: int) -> Motion:
        """Let go in calm water, from `heel` degrees."""
        return self._alone(self._sea.calm(count), step, heel)

    def _of_the_wind(
        self, wind: WindRecord | None, step: float, shape: tuple[int, ...]
    ) -> tuple[Array | None, Array]:
        """Each ship's heeling moment, at the instants of a table, and its drift."""
        ships, count = shape
        if wind is None:
            return None, np.zeros(ships)
        moment = wind.moment_at(step * (np.arange(count + TAPS, dtype=float) - TAPS_BEFORE))
        return np.atleast_2d(moment) / self.hull.density, np.broadcast_to(wind.drift, ships)

    def _table(self, elevation: Series, step: float, drift: Array) -> Table:
        table = self._sea.table(elevation, step, float(drift[0]))
        for other in np.unique(drift[drift != drift[0]]).tolist():
            ships = np.flatnonzero(drift == other)
            table[..., ships] = self._sea.table(elevation[ships], step, other)
        return table

    def _alone(
        self, table: Table, step: float, heel: float, heeling: Array | None = None
    ) -> Motion:
        values = [parameter.value for parameter in self.parameters]
        sway, heave, roll = self._integrate(table, step, values, heel, heeling)[..., 0].T.astype(
            float
        )
        return Motion(sway, heave, self._degrees(roll))

    def _degrees(self, roll: Series) -> Series:
        return np.degrees(roll).clip(-self.capsize_angle, self.capsize_angle)

    def _integrate(
        self,
        table: Table,
        step: float,
        values: Sequence[float],
        heel: float = 0.0,
        heeling: Array | None = None,
    ) -> Table:
        wave_height, drift = map(float, values[4:])
        tuning = Tuning(*self._scales.tuned(values), wave_height, drift)
        steps = math.ceil(step / self._longest_step)
        weights = single(wave_height * interpolation_weights(steps))
        work = self._work(table.shape[1])
        work.state[kernel.ROLL] = math.radians(heel)
        motion = np.empty((len(table) - TAPS, 3, WIDTH), np.float32)
        arguments = self._body, self._sea.field, tuning, work, table, weights, step / steps, motion
        if not kernel.integrate.signatures:
            prepare(kernel.integrate, *arguments)
        if heeling is None:
            kernel.integrate(*arguments)
            return motion
        # The table serves further calls, and is too large to copy for each.
        of_the_waves = table[:, kernel.ROLL].copy()
        table[:, kernel.ROLL] += heeling / wave_height  # which the weights multiply by
        kernel.integrate(*arguments)
        table[:, kernel.ROLL] = of_the_waves
        return motion

    def _work(self, channels: int) -> kernel.Work:
        states = kernel.MEMORY + len(self._body.residues)
        rows = [states] * 4 + [channels] + [channels - kernel.MODES] * 2
        rows += [A_DECK, len(self._body.outline)]
        return kernel.Work(*(aligned_zeros((count, WIDTH), np.float32) for count in rows))


def _outline(hull: Hull) -> tuple[Array, Array]:
    """The outline under still water, and the whole closed one, each with few points."""
    size = seakeeping.size(hull)
    wet, side = hull.sides()
    deck = np.array([side[-1], (0, hull.freeboard)])
    lines = [coarse(line, _STRAY * size, _LONGEST_EDGE * size) for line in (wet, side, deck)]
    return mirrored(lines[0]), mirrored(np.vstack([lines[0], lines[1][1:], lines[2][1:]]))


def _flotation(hull: Hull, wet: Array) -> tuple[float, float]:
    """The area and GM of the outline that stands for the hull."""
    offsets = [*(wet[len(wet) // 2 :] + np.array([0, hull.draft])), hull.offsets[-1]]
    stand_in = Hull(offsets, hull.draft, hull.kg, hull.gyradius)
    return stand_in.area, stand_in.gm


def _filled(elevation: Series) -> Series:
    """With calm water in the spare lanes, so that every ship's sums are rounded alike."""
    return np.pad(elevation, [(0, WIDTH - len(elevation)), (0, 0)])
