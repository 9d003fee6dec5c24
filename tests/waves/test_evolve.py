"""`evolve` against wave theory."""

from functools import cache

import numpy as np
import pytest
import raschii

from rolltail.errors import RolltailError
from rolltail.waves import evolve
from tests.waves import plain

G = 9.81
LENGTH = 100.0
K = 2 * np.pi / LENGTH


def grid(points, length=LENGTH):
    return np.arange(points) * length / points


@cache
def stream_function_wave(ka, kh):
    return raschii.FentonWave(height=2 * ka / K, depth=kh / K, length=LENGTH, N=24)


def stream_function_error(ka, kh, order, periods=20, points=32):
    """The largest error in eta, over the amplitude. For deep water, raschii is given k h = 12."""
    wave, x = stream_function_wave(ka, min(kh, 12)), grid(points)
    surface, duration = wave.surface_elevation(x), periods * LENGTH / wave.c
    eta, _ = evolve(
        surface - wave.depth,
        wave.velocity_potential(x, surface),
        length=LENGTH,
        duration=duration,
        order=order,
        depth=kh / K,
    )
    return np.abs(eta + wave.depth - wave.surface_elevation(x, duration)).max() * K / ka


def random_field(points=128, depth=np.inf):
    k = K * np.arange(1, points // 2 + 1)
    phases = np.exp(2j * np.pi * np.random.default_rng(1).random(len(k)))
    eta = 0.035 * np.exp(-(((k / K - 8) / 2) ** 2)) * phases
    phi = -1j * eta * np.sqrt(G / (k * np.tanh(k * depth)))
    return np.fft.irfft(np.pad([eta, phi], [(0, 0), (1, 0)]), points, norm="forward")


@pytest.mark.parametrize("kh", [0.3, 1.0, 3.0, np.inf])
@pytest.mark.parametrize(("order", "points"), [(1, 16), (3, 16), (4, 21)])
def test_a_small_wave_obeys_linear_dispersion(kh, order, points):
    omega, a, x, t = np.sqrt(G * K * np.tanh(kh)), 1e-7, grid(points), 123.4
    start = a * np.cos(K * x), a * G / omega * np.sin(K * x)
    eta, phi = evolve(*start, length=LENGTH, duration=t, order=order, depth=kh / K)
    np.testing.assert_allclose(eta / a, np.cos(K * x - omega * t), atol=1e-5)
    np.testing.assert_allclose(phi / a * omega / G, np.sin(K * x - omega * t), atol=1e-5)


@pytest.mark.parametrize("kh", [1.5, np.inf])
def test_raschii_wave_is_held_to_a_thousandth_for_twenty_periods(kh):
    assert stream_function_error(0.15, kh, order=6) < 1e-3


@pytest.mark.parametrize("kh", [1.5, np.inf])
@pytest.mark.parametrize("ka", [0.1, 0.2, 0.3])
def test_error_against_raschii_falls_with_order(ka, kh):
    errors = [stream_function_error(ka, kh, order, periods=5) for order in (3, 4, 5, 6, 7)]
    assert all(np.diff(errors) < 0), errors
    assert errors[-1] < errors[0] / 100


def test_sidebands_grow_at_the_benjamin_feir_rate():
    ka, carrier, points = 0.04, 16, 128
    length, x = carrier * LENGTH, grid(points, carrier * LENGTH)
    wave, omega = stream_function_wave(ka, 12), np.sqrt(G * K)
    surface = wave.surface_elevation(x)
    k = K * (1 + 1 / carrier)
    eta = surface - wave.depth + 1e-5 * np.cos(k * x)
    phi = wave.velocity_potential(x, surface) + 1e-5 * np.sqrt(G / k) * np.sin(k * x)
    d = 0.5 / carrier
    expected = 0.5 * omega * d * np.sqrt(2 * ka**2 - d**2)
    sizes = []
    for growth_times in (3, 1.5):  # the decaying mode has gone after the first
        duration = growth_times / expected
        eta, phi = evolve(eta, phi, length=length, duration=duration, order=3, tolerance=1e-7)
        sizes.append(np.linalg.norm(np.fft.rfft(eta)[[carrier - 1, carrier + 1]]))
    assert np.log(sizes[1] / sizes[0]) / duration == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize(("order", "depth"), [(3, np.inf), (5, np.inf), (4, 3.0)])
def test_the_hamiltonian_and_mass_are_conserved(order, depth):
    def energy(eta, phi):
        spectra = np.fft.rfft([eta, phi], norm="forward")[:, :-1]
        k = K * np.arange(spectra.shape[1])
        nonlinear = plain.nonlinear_terms(*spectra, LENGTH, depth, order)[0]
        rise = k * plain.tanh_kh(k, depth) * spectra[1] + nonlinear
        return np.mean(G * eta**2 + phi * np.fft.irfft(rise, len(eta), norm="forward"))

    eta, phi = random_field(depth=depth)
    eta += 0.01
    after = evolve(eta, phi, length=LENGTH, duration=60, order=order, depth=depth)
    assert energy(*after) == pytest.approx(energy(eta, phi), rel=1e-6)
    assert after[0].mean() == pytest.approx(0.01, abs=1e-14)


def test_error_against_plain_runge_kutta_follows_the_tolerance():
    start, case = random_field(), {"length": LENGTH, "duration": 15, "order": 3, "depth": np.inf}
    expected = plain.solve(*start, **case, steps=600)
    for tolerance in (1e-4, 1e-6, 1e-8):
        error = np.array(evolve(*start, **case, tolerance=tolerance)) - expected
        assert np.abs(error).max() / np.abs(expected).max() < 100 * tolerance


def test_still_water_and_no_time_change_nothing():
    assert not np.any(evolve(np.zeros(8), np.zeros(8), length=1, duration=3, order=3))
    start = random_field()
    np.testing.assert_allclose(
        evolve(*start, length=LENGTH, duration=0, order=3), start, atol=1e-14
    )


def test_a_wave_past_breaking_is_an_error_and_not_nan():
    x, a = grid(64), 0.7 / K
    with pytest.raises(RolltailError, match="too steep"):
        evolve(
            a * np.cos(K * x),
            a * np.sqrt(G / K) * np.sin(K * x),
            length=LENGTH,
            duration=80,
            order=5,
        )


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("eta", np.zeros(7)),
        ("phi", np.full(8, np.nan)),
        ("eta", ["calm"] * 8),
        ("phi", np.full(8, 1j)),
        ("length", 0),
        ("length", "1 m"),
        ("depth", None),
        ("duration", -1),
        ("duration", np.inf),
        ("order", 0),
        ("order", 2.5),
        ("depth", np.nan),
        ("tolerance", 0),
    ],
)
def test_a_bad_argument_is_named(name, value):
    arguments = {"eta": np.zeros(8), "phi": np.zeros(8), "length": 1, "duration": 1, "order": 3}
    with pytest.raises(RolltailError, match=name):
        evolve(**arguments | {name: value})
