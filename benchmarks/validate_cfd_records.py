"""Studies of the tank for wave records: what it delivers, and a flume's measured motions."""

import csv
import json
import subprocess
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np
from scipy.interpolate import CubicSpline

from benchmarks.public_data import data_file
from benchmarks.validate_cfd_campaigns import BIN
from benchmarks.validate_cfd_runs import (
    FLUME_DEPTH,
    FLUME_SECTION,
    FLUME_SWAY_PERIOD,
    RESONANT_SHIP,
    SHIPS,
    STIFF_SHIP,
    SUPPLY_VESSEL,
    Runs,
    decay,
    edited_template,
)
from benchmarks.validate_cfd_tables import Table, change, judged
from rolltail import jonswap
from rolltail.bundled import CASE_TEMPLATE
from rolltail.config.waves import WavesSection
from rolltail.constants import HOUR
from rolltail.formats.atomic import write_json
from rolltail.formats.digests import digest_folder
from rolltail.hull import seakeeping
from rolltail.hull.damping import share_of_critical
from rolltail.hull.resonance import natural_period
from rolltail.hull.shape import Hull, box_offsets
from rolltail.response.mooring import moored
from rolltail.response.openfoam.mesh import cell_width_at_hull
from rolltail.response.openfoam.progress import CASE
from rolltail.response.openfoam.record_tank import RecordTank, Zone, record_tank
from rolltail.response.openfoam.tank import Preset
from rolltail.response.section.model import SectionShip
from rolltail.response.waves import WaveRecord
from rolltail.sea.dispersion import wavenumber
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.episodes import cut_episode
from rolltail.waves.record_file import Surface, read_record, write_record
from rolltail.waves.records import INSTANTS_A_PERIOD
from rolltail.waves.tracks import TrackWaves

# Over the peak frequency.
BANDS = (0.7, 0.95), (0.95, 1.2), (1.2, 1.45), (1.45, 1.7)
_RECORDED, _SETTLED, _LEAD, _FOLLOWING = 40, 18, 8, 2
_PROBES = 120
# Sway periods over the peak period.
_SPRINGS, _SPRING_FIELDS = (4, 8, 16, 32), 100
_FREE_DRIFT = (-100.0, 900.0)


def delivery(runs: Runs) -> Table:
    bands = (f"{low} to {high} fp" for low, high in BANDS)
    yield "Ship, episode", *bands, "Section's roll (deg)", "in HOS's waves", "Within 5%"
    for name, (hull, hs, tp) in SHIPS.items():
        ship = _section(hull, tp)
        for field in range(3):
            record = worst_episode(runs, hull, hs, tp, field)
            made, true = delivered(runs, record_tank(hull, record, "coarse"))
            ratios = (change(*pair, 0.1) for pair in band_amplitudes(record, tp, made, true))
            rolls = [abs(ship.motion(each, record.step).roll).max() for each in (made, true)]
            shown = (f"{roll:.1f}" for roll in rolls)
            yield f"{name}, {field + 1}", *ratios, *shown, change(*rolls, 0.05)


def reflections(runs: Runs) -> Table:
    """The hull is pushed in calm water, and its own waves must not come back."""
    yield "Tank", "Roll period (s)", "Damping ratio", "Largest difference: roll", "heave"
    tank = replace(calm_record_tank(RESONANT_SHIP, "coarse", 4), kick=(1.0, 0.08))
    far = 2 * tank.wavelength
    wide = replace(tank, zone=Zone(far, 2 * far, far / 2), upstream=far, downstream=far)
    reference = runs.run(wide).history
    for name, each in ("4 wavelengths, unforced", wide), ("forced", tank):
        outcome = runs.run(each)
        period, ratio = decay(outcome, "roll", RESONANT_SHIP.roll_period)
        error = abs(outcome.history.interp(time=reference.time) - reference).max()
        shares = (float(error[m] / abs(reference[m]).max()) for m in ("roll", "heave"))
        cells = (f"{share:.1%} ({judged(share < 0.1)})" if share else "" for share in shares)
        yield name, f"{period:.2f}", f"{ratio:.4f}", *cells


