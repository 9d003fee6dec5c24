"""A section in small waves, by potential theory, per metre of length and over the water's density.

The modes are sway, heave and roll to leeward about the centre of gravity, in m and radians.
Amplitudes multiply exp(-i omega t), and the incident wave is exp(i k x), 1 m in amplitude.
Wavenumbers are in rad/m, and depths in m.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.hull.cross_section import CrossSection
from rolltail.hull.green import Complex, Influence
from rolltail.hull.outline import graded, mirrored, simplify
from rolltail.sea.dispersion import GRAVITY, angular_frequency, group_velocity

_PANELS_A_SIDE = 48
# Shares of the half-breadth at which the inside of the hull is held still.
_LID = np.array([0.13, 0.41, 0.66, 0.87])
# Square roots of wavenumber times the hull's size. Shorter waves do not move it.
_TABLE = np.concatenate([[0.005, 0.02, 0.05, 0.1, 0.15], np.arange(0.2, 4.25, 0.1)])
# Of the draft.
_LEAST_CLEARANCE = 0.1


@dataclass(frozen=True, eq=False)
class Coefficients:
    """The first axis is that of the wavenumbers `k`.

    `radiation` is added mass + i damping / omega. `incident` and `diffraction` are the forces on
    the hull held still. `radiated` (for a unit of each mode) and `scattered` are the waves that
    leave, upstream and downstream. `at_the_sides` (wavenumber, side, 4) is what a unit of each
    mode, and then diffraction, adds to the elevation at the upstream and the downstream waterline.
    """

    k: Array
    omega: Array
    radiation: Complex
    incident: Complex
    diffraction: Complex
    radiated: Complex
    scattered: Complex
    at_the_sides: Complex


def size(hull: CrossSection) -> float:
    """The length against which a wave is long or short."""
    return max(hull.waterline_beam, 1.5 * hull.draft)


def shortest_wave(hull: CrossSection) -> float:
    """The highest wavenumber that `tabulated` reaches."""
    return float(_TABLE[-1] ** 2 / size(hull))


def depth_profile(k: ArrayLike, y: ArrayLike, depth: float) -> Array:
    """The share of a wave's pressure that reaches the height y, which is negative."""
    k, y = np.asarray(k), np.asarray(y)
    if np.isinf(depth):
        return np.exp(k * y)
    return (np.exp(k * y) + np.exp(-k * (y + 2 * depth))) / (1 + np.exp(-2 * k * depth))


def check_clearance(draft: float, depth: float, key: str = "sea.depth") -> None:
    if depth < (least := (1 + _LEAST_CLEARANCE) * draft):
        raise RolltailError(
            f"{key} is {depth:g} m, but a hull that reaches {draft:.4g} m down needs at least "
            f"{least:.4g} m of water to roll in. Deepen the sea, or lessen hull.draft."
        )


class Panels:
    """Green's theorem, met in least squares just inside each panel and on the waterplane.

    The points on the waterplane rule out the sloshing that makes irregular frequencies. Places are
    x + i y, in m. `modes` (panel, mode) is each panel's normal speed in a unit of each motion.
    """

    def __init__(self, half: Array, centre: float, depth: float) -> None:
        """`half` (corner, 2) runs from keel to waterline. The axis is at the height `centre`."""
        corners = mirrored(half) @ (1, 1j)
        self.edges = edges = np.diff(corners)
        self.middles, self.normal = corners[:-1] + edges / 2, -1j * edges / abs(edges)
        self.arm, normal = self.middles - 1j * centre, self.normal
        self.modes = np.column_stack([normal.real, normal.imag, -(self.arm.conj() * normal).imag])
        inside = (self.middles + 1e-7j * edges)[len(half) - 1 :]
        self._points, self._depth = np.concatenate([inside, _LID * half[-1, 0]]), depth
        self._influence = Influence(self._points, corners, depth)

    def flow(self, k: float) -> tuple[Complex, Complex]:
        """On each panel, the potential of a unit speed in each mode, and the still hull's head."""
        sources, dipoles = self._sheets(k)
        wave, pushed = 2 * np.pi * _wave(k, self._points, self._depth), sources @ self.modes
        even = _by_symmetry(dipoles, np.column_stack([pushed[:, 1], wave.real]), 1)
        odd = _by_symmetry(dipoles, np.column_stack([pushed[:, ::2], 1j * wave.imag]), -1)
        return np.column_stack([odd[:, 0], even[:, 0], odd[:, 1]]), even[:, 1] + odd[:, 2]

    def potentials(self, k: float, speeds: Array) -> Complex:
        """(panel, mode), for any normal `speeds` of that shape."""
        sources, dipoles = self._sheets(k)
        parts = {sign: (speeds + sign * speeds[::-1]) / 2 for sign in (1, -1)}
        even, odd = (_by_symmetry(dipoles, sources @ part, sign) for sign, part in parts.items())
        return even + odd

    def _sheets(self, k: float) -> Complex:
        return self._influence.at(float(angular_frequency(k, self._depth)) ** 2 / GRAVITY)


def panels_of(hull: CrossSection, depth: float, a_side: int = _PANELS_A_SIDE) -> Panels:
    check_clearance(hull.draft, depth)
    half = graded(simplify(hull.sides()[0], 2e-4 * size(hull)), a_side)
    return Panels(half, hull.kg - hull.draft, depth)


