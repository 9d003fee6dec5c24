"""The detector against planted groups, Stokes's expansion and SciPy's Hilbert transform."""

import numpy as np
import pytest
import raschii
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.signal import hilbert

from rolltail.errors import RolltailError
from rolltail.groups import detect
from rolltail.groups.envelope import free_waves
from rolltail.groups.scale_space import Groups, count_missed
from tests.manual import code_under

K0 = 0.018
DOMAIN = 64 * 2 * np.pi / K0
DX = DOMAIN / 1024
X = DX * np.arange(1024)


def offset(x, centre):
    return (x - centre + DOMAIN / 2) % DOMAIN - DOMAIN / 2


def planted(amplitude, length, centre, phase=0.0, x=X):
    """The group's analytic signal."""
    s = offset(x, centre)
    return amplitude * np.exp(-(s**2) / (2 * length**2) + 1j * (K0 * s + phase))


def assert_found(eta, expected, dx=DX):
    groups = detect(eta, dx=dx, k0=K0)
    assert groups.sizes["group"] == len(expected)
    for index, (amplitude, length, centre) in enumerate(expected):
        assert groups["amplitude"].values[index] == pytest.approx(amplitude, rel=0.05)
        assert groups["length"].values[index] == pytest.approx(length, rel=0.05)
        assert abs(offset(groups["position"].values[index], centre)) < 0.1 * length


@given(st.floats(1, 20), st.floats(150, 2000), st.floats(0, DOMAIN), st.floats(0, 2 * np.pi))
@example(17, 170, 5000, 0)
@example(20, 2000, DOMAIN - 1, 1)
def test_a_planted_group_is_found_once(amplitude, length, centre, phase):
    assert_found(planted(amplitude, length, centre, phase).real, [(amplitude, length, centre)])


@pytest.mark.parametrize("points", [512, 1024, 1501, 2048])
@pytest.mark.parametrize("amplitude", [1, 20])
def test_the_shortest_planted_group_is_found_across_the_seam_at_any_phase(points, amplitude):
    x = np.arange(points) * DOMAIN / points
    for phase in np.linspace(0, np.pi, 9):
        eta = planted(amplitude, 150, 30, phase, x).real
        assert_found(eta, [(amplitude, 150, 30)], DOMAIN / points)


@given(st.lists(st.floats(0, 2 * np.pi), min_size=4, max_size=4))
def test_unlike_planted_groups_in_one_field_are_each_found(phases):
    groups = [(20, 150, 1000), (1, 400, 5000), (9, 1200, 11500), (14, 250, 19000)]
    eta = sum(planted(*group, phase) for group, phase in zip(groups, phases, strict=True)).real
    assert_found(eta, groups)


@pytest.mark.parametrize("phase", [0, 1, np.pi])
def test_stokes_harmonics_add_nothing_to_a_group(phase):
    z = planted(16, 400, 9000, phase)
    eta = (z + K0 * z**2 / 2 + 3 / 8 * K0**2 * z**3).real
    assert np.abs(hilbert(eta)).max() > 1.05 * 16
    assert_found(eta, [(16, 400, 9000)])


@pytest.mark.parametrize(("ka", "kh"), [(0.25, 10), (0.12, 1.0)])
def test_the_envelope_of_a_raschii_wave_is_flat_at_half_its_height(ka, kh):
    wave = raschii.FentonWave(height=2 * ka / K0, depth=kh / K0, length=2 * np.pi / K0, N=12)
    envelope = np.abs(free_waves(wave.surface_elevation(X), dx=DX, k0=K0))
    np.testing.assert_allclose(envelope, ka / K0, rtol=0.03)


def test_a_set_down_does_not_ripple_the_envelope():
    z = planted(8, 1500, 9000)
    envelope = np.abs(free_waves(z.real - 0.015 * np.abs(z) ** 2, dx=DX, k0=K0))
    np.testing.assert_allclose(envelope, np.abs(z), atol=0.05)  # of a set-down of 1 m


def test_the_envelope_of_a_narrow_linear_sea_is_scipys():
    k = 2 * np.pi * np.fft.rfftfreq(1024, DX)
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(len(k)))
    eta = np.fft.irfft(np.exp(-((k / K0 - 1) ** 2) / 0.01) * phases, norm="forward")
    np.testing.assert_allclose(free_waves(eta, dx=DX, k0=K0), hilbert(eta), atol=0.01)


def test_froude_scaling_a_field_scales_its_groups():
    eta = (planted(12, 300, 4000) + planted(7, 900, 6000)).real
    full, model = detect(eta, dx=DX, k0=K0), detect(eta / 100, dx=DX / 100, k0=100 * K0)
    for name in ("amplitude", "length", "position"):
        np.testing.assert_allclose(100 * model[name], full[name], rtol=1e-6)


def test_a_peak_is_missed_unless_a_group_covers_it_at_its_height():
    envelope = sum(np.abs(planted(10, 300, centre)) for centre in (2000, 8000, 14000))
    groups = Groups(np.array([10.5, 12.0]), np.full(2, 300), np.array([2100, 8000]), np.ones(2))
    assert count_missed(envelope, groups, dx=DX, above=9) == (2, 3)


@pytest.mark.parametrize("eta", [np.zeros(1024), np.full(1024, 3.3), 5 * np.cos(K0 * X)])
def test_still_water_and_a_regular_wave_have_no_groups(eta):
    assert detect(eta, dx=DX, k0=K0).sizes["group"] == 0


@given(st.integers(8, 300), st.floats(0.01, 1.5), st.integers(0))
def test_any_noise_gives_finite_groups_that_pass_the_cut(points, k0, seed):
    groups = detect(np.random.default_rng(seed).normal(size=points), dx=1, k0=k0)
    assert (groups["similarity"] > 0.75).all()
    assert np.isfinite(groups.to_dataarray()).all()
    assert len(set(groups["position"].values)) == groups.sizes["group"]


@pytest.mark.parametrize(
    ("name", "value"),
    [("eta", np.zeros((2, 64))), ("eta", [np.nan] * 64), ("dx", 0), ("k0", -1), ("k0", 18)],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(RolltailError, match=name):
        detect(**{"eta": np.zeros(64), "dx": DX, "k0": K0} | {name: value})


def test_the_documented_example_finds_its_group_moved_at_the_group_velocity():
    exec(code_under("reference/library.md", "Waves and groups"), example := {})
    (position,) = detect(example["eta"], dx=DX, k0=K0)["position"].values
    assert position - 5000 == pytest.approx(150 * np.sqrt(9.81 / K0) / 2, rel=0.05)
