"""The section model, against linear theory, statics, Maruo's drift force and a flume."""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy.signal import argrelmax, resample

from benchmarks.validate_cfd_runs import SHIP, SQUARE
from rolltail.config.response import ResponseSection
from rolltail.config.waves import WavesSection
from rolltail.hull import seakeeping
from rolltail.hull.damping import viscous_damping
from rolltail.hull.shape import Hull, box_offsets
from rolltail.hull.stability import righting_lever, vanishing_angle
from rolltail.response.section.memory import fit_memory
from rolltail.response.section.model import SectionShip
from rolltail.response.waves import Group, WaveRecord
from rolltail.sea.dispersion import GRAVITY, wavenumber
from rolltail.sea.parametric import jonswap
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.records import taper
from tests.response.rolling import rolling

pytestmark = pytest.mark.slow  # the first to run compiles the model

DAMPED = replace(SHIP, damping=0.05, sway_period=48)
FLARED = Hull([(0, 0), (4, 1), (7, 3), (13, 12)], 6, 6, 7, damping=0.06, sway_period=40)
SOFT = replace(SHIP, sway_period=48)


@cache
def ship(hull, depth=np.inf, capsize_angle=90.0):
    return SectionShip(hull, depth, capsize_angle)


def values(model, **changes):
    return [changes.get(each.name, each.value) for each in model.parameters]


def regular(omega, time, rise):
    return np.cos(omega * time) * np.sin(np.pi / 2 * np.minimum(time / rise, 1)) ** 2


