"""The tank around a whole hull, and the planes of its grid. They suit every course."""

import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.response.openfoam.design import SHIP_DESIGN, cells_a_beam, ship_tank_design
from rolltail.response.openfoam.tank import REFINEMENT, Preset
from rolltail.sea.course import Course
from rolltail.sea.dispersion import GRAVITY, wavenumber_of_period
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.seakeeping import roll_mode

# At a resolution of 1, which is the coarse preset of the bundled template.
_CELLS_A_BEAM, _CELLS_A_DRAFT, _CELLS_A_LENGTH = 10, 6, 40
# In a peak wavelength: at the hull, in the band of the surface, and by design at the tank's sides.
_COLUMNS, _ROWS, _OUTER_COLUMNS = 32, 100, {1: 16, 2: 30}
# Short waves die on wide cells. So those that they cross until the forcing has set in, this share
# of a peak wavelength into it, are so many to that wavelength. Tuned on quartering seas.
_CARRIED, _COLUMNS_TO_THE_HULL = 0.14, 45
# In a wave of the roll's period, unless that is shorter than this share of the peak's.
_RESONANT_COLUMNS, _SHORTEST_RESOLVED = 28, 0.3
# Roll inertia with that of the water, over the ship's own: enough to size cells by.
_WITH_ADDED_INERTIA = 1.2
_GROWTH, _GROWTH_UP = 0.3, 0.4
# In peak wavelengths: the surface's band to either side of still water, and the deepest tank.
_BAND, _DEEPEST = 0.04, 0.7
# The mesh deforms out to so many beams, or peak wavelengths if that is further.
_MORPHING_BEAMS, _MORPHING_WAVELENGTHS = 2.5, 0.3
# The forcing starts so many beams from the hull, and rises over so many peak wavelengths.
_FREE_BEAMS, _RISING = 0.5, 0.35
# Of a cell. The side, keel and deck lie so far past a plane, so that their corners stay sharp.
_PAST_A_PLANE = 0.03
# Of the table of the waves, at a resolution of 1: its steps in a peak wavelength, and its levels.
_TABLE_STEPS, _TABLE_LEVELS = 64, 40


