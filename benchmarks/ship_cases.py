"""Public hulls, their measurements, and the runs of the ship model that tests and benchmarks share.

The files are those of docs/reference/checks/data.md.
"""

import csv
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.signal import argrelmax

from benchmarks.public_data import data_file
from rolltail.hull.decay import read_decay
from rolltail.response.fast import Motion
from rolltail.response.ship.model import ShipModel
from rolltail.sea.course import KNOT, Course
from rolltail.sea.dispersion import GRAVITY, angular_frequency
from rolltail.ship.flotation import HeeledHull
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.rao import motions
from rolltail.ship.seakeeping import HEAVE, MODES, PITCH, ROLL
from rolltail.ship.whole import Ship
from rolltail.waves.tracks import TrackWaves

_LOADINGS = {
    "KCS": ("kcs.obj", {"scale": 31.6, "draft": 10.8, "gm": 1.2}, 0.38 * 32.2, 57.5),
    "KVLCC2": ("kvlcc2.obj.xz", {"scale": 58, "draft": 20.8, "kg": 18.6}, 23.2, 80.0),
    "DTMB 5415": ("dtmb5415.stl", {"draft": 6.15, "kg": 7.555}, 0.37 * 19.06, 35.5),
}
# Tokyo 2015, case 2.10: the model's length and KG, and its waves' heights, in m.
_KCS_LENGTH, _KCS_MODEL = 230.0, 6.0702
_KCS_KG, _KCS_HEIGHTS = 0.378, np.array([0.062, 0.078, 0.123, 0.149, 0.196])
KVLCC2_SCALE = 68
KVLCC2_DECAYS = {"0kn_a": 0.0, "0kn_b": 0.0, "15kn": 15.5 * KNOT}


@cache
def public_hull(name: str) -> LoadedHull:
    file, keys, gyradius, pitch_gyradius = _LOADINGS[name]
    return Ship(
        data_file(f"ships/{file}"), gyradius=gyradius, pitch_gyradius=pitch_gyradius, **keys
    ).hull


def shrunk(hull: LoadedHull, scale: float) -> LoadedHull:
    lengths = "draft", "kg", "gyradius", "pitch_gyradius"
    smaller = {key: getattr(hull, key) / scale for key in lengths}
    return replace(hull, lines=hull.lines.scaled(1 / scale), **smaller)


def in_regular_waves(
    model: ShipModel,
    k: np.ndarray,
    amplitude: np.ndarray | float,
    time: np.ndarray,
    heel: float = 0,
) -> Motion:
    """A ship in each wave, which rises over the first tenth of the time."""
    rise = np.sin(np.pi / 2 * np.minimum(10 * time / time[-1], 1)) ** 2
    lengths, which = np.unique(k, return_inverse=True)
    modes = np.zeros((len(k), len(time), len(lengths)), complex)
    turns = np.exp(-1j * np.outer(angular_frequency(k, model.depth), time))
    modes[np.arange(len(k)), :, which] = np.reshape(amplitude, (-1, 1)) * rise * turns
    return model.motion(
        TrackWaves.of_modes(lengths, modes, time[1], model.course, np.zeros(1)), heel
    )


