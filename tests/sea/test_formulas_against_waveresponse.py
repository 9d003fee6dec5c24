import math

import numpy as np
import pytest
import waveresponse

from rolltail.config.loading import load_config
from rolltail.config.sea import build_sea
from rolltail.errors import RolltailError

# Far enough into the tail for the second moment of Torsethaugen's, which falls as f^-4.
FREQUENCY = np.geomspace(0.01, 1000, 6000)
ORACLES = {
    "bretschneider": waveresponse.ModifiedPiersonMoskowitz,
    "jonswap": waveresponse.JONSWAP,
    "torsethaugen": waveresponse.Torsethaugen,
    "ochi_hubble": waveresponse.OchiHubble,
}


def sea_of(**keys):
    return build_sea(load_config([], {"sea": keys}).sea)


def oracle(kind, frequency, *parameters):
    return ORACLES[kind](frequency, freq_hz=True)(*parameters)[1]


@pytest.mark.parametrize("kind", ORACLES)
@pytest.mark.parametrize(("hs", "tp"), [(2, 6), (4, 9), (3, 14), (10, 16), (2, 20)])
@pytest.mark.parametrize("depth", [None, 60])
def test_each_formula_has_the_oracles_density(kind, hs, tp, depth):
    sea = sea_of(spectrum=kind, hs=hs, tp=tp, depth=depth)
    frequency, density = sea.over_frequency()
    expected = oracle(kind, frequency, hs, tp)
    # The published normalising factors are fits, which miss Hs by up to 1.2%. Ours is exact.
    expected *= (hs / 4) ** 2 / np.trapezoid(expected, frequency)
    assert density == pytest.approx(expected, rel=2e-3, abs=1e-4 * density.max())
    assert (sea.hs, sea.tp) == pytest.approx((hs, tp))


def test_ochi_hubbles_six_parameters_add_two_peaks():
    sea = sea_of(spectrum="Ochi-Hubble", systems=[[2.5, 7, 1.2], [4, 14, 3]])
    frequency, density = sea.over_frequency()
    expected = oracle("ochi_hubble", frequency, 4, 14, 3)
    expected += oracle("ochi_hubble", frequency, 2.5, 7, 1.2)
    assert density == pytest.approx(expected, abs=1e-4 * density.max())
    assert (sea.hs, sea.tp) == pytest.approx((math.hypot(4, 2.5), 14))


@pytest.mark.parametrize("kind", ORACLES)
@pytest.mark.parametrize(("key", "order"), [("t1", 1), ("tz", 2)])
def test_a_mean_period_is_that_of_the_oracles_moments(kind, key, order):
    sea = sea_of(spectrum=kind, hs=4, depth=50, **{key: 6})
    density = oracle(kind, FREQUENCY, 4, sea.tp)
    m0, higher = (np.trapezoid(density * FREQUENCY**n, FREQUENCY) for n in (0, order))
    assert (m0 / higher) ** (1 / order) == pytest.approx(6, rel=3e-4)


@pytest.mark.parametrize("name", ["Bretschneider", "Pierson-Moskowitz", "PM", "ITTC"])
def test_bretschneiders_periods_have_their_closed_forms(name):
    assert sea_of(spectrum=name, hs=4, tz=8).tp == pytest.approx(8 * (1.25 * math.pi) ** 0.25, 1e-4)
    ratio = 1.25**0.25 * math.gamma(0.75)
    assert sea_of(spectrum=name, hs=4, t1=8).tp == pytest.approx(8 * ratio, 1e-4)


def test_a_narrow_seas_mean_period_is_its_peak_period():
    assert sea_of(spectrum="gaussian", hs=4, tz=10).tp == pytest.approx(10, rel=1e-4)


@pytest.mark.parametrize("hs", [0.01, 0.3, 1, 8])
def test_torsethaugen_holds_at_the_border_of_wind_sea_and_swell(hs):
    assert sea_of(spectrum="torsethaugen", hs=hs, tp=6.6 * hs ** (1 / 3)).hs == pytest.approx(hs)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"tp": 11, "tz": 8}, "sea.tp and sea.tz each fix the peak"),
        ({"spectrum": "torsethaugen", "hs": 2, "tz": 30}, "tz of 30 s fits no peak period"),
        ({"spectrum": "ochi_hubble", "hs": 2, "shape": 0.4, "tz": 8}, "Give tp instead"),
        ({"spectrum": "ochi_hubble", "systems": [[4, 14]]}, r"each system is \[hs, tp, shape\]"),
    ],
)
def test_a_peak_that_is_not_fixed_once_is_refused(keys, words):
    with pytest.raises(RolltailError, match=words):
        sea_of(**keys)