def damping(runs: Runs) -> Table:
    yield (
        "Hull",
        "Damping ratio of a decay from 10°",
        "Expected at its mean amplitude",
        "Within 15%",
    )
    for name, keys in {
        "bare": {},
        "bilge keels of 0.8 m": {"bilge_keel": 0.8},
        "damping 5%": {"damping": 0.05},
    }.items():
        hull = replace(RESONANT_SHIP, **keys)
        outcome = runs.run(replace(calm_record_tank(hull, "coarse", 4), kick=(0.0, 0.08)))
        ratio = decay(outcome, "roll", hull.roll_period)[1]
        expected = share_of_critical(hull, 2**0.5 * float(outcome.history["roll"].std()))
        limit = 0.15 if keys else None
        yield name, f"{ratio:.4f}", f"{expected:.4f}", change(ratio, expected, limit)


def spring(runs: Runs) -> Table:
    """The section model's three-hour extreme on each spring, against that of a free hull."""
    yield "Ship", "Free: extreme (deg)", "drift (m/s)", *(f"{n} Tp" for n in _SPRINGS)
    for name, (hull, hs, tp) in (SHIPS | {"supply vessel": (SUPPLY_VESSEL, 4, 10)}).items():
        if not (path := runs.root / "spring" / f"{name}.json").exists():
            write_json(path, _on_springs(hull, hs, tp))
        drift, (free, *held) = json.loads(path.read_text())
        # A field's tracks see the same groups, so they are drawn together.
        draws = np.random.default_rng(0).integers(_SPRING_FIELDS, size=(200, _SPRING_FIELDS))
        share, cells = (_RECORDED - _SETTLED) * tp / (3 * HOUR), []
        for peaks in held:
            pair = np.array([peaks, free])
            ratios = np.divide(*np.quantile(pair[:, draws], 1 - share, axis=(2, 3)))
            cells.append(
                f"{change(*np.quantile(pair, 1 - share, axis=(1, 2)))} ± {2 * ratios.std():.1%}"
            )
        yield name, f"{np.quantile(free, 1 - share):.1f}", f"{drift:.2f}", *cells


def _on_springs(hull: Hull, hs: float, tp: float) -> tuple[float, list]:
    """A free hull's mean speed. Then the largest rolls by field and track, free and on each."""
    ensemble = _ensemble(hs, tp)
    fields = [ensemble.realize(n, [], _RECORDED).records for n in range(_SPRING_FIELDS)]
    # The model's waves would follow it for only ten beams.
    with patch("rolltail.response.section.local_sea._drift_range", lambda _: _FREE_DRIFT):
        free = _section(replace(hull, sway_period=1e5), tp)
    ends = [free.motion(records[0], tp / INSTANTS_A_PERIOD).sway[-1] for records in fields]
    assert max(ends) < _FREE_DRIFT[1]
    ships = [free, *(_section(replace(hull, sway_period=n * tp), tp) for n in _SPRINGS)]
    peaks = [[_rolls(ship, each, tp).max(axis=1).tolist() for each in fields] for ship in ships]
    return float(np.mean(ends)) / (_RECORDED * tp), peaks


def large_rolls(runs: Runs) -> Table:
    """Where the mesh twists furthest. Shallow water is half a beam deep under the keel."""
    yield "Ship", "Hs (m), Tp (s)", "Status", "Attempts", "Roll (deg)", "by the section model", ""
    shallow = RESONANT_SHIP.draft + RESONANT_SHIP.beam / 2
    for name, hull, hs, tp, depth in (
        ("resonant, shallow water", RESONANT_SHIP, 4, 13, shallow),
        ("resonant, shallow water", RESONANT_SHIP, 6, 13, shallow),
        ("stiff", STIFF_SHIP, 6, 13, np.inf),
        ("stiff", STIFF_SHIP, 9, 12, np.inf),
        ("supply vessel", SUPPLY_VESSEL, 12, 12, np.inf),
    ):
        record = worst_episode(runs, hull, hs, tp, depth=depth)
        outcome = runs.run(record_tank(moored(hull, tp), record, "coarse"))
        fast = abs(_section(hull, tp, depth).motion(record.elevation, record.step).roll).max()
        status, attempts = outcome.status, outcome.details["attempts"]
        rolls, sound = (f"{outcome.largest_roll:.1f}", f"{fast:.1f}"), attempts == 1
        yield name, f"{hs}, {tp}", status, attempts, *rolls, judged(sound)


def replay(runs: Runs) -> Table:
    of_roll = "Roll (deg)", "Sensors", "Within 10%"
    yield "Period (s)", *of_roll, "Heave / wave", "Sensors", "Within 15%"
    for run in _flume_runs():
        period, wave, motion = run["T_s"], float(run["a_mm"]) / 1000, replayed(runs, run)
        roll, heave = (_measured_as(run, motion, mode) for mode in ("roll", "heave"))
        yield (
            period,
            *_against(roll, (float(run["roll_deg"]), float(run["roll_acc_deg"])), 0.1),
            *_against(heave / wave, (float(run["heave_rao"]), float(run["heave_acc_rao"])), 0.15),
        )


