"""The undisturbed flow around a ship, as a sum of plane waves.

Places are (point, 3) in the tank's axes, in m. The waves' own axes move with the ship, but point
along their main direction and to the left of it.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray
from scipy import fft
from scipy.interpolate import CubicSpline
from scipy.ndimage import map_coordinates

from rolltail.arrays import Array
from rolltail.sea.course import Course

if TYPE_CHECKING:  # every rank loads this module, and the wave solver is slow to load
    from rolltail.waves.records import Surface

Modes = NDArray[np.complex64]

# Over the peak's wavenumber. No mesh that one can afford carries shorter waves.
SHORTEST = 5
# Of Taylor's series, which brings the potential from the surface to still water.
_ORDER = 4
# Of the way from the tank to the end of a surface: where that starts to fade, so that it repeats.
_FADING = 0.4
_INSTANTS_AT_ONCE = 32


@dataclass(frozen=True, eq=False)
class PlaneWaves:
    """The surface (m) is Re sum(`elevation` exp(i k . place)), for k of `left` and `along` (rad/m).

    `potential` (m2/s) is that at still water's level. Both are (instant, left, along).
    """

    time: Array
    left: Array
    along: Array
    elevation: Modes
    potential: Modes

    def at(self, time: float) -> tuple[Modes, Modes]:
        """Elevation and potential. Past the record's end, they stay as they were."""
        time = float(np.clip(time, self.time[0], self.time[-1]))
        nearest = int(np.searchsorted(self.time, time))
        near = slice(max(0, nearest - 4), nearest + 4)
        both = np.stack([self.elevation[near], self.potential[near]], axis=1)
        elevation, potential = CubicSpline(self.time[near], both)(time)
        return elevation, potential


def plane_waves(
    time: Array, surface: "Surface", k0: float, depth: float, reach: Array
) -> PlaneWaves:
    """True within `reach` (left, along) of the ship. `k0` is the peak's wavenumber."""
    axes = [np.zeros(1) if surface.y is None else surface.y, surface.x]
    window = np.outer(*map(_window, axes, reach))
    shape = window.shape
    spacings = [each[1] - each[0] if len(each) > 1 else 1.0 for each in axes]
    left, along = fft.fftfreq(shape[0], spacings[0]), fft.rfftfreq(shape[1], spacings[1])
    left, along = 2 * np.pi * left[:, None], 2 * np.pi * along
    k = np.hypot(left, along)
    is_kept = k < min(SHORTEST * k0, 0.99 * np.pi / spacings[1])
    rows, columns = (
        np.flatnonzero(is_kept.any(axis=1))[:, None],
        np.flatnonzero(is_kept.any(axis=0)),
    )
    to_origin = np.exp(-1j * (left * axes[0][0] + along * axes[1][0]))
    weights = is_kept * np.where(along, 2, 1) * to_origin / window.size

    def modes_of(instants: slice) -> Modes:
        elevation, potential = (
            each[instants].reshape(-1, *shape) for each in (surface.elevation, surface.potential)
        )
        # The potential's level means nothing, but would become a current where it fades.
        edge = window * (1 - window) + 1e-30
        potential = potential - (potential * edge).sum(axis=(1, 2), keepdims=True) / edge.sum()
        elevation, potential = elevation * window, potential * window
        both = fft.rfft2(elevation), _at_still_water(elevation, potential, k * is_kept, depth)
        return (np.array(both) * weights)[..., rows, columns].astype(np.complex64)

    starts = range(0, len(time), _INSTANTS_AT_ONCE)
    modes = np.concatenate([modes_of(slice(n, n + _INSTANTS_AT_ONCE)) for n in starts], axis=1)
    return PlaneWaves(time - time[0], left[rows[:, 0], 0], along[columns], *modes)


def _window(axis: Array, reach: float) -> Array:
    if len(axis) == 1:
        return np.ones(1)
    end = min(-axis[0], axis[-1])
    whole = min(reach + _FADING * (end - reach), 0.9 * end)
    return np.cos(np.interp(abs(axis), (whole, end), (0, np.pi / 2))) ** 2