@dataclass(frozen=True)
class Grid:
    """`resolution` is 1 for ten cells to the beam. `sea_depth` may be infinite."""

    hull: LoadedHull
    wave_period: float
    sea_depth: float
    resolution: float
    design: int = SHIP_DESIGN

    @cached_property
    def wavelength(self) -> float:
        return 2 * math.pi / wavenumber_of_period(self.wave_period, self.sea_depth)

    @cached_property
    def resonant_wavelength(self) -> float:
        """Roughly, of a wave that has the roll's period."""
        hull = self.hull
        period = 2 * math.pi * hull.gyradius * math.sqrt(_WITH_ADDED_INERTIA / (GRAVITY * hull.gm))
        return 2 * math.pi / wavenumber_of_period(period, self.sea_depth)

    @property
    def resonant_columns(self) -> float:
        """The cells in that wave, on its way to the hull."""
        return self.resonant_wavelength / max(self.carrying_cell)

    @property
    def carrying_cell(self) -> tuple[float, float]:
        """The widest that the waves cross between the forcing and the hull: across, and along."""
        across, _, along = np.maximum(self.cell, self._carrying / self.resolution)
        return float(across), float(along)

    @property
    def rigid_distance(self) -> float:
        """From the hull to where the cells start to deform."""
        return self.hull.beam / 8

    @property
    def morphing_distance(self) -> float:
        """From the hull to where the cells stay put."""
        wanted = max(_MORPHING_BEAMS * self.hull.beam, _MORPHING_WAVELENGTHS * self.wavelength)
        return min(wanted, self.sea_depth + self.box[0, 1])

    @property
    def depth(self) -> float:
        least = self.morphing_distance - self.box[0, 1]
        return min(self.sea_depth, max(_DEEPEST * self.wavelength, least))

    @cached_property
    def box(self) -> Array:
        """(2, 3): the lowest and the highest x, y and z of the hull."""
        hull, lines = self.hull, self.hull.lines
        pairs = zip(lines.x, lines.halves, strict=True)
        y = np.concatenate([half[:, 1] - hull.draft_at(x) for x, half in pairs])
        z = np.array([lines.x[0], lines.x[-1]]) - hull.lcg
        return np.column_stack([(-hull.beam / 2, hull.beam / 2), (y.min(), y.max()), z])

    @property
    def free_distance(self) -> float:
        """From the hull's box to where the forcing starts."""
        return _FREE_BEAMS * self.hull.beam

    @property
    def margin(self) -> float:
        """From the hull's box to the tank's sides."""
        forced = self.free_distance + _RISING * self.wavelength
        return max(forced, 1.02 * self.morphing_distance, 2 * self.hull.beam)

    @cached_property
    def cell(self) -> Array:
        """(3,): the size of those at the hull."""
        hull, for_waves = self.hull, min(self.wavelength / _COLUMNS, self._for_resonance)
        across = float(np.clip(for_waves, hull.beam / _CELLS_A_BEAM / 2, hull.beam / _CELLS_A_BEAM))
        high = min(hull.draft / _CELLS_A_DRAFT, across)
        along = max(min(hull.length / _CELLS_A_LENGTH, for_waves), across)
        sizes = np.array([across, max(high, across / 3), along]) / self.resolution
        return np.array(
            [_fitted(hull.beam / 2, sizes[0]), _fitted(hull.draft, sizes[1], 0.5), sizes[2]]
        )

    @property
    def scale(self) -> float:
        """A case's lengths and gravity are the true ones times this. Its times are the true ones.

        It means nothing to a sound OpenFOAM. The fault of `cell_order.py` cancels where the two
        sides of a cell have an area of 1 between them, and blows up where they have much less.
        """
        return float(f"{(2 * self.cell[1] * self.cell[2]) ** -0.5:.2g}")

    @cached_property
    def planes(self) -> tuple[Array, Array, Array]:
        """Their x, y and z. One is the centre plane, and still water is half-way between two.

        A row of cells that tilts feels no false force along it only while it is half full.
        """
        hull, (across, high, along), (low, top) = self.hull, self.cell, self.box
        widest = (self.wavelength / _OUTER_COLUMNS[self.design], math.inf)
        carrying, forced = self._carrying, self.free_distance + _CARRIED * self.wavelength
        side = self._outwards(
            across, top[0], top[0] + self.margin, _GROWTH, (carrying, top[0] + forced), widest
        )
        band = self.wavelength / _ROWS, _BAND * self.wavelength
        # Taller cells turn inside out as the mesh twists around a rolling hull.
        twisted = self.morphing_distance / 5, self.morphing_distance
        awash = high / 2
        below = self._outwards(high, hull.draft - awash, self.depth - awash, _GROWTH, band, twisted)
        sky = top[1] - awash + 1.02 * self.morphing_distance
        deck = max(hull.freeboard - awash, high)
        above = self._outwards(_fitted(deck, high), deck, sky, _GROWTH_UP, band, twisted)
        half = (top[2] - low[2]) / 2
        ends = self._outwards(
            along, half + along / 2, half + self.margin, _GROWTH, (carrying, half + forced), widest
        )
        return (
            _mirrored(side),
            np.append(-awash - below[::-1], awash + above),
            _mirrored(ends) + low[2] + half,
        )

    @property
    def cells(self) -> int:
        """With the few in the hull's place."""
        return math.prod(len(each) - 1 for each in self.planes)

    def reach(self, course: Course) -> Array:
        """Of the tank from the ship, across the waves and along them, in m."""
        across, _, along = (abs(each).max() for each in self.planes)
        ahead, abeam = abs(course.ahead), abs(course.abeam)
        return np.array([across * ahead + along * abeam, along * ahead + across * abeam])

    def wave_table(self, course: Course) -> tuple[int, ...]:
        """The levels on which the waves are tabulated, and the steps across and along them."""
        fineness = min(self.resolution, 1.5)
        steps = 2 * self.reach(course) / self.wavelength * _TABLE_STEPS * fineness
        return round(_TABLE_LEVELS * fineness), *map(math.ceil, steps)

    @property
    def _for_resonance(self) -> float:
        resolved = max(self.resonant_wavelength, _SHORTEST_RESOLVED * self.wavelength)
        return resolved / _RESONANT_COLUMNS

    @property
    def _carrying(self) -> float:
        """At a resolution of 1, the widest cell between the forcing and the hull."""
        return min(self.wavelength / _COLUMNS_TO_THE_HULL, self._for_resonance)

    def _outwards(
        self, size: float, even: float, end: float, growth: float, *limits: tuple[float, float]
    ) -> Array:
        """From 0, evenly up to `even` and then growing. Each limit is a size, and its reach."""
        inner, sizes = size * np.arange(int(even / size) + 1), [size]
        while (reached := inner[-1] + sum(sizes[1:])) + sizes[-1] / 2 < end or len(sizes) < 3:
            most = min((each for each, reach in limits if reached < reach), default=math.inf)
            grown = sizes[-1] * (1 + growth / max(self.resolution, 0.6))
            sizes.append(max(size, min(grown, most / self.resolution)))
        outer = np.cumsum(sizes[1:])
        return np.append(inner, inner[-1] + outer * (end - inner[-1]) / outer[-1])


def plan_grid(
    hull: LoadedHull, wave_period: float | None, depth: float, preset: Preset, template: Path
) -> Grid:
    """Where the sea is not known, the roll period stands for the waves'."""
    check_ship_depth(hull, depth)
    wave_period = wave_period or roll_mode(hull, 0.0, depth).period
    resolution = REFINEMENT[preset] * cells_a_beam(template) / _CELLS_A_BEAM
    return Grid(hull, float(f"{wave_period:.3g}"), depth, resolution, ship_tank_design(template))


def check_ship_depth(hull: LoadedHull, depth: float) -> None:
    """Refuse water too shallow for the mesh to follow the hull."""
    if depth < (least := hull.draft + abs(hull.trim) / 2 + hull.beam):
        raise RolltailError(
            f"sea.depth is {depth:g} m, but OpenFOAM's mesh of a whole hull needs a beam of water "
            f"under the keel to follow it: at least {least:.4g} m in all. "
            "Deepen the sea, or set response.model to ship."
        )


def _fitted(length: float, size: float, part: float = 0.0) -> float:
    """Nearly `size`, such that `length` holds whole cells and that part of one."""
    return length / (max(1, round(length / size - part)) + part + _PAST_A_PLANE)


def _mirrored(half: Array) -> Array:
    return np.append(-half[:0:-1], half)
