"""The whole ship in waves from several sides at once, against linear theory and against itself in
long-crested ones."""

import numpy as np
import pytest

from rolltail.errors import RolltailError
from rolltail.response.fast import Motion
from rolltail.response.surfaces import condensed, waves_around
from rolltail.sea.course import Course
from rolltail.sea.dispersion import GRAVITY, angular_frequency
from rolltail.ship.rao import motions
from rolltail.ship.seakeeping import MODES
from rolltail.waves.records import Surface, taper
from rolltail.waves.tracks import Felt, TrackWaves
from tests.response.test_ship import frigate

pytestmark = pytest.mark.slow  # the first to run compiles the model

STEP, SPEED = 0.5, 8
TIME, AXIS = STEP * np.arange(700), 8.0 * np.arange(-42, 43)
# From the main direction, in degrees. The last runs against it.
ANGLES, K = np.array([0.0, 55, -70, 170]), 2 * np.pi / np.array([150, 90, 210, 120])
KX, KY = K * np.cos(np.radians(ANGLES)), K * np.sin(np.radians(ANGLES))


def met(course, angles=ANGLES):
    return angular_frequency(K, np.inf) - K * course.speed * np.cos(
        np.radians(course.heading + angles)
    )


def amplitudes(course, height, angles=ANGLES):
    """(instant, wave), at the ship."""
    return height * taper(len(TIME))[:, None] * np.exp(-1j * np.outer(TIME, met(course, angles)))


def surface_of(course, height):
    waves = np.exp(1j * (np.multiply.outer(KX, AXIS)[:, None] + np.outer(KY, AXIS)[..., None]))
    eta, to_potential = amplitudes(course, height), -1j * GRAVITY / angular_frequency(K, np.inf)
    fields = (np.tensordot(each, waves, 1).real for each in (eta, eta * to_potential))
    return Surface(AXIS, *fields, AXIS)


def felt(model, height):
    eta = amplitudes(model.course, height)
    series = (eta @ model.transfer(KX, KY)).real.astype("f4")
    return TrackWaves(eta.real.sum(axis=1)[None], STEP, Felt(series[..., None]))


@pytest.mark.parametrize("heading", [180, 115, 300])
def test_small_waves_from_four_sides_add_up_as_frequency_domain_theory_says(heading):
    model = frigate(Course(heading, SPEED))
    found = model.motion(felt(model, 0.01)).of_ship(0)
    each = [
        motions(model.hull, K[[n]], Course(heading + ANGLES[n], SPEED), np.inf, 5)[0]
        for n in range(4)
    ]
    expected = (amplitudes(model.course, 0.01) @ np.array(each)).real.T
    expected[3:] = np.degrees(expected[3:])
    for name in "heave", "roll", "pitch":
        theory = expected[MODES.index(name), 450:-20]
        assert np.std(found.modes[name][450:-20] - theory) < 0.03 * theory.std()


def test_a_surface_with_its_potential_tells_the_ship_which_way_each_wave_goes():
    model = frigate(Course(115, SPEED))
    surface = surface_of(model.course, 1.0)
    surface = Surface(AXIS, surface.elevation, surface.potential + 500, AXIS)
    direct, replayed = map(model.motion, (felt(model, 1.0), waves_around(model, [surface], STEP)))
    assert abs(direct.roll).max() > 4
    for name in "heave", "roll", "pitch":
        assert np.std(replayed.modes[name] - direct.modes[name]) < 0.02 * direct.modes[name].std()


def test_steep_long_crested_waves_roll_the_ship_alike_beside_a_short_crested_episode():
    model = frigate(Course(115, SPEED))
    eta, x = amplitudes(model.course, 1.3, 0 * ANGLES), 6.0 * np.arange(-120, 120)
    waves = np.exp(1j * np.outer(K, x))
    potential = -1j * GRAVITY / angular_frequency(K, np.inf) * eta
    long = Surface(x, (eta @ waves).real, (potential @ waves).real)
    short = condensed(model, surface_of(model.course, 1.0).during(slice(300)), STEP)
    alone = model.motion(waves_around(model, [long], STEP)).roll[0]
    beside = model.motion(waves_around(model, [short, long], STEP)).roll
    assert abs(alone).max() > 10
    assert np.std(beside[1] - alone) < 0.02 * alone.std()
    assert abs(beside[0, :390]).max() < 1e-3 < abs(beside[0, 410:]).max()


@pytest.mark.parametrize("finer", [1, 3])
def test_ships_move_alike_in_stretches_of_any_length(finer):
    model = frigate(Course(115, SPEED))
    waves, values = felt(model, 1.0), [each.value for each in model.parameters]
    sailing = model.set_out(values, 1, STEP, finer)
    stretches = np.split(waves.around.series, [1, 3, 40, 41, 333])
    found = Motion.joined([*map(sailing.advance, stretches), sailing.finish()])
    whole = model.motion(waves.refined(finer))
    assert found.roll == pytest.approx(whole.roll, abs=0.02)


def test_a_ship_that_is_narrowed_to_a_sea_keeps_its_motion_there_and_its_linear_one_anywhere():
    model, rng = frigate(Course(115, SPEED)), np.random.default_rng(0)
    k, angle = rng.uniform(0.02, 0.2, 3000), rng.uniform(-np.pi / 2, np.pi / 2, 3000)
    ahead = model.narrowed(k * np.cos(angle), k * np.sin(angle), np.cos(angle) ** 2 / k**3)
    assert ahead.transfer(KX, KY).shape[1] < 0.6 * model.transfer(KX, KY).shape[1]
    for heights in [1.5, 1.0, 0.7, 0], [0, 0, 0, 0.01]:
        whole, narrow = (each.motion(felt(each, np.array(heights))).roll for each in (model, ahead))
        assert np.std(narrow - whole) < 0.01 * whole.std()


def test_a_ship_that_is_narrowed_to_waves_from_all_round_keeps_its_motion_in_pairs_of_series():
    model, rng = frigate(Course(115, SPEED)), np.random.default_rng(0)
    k, angle = rng.uniform(0.02, 0.2, 3000), rng.uniform(-np.pi, np.pi, 3000)
    narrow = model.narrowed(k * np.cos(angle), k * np.sin(angle), k**-3)
    first, second = np.split(narrow.transfer(KX, KY)[:, -2 * narrow.pairs :], 2, axis=1)
    assert first.real.any() and not first.imag.any()
    assert (second == -1j * first).all()
    whole, found = (each.motion(felt(each, 1.0)).roll for each in (model, narrow))
    assert np.std(found - whole) < 0.01 * whole.std()


def test_a_surface_that_is_too_small_for_the_hull_is_refused():
    small = Surface(AXIS / 4, *np.ones((2, 9, len(AXIS), len(AXIS))), AXIS)
    with pytest.raises(RolltailError, match="reaches only 84 m"):
        waves_around(frigate(Course(115, SPEED)), [small], STEP)