def long_wave(runs: Runs) -> Table:
    """Why the roll in the flume's longest wave is low. Linear theory has no mesh."""
    yield "Model", "Roll (deg)", "Of the camera's"
    run = _flume_runs()[0]
    hull = replace(FLUME_SECTION, sway_period=FLUME_SWAY_PERIOD)
    rolls = {
        f"interFoam, {preset}": _measured_as(run, replayed(runs, run, preset), "roll")
        for preset in ("coarse", "medium")
    }
    time, eta = np.loadtxt(
        data_file(f"flume/{run['run']}.csv"), delimiter=",", skiprows=1, usecols=(0, 1)
    ).T
    for name, each in {
        "linear theory": hull,
        "with KG 2 mm higher, as planned": replace(hull, kg=hull.kg + 0.002),
    }.items():
        motion = np.rec.fromarrays([time, _linear_roll(each, time, eta / 1000)], names="time,roll")
        period = natural_period(each, FLUME_DEPTH)
        rolls[f"{name}: roll period {period:.3f} s"] = _measured_as(run, motion, "roll")
    for name, roll in rolls.items():
        yield name, f"{roll:.2f}", change(roll, float(run["roll_deg"]))


def _linear_roll(hull: Hull, time: np.ndarray, elevation: np.ndarray) -> np.ndarray:
    """In the record itself: a steady wave of the nominal period would roll the hull 7% less."""
    count = 8 * len(time)
    omega = 2 * np.pi * np.fft.rfftfreq(count, time[1] - time[0])
    felt, response = (omega > 1.5) & (omega < 13), np.zeros(len(omega), complex)
    waves = seakeeping.tabulated(hull, wavenumber(omega[felt], FLUME_DEPTH), FLUME_DEPTH)
    response[felt] = seakeeping.motions(hull, waves)[:, 2].conj()
    return np.degrees(np.fft.irfft(np.fft.rfft(elevation, count) * response))[: len(time)]


def _flume_runs() -> list[dict[str, str]]:
    return list(csv.DictReader(data_file("flume/runs.csv").read_text().splitlines()))


def _measured_as(run: dict[str, str], motion: np.ndarray, mode: str) -> float:
    """The first harmonic, over the measurement's own window."""
    motion = motion[(float(run["t0_s"]) <= motion["time"]) & (motion["time"] <= float(run["t1_s"]))]
    turn = 2 * np.pi * motion["time"] / float(run["T_s"])
    terms = np.column_stack([np.cos(turn), np.sin(turn), np.ones_like(turn)])
    return float(np.hypot(*np.linalg.lstsq(terms, motion[mode])[0][:2]))


def replayed(runs: Runs, run: dict[str, str], preset: Preset = "coarse") -> np.ndarray:
    """By `rolltail simulate`, until the flume's own reflections arrive."""
    name, end = run["run"], float(run["t1_s"])
    folder = runs.root / "flume" / digest_folder(CASE_TEMPLATE) / preset / name
    config, waves, out = (folder / each for each in ("config.yaml", "waves.csv", "motion.csv"))
    if not out.exists():
        hull = FLUME_SECTION
        keys = {key: getattr(hull, key) for key in ("beam", "depth", "draft", "kg", "gyradius")}
        keys |= {"bilge_radius": 0.0512, "density": 1000, "sway_period": FLUME_SWAY_PERIOD}
        sea = {"spectrum": "jonswap", "hs": 0.04, "tp": 1.3, "depth": FLUME_DEPTH}
        response = {"model": "openfoam", "openfoam": {"preset": preset}}
        write_json(config, {"sea": sea, "hull": keys, "response": response})
        time, eta = np.loadtxt(
            data_file(f"flume/{name}.csv"), delimiter=",", skiprows=1, usecols=(0, 1)
        ).T
        rows = np.column_stack([time, eta])[time <= end + 2]
        np.savetxt(waves, rows, "%g", ",", header="t_s,eta_mm", comments="")
        command = [BIN / "rolltail", "simulate", config, "--waves", waves, "--out", out]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return np.genfromtxt(out, delimiter=",", names=True)


def _against(value: float, sensors: tuple[float, float], limit: float) -> tuple[str, str, str]:
    nearest = float(np.clip(value, min(sensors), max(sensors)))
    return f"{value:.2f}", "{:.2f}, {:.2f}".format(*sensors), change(value, nearest, limit)


