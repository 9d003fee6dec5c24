"""One run of a whole hull: its waves, its times, and the ship as its mesh floats."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rolltail.arrays import Array
from rolltail.hull.resonance import RollMode
from rolltail.response.openfoam.ship.calibration import Calibration
from rolltail.response.openfoam.ship.grid import Grid
from rolltail.response.openfoam.ship.mesh import MeshReport
from rolltail.response.openfoam.template import AIR_DENSITY, relaxation_for
from rolltail.response.waves import WaveRecord
from rolltail.sea.course import Course
from rolltail.sea.dispersion import GRAVITY
from rolltail.ship import seakeeping
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.strips import strips_of

# At a resolution of 1: in a peak period, in one of encounter, and in one of roll.
_STEPS_A_PERIOD, _STEPS_AN_ENCOUNTER, _STEPS_A_ROLL = 70, 50, 60
# The most that the stream carries in a step, in cells, and a step's Froude number on a row.
_STREAM_COURANT, _ROW_FROUDE = 0.35, 0.55
_BLENDS_A_PERIOD = 8
# Over that of a wave as long as the ship is wide: where added mass has reached its limit.
_HIGH_FREQUENCY = 2


def longest_step(grid: Grid, course: Course) -> float:
    _, high, along = grid.cell
    roll_period = seakeeping.roll_mode(grid.hull, 0.0, grid.sea_depth).period
    by_periods = min(
        grid.wave_period / _STEPS_A_PERIOD,
        _shortest_period(grid, course) / _STEPS_AN_ENCOUNTER,
        roll_period / _STEPS_A_ROLL,
    )
    step = min(
        by_periods / grid.resolution,
        _ROW_FROUDE * math.sqrt(high / GRAVITY),
        _STREAM_COURANT * along / course.speed if course.speed else math.inf,
    )
    # Rounded, for the sake of the time folders' names.
    return float(f"{step:.3g}")


def write_interval(grid: Grid, course: Course) -> float:
    """The waves are blended in at every write."""
    return float(f"{_shortest_period(grid, course) / _BLENDS_A_PERIOD:.3g}")


def _shortest_period(grid: Grid, course: Course) -> float:
    """The peak's, or its period of encounter."""
    met = abs(1 / grid.wave_period - course.speed_with_waves / grid.wavelength)
    return 1 / max(met, 1 / grid.wave_period)


@dataclass(frozen=True, eq=False)
class ShipTank:
    """`hull` is the grid's, with its springs. The record's course has the wind's drift."""

    hull: LoadedHull
    grid: Grid
    mesh: MeshReport
    record: WaveRecord
    calibration: Calibration

    @property
    def course(self) -> Course:
        return self.record.course

    @property
    def wave_period(self) -> float:
        return self.grid.wave_period

    @property
    def roll_mode(self) -> RollMode:
        return seakeeping.roll_mode(self.hull, self.course.speed, self.grid.sea_depth)

    @property
    def roll_period(self) -> float:
        return self.roll_mode.period

    @cached_property
    def longest_step(self) -> float:
        return longest_step(self.grid, self.course)

    @property
    def write_interval(self) -> float:
        return write_interval(self.grid, self.course)

    @property
    def end_time(self) -> float:
        return float(self.record.time[-1] - self.record.time[0])

    @property
    def has_inflow(self) -> bool:
        """Whether the stream outruns the waves' own flow, so that water only enters from ahead."""
        crest = float(abs(self.record.elevation).max())
        return self.course.speed > crest * 2 * math.pi / self.wave_period

    @property
    def mass(self) -> float:
        """The air buoys the hull too."""
        mesh = self.mesh
        return self.hull.density * mesh.volume + AIR_DENSITY * (mesh.enclosed_volume - mesh.volume)

    @property
    def centre_of_gravity(self) -> Array:
        return np.array([0.0, self.hull.kg - self.hull.draft + self.mesh.gm_error, self.mesh.lcb])

    @property
    def inertia(self) -> Array:
        """About x, y and z. That of roll holds the added inertia that the mesh lacks."""
        hull, mode = self.hull, self.roll_mode
        with_added = mode.critical * mode.period / (4 * math.pi) / hull.volume
        lacking = with_added * (1 - (1 + self.calibration.period_error) ** 2)
        pitch = hull.pitch_gyradius**2
        return self.mass * np.array([pitch, pitch, hull.gyradius**2 + lacking])

    @cached_property
    def added_mass(self) -> Array:
        """(force, mode) of `seakeeping`, at high frequency, over the water's density."""
        high = np.array([_HIGH_FREQUENCY * math.sqrt(2 * math.pi * GRAVITY / self.hull.beam)])
        strips, depth = strips_of(self.hull), self.grid.sea_depth
        return seakeeping.added_mass_terms(strips, 0.0, high, depth)[0, 0].real

    def acceleration_relaxation(self, safer: bool) -> float:
        ratios = np.diag(self.added_mass) / seakeeping.inertia(self.hull)
        return float(f"{relaxation_for(ratios[seakeeping.ROLL], ratios.max(), safer):.3g}")
