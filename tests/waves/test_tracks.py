"""The waves around moving ships, against sums of regular waves written out."""

import numpy as np
import pytest

from rolltail.sea.course import Course
from rolltail.sea.dispersion import angular_frequency
from rolltail.waves.records import taper
from rolltail.waves.tracks import TrackWaves

K, STEP = np.array([0.021, 0.034, 0.06]), 0.5
TIME, OMEGA = STEP * np.arange(200), angular_frequency(K, np.inf)
AMPLITUDES = np.array([[1, 0.7j, -0.3], [0.2 - 1j, 0.5, 0.4j]])
STARTS, ALONG = np.array([0.0, 130.0, 555.0]), np.array([-100.0, 0.0, 60.0])


def surface(field, x, time=TIME):
    """`x` is (instant, place), fixed in the sea."""
    phase = x[..., None] * K - time[:, None, None] * OMEGA
    return (AMPLITUDES[field] * np.exp(1j * phase)).sum(axis=-1).real


def on_course(course):
    modes = AMPLITUDES[:, None] * np.exp(-1j * np.outer(TIME, OMEGA))
    return TrackWaves.of_modes(K, modes, STEP, course, STARTS)


def along_the_hull(waves):
    return waves.around.filtered(np.exp(1j * np.outer(waves.around.k, ALONG)))


@pytest.mark.parametrize("course", [Course(180, 8), Course(0, 14), Course(120, 5), Course(90, 9)])
def test_each_ship_meets_the_surface_where_it_has_got_to(course):
    waves = on_course(course)
    travelled = course.speed * np.cos(np.radians(course.heading)) * TIME[:, None]
    for ship, (field, track) in enumerate(np.ndindex(2, 3)):
        expected = surface(field, STARTS[track] + travelled + ALONG)
        assert along_the_hull(waves)[..., ship] == pytest.approx(expected, abs=1e-5)
        assert waves.elevation[ship] == pytest.approx(expected[:, 1], abs=1e-5)


def test_surfaces_of_any_grid_and_length_give_back_the_waves_near_each_ship():
    grids, late = [5.0 * np.arange(-90, 90), 12.0 * np.arange(-70, 71)], 30
    whole = [surface(field, x + 0 * TIME[:, None]) + 0.2 for field, x in enumerate(grids)]
    waves = TrackWaves.of_surfaces([(grids[0], whole[0][late:]), (grids[1], whole[1])], STEP, 0.2)
    for ship, first in enumerate([late, 0]):
        expected = surface(ship, ALONG + 0 * TIME[:, None]) + 0.2
        expected[:first] = 0
        assert along_the_hull(waves)[..., ship] == pytest.approx(expected, abs=2e-3)
        assert waves.elevation[ship] == pytest.approx(expected[:, 1], abs=1e-6)


def test_refined_waves_hold_the_surface_between_the_instants():
    waves = on_course(Course(180, 8)).scaled(taper(len(TIME))).refined(3)
    time, inside = waves.step * np.arange(3 * len(TIME)), slice(120, -80)
    expected = surface(0, ALONG - 8 * time[:, None], time)[inside]
    assert along_the_hull(waves)[inside, :, 0] == pytest.approx(expected, abs=2e-3)
    assert waves.elevation[0, inside] == pytest.approx(expected[:, 1], abs=2e-3)


def test_many_even_tracks_meet_the_sum_of_their_waves():
    """Their modes are summed in classes of one phase, here of unequal sizes."""
    rng, k, starts = np.random.default_rng(0), 0.01 * np.arange(1, 20), np.arange(8) * 25 * np.pi
    modes, transfer = (rng.normal(size=(*n, 2)) @ (1, 1j) for n in [(2, 70, 19), (19, 3)])
    waves = TrackWaves.of_modes(k, modes, STEP, Course(180, 8), starts)
    x = starts - 8 * TIME[:70, None]
    expected = np.einsum("fik,kc,itk->icft", modes, transfer, np.exp(1j * x[..., None] * k)).real
    assert waves.around.filtered(transfer) == pytest.approx(expected.reshape(70, 3, 16), abs=1e-4)
