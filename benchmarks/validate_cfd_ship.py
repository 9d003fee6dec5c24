"""Studies of a whole hull in interFoam: still water, the waves' delivery, and model tests."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline, RegularGridInterpolator

from benchmarks import ship_cases as cases
from benchmarks.validate_cfd_runs import Runs
from benchmarks.validate_cfd_ship_runs import ShipRun, calm, first_harmonic, regular
from benchmarks.validate_cfd_tables import Table, change, judged
from benchmarks.waterline import waterline_swing
from rolltail import jonswap
from rolltail.config.waves import WavesSection
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.under_way import under_way
from rolltail.response.mooring import moored_ship
from rolltail.response.openfoam.ship.calibration import swings
from rolltail.response.ship.model import ShipModel
from rolltail.response.waves import WaveRecord
from rolltail.sea.course import KNOT, Course
from rolltail.sea.dispersion import GRAVITY
from rolltail.sea.spreading import cosine_power
from rolltail.ship.seakeeping import gyradius_for
from rolltail.waves.directional import ensemble_for
from rolltail.waves.record_file import read_record, read_surface, write_record
from rolltail.waves.records import INSTANTS_A_PERIOD
from rolltail.waves.regular import RegularWaves

ROLL_PERIOD = 23.6
# Waves of this period are met twice a roll, at rest.
PERIOD = ROLL_PERIOD / 2
# Of the course, whether the sea is short-crested, the wave field, and the cells a beam.
# The tank was tuned on field 0.
DELIVERIES = (
    (Course(45, 6.0), False, 0, 7),
    (Course(135, 6.0), False, 0, 7),
    (Course(30, 8.0), True, 1, 10),
    (Course(110, 3.0), False, 2, 10),
)


@cache
def kcs(**keys):
    """With a GM of 1.2 m."""
    hull = cases.public_hull("KCS")
    return replace(hull, gyradius=gyradius_for(hull, ROLL_PERIOD), **keys)


def ship_calm(runs: Runs) -> Table:
    yield "KCS", "Cells a beam", "Found", "Target"
    still = ShipRun(runs.root / "ship", kcs(), calm(ROLL_PERIOD), PERIOD, 7)
    roll, heave = (float(abs(still.history()[mode]).max()) for mode in ("roll", "heave"))
    speed = still.fastest_water()
    found = f"roll {roll:.1g}°, heave {heave:.1g} m, water at {speed:.1g} m/s"
    yield "still water", 7, found, judged(roll < 0.05 and heave < 0.05 and speed < 0.1)
    run = ShipRun(runs.root / "ship", kcs(), calm(4.3 * ROLL_PERIOD, 2), PERIOD, 7, True)
    sizes = _swings(run.history())[1]
    found = ", ".join(f"{each:.2f}°" for each in sizes[1::2])
    yield "each period from 2°", 7, found, judged((sizes[2:] < sizes[:-2]).all())


def ship_delivery(runs: Runs, which=DELIVERIES) -> Table:
    """With no hull, at nine places along the ship's length."""
    yield "Course, crests, field", "Cells a beam", "Height over HOS's: least", "most", "Difference"
    forward = np.linspace(-115, 115, 9)
    for course, is_spread, field, cells in which:
        record = episode(runs, course, is_spread, field)
        run = ShipRun(
            runs.root / "ship", kcs(), record, PERIOD, cells, open_water=True, keep_fields=True
        )
        run.history()
        time, made = run.surfaces(forward)
        whole = (time > 3 * PERIOD) & (time < record.time[-1] - PERIOD)
        made, true = made[whole], _along_the_ship(record, time[whole], forward)
        ratios = made.std(axis=0) / true.std(axis=0)
        name = f"{course}, {'short' if is_spread else 'long'}, {field}"
        difference = f"{(made - true).std() / true.std():.0%}"
        yield (
            name,
            cells,
            *(change(each, 1, 0.1) for each in (min(ratios), max(ratios))),
            difference,
        )


