"""The wind on both fast models, against statics, the spectral calculation and Doppler's shift."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.signal import welch

from rolltail import Hull
from rolltail.hull import seakeeping
from rolltail.hull.resonance import roll_mode
from rolltail.response.section.model import SectionShip
from rolltail.response.ship.model import ShipModel
from rolltail.sea.course import BEAM_ON, Course
from rolltail.sea.wind import RISE, Wind
from rolltail.waves.tracks import TrackWaves
from tests.ship.hulls import prism

BEAM, DRAFT, LENGTH, GM, ZETA, DENSITY = 20.0, 6.0, 150.0, 0.6, 0.05, 1025.0
AREA, HEIGHT = 18.0, 10.0  # for a metre of length
WEIGHT = DENSITY * 9.81 * BEAM * DRAFT
STEP = 0.75


@cache
def model_of(kind):
    """A wall-sided box with linear damping, and the length that its wind is for."""
    kg = DRAFT / 2 + BEAM**2 / (12 * DRAFT) - GM
    keys = {"damping": ZETA, "quadratic_damping": 0.0, "sway_period": 150}
    hull = Hull(beam=BEAM, depth=14, bilge_radius=0, draft=DRAFT, kg=kg, gyradius=6.5, **keys)
    if kind == "section":
        return SectionShip(hull, np.inf, 90), 1.0
    return ShipModel(prism(hull, LENGTH), BEAM_ON, np.inf, 90), LENGTH


def wind_on(length, speed=26.0, **keys):
    return Wind(speed, AREA * length, HEIGHT, DRAFT, length, DENSITY, **keys)


def roll_in(model, wind, elevation, **changed):
    ships, count = elevation.shape
    speeds = wind.speeds(BEAM_ON, [(0, 0, track) for track in range(ships)], STEP, count)
    record = wind.record(BEAM_ON, speeds, STEP, RISE * model.natural_period)
    values = [changed.get(each.name, each.value) for each in model.parameters]
    return model.in_waves(TrackWaves(elevation, STEP, wind=record))(values).roll


def davenport(frequency, speed):
    x = 1200 * frequency / speed
    return 4 * 0.003 * speed**2 * x**2 / (frequency * (1 + x**2) ** (4 / 3))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["section", "ship"])
@pytest.mark.parametrize(("direction", "side"), [(0, 1), (180, -1), (60, 0.5)])
def test_the_steady_heel_is_where_gz_meets_the_weather_criterions_lever(kind, direction, side):
    model, length = model_of(kind)
    lever = side * 504 * AREA * (HEIGHT + DRAFT / 2) / WEIGHT
    bm = BEAM**2 / (12 * DRAFT)
    heel = brentq(lambda x: np.sin(x) * (GM + bm / 2 * np.tan(x) ** 2) - lever, -0.5, 0.5)
    wind = wind_on(length, direction=direction, has_gusts=False)
    # A fit of the waves' height leaves the wind alone.
    (roll,) = roll_in(model, wind, np.zeros((1, 500)), wave_height=0.7)
    assert roll[-100:].mean() == pytest.approx(np.degrees(heel), rel=0.005)
    assert abs(roll).max() < 1.05 * abs(np.degrees(heel))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["section", "ship"])
def test_the_roll_in_gusts_alone_is_that_of_the_spectral_calculation(kind):
    model, length = model_of(kind)
    speed, frequency = 26.0, np.linspace(1e-5, 0.6, 20_000)
    wind = replace(wind_on(length, speed), area=0.1 * AREA * length)  # so that GZ stays straight
    heel = 504 * 0.1 * AREA * (HEIGHT + DRAFT / 2) / (WEIGHT * GM)
    ratio = frequency * model.natural_period
    gain = (2 * heel / speed) ** 2 / ((1 - ratio**2) ** 2 + (2 * ZETA * ratio) ** 2)
    expected = np.degrees(np.trapezoid(gain * davenport(frequency, speed), frequency) ** 0.5)
    roll = roll_in(model, wind, np.zeros((32, 8000)))[:, 300:]
    assert roll.std() == pytest.approx(expected, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["section", "ship"])
def test_a_drifting_ship_rolls_by_the_moment_of_the_wave_that_it_meets(kind):
    """At one frequency of encounter, that wave is shorter than it is for a ship that is held."""
    model, length = model_of(kind)
    met, time = 2 * np.pi / model.natural_period, STEP * np.arange(1200)
    elevation = 0.02 * np.sin(met * time) * np.minimum(time / 100, 1)
    # A wind without a lever only makes the ship drift.
    wind = replace(wind_on(length, 40.0, has_gusts=False), height=-DRAFT / 2)
    drift = np.sqrt(0.5 * 1.222 * 1.22 * 40**2 * AREA / (0.5 * DENSITY * DRAFT))
    k = brentq(lambda k: np.sqrt(9.81 * k) - k * drift - met, 1e-4, 0.1)
    adrift, held = (
        roll_in(model, replace(wind, drifts=drifts), elevation[None])[0, -400:-50].std()
        for drifts in (True, False)
    )
    hull = model_of("section")[0].hull
    waves = seakeeping.tabulated(hull, [met**2 / 9.81, k], np.inf)
    damping = ZETA * roll_mode(hull, np.inf).critical
    at_encounter = seakeeping.impedance(hull, waves, damping)[0]
    longer, shorter = abs(np.linalg.solve(at_encounter, (waves.incident + waves.diffraction).T))[2]
    assert adrift / held == pytest.approx(shorter / longer, rel=0.02)
    assert abs(shorter / longer - 1) > 0.04


def test_gusts_have_davenports_spectrum_and_belong_to_their_track():
    wind, ships = wind_on(1.0), [(5, field, track) for field in range(4) for track in range(16)]
    speeds = wind.speeds(BEAM_ON, ships, STEP, 4096)
    frequency, found = welch(speeds - 26, 1 / STEP, nperseg=1024, detrend=False)
    ratio = found.mean(axis=0)[4:-4] / davenport(frequency[4:-4], 26)
    assert ratio.reshape(5, -1).mean(axis=1) == pytest.approx(1, abs=0.03)
    assert abs(np.corrcoef(np.diff(speeds)) - np.eye(64)).max() < 0.1
    assert np.array_equal(wind.speeds(BEAM_ON, [ships[37]], STEP, 4096)[0], speeds[37])


def test_the_ships_own_speed_adds_to_the_apparent_wind_and_its_lift_resists_the_drift():
    wind = wind_on(LENGTH, 24.0)
    at_rest, under_way = (wind.side_force(Course(90, speed)) for speed in (0, 7))
    assert under_way / at_rest == pytest.approx(25 / 24)
    assert wind.side_force(Course(150, 7)) > wind.side_force(Course(30, 7)) > 0
    assert wind.side_force(Course(180, 7)) == wind.drift(Course(180, 7)) == 0
    drift = wind.drift(Course(90, 7))
    resisted = DENSITY * (LENGTH * DRAFT / 2 * drift**2 + np.pi / 2 * DRAFT**2 * 7 * drift)
    assert resisted == pytest.approx(under_way)
    assert wind.drift(Course(270, 7)) == -drift
