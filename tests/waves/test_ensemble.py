"""Random seas: their start, their statistics, breaking, and what they may depend on."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.public_data import data_file
from rolltail.config.waves import WavesSection
from rolltail.sea.parametric import gaussian, jonswap
from rolltail.sea.spectrum import Sea
from rolltail.waves.elevation import elevation_statistics
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.realization import FieldStatus

PAPER = gaussian()


def ensemble(sea=PAPER, seed=0, **keys):
    return Ensemble(sea, WavesSection(**{"wavelengths": 16} | keys), seed)


def fields(source, count, periods):
    return np.array([source.realize(index, [periods]).eta[0] for index in range(count)])


def test_fixed_amplitudes_give_every_field_the_spectrums_variance():
    np.testing.assert_allclose(4 * fields(ensemble(), 5, 0).std(axis=1), PAPER.hs)


def test_rayleigh_amplitudes_are_rayleigh_about_the_fixed_ones():
    def near_peak(amplitudes):
        source = ensemble(amplitudes=amplitudes)
        return np.ravel([np.hypot(*source.initial_state(i)[0, :, 12:20]) for i in range(500)])

    ratio = near_peak("rayleigh") / near_peak("fixed")
    assert stats.kstest(ratio, stats.rayleigh(scale=0.5**0.5).cdf).pvalue > 0.01


def test_a_linear_sea_travels_forward_by_linear_dispersion():
    sea = gaussian(depth=50)
    first, last = np.fft.rfft(ensemble(sea, order=1).realize(0, [0, 7.25]).eta)[:, 16]
    assert last / first == pytest.approx(np.exp(-2j * np.pi * 7.25))


def test_skewness_after_the_ramp_is_that_of_second_order_theory():
    sea = gaussian(hs=6)
    eta = fields(ensemble(sea, order=3, wavelengths=64), 8, 12)
    # 3 k sigma in a narrow band, less the set-down's share, which goes as the bandwidth.
    assert stats.skew(eta, axis=None) == pytest.approx(3 * sea.k0 * sea.hs / 4, rel=0.06)


def test_streamed_moments_match_scipy():
    eta = np.random.default_rng(0).gamma(4, size=(6, 500))
    eta -= eta.mean()
    found = elevation_statistics([eta[:1], eta[1:1], eta[1:]], nominal_hs=2.0)
    assert found.skewness == pytest.approx(stats.skew(eta, axis=None))
    assert found.kurtosis == pytest.approx(stats.kurtosis(eta, axis=None, fisher=False))
    assert found.pdf.sum() * np.diff(found.elevation)[0] == pytest.approx(1)


def test_a_realization_depends_on_its_seed_and_index_alone():
    used = ensemble()
    used.realize(9, [15])
    with_others, alone = used.realize(3, [0, 4.1, 4.11, 12, 14]), ensemble().realize(3, [12])
    for name in ("eta", "energy_loss", "steepest_slope"):
        np.testing.assert_array_equal(getattr(with_others, name)[3], getattr(alone, name)[0])
    for other in (ensemble(seed=1).realize(3, [12]), used.realize(4, [12])):
        assert np.std(other.eta - alone.eta) > 1


@pytest.mark.parametrize("amplitudes", ["fixed", "rayleigh"])
def test_a_finer_grid_gives_the_same_gentle_field(amplitudes):
    coarse, fine = (
        ensemble(points_per_wavelength=n, amplitudes=amplitudes).realize(0, [12]).eta[0]
        for n in (16, 32)
    )
    np.testing.assert_allclose(fine[::2], coarse, atol=0.02)


def test_a_gentle_sea_keeps_its_energy_and_its_slope_is_recorded():
    source = ensemble(gaussian(hs=4), tolerance=1e-6)
    result = source.realize(0, np.linspace(0, 30, 200))
    assert np.abs(result.energy_loss).max() < 1e-4
    slopes = np.gradient(result.eta, source.length / source.points, axis=1)
    assert result.steepest_slope[-1] == pytest.approx(np.abs(slopes).max(), rel=0.06)


@pytest.mark.parametrize(
    "sea", [gaussian(hs=18), jonswap(), jonswap(hs=16, gamma=6), jonswap(k0=0.022, depth=40)]
)
def test_a_breaking_sea_finishes_and_its_loss_matches_its_variance(sea):
    result = ensemble(sea, wavelengths=32).realize(0, [0, 50])
    assert (result.status == FieldStatus.COMPLETED).all()
    assert result.energy_loss[1] > 0.02
    before, after = result.eta.var(axis=1)
    assert result.energy_loss[1] == pytest.approx(1 - after / before, abs=0.025)


def test_the_ndbc_storm_finishes():
    from rolltail.config.sea import SeaSection, build_sea

    file = data_file("ndbc_2018_swden.txt")
    sea = build_sea(SeaSection(spectrum="file", file=file, time="2018-01-18 12:40"))
    result = ensemble(sea, wavelengths=64).realize(0, [50])
    assert result.status[0] == FieldStatus.COMPLETED
    assert 4 * result.eta.std() == pytest.approx(10.44, rel=0.06)


def test_a_field_that_blows_up_is_retried_and_its_earlier_times_stand():
    source = ensemble(gaussian(hs=22), points_per_wavelength=32, breaking_cutoff=16, wavelengths=8)
    result = source.realize(0, [2, 60])
    assert list(result.status) == [FieldStatus.COMPLETED, FieldStatus.RETRIED]
    assert result.eta[1].std() > 2
    np.testing.assert_array_equal(result.eta[0], source.realize(0, [2]).eta[0])
    np.testing.assert_array_equal(result.eta[1], source.realize(0, [60]).eta[0])


def test_an_impossible_sea_is_marked_failed_and_leaves_no_trace():
    source = ensemble(gaussian(hs=150), wavelengths=8)
    result = source.realize(0, [0, 20])
    assert result.status[1] == FieldStatus.FAILED
    assert not result.eta[1].any()
    np.testing.assert_array_equal(source.realize(0, [0]).eta[0], result.eta[0])


def test_a_spectrum_off_the_grid_gives_still_water():
    sea = Sea(np.array([10.0, 11.0]), np.ones(2), k0=0.018)
    result = ensemble(sea).realize(0, [12])
    assert result.status[0] == FieldStatus.COMPLETED
    assert not result.eta.any()


def test_stored_times_default_to_the_papers_and_include_the_sampled_one():
    assert WavesSection().times == (0, 20, 30, 50)
    assert WavesSection(periods=25).times == (0, 20, 25)
    assert WavesSection(periods=25, snapshots=[40, 25]).times == (25, 40)