def ship_decays(runs: Runs, which=(("0kn_a", 7), ("15kn", 7))) -> Table:
    yield "KVLCC2", "Cells a beam", "Roll", "Period (s)", "Damping: measured", "CFD"
    hull = cases.public_hull("KVLCC2")
    for name, cells in which:
        record = calm(66, 10, Course(180, cases.KVLCC2_DECAYS[name]))
        for is_calibrated in False, True:
            run = ShipRun(runs.root / "ship", hull, record, None, cells, is_calibrated)
            times, sizes = _swings(run.history())
            roll, period = sizes[:5].mean(), (times[4] - times[0]) / 2
            damping = np.log(sizes[0] / sizes[4]) / (4 * np.pi)
            true_period, true_damping = cases.kvlcc2_measured(name, roll)
            yield (
                f"{record.course.speed / KNOT:.3g} kn, {'calibrated' if is_calibrated else 'raw'}",
                cells,
                f"{roll:.1f}°",
                f"{period:.2f}: {change(period, true_period, 0.03)}",
                f"{true_damping:.2%}",
                f"{damping:.2%}: {change(damping, true_damping, is_calibrated and 0.35)}",
            )


def ship_head_seas(runs: Runs, which=((1, 7), (2, 7), (3, 7))) -> Table:
    yield "Wave / ship length", "Cells a beam", "Heave: measured, CFD", "Pitch: measured, CFD"
    hull, course, k, amplitudes, measured = cases.kcs_model_test()
    for wave, cells in which:
        period = 2 * math.pi / math.sqrt(GRAVITY * k[wave])
        waves = RegularWaves(2 * amplitudes[wave], period, math.inf, course)
        record = regular(waves, hull.length, 7 * 2 * math.pi / waves.encounter)
        history = ShipRun(runs.root / "ship", hull, record, period, cells).history()
        series = history["heave"], np.radians(history["pitch"]) / k[wave]
        found = (
            abs(first_harmonic(each, waves.encounter, 2)) / amplitudes[wave] for each in series
        )
        pairs = zip(measured[wave], found, strict=True)
        shown = (f"{a:.2f}, {b:.2f} ({judged(abs(a - b) < 0.15)})" for a, b in pairs)
        yield f"{2 * math.pi / k[wave] / 230:.2f}", cells, *shown


def ship_parametric(runs: Runs, which=((0.6, 7), (1.8, 7), (3.0, 7))) -> Table:
    """In regular head waves at rest, from a heel. Small waves are read by their rate of growth."""
    hull, course = kcs(damping=0.06, quadratic_damping=0.4), Course(180)
    ship = ShipModel(moored_ship(hull, PERIOD), course, math.inf, 60)
    heights, k = np.linspace(0.5, 3, 26), (2 * math.pi / PERIOD) ** 2 / GRAVITY
    threshold = np.interp(0, cases.growth_rates(ship, np.full(26, k), heights / 2), heights)
    yield (
        "Wave height (m)",
        f"Over the threshold, {threshold:.2f} m",
        "Cells a beam",
        "Growth a period: ship model, CFD",
        "Last roll: ship model, CFD",
    )
    for height, cells in which:
        is_high = height > 2 * threshold
        heel, periods = (12, 9) if is_high else (6, 5.6)
        waves = RegularWaves(height, PERIOD, math.inf, course)
        record = regular(waves, hull.length, periods * ROLL_PERIOD, heel)
        histories = (
            ship.simulate(record, runs.root).history,
            ShipRun(runs.root / "ship", hull, record, PERIOD, cells, True).history(),
        )
        sizes = [_swings(each)[1] for each in histories]
        growth = [(each[-2:].mean() / each[-6:-4].mean()) ** 0.5 - 1 for each in sizes]
        last = [each[-2:].mean() for each in sizes]
        agrees = "" if is_high else f" ({judged((growth[1] > 0) == (height > threshold))})"
        yield (
            height,
            f"{height / threshold:.1f}",
            cells,
            f"{growth[0]:+.0%}, {growth[1]:+.0%}{agrees}",
            f"{last[0]:.1f}°, {last[1]:.1f}°: {change(last[1], last[0], is_high and 0.25)}",
        )


