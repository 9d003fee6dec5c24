"""A whole ship in small waves, by the strip theory of Salvesen, Tuck and Faltinsen (1970).

The modes are those of `MODES`, at G, in m and radians: forward, to port, up, to port, bow up and
bow to port. Forces are over the water's density. Amplitudes multiply exp(-i omega t), at the
frequency of encounter, and the incident wave is 1 m in amplitude, with its crest at G.
"""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq

from rolltail.arrays import Array
from rolltail.hull.green import Complex
from rolltail.hull.resonance import RollMode, no_such_loading
from rolltail.hull.shape import USUAL_GYRADIUS
from rolltail.sea.course import Course
from rolltail.sea.dispersion import GRAVITY
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.strip_flow import Frequencies, flows_of
from rolltail.ship.strips import Strips, strips_of

MODES = "surge", "sway", "heave", "roll", "pitch", "yaw"
SURGE, SWAY, HEAVE, ROLL, PITCH, YAW = range(6)

IN_PLANE = slice(SWAY, PITCH)
"""A section's three modes."""

# A strip at x moves by (1 + x _ALONG) @ motion.
_ALONG = np.zeros((6, 6))
_ALONG[SWAY, YAW] = _ALONG[HEAVE, PITCH] = 1
# The next two are chosen, not tuned: they keep the course, at periods far longer than the roll's.
# Of critical, on the springs that stand for the helm and the engine.
_HOLDING_DAMPING = 0.1
# The helm answers a yaw with this times the Munk moment, which would turn the ship further.
_HELM = 1.3


def to_strips(arms: Array) -> Array:
    """(strip, its mode, the ship's mode), for strips so many m forward of G."""
    return np.eye(6) + arms[:, None, None] * _ALONG


def inertia(hull: LoadedHull) -> Array:
    """(mode,)."""
    gyradii = np.array([1, 1, 1, hull.gyradius, hull.pitch_gyradius, hull.pitch_gyradius])
    return strips_of(hull).volume * gyradii**2


def hydrostatic_stiffness(strips: Strips) -> Array:
    """(force, mode)."""
    heave = to_strips(strips.arms)[:, HEAVE]
    waterplane = strips.spacing * np.array([strip.waterline_beam for strip in strips.wet])
    matrix = GRAVITY * (heave.T * waterplane) @ heave
    matrix[ROLL, ROLL] = GRAVITY * strips.volume * strips.gm
    matrix[PITCH, PITCH] -= GRAVITY * strips.volume * strips.bg
    return matrix


def holding(hull: LoadedHull, speed: float, depth: float) -> tuple[Array, Array]:
    """Each (mode,): the springs and dampers that hold the course and the mean speed.

    Without a `sway_period`, only the helm acts. Under way the hull's lift damps sway and yaw, as
    that of a slender wing does (Clarke, Gedling and Hine, 1983).
    """
    held = inertia(hull) * [1, 1, 0, 0, 0, 1]
    omega = 2 * np.pi / (hull.sway_period or math.inf)
    springs, dampers = held * omega**2, held * 2 * _HOLDING_DAMPING * omega
    springs[YAW] += _HELM * _munk_moment(strips_of(hull), speed, depth)
    lift = np.pi / 2 * hull.draft**2 * speed
    dampers[SWAY] += lift
    dampers[YAW] += lift * hull.length**2 / 4
    return springs, dampers


def added_mass_terms(strips: Strips, speed: float, omega: Array, depth: float) -> Complex:
    """(3, frequency, force, mode): the radiated waves' force is -(A T^2 + B T + C) @ motion.

    T = -i omega is the rate of change, and the first axis holds A, B and C.
    """
    at = Frequencies(omega, strips.size, depth)
    added = np.array([flow.added_mass(at) for flow in flows_of(strips, depth)])
    modes = to_strips(strips.arms)
    forces, turned = strips.spacing * modes, _momentum_lost(strips, speed)
    slope = np.broadcast_to(-speed * _ALONG, modes.shape)

    def summed(left: Array, right: Array) -> Complex:
        return (left.swapaxes(1, 2)[:, None] @ added @ right[:, None]).sum(axis=0)

    by_rate = summed(forces, slope) + summed(turned, modes)
    return np.array([summed(forces, modes), by_rate, summed(turned, slope)])


def impedance(
    hull: LoadedHull, speed: float, omega: Array, depth: float, roll_damping: Array | float = 0.0
) -> Complex:
    """(frequency, force, mode): what a unit of each motion takes. `roll_damping` is viscous."""
    strips, rate = strips_of(hull), -1j * omega[:, None, None]
    mass, damping, stiffness = added_mass_terms(strips, speed, omega, depth)
    springs, dampers = holding(hull, speed, depth)
    damping = damping + np.diag(dampers)
    damping[:, ROLL, ROLL] += roll_damping
    stiffness = stiffness + np.diag(springs) + hydrostatic_stiffness(strips)
    return (mass + np.diag(inertia(hull))) * rate**2 + damping * rate + stiffness


