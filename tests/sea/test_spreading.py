import json
import math

import numpy as np
import pytest

from rolltail.config.loading import understand
from rolltail.config.sea import build_sea
from rolltail.errors import RolltailError
from rolltail.sea.spectrum import Sea
from rolltail.sea.spreading import DIRECTIONS, cosine_power
from rolltail.store.campaign import resolve
from rolltail.store.ensembles import wave_physics

SHIP = {"form": "container_ship", "length": 230, "beam": 32.2, "depth": 19, "draft": 10.8}
SHIP |= {"block_coefficient": 0.65, "gm": 1.2}
WIND_SEA = {"spectrum": "jonswap", "hs": 4, "tp": 9}
SWELL = {"hs": 3, "tp": 15, "direction": 70}


def understood(sea, hull=SHIP):
    return understand([], {"sea": sea, "hull": hull})


def sea_of(**keys):
    return build_sea(understood(WIND_SEA | keys)[0].sea)


@pytest.mark.parametrize("n", [1, 2, 7.5, 200])
def test_cosine_power_has_the_textbooks_factor(n):
    factor = math.gamma(1 + n / 2) / (math.sqrt(math.pi) * math.gamma(0.5 + n / 2))
    angle = np.random.default_rng(0).uniform(-7, 7, 200)
    expected = factor * np.maximum(np.cos(angle), 0) ** n
    assert cosine_power(n).at(0.05, angle) == pytest.approx(expected, abs=0.008 * factor)


def test_a_swell_travels_anticlockwise_of_the_wind_sea_and_keeps_its_variance():
    sea = sea_of(swell=SWELL)
    assert (sea.hs, sea.is_symmetric) == (pytest.approx(5), False)
    step = sea.k0 / 8
    kx, ky = np.meshgrid(*[np.arange(-150, 151) * step] * 2)
    cells = sea.variance_in_cells(kx, ky, step, step)
    inside = np.hypot(kx, ky) < 150 * step
    assert cells[inside].sum() == pytest.approx(sea.variance_between([0, 150 * step])[0], rel=0.005)
    long = np.hypot(kx, ky) < 0.02
    mean = np.angle((cells * np.exp(1j * np.arctan2(ky, kx)))[long].sum(), deg=True)
    assert mean == pytest.approx(70, abs=2)  # the cells are 20° wide there
    # The mean of cos over cos^n is 8 / (3 pi) at n = 2, and 0.9556 at 10.
    resultant = sea.variance_by_direction([0, 100])[0] @ np.exp(1j * DIRECTIONS)
    expected = 8 / (3 * np.pi) + 9 / 16 * 0.9556 * np.exp(1j * np.radians(70))
    assert resultant == pytest.approx(expected, abs=1e-3)
    back = Sea.from_dict(json.loads(json.dumps(sea.to_dict(), allow_nan=False)))
    assert np.array_equal(back.density_at(kx, ky), sea.density_at(kx, ky))


def test_systems_take_a_direction_each():
    systems = [[4, 14, 3, "-40°"], [2.5, 7, 1]]
    sea = build_sea(understood({"systems": systems})[0].sea)
    peaks = DIRECTIONS[sea.spreading.shares([0.0205, 0.3]).argmax(axis=1)]
    assert np.degrees(peaks) == pytest.approx([-40, 0])


@pytest.mark.parametrize(("direction", "symmetric"), [(0, True), (180, True), (1, False)])
def test_only_a_swell_in_line_leaves_a_sea_symmetric(direction, symmetric):
    assert sea_of(spreading=2, swell=SWELL | {"direction": direction}).is_symmetric == symmetric


@pytest.mark.parametrize(
    ("typed", "n"), [("cos²", 2), ("cos^4", 4), ("2,5", 2.5), ("None", 0), ("long-crested", 0)]
)
def test_spreading_is_typed_in_several_ways(typed, n):
    assert understood(WIND_SEA | {"spreading": typed})[0].sea.spreading == n


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"spreading": "30 deg"}, "n of cos"),
        ({"spreading": 0.5}, "from 1 to 200"),
        ({"spreading": "file"}, "not from sea.file"),
        ({"spreading": 0, "swell": SWELL}, "sea.swell.direction gives another"),
        ({"swell": {"hs": 2}}, "Give sea.swell.tp"),
        ({"swell": SWELL | {"spreading": 0}}, "swell has some spread"),
        ({"tp": 4, "swell": SWELL}, "wind sea's Hs 4 m at Tp 4 s is too steep"),
    ],
)
def test_a_sea_that_cannot_be_is_refused(keys, fault):
    with pytest.raises(RolltailError, match=f"(?s)a fault.*{fault}"):
        sea_of(**keys)


def test_a_section_stays_long_crested_says_so_and_keeps_its_waves(tmp_path):
    box = {"beam": 32, "depth": 19, "draft": 11, "kg": 11}
    config, remarks = understood(WIND_SEA | {"spreading": 2}, box)
    assert "sea.spreading has no effect" in "".join(remarks.warnings)
    plain = understood(WIND_SEA, box)[0]
    assert wave_physics(resolve(config, tmp_path)) == wave_physics(resolve(plain, tmp_path))
