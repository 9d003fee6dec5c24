"""The section model's forces against CFD's, term by term, and CFD's eddies against measurements."""

import csv
from dataclasses import replace
from unittest.mock import patch

import numpy as np

from benchmarks.public_data import data_file
from benchmarks.validate_cfd_captive import Loads, captive_loads, harmonic, model_loads
from benchmarks.validate_cfd_records import calm_record_tank
from benchmarks.validate_cfd_runs import Runs
from benchmarks.validate_cfd_section import BARE_SUPPLY, PRESETS, stokes_waves
from benchmarks.validate_cfd_tables import Table, change
from rolltail.hull import ikeda, seakeeping
from rolltail.hull.shape import Hull, box_offsets
from rolltail.response.mooring import moored
from rolltail.response.openfoam.record_tank import record_tank
from rolltail.response.openfoam.tank import Preset
from rolltail.response.section.model import SectionShip
from rolltail.response.waves import WaveRecord
from rolltail.sea.dispersion import GRAVITY

_SMALL_ROLL = 3.0
_SCALE = 100
_WAVE_PERIOD, _WAVE_HEIGHTS = 10.0, (2.0, 8.0)


def measured_eddies(runs: Runs) -> Table:
    """Ikeda's box D, whose bilges are as round as our ships'. It rolls about its waterline."""
    yield "Source", "Eddy damping (m4/s)", "Over the measured"
    lines = data_file("ikeda1978_forced_roll.csv").read_text().splitlines()
    rows = csv.DictReader(line for line in lines if line[0] != "#")
    row = next(row for row in rows if (row["model"], row["omega_hat"]) == ("D", "0.751"))
    beam, draft, radius = (_SCALE * float(row[key]) for key in ("beam", "T", "R"))
    tick, roll = np.sqrt(beam / (2 * GRAVITY)), float(row["phi_a"])
    omega = float(row["omega_hat"]) / tick
    # The centre of gravity and the inertia only size the tank.
    hull = Hull(
        box_offsets(beam, 2 * draft, radius), draft, 0.6 * draft, roll_period=2 * np.pi / omega
    )
    share = ikeda.LINEARISED * (float(row["B_star_hat"]) - float(row["B_W+B_F"]))
    measured = share * hull.area * beam**2 / tick
    yield "measured", f"{measured:.0f}", ""
    ours = float(ikeda.eddies(replace(hull, kg=draft), omega, np.array(roll)))
    yield "section", f"{ours:.0f}", change(ours, measured)
    for preset in PRESETS:
        eddies = _eddies(runs, hull, preset, 0.0, np.degrees(roll))
        yield f"{preset} CFD", f"{eddies:.0f}", change(eddies, measured)


def forced_heel(runs: Runs) -> Table:
    """About the centre of gravity, at the roll period, into and past deck immersion."""
    yield "Roll (deg)", "Model", "Stiffness (m4/s2)", "Mean lift (m3/s2)", "Eddy damping (m4/s)"
    period, axis = BARE_SUPPLY.roll_period, BARE_SUPPLY.kg - BARE_SUPPLY.draft
    omega, ship = 2 * np.pi / period, SectionShip(moored(BARE_SUPPLY, None), np.inf, 90.0)
    added = seakeeping.solve(BARE_SUPPLY, omega**2 / GRAVITY, np.inf).radiation[0, 2, 2].real
    time = np.linspace(0, 2.5 * period, 1025)
    for roll in 15.0, 30.0:
        calm = WaveRecord(time, 0 * time, np.inf)
        loads = model_loads(ship, calm, np.radians(roll) * np.sin(omega * time))
        against = _against_the_roll(loads, period)
        lift = harmonic(time, loads.up, period, 0, 1).real
        cells = against.real - omega**2 * added, lift, against.imag / omega
        yield roll, "section", *(f"{each:.0f}" for each in cells)
        for preset in PRESETS[:2]:
            small, loads = (
                _forced(runs, BARE_SUPPLY, preset, axis, each) for each in (_SMALL_ROLL, roll)
            )
            lifts = [harmonic(each.time, each.up, period, 0, 1).real for each in (small, loads)]
            cells = _against_the_roll(loads, period).real, lifts[1] - lifts[0]
            cells += (_eddies(runs, BARE_SUPPLY, preset, axis, roll),)
            yield roll, f"{preset} CFD", *(f"{each:.0f}" for each in cells)


def held_hull(runs: Runs) -> Table:
    """In Stokes' waves. The higher ones cover the deck."""
    yield "Wave height (m)", "Load", "Mean: section, CFD", "First harmonic", "Phase (deg)", "Second"
    hull = moored(BARE_SUPPLY, _WAVE_PERIOD)
    # The run-up and the drift force are then those of a hull that does not move.
    with patch.object(seakeeping, "motions", lambda _, waves, __: 0 * waves.incident):
        ship = SectionShip(hull, np.inf, 90.0)
    for height in _WAVE_HEIGHTS:
        record = stokes_waves(height, _WAVE_PERIOD, np.inf, 7)
        fast = model_loads(ship, record, 0 * record.time)
        slow = captive_loads(runs, record_tank(hull, record, "coarse"), hull.kg - hull.draft)
        for name in "across", "up", "moment":
            mean, first, second = np.transpose([_of_waves(loads, name) for loads in (fast, slow)])
            yield (
                height,
                name,
                *(f"{one:.0f}, {other:.0f}" for one, other in (mean.real, abs(first))),
                f"{np.degrees(np.angle(first[0] / first[1])):+.0f}",
                f"{abs(second[0]):.0f}, {abs(second[1]):.0f}",
            )


def _of_waves(loads: Loads, name: str) -> list[complex]:
    """Over the two periods before the last, less the load in still water."""
    series, until = getattr(loads, name), 6 * _WAVE_PERIOD
    series = series - np.interp(0.05 * _WAVE_PERIOD, loads.time, series)
    time = np.linspace(0, until, 2048)
    series = np.interp(time, loads.time, series)
    return [harmonic(time, series, _WAVE_PERIOD, order, 2) for order in range(3)]


def _eddies(runs: Runs, hull: Hull, preset: Preset, axis: float, roll: float) -> float:
    """As Ikeda took them: the damping less its value at no amplitude, by a straight line."""
    small, large = (
        _against_the_roll(_forced(runs, hull, preset, axis, each), hull.roll_period).imag
        for each in (_SMALL_ROLL, roll)
    )
    return (large - small) * roll / (roll - _SMALL_ROLL) * hull.roll_period / (2 * np.pi)


def _forced(runs: Runs, hull: Hull, preset: Preset, axis: float, roll: float) -> Loads:
    return captive_loads(runs, calm_record_tank(hull, preset, 2.5), axis, roll, hull.roll_period)


def _against_the_roll(loads: Loads, period: float) -> complex:
    """Stiffness + i omega damping, over the last period."""
    moment, roll = (harmonic(loads.time, each, period, 1, 1) for each in (loads.moment, loads.roll))
    return -moment / roll
