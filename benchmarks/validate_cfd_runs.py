"""The runs behind the CFD validation, and what is measured on them. Tests use them too."""

import hashlib
import re
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.optimize import curve_fit
from scipy.signal import resample

from rolltail.bundled import CASE_TEMPLATE
from rolltail.errors import RolltailError
from rolltail.hull.damping import beyond_bare_hull
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.shape import Hull, box_offsets
from rolltail.response.interface import Outcome
from rolltail.response.openfoam import fields, initial, writes
from rolltail.response.openfoam.installation import find
from rolltail.response.openfoam.model import OpenFoam
from rolltail.response.openfoam.progress import CASE
from rolltail.response.openfoam.record_tank import RecordTank
from rolltail.response.openfoam.tank import GroupTank, Preset, Tank, plan_tank
from rolltail.response.openfoam.template import case_variables, render
from rolltail.response.waves import Group
from rolltail.sea.dispersion import GRAVITY, angular_frequency, group_velocity, wavenumber
from rolltail.waves import evolve

K0 = 0.018
SQUARE = Hull(box_offsets(40, 40), draft=20, kg=10, gyradius=12.9)
ROUNDED_SQUARE = replace(SQUARE, offsets=box_offsets(40, 40, 8))
SHIP = Hull(box_offsets(32, 19, 3), draft=11, kg=11.5, gyradius=11.5)
# Its roll period is the waves'.
RESONANT_SHIP = replace(SHIP, kg=10.3)
STIFF_SHIP = Hull(box_offsets(20, 12, 2), draft=6, kg=5.5, gyradius=7)
# With the Hs (m) and Tp (s) of their JONSWAP seas.
SHIPS = {"resonant": (RESONANT_SHIP, 6, 13), "soft": (SHIP, 9, 12), "stiff": (STIFF_SHIP, 6, 13)}
# That of `rolltail init`.
SUPPLY_VESSEL = Hull(
    box_offsets(19, 8.5, 1.8), 5.5, gm=2, roll_period=10.5, bilge_keel=0.4, bilge_keel_span=0.35
)
# So deep and so tender that its stability vanishes soon after its deck goes under.
OVERLOADED = Hull(box_offsets(40, 23, 3), draft=20, kg=15.7, gyradius=14)

# Sundsdal, Greco, Hanssen and Lugni (2025): a 0.586 m long model on a 60 N/m sway spring.
FLUME_SECTION = Hull(box_offsets(0.4, 0.256, 0.0512), draft=0.2, kg=0.106, gyradius=0.144)
FLUME_PERIODS = {"roll": 1.26, "heave": 1.17}
FLUME_DEPTH = 1.0
FLUME_SWAY_PERIOD = float(
    2 * np.pi * np.sqrt(hydrostatics(FLUME_SECTION).displacement * 0.586 / 60)
)


@dataclass(frozen=True)
class Runs:
    """Runs are kept by a digest of their case, so none is made twice and a killed one resumes."""

    root: Path
    template: Path = CASE_TEMPLATE

    def folder(self, tank: Tank, ranks: int = 1) -> Path:
        files = render(self.template, case_variables(tank, ranks=ranks, safer=False))
        del files["Allrun"]
        words = re.sub(r"//.*", "", "\n".join(files.values())).split()
        if isinstance(tank, RecordTank):
            waves = tank.record.elevation.round(5).tolist(), tank.zone, tank.spring_period
        else:
            waves = tank.group
        key = waves, beyond_bare_hull(tank.hull, tank.depth), words
        return self.root / hashlib.sha256(repr(key).encode()).hexdigest()[:12]

    def run(self, tank: Tank, ranks: int = 1) -> Outcome:
        keep_fields = tank.open_water and isinstance(tank, GroupTank)
        model = OpenFoam(find(ranks=ranks), tank.hull, self.template, keep_fields=keep_fields)
        return model.run(tank, self.folder(tank, ranks))


def edited_template(
    folder: Path, name: str, old: str, new: str, original: Path = CASE_TEMPLATE
) -> Path:
    """A copy of the case template in `folder`, with one file changed."""
    template = shutil.copytree(original, folder / "template")
    text = (template / name).read_text()
    assert old in text
    (template / name).write_text(text.replace(old, new))
    return template


def group_tank(
    amplitude: float,
    length: float,
    preset: Preset = "coarse",
    phase: float = 0.0,
    hull: Hull = SQUARE,
) -> GroupTank:
    return plan_tank(hull, Group(amplitude, length, K0, np.inf, phase), preset)


def calm_tank(
    hull: Hull,
    preset: Preset,
    periods: float,
    mode: str = "",
    k0: float = K0,
    depth: float = np.inf,
) -> GroupTank:
    """No waves, for so many roll periods. The `mode`, roll or heave, gets a push at the start."""
    tank = plan_tank(hull, Group(0.0, 1 / k0, k0, depth), preset)
    period = hydrostatics(hull).roll_period
    swing = 2 * np.pi / period
    kicks = {"": (0.0, 0.0), "heave": (0.15 * hull.draft * swing, 0.0), "roll": (0.0, 0.1 * swing)}
    # The hull's own waves must not come round.
    travel = periods * period * float(group_velocity(wavenumber(swing, depth), depth))
    half = max(0.65 * travel, hull.beam / 2 + 1.05 * tank.morphing_distance)
    end = periods * period
    return replace(
        tank, upstream=half, downstream=half, end_time=end, latest_end=end, kick=kicks[mode]
    )


