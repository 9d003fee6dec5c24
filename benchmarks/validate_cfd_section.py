"""The unfitted section model against CFD in steep seas, and both against a measured free box."""

import csv
import shutil
import subprocess
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.signal import argrelmax

from benchmarks.public_data import data_file
from benchmarks.validate_cfd_campaigns import BIN, with_interval
from benchmarks.validate_cfd_records import calm_record_tank
from benchmarks.validate_cfd_runs import RESONANT_SHIP, STIFF_SHIP, SUPPLY_VESSEL, Runs
from benchmarks.validate_cfd_tables import Table, change, judged
from rolltail.errors import RolltailError
from rolltail.formats.atomic import write_json
from rolltail.hull.shape import Hull, box_offsets
from rolltail.report.summary import Summary
from rolltail.response.mooring import moored
from rolltail.response.openfoam.record_tank import record_tank
from rolltail.response.openfoam.tank import Preset
from rolltail.response.section.model import SectionShip
from rolltail.response.waves import WaveRecord
from rolltail.sea.dispersion import wavenumber
from rolltail.sea.parametric import jonswap
from rolltail.store.campaign import Campaign, load
from rolltail.store.samples import finished_samples
from rolltail.version import __version__

_SHAPE = "beam", "depth", "bilge_radius", "draft"


def _hull(*shape: float, **keys: object) -> dict[str, object]:
    return dict(zip(_SHAPE, shape, strict=True)) | keys


_KEELS = {"bilge_keel": 0.4, "bilge_keel_span": 0.35}
# With the Hs (m) and Tp (s) of their JONSWAP seas. The section's forces were chosen on these.
SEEN = {
    "supply vessel": (_hull(19, 8.5, 1.8, 5.5, gm=2, roll_period=10.5, **_KEELS), 4, 10),
    "resonant": (_hull(32, 19, 3, 11, kg=10.3, gyradius=11.5), 6, 13),
    "stiff": (_hull(20, 12, 2, 6, kg=5.5, gyradius=7), 6, 13),
}
UNSEEN = {
    "ferry": (_hull(25, 14, 2.5, 7, gm=2.2, roll_period=13, **_KEELS), 5, 12),
    "tanker": (_hull(44, 24, 3, 15, gm=5, roll_period=14.5, **_KEELS), 8, 14),
    "soft": (_hull(32, 19, 3, 11, kg=11.5, gyradius=11.5), 9, 12),
}
PAIRS = SEEN | UNSEEN
_WORST = 5
# The supply vessel has the default waves and budget. The others have these.
_FEW_RUNS = {"initial": 6, "batch": 2, "budget": 6}
_FEW_FIELDS = {"realizations": 200}

PRESETS: tuple[Preset, ...] = "coarse", "medium", "fine"
# Its deck edge goes under at 17.5 degrees.
BARE_SUPPLY = replace(SUPPLY_VESSEL, bilge_keel=0.0)
BOX = Hull(box_offsets(0.3, 0.2), draft=0.1, kg=0.1, gyradius=0.104, sway_period=60)
BOX_DEPTH, BOX_PERIOD, BOX_HEIGHTS = 0.4, 1.2, (0.04, 0.1)
_BOX_PERIODS = 10


def worst_episodes(runs: Runs, names: tuple[str, ...] = tuple(PAIRS)) -> Table:
    yield "Ship", *(f"{n + 1}: section, CFD (deg)" for n in range(_WORST))
    for name in names:
        pairs = (_both(runs, name, rank) for rank in range(_WORST))
        yield name, *(f"{one:.1f}, {other:.1f}: {change(one, other, 0.25)}" for one, other in pairs)


def extremes(runs: Runs, names: tuple[str, ...] = tuple(PAIRS)) -> Table:
    yield "Ship", "CFD runs", "By CFD (deg)", "By the section", "Within 12%"
    for name in names:
        fast, slow = (
            Summary.read(_campaign(runs, name, model).files.summary)
            for model in ("section", "openfoam")
        )
        ours, theirs = fast.risk.most_probable_extreme, slow.risk.most_probable_extreme
        yield (
            name,
            slow.samples.completed,
            with_interval(theirs),
            f"{ours.value:.1f}",
            change(ours.value, theirs.value, 0.12),
        )


