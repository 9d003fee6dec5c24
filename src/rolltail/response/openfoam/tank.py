"""The numerical wave tank of one run: its size, its resolution and how long it runs.

Waves travel along x, y points up, and the origin is the middle of the hull's waterline. Every
size derives from the hull and the carrier wave, so a model and a ship get the same tank to scale.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from rolltail.errors import RolltailError
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.shape import Hull
from rolltail.response.incident import carrier_period
from rolltail.response.waves import Group
from rolltail.sea.dispersion import group_velocity

Preset = Literal["rehearsal", "coarse", "medium", "fine"]
REFINEMENT: dict[Preset, float] = {"rehearsal": 0.35, "coarse": 1.0, "medium": 1.4, "fine": 1.96}

# The starting group is whole out to the first of these many lengths, and gone at the second.
WINDOW = (1.5, 2.5)
WRITES_A_PERIOD = 8

_SATURATION = 0.02
_DAMPING_RATIO = 0.05
_WIDEST_MORPHING_STEEPNESS = 0.25


@dataclass(frozen=True, kw_only=True)
class Tank(ABC):
    """The tank reaches `upstream` and `downstream` of the hull, and its ends are joined.

    A run lasts until `end_time`. The hull's travel is taken up within `morphing_distance` of it.

    For verification, `open_water` fills the hull's place with cells, and `kick` gives the hull a
    starting heave rate (m/s) and roll rate (rad/s).
    """

    hull: Hull
    refinement: float
    upstream: float
    downstream: float
    top: float
    morphing_distance: float
    longest_step: float
    end_time: float
    spring_period: float
    open_water: bool = False
    kick: tuple[float, float] = (0.0, 0.0)

    @property
    @abstractmethod
    def k0(self) -> float: ...

    @property
    @abstractmethod
    def depth(self) -> float: ...

    @property
    def wavelength(self) -> float:
        return 2 * np.pi / self.k0

    @property
    def wave_period(self) -> float:
        return carrier_period(self.k0, self.depth)

    @property
    def roll_period(self) -> float:
        return hydrostatics(self.hull).roll_period

    @property
    def slowest_period(self) -> float:
        return max(self.wave_period, self.roll_period)

    @property
    def write_interval(self) -> float:
        return self.wave_period / WRITES_A_PERIOD

    @property
    def meshed_wavelength(self) -> float:
        """The wave that the cells are sized for."""
        return self.wavelength

    @property
    def surface_band(self) -> float:
        """How far above and below still water the rows keep that size."""
        return 0.06 * self.wavelength

    @property
    def tallest_row(self) -> float:
        """At the hull and the coarse preset, if the waves are too small for the usual rows."""
        return np.inf

    @property
    def resolved_reach(self) -> float:
        """How far from the hull's side the columns keep that size."""
        return np.inf

    @property
    def is_shallow(self) -> bool:
        """Whether the mesh under the keel has little room to twist."""
        return self.depth - self.hull.draft < 0.999 * self.hull.beam

    @property
    def needed_morphing(self) -> float:
        """The part of the morphing distance that a first attempt uses."""
        return self.morphing_distance


@dataclass(frozen=True, kw_only=True)
class GroupTank(Tank):
    """`group` is the one simulated: no longer than need be, and in the tank's own depth.

    A run can go on until `latest_end`, when the group comes round again.
    """

    group: Group
    group_centre: float
    latest_end: float

    @property
    def k0(self) -> float:
        return self.group.k0

    @property
    def depth(self) -> float:
        return self.group.depth

    @property
    def needed_morphing(self) -> float:
        share = self.group.k0 * self.group.amplitude / _WIDEST_MORPHING_STEEPNESS
        return min(self.morphing_distance, max(3 * self.hull.beam, share * self.morphing_distance))


def group_spring_period(hull: Hull, wave_period: float) -> float:
    """Stiffer by default than in real waves, since this tank does not follow the hull."""
    return hull.sway_period or 4 * wave_period


def plan_tank(hull: Hull, group: Group, preset: Preset) -> GroupTank:
    length = min(group.length, saturation_length(hull, group.k0, group.depth))
    return tank_around(hull, replace(group, length=length), REFINEMENT[preset])


def saturation_length(hull: Hull, k0: float, depth: float) -> float:
    """The length past which a group rolls the hull as an endless wave train would, within 2%.

    A Gaussian group of frequency spread s moves an oscillator's peak by (s / detuning)^2. Near a
    direct, second-harmonic or parametric resonance, only the damping limits the length.
    """
    natural = 2 * np.pi / hydrostatics(hull).roll_period
    forcing = 2 * np.pi / carrier_period(k0, depth) * np.array([1.0, 2.0, 0.5])
    detuning = np.hypot(abs(forcing - natural).min(), _DAMPING_RATIO * natural)
    length = group_velocity(k0, depth) / (np.sqrt(_SATURATION) * detuning)
    return float(max(length, 1.5 * 2 * np.pi / k0))


def tank_around(hull: Hull, group: Group, refinement: float) -> GroupTank:
    check_water_depth(hull, group.depth)
    wavelength = 2 * np.pi / group.k0
    morphing = min(max(4 * hull.beam, 0.7 * wavelength), group.depth - hull.draft)
    # The paper's 300 m, which the waves do not feel, stands for any deeper sea.
    depth = min(group.depth, max(0.86 * wavelength, hull.draft + morphing))
    period, roll_period = carrier_period(group.k0, depth), hydrostatics(hull).roll_period
    speed = float(group_velocity(group.k0, depth))
    # With longer steps a steep crest grows a false jet, and spills.
    steps_a_period = 100 * max(1.0, group.k0 * group.amplitude / 0.15) ** 1.25
    step = min(period / steps_a_period, roll_period / 60)

    reach = WINDOW[1] * group.length
    approach = reach + 0.75 * hull.beam
    beside = hull.beam / 2 + 1.05 * morphing
    upstream = max(approach + reach, beside)
    # A short group's long waves outrun it, and must not come round before the end.
    downstream = max(beside, 4 * wavelength - upstream)
    end_time = (approach + 0.3 * group.length) / speed + 1.5 * max(period, roll_period)
    second_arrival = (approach + upstream + downstream - WINDOW[0] * group.length) / speed
    return GroupTank(
        hull=hull,
        group=replace(group, depth=depth),
        refinement=refinement,
        group_centre=-approach,
        upstream=upstream,
        downstream=downstream,
        top=hull.freeboard + morphing,
        morphing_distance=morphing,
        # Rounded, for the sake of the time folders' names.
        longest_step=float(f"{step / refinement:.3g}"),
        end_time=end_time,
        latest_end=max(end_time, second_arrival),
        spring_period=group_spring_period(hull, period),
    )


def check_water_depth(hull: Hull, depth: float) -> None:
    """Refuse water too shallow for the mesh to follow the hull."""
    if depth < (least := hull.draft + hull.beam / 2):
        raise RolltailError(
            f"sea.depth is {depth:g} m, but OpenFOAM's mesh needs half a beam of water under "
            f"the keel to follow the hull: at least {least:g} m in all. "
            "Deepen the sea, or set response.model to section."
        )
