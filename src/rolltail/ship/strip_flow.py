"""Each strip's two-dimensional flow, from the panel method, and its forces in an oblique wave.

All are per metre of length and over the water's density. A strip's modes are the ship's six, about
the point of G's axis that lies in it. Its surge, pitch and yaw push the water where the shell
slopes along the ship. Amplitudes multiply exp(-i omega t), at the frequency of encounter.
"""

from functools import lru_cache

import numpy as np
import shapely
from scipy.interpolate import CubicSpline

from rolltail.arrays import Array
from rolltail.hull.green import Complex
from rolltail.hull.outline import girth, graded, mirrored, simplify, subdivide
from rolltail.hull.seakeeping import Panels, check_clearance, depth_profile
from rolltail.sea.course import Course
from rolltail.sea.dispersion import GRAVITY, angular_frequency, wavenumber
from rolltail.ship.strips import Strip, Strips

_PANELS_A_SIDE = 20
# Square roots of wavenumber times the hull's size. Past the ends, the ends' potentials hold.
_TABLE = np.concatenate([[0.005, 0.02, 0.05, 0.1, 0.2], np.arange(0.35, 4.3, 0.15)])
SHORTEST_TABULATED = float(_TABLE[-1] ** 2)
_SPLINE = CubicSpline(_TABLE, np.eye(len(_TABLE)))
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
# Of the hull's size: the panel method needs a strip of some breadth and some draft.
_THINNEST = 0.01


class Frequencies:
    """Reads the strips' tables at `omega` (frequency,), in rad/s.

    A ship that overtakes a wave meets it at a negative frequency.
    """

    def __init__(self, omega: Array, size: float, depth: float) -> None:
        k = wavenumber(np.maximum(abs(omega), 1e-9), depth)
        place = np.sqrt(k * size).clip(_TABLE[0], _TABLE[-1])
        self._weights = _SPLINE(place) / angular_frequency(place**2 / size, depth)[:, None]
        self._is_negative = omega < 0

    def read(self, table: Complex) -> Complex:
        """From (node, ...), which is times the node's frequency, to (frequency, ...)."""
        values = (self._weights @ table.reshape(len(table), -1).view(float)).view(complex)
        values.imag[self._is_negative] *= -1
        return values.reshape(len(values), *table.shape[1:])


class StripFlow:
    def __init__(self, strip: Strip, strips: Strips, depth: float) -> None:
        self._depth, self._centre = depth, strips.centre
        self.panels = Panels(_panelled(strip, strips.size), strips.centre, depth)
        self._forward = _forward_normal(strip, self.panels.middles, strips.spacing)
        pushed = self._forward[:, None] * self._axial_modes(self.panels.middles)
        modes = np.column_stack([pushed[:, 0], self.panels.modes, pushed[:, 1:]])
        k = _TABLE**2 / strips.size
        # In finite depth, heave's potential has no limit in long waves, but this product has.
        table = np.array([self.panels.potentials(each, modes) for each in k])
        table *= angular_frequency(k, depth)[:, None, None]
        areas = modes.T * abs(self.panels.edges)
        self._potentials, self._added_mass = table, -areas @ table
        y, z = mirrored(subdivide(strip.wet, girth(strip.wet)[-1] * _PANELS_A_SIDE / strips.size)).T
        self._shell: Complex = y + 1j * z

    def added_mass(self, at: Frequencies) -> Complex:
        """(frequency, force, mode): added mass + i damping / omega."""
        return at.read(self._added_mass)

    def wave_momentum(self, k: Array, course: Course, met: Frequencies) -> Complex:
        """(wavenumber, mode): the added mass times the speed of the water, in a wave of 1 m.

        Its rate of change is the diffraction force (Salvesen, Tuck and Faltinsen, 1970).
        """
        panels, depth, column = self.panels, self._depth, k[:, None]
        rise = np.tanh(column * (panels.middles.imag + depth))
        inflow = course.abeam * panels.normal.real - 1j * rise * panels.normal.imag
        inflow += course.ahead * self._forward
        inflow *= GRAVITY * column / angular_frequency(column, depth) * abs(panels.edges)
        inflow *= self._head(k, course, panels.middles)
        return -(inflow[:, None] @ met.read(self._potentials))[:, 0]

    def incident_force(self, k: Array, course: Course) -> Complex:
        """(wavenumber, mode): of the undisturbed wave's pressure."""
        axial = self._axial_force(k, course)
        return np.column_stack([axial[:, 0], self._force_in_plane(k, course), axial[:, 1:]])

    def _force_in_plane(self, k: Array, course: Course) -> Complex:
        edges = np.diff(self._shell)
        middles = self._shell[:-1] + edges / 2
        moment = -((middles - 1j * self._centre).conj() * edges).real
        return GRAVITY * self._head(k, course, middles) @ np.c_[-edges.imag, edges.real, moment]

    def _axial_force(self, k: Array, course: Course) -> Complex:
        """(wavenumber, 3): in surge, pitch and yaw.

        By Gauss' theorem it is the pressure's gradient over the area, here a fan of triangles.
        """
        out = (_NODES[:, None] + 1) / 2
        start, end = self._shell[:-1], self._shell[1:]
        places = out * (start + end) / 2
        areas = (out * _WEIGHTS[:, None] * (start.conj() * end).imag / 2).ravel()
        arms = areas[:, None] * self._axial_modes(places.ravel())
        return -1j * GRAVITY * course.ahead * k[:, None] * (self._head(k, course, places) @ arms)

    def _axial_modes(self, places: Complex) -> Array:
        """(place, 3): how far each moves forward in a unit of surge, pitch and yaw."""
        return np.column_stack([np.ones(len(places)), self._centre - places.imag, -places.real])

    def _head(self, k: Array, course: Course, places: Complex) -> Complex:
        """(wavenumber, place). The last axis of `places` runs over one side and then its mirror."""
        side = places[..., : places.shape[-1] // 2]
        column = k.reshape(-1, *[1] * side.ndim)
        phase, decay = (
            course.abeam * column * side.real,
            depth_profile(column, side.imag, self._depth),
        )
        head = np.empty((len(k), *places.shape), complex)
        first, mirror = np.split(head, 2, axis=-1)
        first.real, first.imag = decay * np.cos(phase), decay * np.sin(phase)
        np.conjugate(first[..., ::-1], out=mirror)
        return head.reshape(len(k), -1)


@lru_cache(maxsize=8)
def flows_of(strips: Strips, depth: float) -> tuple[StripFlow, ...]:
    """One for each wet strip."""
    check_clearance(strips.draft, depth)
    return tuple(StripFlow(strip, strips, depth) for strip in strips.wet)


def _panelled(strip: Strip, size: float) -> Array:
    least = _THINNEST * size
    half = strip.wet * (1, max(1.0, least / strip.draft))
    half[1:, 0] = np.maximum(half[1:, 0], least)
    return graded(simplify(half, 1e-3 * size), _PANELS_A_SIDE)


def _forward_normal(strip: Strip, places: Complex, spacing: float) -> Array:
    """(place,): the shell's area that faces forward, for each unit of girth and of length."""
    points, outside = shapely.points(places.real, places.imag), []
    for end in strip.ends:
        outline = mirrored(end)
        inside = shapely.contains_xy(shapely.Polygon(outline), places.real, places.imag)
        outside.append(np.where(inside, -1, 1) * shapely.LineString(outline).distance(points))
    return (outside[1] - outside[0]) / spacing
