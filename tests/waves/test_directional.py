"""Ensembles of a short-crested sea, on squares so small that a field takes a moment."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

from rolltail.config.waves import WavesSection, side_of_the_square
from rolltail.groups.survey import read_ensemble, write_groups
from rolltail.sea.dispersion import GRAVITY, angular_frequency
from rolltail.sea.parametric import gaussian, jonswap
from rolltail.sea.spectrum import superposed
from rolltail.sea.spreading import cosine_power
from rolltail.waves.directional import DirectionalEnsemble, ensemble_for
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.files import count_unsound_records, read_records, write_chunk
from rolltail.waves.integrator import Breakdown, Integrator
from rolltail.waves.lattice import roll_error
from rolltail.waves.realization import FieldStatus
from rolltail.waves.settings import WaveFile
from tests.waves.chunk_job import finish, launch
from tests.waves.probes import crest_heights, forristall, roll_over_stated

K0 = 0.04
TINY = {"wavelengths": 8, "points_per_wavelength": 16, "breaking_cutoff": 4, "order": 3}


def spread(hs=4.0, power=2, direction=0, k0=K0):
    return replace(jonswap(hs, k0), spreading=cosine_power(power, direction))


def ensemble(sea=None, seed=0, **keys):
    keys = TINY | {"keep_spectrum": True} | keys
    return DirectionalEnsemble(sea or spread(), WavesSection(**keys), seed)


def whole(stretches):
    return np.concatenate(list(stretches))


def test_only_a_sea_with_spreading_is_solved_in_two_dimensions():
    assert type(ensemble_for(jonswap(), WavesSection(**TINY), 0)) is Ensemble
    assert type(ensemble_for(spread(), WavesSection(**TINY), 0)) is DirectionalEnsemble


@pytest.mark.parametrize(("power", "direction"), [(2, 0), (10, 120), (200, 0), (1, -90)])
def test_the_start_has_the_stated_variance_and_directions(power, direction):
    sea = spread(power=power, direction=direction)
    source = ensemble(sea, wavelengths=16)
    variance = 2 * abs(source.linear_start(0)) ** 2
    assert variance.sum() == pytest.approx(sea.variance_between([0, 8 * K0])[0], rel=1e-6)
    for low, high in (0, 1.2), (1.2, 2.5), (2.5, 4.5), (4.5, 9):
        band = (source.wavenumber >= low * K0) & (source.wavenumber < high * K0)
        stated = sea.variance_between([low * K0, min(high, 8) * K0])[0]
        assert variance[band].sum() == pytest.approx(stated, rel=0.06)
        off = np.arctan2(source.ky, source.kx)[band] - np.radians(direction)
        # The mean of cos^2 under cos^n.
        assert np.average(np.cos(off) ** 2, weights=variance[band]) == pytest.approx(
            (power + 1) / (power + 2), abs=0.01
        )
        assert abs(np.average(np.sin(off), weights=variance[band])) < 0.01


@pytest.mark.parametrize("keep_spectrum", [False, True])
def test_linear_waves_travel_as_they_are_said_to_even_against_each_other(keep_spectrum):
    sea = superposed([spread(), spread(3.0, 10, 170, 0.7 * K0)], "")
    source = ensemble(sea, order=1, keep_spectrum=keep_spectrum, breaking_cutoff=8)
    modes = source.follow(0, 20, whole, potential=True)
    omega = angular_frequency(source.wavenumber, np.inf)
    time = np.arange(321) * source.period / 16
    expected = source.linear_start(0) * np.exp(-1j * np.outer(time, omega))
    unbroken, least = source.wavenumber < 4 * K0, 2e-3 * abs(expected).max()
    np.testing.assert_allclose(modes[:, 0, unbroken], expected[:, unbroken], atol=10 * least)
    potential = modes[:, 1] * 1j * omega / GRAVITY
    np.testing.assert_allclose(potential, modes[:, 0], atol=least)


def test_a_field_depends_on_its_seed_and_index_alone():
    source = ensemble(amplitudes="rayleigh")
    source.realize(1, [3], 3)
    first = source.follow(0, 26, whole)
    again = ensemble(amplitudes="rayleigh").follow(0, 26, whole, potential=True)
    np.testing.assert_array_equal(first[:, 0], again[:, 0])
    np.testing.assert_array_equal(source.follow(0, 26, next, to_the_end=False), first[:128])
    for other in source.linear_start(1), ensemble(seed=1, amplitudes="rayleigh").linear_start(0):
        assert abs(np.vdot(other, source.linear_start(0))) < 0.3 * np.vdot(other, other).real


def test_a_higher_cutoff_starts_from_the_same_field():
    coarse, fine = (ensemble(breaking_cutoff=each).realize(0, [0]).eta[0] for each in (4, 7))
    assert np.corrcoef(coarse, fine)[0, 1] > 0.97


def test_the_stored_line_and_the_records_are_of_the_field_that_is_followed():
    source = ensemble(keep_spectrum=False)
    field, modes = source.realize_and_read(0, [9], 9, whole)

    def surface(places):
        return (
            2 * (modes[:, 0] @ np.exp(1j * np.column_stack([source.kx, source.ky]) @ places)).real
        )

    along = np.arange(source.points) * source.spacing
    line = surface(np.outer([8, 1], along) / np.hypot(8, 1))
    np.testing.assert_allclose(field.eta[0], line[-1], atol=0.02)
    np.testing.assert_allclose(field.records, surface(source.places.T).T, atol=1e-4)
    assert field.records.std() == pytest.approx(1, rel=0.15)


def test_memory_does_not_grow_with_the_length_of_a_field():
    source = ensemble(order=1)
    source.realize(0, [], 24)

    def peak(periods):
        tracemalloc.start()
        source.follow(0, periods, lambda stretches: sum(map(len, stretches)))
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(120) < 1.2 * peak(40)


def test_a_field_that_breaks_down_is_read_again_from_its_start(monkeypatch):
    source, lengths, steps = ensemble(), [], Integrator.steps
    sound = source.realize(0, [2])

    def first_attempt_fails(self, *arguments):
        for number, snapshot in enumerate(steps(self, *arguments)):
            if number == 150 and self is source.integrator():
                raise Breakdown("injected")
            yield snapshot

    def read(stretches):
        lengths.append([])
        lengths[-1].extend(map(len, stretches))
        return "whole"

    monkeypatch.setattr(Integrator, "steps", first_attempt_fails)
    field, reading = source.realize_and_read(0, [2, 40], 40, read)
    assert reading == "whole"
    assert 0 < sum(lengths[0]) < sum(lengths[1]) == field.records.shape[1] == 641
    assert list(field.status) == [FieldStatus.COMPLETED, FieldStatus.RETRIED]
    assert field.records_status == FieldStatus.RETRIED
    np.testing.assert_array_equal(field.eta[0], sound.eta[0])
    assert field.records.std() == pytest.approx(1, rel=0.1)
    # An episode from the first stretch is of the attempt that the ships met.
    early = source.follow(0, 40, next)
    np.testing.assert_array_equal(early, source.follow(0, 40, whole)[:128])
    assert abs(early - source.follow(0, 40, next, to_the_end=False)).max() > 1e-4


def test_an_impossible_sea_is_marked_failed():
    field, reading = ensemble(spread(hs=80)).realize_and_read(0, [0, 20], 20, whole)
    assert list(field.status) == [FieldStatus.COMPLETED, FieldStatus.FAILED]
    assert reading is field.records is None


def test_a_spectrum_off_the_grid_gives_still_water():
    field = ensemble(replace(spread(), k0=K0 / 1000)).realize(0, [3], 3)
    assert field.status[0] == FieldStatus.COMPLETED
    assert not field.eta.any() and not field.records.any()


def test_crests_in_a_mild_sea_are_as_common_as_forristall_says():
    sea, levels = spread(), np.array([0.6, 0.8, 1.0])
    source = ensemble(sea, amplitudes="rayleigh")
    heights = np.concatenate([crest_heights(source, index, 50) for index in range(3)])
    ratios = (heights[:, None] > levels).mean(axis=0) / forristall(sea, levels)
    assert ratios[:2] == pytest.approx(1, abs=0.2)
    assert 0.5 < ratios[2] < 2


def test_ships_on_any_course_meet_the_stated_spectrum_only_if_it_is_kept():
    sea, courses = spread(hs=6), [(90, 0), (180, 0), (150, 0.4)]

    def ratios(**keys):
        source = ensemble(sea, wavelengths=16, breaking_cutoff=3, **keys)
        return roll_over_stated(source, sea, [0], 58, courses, np.array([0.45, 0.6, 1.0]))

    assert ratios() == pytest.approx(1, abs=0.04)
    assert ratios(keep_spectrum=False)[:2, 1].max() < 0.7


def test_a_long_swell_takes_a_larger_square():
    with_a_swell = superposed([spread(), spread(2.0, 30, 90, K0 / 4)], "")
    assert side_of_the_square(spread()) == 16
    assert roll_error(with_a_swell, 16) > 0.05
    assert roll_error(with_a_swell, side_of_the_square(with_a_swell)) < 0.03


def test_a_chunk_gives_records_statistics_and_groups_as_a_long_crested_one_does(tmp_path):
    sea, waves = spread(), WavesSection(**TINY, periods=10, keep_spectrum=True)
    file = WaveFile(tmp_path / "chunk.nc", range(3))
    keys = {"times": waves.times, "realizations": file.realizations, "recorded": 10}
    write_chunk(file.path, sea=sea, waves=waves, seed=0, **keys)
    (records,) = read_records(file)
    assert 4 * records.elevation.std() == pytest.approx(sea.hs, rel=0.1)
    assert count_unsound_records([file]) == (0, 0)
    paths = {"groups_path": tmp_path / "groups.nc", "statistics_path": tmp_path / "statistics.nc"}
    write_groups([file], sea=sea, waves=waves, **paths)
    statistics = xr.load_dataset(paths["statistics_path"])
    assert statistics["hs"].values == pytest.approx(sea.hs, rel=0.1)
    assert statistics["skewness"][-1] > 0.05
    assert statistics.attrs["coarse_keys"] == ""
    groups = read_ensemble(paths["groups_path"])
    # Each line is 8 times round the square, and groups travel at half the speed of the crests.
    periods = 3 * 8 * np.hypot(8, 1) * 2
    assert groups.groups_per_hour == pytest.approx(len(groups.length) / periods * 3600 / sea.tp)


@pytest.mark.slow
@pytest.mark.needs("mpi")
def test_ranks_give_the_same_bits_as_one_process(tmp_path):
    keys = TINY | {"periods": 6}
    waves, sea = WavesSection(**keys), replace(gaussian(), spreading=cosine_power(2))
    one, two = tmp_path / "one.nc", tmp_path / "two.nc"
    write_chunk(one, sea=sea, waves=waves, seed=0, times=waves.times, realizations=range(4))
    finish(launch(two, range(1, 4), keys | {"spreading": 2}, ranks=2))
    xr.testing.assert_equal(xr.load_dataset(two), xr.load_dataset(one).sel(realization=[1, 2, 3]))