def flume_tank(mode: str, preset: Preset) -> GroupTank:
    k0 = float(wavenumber(2 * np.pi / FLUME_PERIODS["roll"], FLUME_DEPTH))
    tank = calm_tank(FLUME_SECTION, preset, 4, mode, k0, FLUME_DEPTH)
    return replace(tank, spring_period=FLUME_SWAY_PERIOD)


def decay(outcome: Outcome, mode: str, guess: float) -> tuple[float, float]:
    """Period and damping ratio of a damped sine fitted from the first half period on."""

    def damped(time, sine, cosine, omega, ratio, mean):
        swing = sine * np.sin(omega * time) + cosine * np.cos(omega * time)
        return mean + swing * np.exp(-ratio * omega * time)

    if outcome.status != "completed":
        raise RolltailError(f"the {mode} decay {outcome.status}: {outcome.cause}")
    record = outcome.history[mode].sel(time=slice(guess / 2, None))
    start = (float(abs(record).max()), 0.0, 2 * np.pi / guess, 0.03, 0.0)
    (_, _, omega, ratio, _), _ = curve_fit(damped, record.time.values, record.values, start)
    return float(2 * np.pi / omega), float(ratio)


def open_water_tank(amplitude: float, length: float, preset: Preset = "coarse") -> GroupTank:
    """No hull; it ends a period after the group's centre has passed the hull's place."""
    tank = group_tank(amplitude, length, preset)
    arrival = -tank.group_centre / float(group_velocity(K0, tank.group.depth))
    return replace(tank, open_water=True, end_time=arrival + tank.wave_period)


def endless_train_tank(amplitude: float, periods: float) -> GroupTank:
    """One wave that goes round and round, with no hull: a long journey at little cost."""
    tank = open_water_tank(amplitude, 1 / K0)
    half, end = tank.wavelength / 2, periods * tank.wave_period
    train = replace(tank.group, length=np.inf)
    return replace(
        tank, group=train, group_centre=0.0, upstream=half, downstream=half, end_time=end
    )


def arrival(runs: Runs, tank: GroupTank) -> dict[str, tuple[float, float]]:
    """The largest envelope and wave height at the hull's place, by interFoam and by HOS."""
    runs.run(tank)
    case = runs.folder(tank) / CASE
    times = writes.complete_times(case)
    x = _grid(tank, points_a_wavelength=192)
    corners = fields.cell_corners(case)
    by_cfd = np.array([_surface(tank, corners, fields.water_fraction(case, t), x) for t in times])
    by_hos = resample(_hos_surfaces(tank, x[::8], [float(t) for t in times]), len(x), axis=1)
    return {
        "envelope": (_largest_envelope(tank, by_cfd), _largest_envelope(tank, by_hos)),
        "height": (float(np.ptp(by_cfd[:, 0])), float(np.ptp(by_hos[:, 0]))),
    }


def hos_envelope(tank: GroupTank) -> float:
    """The largest envelope at the hull's place during a run, by HOS alone."""
    times = np.arange(0, tank.end_time, tank.wave_period / 2)[1:].tolist()
    return _largest_envelope(tank, _hos_surfaces(tank, _grid(tank, points_a_wavelength=16), times))


def _grid(tank: GroupTank, points_a_wavelength: int) -> np.ndarray:
    """Once round the tank, from the hull's place."""
    length = tank.upstream + tank.downstream
    points = 16 * round(points_a_wavelength / 16 * length / tank.wavelength)
    return np.arange(points) * length / points


def _largest_envelope(tank: GroupTank, surfaces: np.ndarray) -> float:
    points = surfaces.shape[1]
    k = 2 * np.pi * np.fft.fftfreq(points, (tank.upstream + tank.downstream) / points)
    carrier_band = abs(k / tank.group.k0 - 1) < 0.7
    return float(abs(2 * np.fft.fft(surfaces)[:, carrier_band].sum(axis=1)).max() / points)


def _surface(tank: GroupTank, corners: np.ndarray, water: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Elevation at x, from the water in each column of cells."""
    centres, column = np.unique(corners[..., 0].mean(axis=1).round(4), return_inverse=True)
    eta = np.bincount(column, water * np.ptp(corners[..., 1], axis=1)) - tank.group.depth
    return np.interp(x, centres, eta, period=tank.upstream + tank.downstream)


def _hos_surfaces(tank: GroupTank, x: np.ndarray, times: list[float]) -> np.ndarray:
    """From the same elevation and the same velocity potential as the case."""
    length, depth = tank.upstream + tank.downstream, tank.group.depth
    eta = initial.elevation(tank, (x + tank.upstream) % length - tank.upstream)
    k, amplitudes = initial.modes(tank)
    profile = np.cosh(k * (eta[:, None] + depth)) / np.cosh(k * depth)
    waves = (amplitudes * np.exp(1j * k * x[:, None])).imag
    phi = (GRAVITY / angular_frequency(k, depth) * profile * waves).sum(axis=1)
    surfaces = []
    for duration in np.diff(times, prepend=0.0):
        eta, phi = evolve(eta, phi, length=length, duration=duration, order=5, depth=depth)
        surfaces.append(eta)
    return np.array(surfaces)