def _at_still_water(elevation: Array, potential: Array, k: Array, depth: float) -> Modes:
    """The potential's transform, order by order in the elevation (Dommermuth and Yue, 1987)."""
    orders, odd = [fft.rfft2(potential)], np.tanh(k * depth)
    for order in range(1, _ORDER):
        total, power = np.zeros_like(elevation), np.ones_like(elevation)
        for n in range(1, order + 1):
            power = power * elevation / n
            derivative = orders[order - n] * k**n * (odd if n % 2 else 1)
            total -= power * fft.irfft2(derivative, elevation.shape[1:])
        orders.append(fft.rfft2(total))
    return np.sum(orders, axis=0)


@dataclass(frozen=True, eq=False)
class Incident:
    """Sums the waves on a table, of even steps `left` and `along`, and interpolates in that.

    The table's `levels` rise from the tank's bottom. The air follows the surface, fading as
    exp(-`k0` height). Velocities are `lead` seconds ahead of the surface.
    """

    waves: PlaneWaves
    course: Course
    left: Array
    along: Array
    levels: Array
    k0: float
    lead: float

    def at(self, time: float, gain: Array | float = 1.0) -> "Flow":
        """Each wave's velocity is multiplied by its `gain`, (left, along)."""
        waves, depth = self.waves, -self.levels[0]
        to_left = np.exp(1j * np.outer(self.left, waves.left)).astype(np.complex64)
        to_along = np.exp(1j * np.outer(waves.along, self.along)).astype(np.complex64)

        def summed(modes: NDArray) -> Array:
            return (to_left @ modes.astype(np.complex64) @ to_along).real

        potential = waves.at(time + self.lead)[1] * gain
        k, y = np.hypot(waves.left[:, None], waves.along), self.levels[:, None, None]
        direct, mirrored = np.exp(k * y), np.exp(-k * (y + 2 * depth))
        potential = potential / (1 + np.exp(-2 * k * depth))
        forward, port = self.course.in_ship_axes(waves.along, waves.left[:, None])
        level, up = potential * (direct + mirrored), potential * k * (direct - mirrored)
        velocity = [summed(each) for each in (1j * port * level, up, 1j * forward * level)]
        return Flow(self, summed(waves.at(time)[0]), np.array(velocity))

    def indices(self, places: Array) -> Array:
        """(left or along, point), in the table."""
        ahead, abeam = self.course.ahead, self.course.abeam
        x, _, z = places.T
        pairs = (x * ahead - z * abeam, self.left), (z * ahead + x * abeam, self.along)
        return np.array([np.interp(at, axis, np.arange(len(axis))) for at, axis in pairs])


@dataclass(frozen=True, eq=False)
class Flow:
    """At one instant. `surface` is (left, along), and `speeds` (3, level, left, along)."""

    incident: Incident
    surface: Array
    speeds: Array

    def elevation(self, places: Array) -> Array:
        return _between(self.surface, self.incident.indices(places))

    def velocity(self, places: Array) -> Array:
        """(point, 3), in m/s, as the ship sees it."""
        return self.orbital_velocity(places) + stream_of(self.incident.course)

    def orbital_velocity(self, places: Array) -> Array:
        incident = self.incident
        indices, y = incident.indices(places), places[:, 1]
        wet = np.minimum(y, _between(self.surface, indices))
        level = np.interp(wet, incident.levels, np.arange(len(incident.levels)))
        indices = np.vstack([level, indices])
        velocity = np.column_stack([_between(each, indices) for each in self.speeds])
        return velocity * np.exp(incident.k0 * (wet - y))[:, None]


def stream_of(course: Course) -> Array:
    """The velocity of still water."""
    return np.array([-course.drift, 0.0, -course.speed]) + 0.0


def _between(table: Array, indices: Array) -> Array:
    if table.shape[-2] == 1:  # long crests
        table, indices = table[..., 0, :], np.delete(indices, -2, axis=0)
    return map_coordinates(table, indices, float, order=1, mode="nearest")
