"""`Hull.rao` and `Hull.gz`, against the motion of the water and of a damped oscillator."""

import re

import numpy as np
import pytest
import xarray as xr

from rolltail import Hull
from rolltail.errors import RolltailError
from rolltail.sea.dispersion import wavenumber
from tests.manual import code_under

SIZES = {"beam": 32, "depth": 19, "draft": 11, "gyradius": 11}
SHIP = Hull(**SIZES, gm=1.2, damping=0.03, quadratic_damping=0.4)


@pytest.mark.parametrize("depth", [np.inf, 200])
def test_in_a_very_long_wave_the_hull_moves_as_the_water_does(depth):
    k = wavenumber(2 * np.pi / 600, depth)
    rao, orbit = SHIP.rao(600, depth=depth).sel(period=600), 1 / np.tanh(k * depth)
    sizes = [float(rao[name]) for name in ("sway", "heave", "roll")]
    assert sizes == pytest.approx([orbit, 1, np.degrees(k)], rel=0.01)
    # A quarter period before the crest, the surface slopes down to leeward.
    lags = [float(rao[f"{name}_phase"]) for name in ("sway", "heave", "roll")]
    assert lags == pytest.approx([90, 0, -90], abs=1)


def test_the_peak_falls_as_the_equivalent_damping_grows_with_roll():
    peaks = [SHIP.rao(SHIP.roll_period, roll=roll)["roll"].item() for roll in (0, 15)]
    equivalent = 0.03 + 4 / (3 * np.pi) * 0.4 * np.radians(15)
    assert peaks[0] / peaks[1] == pytest.approx(equivalent / 0.03, rel=0.01)


def test_periods_keep_their_order_and_the_result_can_be_saved(tmp_path):
    rao = SHIP.rao([12, 0.01, 8], heading="beam")
    rao.to_netcdf(tmp_path / "rao.nc")
    assert xr.load_dataset(tmp_path / "rao.nc").identical(rao)
    alone = [SHIP.rao(period)["heave"].item() for period in (12, 8)]
    assert rao["heave"].values == pytest.approx([alone[0], 0, alone[1]])
    assert [rao[name].units for name in ("heave", "roll")] == ["m/m", "degree/m"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"heading": 180}, "heading is 180, but a section lies still in beam seas"),
        ({"heading": np.array([90, 120])}, "beam seas"),
        ({"speed": "12 kn"}, "speed is '12 kn', .* whole ship"),
        ({"depth": 11}, "rao: depth is 11 m, .* 12.1 m"),
        ({"depth": np.nan}, "depth should be"),
        ({"roll": -5}, "roll should be"),
        *(({"periods": bad}, "periods above 0") for bad in ([], [8, 0], [np.nan], "8", [[8, 9]])),
    ],
)
def test_what_a_section_cannot_do_is_refused(arguments, message):
    with pytest.raises(RolltailError, match=message):
        SHIP.rao(**{"periods": [10]} | arguments)


def test_an_unstable_hull_has_an_angle_of_loll_but_no_rao():
    hull = Hull(**SIZES, kg=SHIP.km + 0.1)
    loll = np.degrees(np.arctan(np.sqrt(2 * 0.1 / (hull.km - hull.kb))))
    assert hull.gz(loll) == pytest.approx(0, abs=1e-9) and hull.gz(loll / 2) < 0
    with pytest.raises(RolltailError, match="unstable upright"):
        hull.rao(10)


@pytest.mark.parametrize("heels", ["30", None, [10, np.inf], [[10], [20, 30]]])
def test_heels_that_are_not_numbers_are_refused(heels):
    with pytest.raises(RolltailError, match="heels in degrees"):
        SHIP.gz(heels)


def test_the_manuals_example_gives_the_figures_beside_it():
    code = code_under("reference/library.md", "Hull")
    exec(code, names := {})
    shown = re.findall(r"(.*)  # (.*)", code)
    assert len(shown) == 3
    for expression, figures in shown:
        assert eval(expression, names) == pytest.approx(eval(figures), abs=0.005)