def solve(
    hull: CrossSection, k: ArrayLike, depth: float, panels: int = _PANELS_A_SIDE
) -> Coefficients:
    """At the wavenumbers `k`, in rad/m."""
    wet = panels_of(hull, depth, panels)
    edges, middles, normal, modes = wet.edges, wet.middles, wet.normal, wet.modes
    k = np.atleast_1d(np.asarray(k, dtype=float))
    omega, areas = angular_frequency(k, depth), modes.T * abs(edges)
    rows = []
    for each, frequency in zip(k, omega, strict=True):
        potentials, head = wet.flow(each)
        onward = _wave(each, middles, depth)
        slope = _wave_slope(each, middles, normal, depth)
        far = -0.5j * GRAVITY / (frequency * group_velocity(each, depth)) * abs(edges)
        values, slopes = far * [onward, onward.conj()], far * [slope, slope.conj()]
        incident = -GRAVITY * areas @ onward
        rows.append(
            (
                -areas @ potentials,
                incident,
                -GRAVITY * areas @ head - incident,
                frequency**2 / GRAVITY * (values @ modes - slopes @ potentials),
                -slopes @ head,
                np.column_stack([frequency**2 / GRAVITY * potentials, head - onward])[[0, -1]],
            )
        )
    return Coefficients(k, omega, *(np.array(column) for column in zip(*rows, strict=True)))


def tabulated(hull: CrossSection, k: ArrayLike, depth: float) -> Coefficients:
    """As `solve`, from a table that is made once. Past its ends, the ends' values hold."""
    k = np.atleast_1d(np.asarray(k, dtype=float))
    place = np.sqrt(k * size(hull)).clip(_TABLE[0], _TABLE[-1])
    radiation, *others = (spline(place) for spline in _splines(hull, depth))
    radiation /= angular_frequency(place**2 / size(hull), depth)[:, None, None]
    return Coefficients(k, angular_frequency(k, depth), radiation, *others)


def inertia(hull: CrossSection) -> Array:
    """(mode,): m^2 in sway and heave, and m^4 in roll."""
    return hull.area * np.array([1.0, 1.0, hull.gyradius**2])


def stiffness(hull: CrossSection) -> Array:
    """(mode,), in the units of `inertia` per s^2. Without a `sway_period`, sway is free."""
    spring = hull.area * (2 * np.pi / (hull.sway_period or np.inf)) ** 2
    return np.array([spring, GRAVITY * hull.waterline_beam, GRAVITY * hull.area * hull.gm])


def impedance(
    hull: CrossSection, waves: Coefficients, roll_damping: Array | float = 0.0
) -> Complex:
    """(wavenumber, force, mode): the forces that a unit of each motion takes.

    `roll_damping` (m^4/s) is the viscous part: one number, or one a wavenumber.
    """
    squared = waves.omega[:, None, None] ** 2
    matrix = np.diag(stiffness(hull)) - squared * (np.diag(inertia(hull)) + waves.radiation)
    matrix[:, 2, 2] -= 1j * waves.omega * roll_damping
    return matrix


def motions(hull: CrossSection, waves: Coefficients, roll_damping: Array | float = 0.0) -> Complex:
    """(wavenumber, mode), in m and radians."""
    forces = (waves.incident + waves.diffraction)[..., None]
    return np.linalg.solve(impedance(hull, waves, roll_damping), forces)[..., 0]


def leaving_waves(waves: Coefficients, motion: Complex) -> Complex:
    """(wavenumber, 2): the reflected and the transmitted wave, in m."""
    return waves.scattered + (waves.radiated @ motion[..., None])[..., 0] + (0, 1)


def run_up(waves: Coefficients, motion: Complex) -> Complex:
    """(wavenumber, 2): what the hull adds to the elevation at its two sides, in m."""
    return (waves.at_the_sides[..., :3] @ motion[..., None])[..., 0] + waves.at_the_sides[..., 3]


def drift_force(waves: Coefficients, motion: Complex, depth: float) -> Array:
    """(wavenumber,): the mean sway force (m^3/s^2), from the momentum that the waves lose."""
    reflected, transmitted = abs(leaving_waves(waves, motion)).T ** 2
    speeds = group_velocity(waves.k, depth) * waves.k / waves.omega
    return GRAVITY / 2 * speeds * (1 + reflected - transmitted)


def free_roll(hull: CrossSection, waves: Coefficients) -> Complex:
    """(wavenumber,): the moment that a unit of roll takes when the hull sways as it likes."""
    matrix = impedance(hull, waves)
    return matrix[:, 2, 2] - matrix[:, 2, 0] * matrix[:, 0, 2] / matrix[:, 0, 0]


@lru_cache(maxsize=16)
def _splines(hull: CrossSection, depth: float) -> list[CubicSpline]:
    table = solve(hull, _TABLE**2 / size(hull), depth)
    # In finite depth, heave's damping over omega has no limit in long waves.
    radiation = table.radiation * table.omega[:, None, None]
    columns = radiation, table.incident, table.diffraction, table.radiated, table.scattered
    return [CubicSpline(_TABLE, column) for column in (*columns, table.at_the_sides)]


def _wave(k: float, places: Complex, depth: float) -> Complex:
    return depth_profile(k, places.imag, depth) * np.exp(1j * k * places.real)


def _wave_slope(k: float, places: Complex, direction: Complex, depth: float) -> Complex:
    rise = np.tanh(k * (places.imag + depth))
    return k * (1j * direction.real + rise * direction.imag) * _wave(k, places, depth)


def _by_symmetry(dipoles: Complex, known: Complex, sign: int) -> Complex:
    """Solve for what is even (1) or odd (-1) in x, from the equations of one side."""
    port, starboard = np.hsplit(dipoles, 2)
    half = np.linalg.lstsq(starboard + sign * port[:, ::-1], known)[0]
    return np.vstack([sign * half[::-1], half])