def first_harmonics(model: ShipModel, k: np.ndarray, amplitude: np.ndarray | float) -> np.ndarray:
    """(wave, mode), in m and radians for each m of amplitude, as `ship.rao.motions` gives them."""
    omega = model.course.encounter(k, model.depth)
    time = np.arange(0, 40 * 2 * np.pi / abs(omega).min(), 2 * np.pi / abs(omega).max() / 16)
    motion = in_regular_waves(model, k, amplitude, time)
    late = slice(len(time) // 2, None)
    weights = np.hanning(len(time[late])) * np.exp(1j * np.outer(omega, time[late]))
    found = np.array([(motion.modes[mode][:, late] * weights).sum(axis=1) for mode in MODES])
    found[ROLL:] *= np.pi / 180
    return (2 * found / abs(weights).sum(axis=1) / amplitude).T


def kcs_model_test() -> tuple[LoadedHull, Course, np.ndarray, np.ndarray, np.ndarray]:
    """At full scale: the hull, its course, each wave's k and amplitude, and what was measured."""
    with data_file("ships/kcs_head_seas.csv").open() as file:
        rows = list(csv.DictReader(file))
    table = np.array([[float(row[key]) for key in ("lambda_over_L", "amp1")] for row in rows])
    lengths, measured = table[:5, 0], table[:, 1].reshape(2, -1).T
    scale, k = _KCS_LENGTH / _KCS_MODEL, 2 * np.pi / (_KCS_LENGTH * lengths)
    hull = replace(public_hull("KCS"), kg=_KCS_KG * scale)
    course = Course(180, 0.26 * np.sqrt(GRAVITY * _KCS_LENGTH))
    return hull, course, k, scale * _KCS_HEIGHTS / 2, measured


def kcs_in_head_seas() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Wavelengths over the ship's, then measured and computed (wave, heave or pitch) amplitudes."""
    hull, course, k, amplitudes, measured = kcs_model_test()
    found = abs(first_harmonics(ShipModel(hull, course, np.inf, 60), k, amplitudes))
    lengths = (2 * np.pi / k / _KCS_LENGTH).round(2)
    return lengths, measured, np.column_stack([found[:, HEAVE], found[:, PITCH] / k])


def decay_figures(roll: np.ndarray, step: float, amplitude: float) -> tuple[float, float]:
    """The period (s) and share of critical damping of the three swings nearest this roll."""
    peaks = argrelmax(abs(roll), order=5)[0]
    first = int(np.clip(abs(abs(roll[peaks]) - amplitude).argmin() - 3, 0, len(peaks) - 7))
    start, end = peaks[first], peaks[first + 6]
    return (end - start) * step / 3, np.log(abs(roll[start] / roll[end])) / (6 * np.pi)


def kvlcc2_measured(record: str, amplitude: float) -> tuple[float, float]:
    """The full-scale period (s), and the share of critical damping at a roll in degrees."""
    fit = read_decay(data_file(f"ships/kvlcc2_decay_{record}.csv"))
    return fit.period * KVLCC2_SCALE**0.5, fit.share_at(amplitude)


def kvlcc2_decay(record: str, amplitude: float, scale: float = KVLCC2_SCALE) -> np.ndarray:
    """(measured or computed, full-scale period or damping), with our hull at this scale."""
    course = Course(180, KVLCC2_DECAYS[record] / scale**0.5)
    model = ShipModel(shrunk(public_hull("KVLCC2"), scale), course, np.inf, 60)
    roll = model.decay(1.3 * amplitude, 0.1 / scale**0.5, 2400).roll
    return np.array([kvlcc2_measured(record, amplitude), decay_figures(roll, 0.1, amplitude)])


def gm_swing(hull: LoadedHull, k: float, course: Course | None = None) -> float:
    """The first harmonic of GM in m, for each m of a small head wave, by hydrostatics of the lines.

    The hull is balanced on the wave. Given a course, it heaves and pitches by its RAOs instead.
    """
    crests, amplitude, x = np.exp(2j * np.pi * np.arange(8) / 8), 0.3, np.array(hull.lines.x)
    wave = np.exp(-1j * k * (x - hull.lcg))
    if course is None:
        gm = [hull.gz(0.5, amplitude * (wave * each).real) / np.radians(0.5) for each in crests]
    else:
        motion = motions(hull, np.array([k]), course, np.inf, 0)[0]
        rise = amplitude * (wave - motion[HEAVE] - motion[PITCH] * (x - hull.lcg))
        wet = [HeeledHull(hull.lines).under(hull.draft + (rise * each).real) for each in crests]
        moments = [w.spans @ w.inertias + w.volume * (w.centre[2] - hull.kg) for w in wet]
        gm = np.array(moments) / hull.volume
    return 2 * abs(np.mean(gm * crests)) / amplitude


def growth_rates(model: ShipModel, k: np.ndarray, amplitude: np.ndarray | float) -> np.ndarray:
    """Of a very small roll in each regular wave, over the natural frequency."""
    time = np.arange(40 * 32) * model.natural_period / 32
    roll = in_regular_waves(model, k, amplitude, time, heel=1e-3).roll
    early, late = (np.hypot.reduce(roll[:, 32 * each : 32 * (each + 8)], 1) for each in (16, 32))
    return np.log(late / early) / (16 * 2 * np.pi)


def parametric_roll(hull: LoadedHull, speed: float = 0.0) -> dict[str, float]:
    """In head seas, for a hull of linear damping zeta, by Mathieu's equation and by the model.

    The threshold is the least wave height (m) at twice the roll frequency. The band is the range
    of the frequency of encounter, over twice the roll's, in waves of three times that height.
    With GM (1 + h cos(omega t)), they are h = 4 zeta and sqrt(h^2 / 4 - 4 zeta^2).
    """
    model, zeta = ShipModel(hull, Course(180, speed), np.inf, 60), hull.damping
    table = np.linspace(1e-4, 0.3, 3000)
    met = model.course.encounter(table, np.inf) * model.natural_period / (4 * np.pi)
    k = np.interp(1, met, table)
    balanced, least = (4 * zeta * hull.gm / gm_swing(hull, k, c) for c in (None, model.course))
    amplitudes = least * np.linspace(0.4, 2.5, 32)
    found = np.interp(0, growth_rates(model, np.full(32, k), amplitudes), amplitudes)
    band = np.sqrt(32) * zeta
    tunings = 1 + band * np.linspace(-1, 1, 64)
    growing = growth_rates(model, np.interp(tunings, met, table), 3 * least) > 0
    return {
        "balanced": 2 * balanced,
        "moving": 2 * least,
        "threshold": 2 * found,
        "Mathieu's band": band,
        "band": growing.sum() * (tunings[1] - tunings[0]),
    }