def along_the_hull(arms: Array, spacing: float, k: Array, course: Course) -> Complex:
    """(strip, wavenumber): a wave's mean over each strip's length."""
    along = k * course.ahead
    return np.exp(1j * np.outer(arms, along)) * np.sinc(along * spacing / (2 * np.pi))


def wave_forces(strips: Strips, k: Array, course: Course, depth: float) -> Complex:
    """(wavenumber, force), on the hull held still: the incident wave's and the diffracted one's."""
    phases = along_the_hull(strips.arms, strips.spacing, k, course)
    return np.einsum("sk,skf->kf", phases, strip_forces(strips, k, course, depth))


def strip_forces(strips: Strips, k: Array, course: Course, depth: float) -> Complex:
    """(wet strip, wavenumber, force): each one's part of those, as if the crest were at it."""
    omega, parts = course.encounter(k, depth), []
    rate, met = -1j * omega[:, None], Frequencies(omega, strips.size, depth)
    turned = _momentum_lost(strips, course.speed)
    for flow, modes, lost in zip(
        flows_of(strips, depth), to_strips(strips.arms), turned, strict=True
    ):
        momentum = flow.wave_momentum(k, course, met)
        forces = (flow.incident_force(k, course) + rate * momentum) @ modes
        parts.append(strips.spacing * forces + momentum @ lost)
    return np.array(parts)


def free_roll(matrix: Complex) -> tuple[Complex, Complex]:
    """From an `impedance`: the moment that a unit of roll takes when the ship sways and yaws as it
    likes, (frequency,), and that whole motion, (frequency, mode)."""
    others, motion = [SWAY, YAW], np.zeros(matrix.shape[:2], complex)
    motion[:, ROLL] = 1
    block, driven = matrix[:, others][:, :, others], matrix[:, others, ROLL]
    motion[:, others] = -np.linalg.solve(block, driven[..., None])[..., 0]
    return (matrix[:, ROLL] * motion).sum(axis=1), motion


@lru_cache
def roll_mode(hull: LoadedHull, speed: float = 0.0, depth: float = math.inf) -> RollMode:
    """Its `critical` is the whole ship's."""

    def moment(omega: float) -> complex:
        return complex(free_roll(impedance(hull, speed, np.array([omega]), depth))[0][0])

    dry = math.sqrt(GRAVITY * hull.gm) / hull.gyradius
    trial = dry * np.geomspace(1.5, 0.1, 40)
    stiff = free_roll(impedance(hull, speed, trial, depth))[0].real > 0
    below = max(1, int(stiff.argmax()))
    omega = brentq(lambda each: moment(each).real, trial[below], trial[below - 1])
    critical = (moment(0.99 * omega) - moment(1.01 * omega)).real / (0.02 * omega)
    return RollMode(2 * np.pi / omega, max(0.0, -moment(omega).imag / omega / critical), critical)


def gyradius_for(hull: LoadedHull, period: float) -> float:
    """The gyradius with which the ship, at rest in deep water, rolls with this period."""
    omega, volume = np.array([2 * np.pi / period]), strips_of(hull).volume
    spare = free_roll(impedance(hull, 0.0, omega, math.inf))[0].real / omega**2
    squared, size = hull.gyradius**2 + float(spare[0]) / volume, max(hull.beam, hull.depth)
    if not (0.05 * size) ** 2 <= squared <= size**2:
        usual = roll_mode(replace(hull, gyradius=USUAL_GYRADIUS * hull.beam)).period
        raise no_such_loading(period, hull.gm, usual)
    # Rounded, so that a stored hull does not depend on one machine's last digits.
    return float(f"{math.sqrt(squared):.5g}")


@lru_cache
def _munk_moment(strips: Strips, speed: float, depth: float) -> float:
    """Of a radian of steady yaw."""
    return float(-added_mass_terms(strips, speed, np.zeros(1), depth)[2, 0, YAW, YAW].real)


def _momentum_lost(strips: Strips, speed: float) -> Array:
    """(strip, mode, force): from a unit of the momentum that streams aft past each strip.

    A wet transom sheds that of heave. Sway's is the lift in `holding`, and roll's is Ikeda's.
    """
    forces = np.tile(speed * strips.spacing * _ALONG, (len(strips.wet), 1, 1))
    if strips.all[0].is_wet:
        forces[0, HEAVE] += speed * to_strips(strips.arms)[0, HEAVE]
    return forces