def ship_waterline(runs: Runs) -> Table:
    """What swings the upright KCS's GM in head waves of 3 m: the water's rise along its side."""
    yield "Waterline", "Its amplitude (m): stern", "amidships", "bow", "Amplitude of GM (m)"
    hull, waves = kcs(), RegularWaves(3.0, PERIOD, math.inf, Course(180))
    record, x = regular(waves, hull.length, 5.2 * PERIOD), np.array(hull.lines.x)
    run, forward = (
        ShipRun(runs.root / "ship", hull, record, PERIOD, 7, keep_fields=True),
        x - hull.lcg,
    )
    fast = ShipModel(moored_ship(hull, PERIOD), waves.course, math.inf, 60).simulate(
        record, runs.root
    )
    history = run.history()
    time, made = run.surfaces(
        forward, hull.lines.half_breadths(hull.draft) + run.model.grid.cell[0]
    )
    time, made = time[-9:-1], made[-9:-1]
    empty = replace(run, open_water=True)
    empty.history()
    instants, alone = empty.surfaces(forward)
    alone = CubicSpline(instants, alone)(time)
    for name, surface, motion in (
        ("ship model: the undisturbed wave", _along_the_ship(record, time, forward), fast.history),
        ("the same motion, in CFD's wave with no hull", alone, fast.history),
        ("CFD: the wave beside the hull", made, history),
    ):
        at = motion.interp(time=time)
        rise = surface - at["heave"].values[:, None] - np.outer(np.radians(at["pitch"]), forward)
        yield name, *waterline_swing(hull, waves.encounter * time, rise)


OF_A_WHOLE_HULL = (
    ship_calm,
    ship_delivery,
    ship_decays,
    ship_head_seas,
    ship_parametric,
    ship_waterline,
)


def episode(runs: Runs, course: Course, is_spread: bool, field: int) -> WaveRecord:
    """Nine periods of an HOS field of Hs 6 m, as a campaign cuts them."""
    name = f"kcs-{course.heading:g}-{course.speed:g}-{is_spread}-{field}.nc"
    path = runs.root / "episodes" / name
    if not path.exists():
        sea, waves = jonswap(hs=6, tp=PERIOD), WavesSection(wavelengths=32)
        if is_spread:
            sea = replace(sea, spreading=cosine_power(2))
            waves = WavesSection(wavelengths=8, breaking_cutoff=4, points_per_wavelength=16)
        condition = Condition(None, sea, course, 0, sea, 78, "", [], 22, 1, stands_in=False)
        ship = ShipModel(moored_ship(kcs(), PERIOD), course, math.inf, 60)
        instants = range(12 * INSTANTS_A_PERIOD, 21 * INSTANTS_A_PERIOD + 1)
        cut = under_way(ship, condition, ensemble_for(sea, waves, 78)).episode(field, 0, instants)
        write_record(path, cut.time, cut.elevation, math.inf, cut.around, course)
    return WaveRecord(*read_record(path)[:2], math.inf, path, read_surface(path), course)


def _along_the_ship(record: WaveRecord, time: np.ndarray, forward: np.ndarray) -> np.ndarray:
    surface, course = record.surface, record.course
    axes, places = [record.time, surface.x], [time[:, None], forward * course.ahead]
    if surface.y is not None:
        axes.insert(1, surface.y)
        places.insert(1, -forward * course.abeam)
    interpolated = RegularGridInterpolator(axes, surface.elevation, "cubic")
    return interpolated(np.stack(np.broadcast_arrays(*places), axis=-1))


def _swings(history) -> tuple[np.ndarray, np.ndarray]:
    return swings(history["time"].to_numpy(), history["roll"].to_numpy())