def refinement(runs: Runs) -> Table:
    yield "Ship's worst episode", "Section (deg)", "Coarse CFD", "Medium CFD", "Change"
    for name in ("supply vessel", "resonant"):
        (fast, coarse), (_, medium) = (_both(runs, name, 0, each) for each in ("coarse", "medium"))
        yield name, f"{fast:.1f}", f"{coarse:.1f}", f"{medium:.1f}", change(medium, coarse)


def large_decays(runs: Runs) -> Table:
    """Bare hulls in calm water, pushed to about 30 degrees. Only the last one's deck goes under."""
    yield "Ship", "Model", "First peaks (deg)", "Period (s)", "Damping ratio of two swings"
    cases = ("resonant", RESONANT_SHIP, 0.6, PRESETS), ("stiff", STIFF_SHIP, 0.6, PRESETS)
    for name, hull, push, presets in (*cases, ("supply vessel", BARE_SUPPLY, 0.7, PRESETS[:2])):
        kick, step = (0.0, push * 2 * np.pi / hull.roll_period), hull.roll_period / 200
        rolls = {}
        for preset in presets:
            history = runs.run(replace(calm_record_tank(hull, preset, 2.6), kick=kick)).history
            time = np.arange(0, float(history["time"][-1]), step)
            roll = abs(history["roll"].interp(time=time).fillna(0).values)
            rolls[f"{preset} CFD"] = roll[argrelmax(roll, order=20)[0][0] :]
        ship = SectionShip(moored(hull, None), np.inf, 90.0)
        rolls["section"] = abs(ship.decay(rolls["coarse CFD"][0], step, len(time)).roll)
        for model, roll in rolls.items():
            peaks = argrelmax(roll, order=20)[0]
            ratio = np.log(roll[0] / roll[peaks[3]]) / (4 * np.pi)
            first = f"{roll[0]:.1f}, {roll[peaks[0]]:.1f}"
            yield name, model, first, f"{peaks[3] * step / 2:.2f}", f"{ratio:.3f}"


def bilge_eddies(runs: Runs) -> Table:
    """CFD resolves the eddies of a sharp bilge. Its keels are a moment against the roll rate."""
    yield "Supply vessel with", "Roll (deg), rms and largest: CFD", "Section", "By roll rate alone"
    record = _linear_record(hs=4.2, tp=8.7, duration=200.0)
    time = record.time
    sharp = Hull(beam=19, depth=8.5, draft=5.5, gm=2, roll_period=10.5)
    for name, free in ("sharp bilges", sharp), ("its keels", SUPPLY_VESSEL):
        hull = moored(free, 8.7)
        history = runs.run(record_tank(hull, record, "coarse")).history
        rolls = [history["roll"].interp(time=time).fillna(0).values]
        for release in None, "0.4.0":
            ship = SectionShip(hull, np.inf, 60.0, release=release)
            rolls.append(ship.motion(record.elevation, record.step).roll)
        yield name, *(f"{roll.std():.2f}, {abs(roll).max():.1f}" for roll in rolls)


def _linear_record(hs: float, tp: float, duration: float) -> WaveRecord:
    """Of a JONSWAP sea with seeded phases, rising over two periods."""
    time = np.arange(0, duration, tp / 32)
    omega = 2 * np.pi / duration * np.arange(1, round(3 * duration / tp))
    hertz, density = jonswap(hs, float(wavenumber(2 * np.pi / tp, np.inf))).over_frequency()
    variance = np.interp(omega / (2 * np.pi), hertz, density, 0, 0) / duration
    phases = np.random.default_rng(0).uniform(0, 2 * np.pi, len(omega))
    elevation = np.cos(np.outer(time, omega) + phases) @ np.sqrt(2 * variance)
    rise = np.sin(np.pi / 2 * np.minimum(time / (2 * tp), 1)) ** 2
    return WaveRecord(time, elevation * rise, np.inf)


def box(runs: Runs) -> Table:
    """Its inertia was not measured: 0.104 m is a uniform box's, and ballast would lessen it."""
    yield "Wave height (m)", "Gyradius (m)", "Measured roll (deg)", "Section", "", "CFD", ""
    for height in BOX_HEIGHTS:
        measured, record = measured_box_roll(height), box_waves(height)
        for gyradius in 0.104, 0.09:
            hull = replace(BOX, gyradius=gyradius)
            fast = SectionShip(hull, BOX_DEPTH, 60.0).motion(record.elevation, record.step).roll
            outcome = runs.run(record_tank(hull, record, "coarse"))
            slow = outcome.history["roll"].interp(time=record.time).values
            cells = []
            for roll in fast, slow:
                steady = np.isfinite(roll) & (record.time > 5 * BOX_PERIOD)
                amplitude = roll_amplitude(record.time[steady], roll[steady])
                cells += [f"{amplitude:.2f}", change(amplitude, measured, 0.25)]
            if outcome.status != "completed":
                cells[-1] = f"{outcome.status} ({judged(False)})"
            yield height, gyradius, f"{measured:.2f}", *cells


