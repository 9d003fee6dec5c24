"""Ensembles of a short-crested sea, on squares so small that a field takes a moment."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from rolltail.config.waves import WavesSection
from rolltail.sea.dispersion import GRAVITY, angular_frequency
from rolltail.sea.parametric import jonswap
from rolltail.sea.spectrum import superposed
from rolltail.sea.spreading import cosine_power
from rolltail.waves.directional import DirectionalEnsemble, ensemble_for
from rolltail.waves.ensemble import Ensemble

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
