"""The panel method, against the laws of potential flow, exact results and a measurement."""

import numpy as np
import pytest

from benchmarks.validate_cfd_runs import FLUME_PERIODS, FLUME_SECTION, SHIP, SQUARE
from rolltail.errors import RolltailError
from rolltail.hull import seakeeping
from rolltail.hull.seakeeping import leaving_waves, motions, solve, tabulated
from rolltail.hull.shape import Hull, box_offsets
from rolltail.sea.dispersion import GRAVITY, group_velocity, wavenumber

FLARED = Hull([(0, 0), (4, 1), (9, 6), (12, 12)], draft=6, kg=6, gyradius=7)
HULLS = pytest.mark.parametrize("hull", [SQUARE, SHIP, FLARED], ids=["square", "ship", "flared"])
DEPTHS = pytest.mark.parametrize("drafts", [np.inf, 4, 1.3])


def waves_of(hull, drafts):
    return solve(hull, np.array([0.05, 0.6, 1.2, 2.5, 4]) / hull.beam, drafts * hull.draft)


@HULLS
def test_a_hull_follows_a_very_long_wave(hull):
    k = 1e-5
    assert motions(hull, solve(hull, k, np.inf))[0] == pytest.approx([1j, 1, -1j * k], rel=0.01)


@HULLS
@DEPTHS
def test_energy_is_conserved_and_haskinds_relation_holds(hull, drafts):
    waves = waves_of(hull, drafts)
    for motion in motions(hull, waves), np.zeros((len(waves.k), 3)):
        assert (abs(leaving_waves(waves, motion)) ** 2).sum(axis=1) == pytest.approx(1, abs=3e-3)
    damping = np.einsum("kii->ki", waves.radiation.imag) * waves.omega[:, None]
    speed = group_velocity(waves.k, drafts * hull.draft)[:, None]
    forces = abs(waves.incident + waves.diffraction)
    largest = forces.max(axis=0)
    assert np.sqrt(2 * GRAVITY * speed * damping) / largest == pytest.approx(
        forces / largest, abs=0.01
    )


def test_a_half_circle_in_long_waves_is_half_of_a_whole_one():
    circle = Hull(box_offsets(2, 2, 1), draft=1, kg=0.5, gyradius=0.7)
    k = 1e-4
    waves = solve(circle, k, np.inf)
    assert waves.radiation[0, 0, 0].real == pytest.approx(np.pi / 2, rel=5e-3)
    assert abs(waves.radiated[0, :, 1]) == pytest.approx(2 * k, rel=5e-3)


def test_nothing_happens_at_the_first_irregular_frequency():
    sloshing = np.pi / SQUARE.beam / np.tanh(np.pi * SQUARE.draft / SQUARE.beam)
    waves = solve(SQUARE, sloshing * np.linspace(0.97, 1.03, 13), np.inf)
    added = waves.radiation[:, 1, 1].real
    assert abs(np.diff(added, 2)).max() < 1e-4 * added.mean()


def test_a_short_wave_is_reflected_and_pushes_as_on_a_wall():
    waves = solve(SQUARE, 0.2, np.inf)
    assert seakeeping.drift_force(waves, np.zeros((1, 3)), np.inf) == pytest.approx(
        GRAVITY / 2, rel=0.01
    )


@pytest.mark.parametrize("depth", [np.inf, 25.0])
def test_the_table_agrees_with_a_direct_solution(depth):
    k = [0.002, 0.007, 0.03, 0.11]
    table, direct = (motions(SHIP, how(SHIP, k, depth)) for how in (tabulated, solve))
    assert table == pytest.approx(direct, rel=2e-3)


def test_the_flume_section_resonates_at_its_measured_roll_period():
    periods = np.arange(1.1, 1.45, 0.02)
    waves = solve(FLUME_SECTION, wavenumber(2 * np.pi / periods, 1.0), 1.0)
    roll = abs(motions(FLUME_SECTION, waves)[:, 2])
    assert periods[roll.argmax()] == pytest.approx(FLUME_PERIODS["roll"], rel=0.03)


def test_a_hull_on_the_bottom_is_refused():
    with pytest.raises(RolltailError, match=r"sea.depth is 11.5 m.*at least 12.1 m"):
        solve(SHIP, 0.02, 11.5)