def box_waves(height: float) -> WaveRecord:
    return stokes_waves(height, BOX_PERIOD, BOX_DEPTH, _BOX_PERIODS)


def stokes_waves(height: float, period: float, depth: float, periods: int) -> WaveRecord:
    """To second order (Dean and Dalrymple, 1991), rising over three periods."""
    time = np.arange(32 * periods + 1) * period / 32
    k = float(wavenumber(2 * np.pi / period, depth))
    kh, phase = min(k * depth, 20), 2 * np.pi * time / period
    first = height / 2 * np.sin(np.pi / 2 * np.minimum(time / (3 * period), 1)) ** 2
    second = k * first**2 / 4 * np.cosh(kh) * (2 + np.cosh(2 * kh)) / np.sinh(kh) ** 3
    return WaveRecord(time, first * np.cos(phase) + second * np.cos(2 * phase), depth)


def measured_box_roll(height: float) -> float:
    text = data_file("ren2015_box_series.csv").read_text()
    lines = [line for line in text.splitlines() if not line.startswith("#")]
    rows = [
        (float(row["t_s"]), float(row["value"]))
        for row in csv.DictReader(lines)
        if float(row["H_m"]) == height and row["quantity"].endswith("_deg")
    ]
    return roll_amplitude(*np.transpose(rows))


def roll_amplitude(time: np.ndarray, roll: np.ndarray) -> float:
    """The first harmonic at the period that fits best, since a drifting box meets waves later."""

    def fit(period: float) -> tuple:
        turn = 2 * np.pi * time / period
        return np.linalg.lstsq(np.column_stack([np.cos(turn), np.sin(turn), turn**0]), roll)

    bounds = 0.98 * BOX_PERIOD, 1.12 * BOX_PERIOD
    best = minimize_scalar(lambda period: fit(period)[1][0], bounds=bounds).x
    return float(np.hypot(*fit(best)[0][:2]))


def _both(runs: Runs, name: str, rank: int, preset: Preset = "coarse") -> tuple[float, float]:
    """The section's and CFD's roll in the section's highest events, one from each field."""
    campaign = _campaign(runs, name, "section")
    ranked = sorted(finished_samples(campaign.files), key=lambda each: -each.run.value)
    highest = {}
    for sample in ranked:
        highest.setdefault(sample.run.choice.realization, sample.run)
    run = list(highest.values())[rank]
    record = run.choice.incident(campaign.sea, run.waves)
    outcome = runs.run(record_tank(moored(campaign.hull, campaign.sea.tp), record, preset))
    return run.value, outcome.largest_roll if outcome.status != "failed" else np.nan


def _campaign(runs: Runs, name: str, model: str) -> Campaign:
    folder, (hull, hs, tp) = runs.root / "pairs", PAIRS[name]
    pair = name.replace(" ", "-")
    # CFD's runs hold for every release, but the section changes.
    label = f"{pair}-{model}" + (f"-{__version__}" if model == "section" else "")
    config, results = folder / f"{label}.yaml", folder / "results" / label
    if (results / "summary.json").exists():
        return load(results)
    settings = {"campaign": label, "sea": {"spectrum": "jonswap", "hs": hs, "tp": tp}, "hull": hull}
    settings["response"] = {"model": model}
    if name != "supply vessel":
        settings["waves"] = _FEW_FIELDS
        if model == "openfoam":
            settings["response"] |= {"openfoam": {"finer_runs": 0}}
            settings["sampling"] = _FEW_RUNS
    solved = next(results.parent.glob(f"{pair}-*/summary.json"), None)
    if solved and not (results / "waves").exists():
        shutil.copytree(solved.with_name("waves"), results / "waves")
    write_json(config, settings)
    command = [BIN / "rolltail", "run", config, "--directory", folder, "--cores", "1"]
    with (log := folder / f"{label}.log").open("a") as output:
        if subprocess.run(command, stdout=output, stderr=output, check=False).returncode:
            raise RolltailError(f"The {label} campaign stopped: see {log}")
    return load(results)