def harmonic(series, omega, time):
    """Of the second half but its end, as the amplitude of exp(-i omega t)."""
    part = slice(len(time) // 2, -50)
    weights = np.hanning(len(time[part]))
    return 2 * np.average(series[part] * np.exp(1j * omega * time[part]), weights=weights)


@pytest.fixture(scope="module")
def storm():
    """The records of two fields, every 0.75 s."""
    sea = jonswap(9, (2 * np.pi / 12) ** 2 / GRAVITY)
    ensemble = Ensemble(sea, WavesSection(wavelengths=32, order=3), 0)
    records = np.concatenate([ensemble.realize(index, [], 40).records for index in range(2)])
    return records * taper(records.shape[1]).astype("f4")


@pytest.mark.parametrize(
    ("hull", "depth"),
    [(DAMPED, np.inf), (DAMPED, 20.0), (FLARED, np.inf), (replace(SQUARE, damping=0.1), 70.0)],
)
def test_small_waves_move_the_hull_as_frequency_domain_theory_says(hull, depth):
    model = ship(hull, depth)
    omega = 2 * np.pi / model.natural_period * np.array([0.6, 0.9, 0.97, 1, 1.03, 1.1, 1.4, 1.9])
    waves = seakeeping.solve(model.hull, wavenumber(omega, depth), depth)
    theory = seakeeping.motions(model.hull, waves, viscous_damping(hull, depth).linear)
    time = np.arange(2400) * model.natural_period / 16
    for each, k, expected in zip(omega, waves.k, theory, strict=True):
        motion = model.motion(0.01 * regular(each, time, time[400]), time[1])
        series = motion.sway, motion.heave, np.radians(motion.roll)
        found = [harmonic(one, each, time) / 0.01 for one in series]
        # Where roll nearly vanishes, its error is set against a tenth of the wave's slope.
        assert (abs(found - expected) < 0.02 * np.maximum(abs(expected), [0, 0, 0.1 * k])).all()


@pytest.mark.parametrize("depth", [np.inf, 30.0])
def test_the_spring_holds_the_drift_force_of_the_reflected_waves(depth):
    model, time = ship(DAMPED, depth), 0.5 * np.arange(5000)
    waves = seakeeping.solve(model.hull, np.array([1.2, 1.6, 2, 3, 4]) / SHIP.beam, depth)
    motion = seakeeping.motions(model.hull, waves, viscous_damping(DAMPED, depth).linear)
    for omega, force in zip(waves.omega, seakeeping.drift_force(waves, motion, depth), strict=True):
        sway = model.motion(0.2 * regular(omega, time, 600), 0.5).sway
        held = seakeeping.stiffness(DAMPED)[0] * harmonic(sway, 0, time).real / 2
        assert held / 0.2**2 == pytest.approx(force, abs=0.05 * GRAVITY / 2)


def test_a_hull_that_has_drifted_meets_the_waves_of_its_new_place():
    """Short waves push it a beam away, where it heaves in step with a small, long wave."""
    model, time = ship(replace(DAMPED, sway_period=150), np.inf), 0.4 * np.arange(15000)
    short, long = 1.1, 0.5
    motion = model.motion(1.8 * regular(short, time, 900) + 0.1 * regular(long, time, 900), 0.4)
    drift = harmonic(motion.sway, 0, time).real / 2
    waves = seakeeping.solve(model.hull, long**2 / GRAVITY, np.inf)
    moved = seakeeping.motions(model.hull, waves)[0, 1] * np.exp(1j * waves.k[0] * drift)
    assert drift > 20
    assert harmonic(motion.heave, long, time) / 0.1 == pytest.approx(moved, rel=0.06)


def test_a_decay_has_the_period_and_the_damping_that_were_given():
    hull = Hull(box_offsets(32, 19, 3), 11, gm=1.2, roll_period=24, damping=0.04)
    roll = ship(hull).decay(1.0, 0.05, 3200).roll
    (peaks,) = argrelmax(roll)
    assert np.diff(peaks).mean() * 0.05 == pytest.approx(24, rel=0.01)
    assert -np.diff(np.log(roll[peaks])).mean() / (2 * np.pi) == pytest.approx(0.04, rel=0.05)


@pytest.mark.parametrize("hull", [SOFT, FLARED])
def test_an_undamped_large_roll_has_the_period_of_the_gz_curve(hull):
    """With so much inertia, heave keeps up and no waves are made. The deck goes under.

    Water that lagged on it would damp the roll."""
    slow = replace(hull, gyradius=0.99 * hull.beam, damping=0.0, sway_period=1e4)
    model, heel = SectionShip(slow, np.inf, 180.0, release="0.5.0"), np.radians(45)
    roll = model.decay(45, model.natural_period / 2000, 2000).roll
    angle = heel * np.sin(np.linspace(0, np.pi / 2, 2001))
    lever = righting_lever(hull, np.degrees(angle))
    work = np.cumsum((np.diff(angle) * (lever[1:] + lever[:-1]) / 2)[::-1])[::-1]
    speed = np.append(np.sqrt(2 * work / hull.gm), 0)
    quarter = (2 * np.diff(angle) / (speed[1:] + speed[:-1])).sum() / (2 * np.pi)
    assert np.argmax(roll < 0) / 2000 == pytest.approx(quarter, rel=0.03)


def test_past_the_vanishing_angle_it_capsizes_and_stays_there():
    limit = vanishing_angle(SHIP)
    assert ship(SOFT).decay(limit - 10, 0.5, 400).roll.min() < 0
    roll = ship(SOFT).decay(limit + 3, 0.5, 400).roll
    assert (roll[200:] == 90).all()


def test_a_ship_depends_neither_on_its_company_nor_on_how_its_record_ends(storm):
    model = ship(SOFT)
    together = rolling(model, storm[:40], 0.75)(values(model))
    assert abs(together).max() > 5
    for rows in slice(35, 36), slice(3, 38):
        assert np.array_equal(rolling(model, storm[rows], 0.75)(values(model)), together[rows])
    cut = rolling(model, storm[:40, :300], 0.75)(values(model))
    assert cut[:, :-32] == pytest.approx(together[:, :268], abs=0.1)
    assert cut[:, :32] == pytest.approx(together[:, :32], abs=0.02)


def test_a_finer_step_changes_little(storm):
    model = ship(SOFT)
    coarse = rolling(model, storm[:32], 0.75)(values(model))
    fine = rolling(model, resample(storm[:32], 4 * storm.shape[1], axis=1), 0.75 / 4)(values(model))
    assert abs(coarse).max(axis=1) == pytest.approx(abs(fine[:, ::4]).max(axis=1), rel=0.02)


def test_no_corner_of_the_bounds_blows_up_in_a_storm(storm):
    model = ship(SOFT)
    roll = rolling(model, storm, 0.75)
    for corner in product(*((each.lower, each.upper) for each in model.parameters)):
        assert abs(np.diff(roll(corner))).max() < 35


@pytest.mark.parametrize(
    "hull",
    [
        Hull(beam=40, depth=6, draft=2.5, kg=5, gyradius=13, sway_period=50),
        Hull(beam=8, depth=25, draft=18, kg=6, gyradius=7, sway_period=50),
        Hull([(0, 0), (8, 0), (10, 3), (8, 6), (3, 8), (3, 16)], 11, 3.5, 6, sway_period=50),
        Hull([(0, 0), (0.2, 0), (0.3, 4), (5, 5), (6, 10)], 7, 5, 4, sway_period=50),
    ],
    ids=["barge", "slab", "bulb", "fin"],
)
def test_an_unusual_section_makes_no_energy_of_its_own(hull, storm):
    rates = fit_memory(hull, np.inf).free_rates(hull)
    assert (rates.real / abs(rates)).max() < 0.003
    model = ship(hull)
    assert np.isfinite(rolling(model, storm[:32], 0.75)(values(model))).all()


def test_each_parameter_acts_smoothly(storm):
    model = ship(SOFT)
    roll = rolling(model, storm[:32, :200], 0.75)
    for each in model.parameters:
        base, near, far = (
            roll(values(model, **{each.name: each.value + share * each.spread}))
            for share in (0, 0.02, 0.04)
        )
        assert np.linalg.norm(far - 2 * near + base) < 0.1 * np.linalg.norm(far - base)


@pytest.mark.parametrize("stiffness", [0.8, 1.25])
def test_stiffness_moves_the_resonance_as_gm_would(stiffness):
    model, time = ship(DAMPED), np.arange(1000.0)
    shares = np.linspace(0.8, 1.2, 81)
    omega = 2 * np.pi / model.natural_period * shares[:, None]
    roll = rolling(model, 0.05 * regular(omega, time, 100), 1.0)(values(model, stiffness=stiffness))
    assert shares[roll[:, 600:].std(axis=1).argmax()] == pytest.approx(stiffness**0.5, rel=0.02)


def test_it_runs_from_the_config_in_a_group_and_in_a_record(tmp_path):
    def outcome(wave, **keys):
        response = ResponseSection(model="section", **keys)
        return response.kind.build(response.setup(SOFT)).simulate(wave, tmp_path)

    group = Group(6, 400, 0.013, np.inf)
    whole = outcome(group)
    history = whole.history
    assert whole.response == pytest.approx(float(abs(history["roll"]).max()), rel=0.01)
    record = WaveRecord(history["time"].values[::3] + 99, history["elevation"].values[::3], np.inf)
    leeward = outcome(record, measure="max")
    assert leeward.response == pytest.approx(float(history["roll"].max()), rel=0.01)
    assert leeward.history["time"][0] == 99
    over = outcome(group, capsize_angle=whole.response / 2)
    assert over.status == "capsized"
    assert abs(over.history["roll"][-1]) == whole.response / 2