def worst_episode(
    runs: Runs, hull: Hull, hs: float, tp: float, field: int = 0, depth: float = np.inf
) -> WaveRecord:
    """That of one wave field, by the section model."""
    name = f"{hull.beam:g}-{hull.kg:.3g}-{hs}-{tp}-{field}-{depth:g}.nc"
    if not (path := runs.root / "episodes" / name).exists():
        ensemble, period = _ensemble(hs, tp, depth), INSTANTS_A_PERIOD
        records = ensemble.realize(field, [], _RECORDED).records
        roll = _rolls(_section(hull, tp, depth), records, tp)[:, : -_FOLLOWING * period]
        track, instant = np.unravel_index(roll.argmax(), roll.shape)
        instant += _SETTLED * period
        instants = range(instant - _LEAD * period, instant + _FOLLOWING * period + 1)
        episode = cut_episode(ensemble, field, track, instants, _RECORDED)
        surface = Surface(episode.x, episode.surface, episode.potential)
        write_record(path, episode.time, episode.elevation, depth, surface)
    return WaveRecord(*read_record(path)[:2], depth, path)


def calm_record_tank(hull: Hull, preset: Preset, periods: float) -> RecordTank:
    """For so many roll periods."""
    time = np.linspace(0, periods * hull.roll_period, 64)
    return record_tank(moored(hull, None), WaveRecord(time, 0 * time, np.inf), preset)


def delivered(runs: Runs, tank: RecordTank) -> tuple[np.ndarray, np.ndarray]:
    """With no hull, the elevation that the tank makes at its place, and the true one."""
    # Square bilges leave the columns upright.
    hull = replace(tank.hull, offsets=box_offsets(tank.hull.beam, tank.hull.depth))
    tank, record = replace(tank, hull=hull, open_water=True), tank.record
    reach, x = 1.5 * tank.surface_band, cell_width_at_hull(tank) / 2
    heights = ((np.arange(_PROBES) + 0.5) / _PROBES * 2 - 1) * reach
    places = " ".join(f"({side * x:.5g} {y:.5g} 0)" for side in (-1, 1) for y in heights)
    gauge = f"""functions {{
        gauge {{ type probes; libs ("libsampling.so"); fields (alpha.water); fixedLocations no;
        writeControl timeStep; writeInterval 2; probeLocations ({places}); }}"""
    with TemporaryDirectory() as scratch:
        template = edited_template(Path(scratch), "system/controlDict", "functions\n{", gauge)
        probed = replace(runs, template=template)
        probed.run(tank)
        case = probed.folder(tank) / CASE
    rows = np.vstack([np.loadtxt(p, ndmin=2) for p in case.glob("postProcessing/gauge/*/alpha*")])
    time, first = np.unique(rows[:, 0], return_index=True)
    elevation = (2 * rows[first, 1:].mean(axis=1) - 1) * reach
    return CubicSpline(time, elevation)(record.time.clip(time[0], time[-1])), record.elevation


def band_amplitudes(record: WaveRecord, tp: float, *elevations: np.ndarray) -> list[list[float]]:
    """For each band, of each elevation, once the record has risen from calm."""
    periods = record.time / tp
    window = np.clip(np.minimum(periods - 2, periods[-1] - periods), 0, 1)
    frequency = np.fft.rfftfreq(1024, record.step) * tp
    spectra = abs(np.fft.rfft(np.array(elevations) * window, 1024))
    return [
        np.linalg.norm(spectra[:, (low <= frequency) & (frequency < high)], axis=1).tolist()
        for low, high in BANDS
    ]


def _ensemble(hs: float, tp: float, depth: float = np.inf) -> Ensemble:
    waves = WavesSection(wavelengths=32, amplitudes="rayleigh")
    return Ensemble(jonswap(hs=hs, tp=tp, depth=depth), waves, seed=78)


def _section(hull: Hull, tp: float, depth: float = np.inf) -> SectionShip:
    return SectionShip(moored(hull, tp), depth, 60.0, "max_abs")


def _rolls(ship: SectionShip, records: np.ndarray, tp: float) -> np.ndarray:
    """By track and instant, once the ships have settled."""
    motion = ship.in_waves(TrackWaves(records.astype(np.float32), tp / INSTANTS_A_PERIOD))
    return abs(motion([each.value for each in ship.parameters]).roll)[
        :, _SETTLED * INSTANTS_A_PERIOD :
    ]
