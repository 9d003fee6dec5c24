import math

import numpy as np
import pytest
from pydantic import TypeAdapter

from rolltail.config.checks import sea_warnings
from rolltail.config.loading import understand
from rolltail.config.sea import build_climate, build_sea, sea_of
from rolltail.errors import RolltailError
from rolltail.sea.climate import Climate
from tests.config.files import write
from tests.sea.samples import DENSITY, ndbc

TABLE = "Hs/{},5,8,11\n2,500,400,80\n6,0,12,7\n9,5,0,0\n10,0,0,0.5\n"


def layers(folder, *seas, period="Tz"):
    write(folder, "# weights\n" + TABLE.format(period), "table.csv")
    return understand([write(folder, f"sea: {sea}", f"{n}.yaml") for n, sea in enumerate(seas)])


@pytest.mark.parametrize(
    ("period", "mean_over_peak"),
    [
        ("Tp", 1),
        ("Tz", (1.25 * math.pi) ** -0.25),
        ("T1", 1.25**-0.25 / math.gamma(0.75)),
        ("Te", 1.25**-0.25 * math.gamma(1.25)),
    ],
)
def test_peak_periods_follow_from_bretschneiders_moments(tmp_path, period, mean_over_peak):
    config, remarks = layers(tmp_path, "{climate: table.csv}", period=period)
    climate = build_climate(config.sea)
    for state in climate.states:
        assert state.period / state.tp == pytest.approx(mean_over_peak, rel=2e-4)
    assert remarks.choices == ["sea.spectrum is bretschneider, since sea.climate is given"]
    stored = TypeAdapter(Climate)
    assert stored.validate_json(stored.dump_json(climate)) == climate


@pytest.mark.parametrize("keys", ["gamma: 3.3", "shape: 2, depth: 60"])
def test_each_sea_has_the_tables_period_in_any_spectrum(tmp_path, keys):
    config, _ = layers(tmp_path, f"{{climate: table.csv, {keys}}}", period="T0m1")
    for state in build_climate(config.sea).states:
        f, density = sea_of(config.sea, state.hs, state.tp).over_frequency()
        period = np.trapezoid(density / f, f) / np.trapezoid(density, f)
        assert period == pytest.approx(state.period, rel=1e-3)


def test_the_storm_is_one_that_can_exist_and_is_met_often_enough(tmp_path):
    sea = build_sea(layers(tmp_path, "{climate: table.csv}", period="Tp")[0].sea)
    assert (sea.hs, sea.tp) == pytest.approx((6, 8))


@pytest.mark.parametrize(
    ("period", "keys", "message"),
    [
        ("T", "", "does not say which period"),
        ("Tz", "climate_period: tp", "sea.climate_period is tp, but .* speaks of Tz"),
        ("Tz", "file: table.csv", "sea.climate gives many seas, and sea.file gives one"),
        ("Tz", "systems: [[4, 14, 3]]", "and sea.systems gives one"),
        ("Tz", "spectrum: torsethaugen", "Give a table of Tp"),
        ("Tz", "depth: 0.5", "too steep to exist"),
    ],
)
def test_a_climate_that_is_unclear_is_a_fault(tmp_path, period, keys, message):
    with pytest.raises(RolltailError, match=f"(?s)has a fault.*{message}"):
        layers(tmp_path, f"{{climate: table.csv, {keys}}}", period=period)


def test_a_key_names_the_period_that_the_table_does_not(tmp_path):
    config, _ = layers(tmp_path, "{climate: table.csv, climate_period: Tm02}", period="T")
    assert build_climate(config.sea).period_name == "tz"


def test_a_scatter_table_given_as_a_spectrum_is_pointed_to_its_key(tmp_path):
    with pytest.raises(RolltailError, match=r"Name it in sea\.climate"):
        layers(tmp_path, "{file: table.csv}")


def test_keys_of_one_sea_beside_a_climate_are_said_to_be_idle(tmp_path):
    sea = "{climate: table.csv, spectrum: gaussian, hs: 3, tp: 9, location: 2}"
    config, remarks = layers(tmp_path, sea)
    assert remarks.warnings == [
        "sea.hs and sea.tp have no effect, since sea.climate gives every sea.",
        "sea.location has no effect, since table.csv is a scatter table.",
    ]
    assert any("far narrower" in each for each in sea_warnings(config, build_sea(config.sea)))


@pytest.mark.parametrize(
    "earlier",
    ["{hs: 3, tp: 9}", "{file: buoy.txt, time: highest}", "{climate: b.csv, climate_period: tp}"],
)
def test_a_later_climate_replaces_an_earlier_sea(tmp_path, earlier):
    config, remarks = layers(tmp_path, earlier, "{climate: table.csv}")
    assert config.sea == layers(tmp_path, "{climate: table.csv}")[0].sea
    assert not remarks.warnings


@pytest.mark.parametrize(("keys", "spectrum"), [("", "bretschneider"), ("gamma: 2", "jonswap")])
def test_a_later_sea_replaces_a_climate_and_keeps_its_shape(tmp_path, keys, spectrum):
    config, remarks = layers(tmp_path, f"{{climate: table.csv, {keys}}}", "{hs: 3, tp: 9}")
    assert (config.sea.climate, config.sea.spectrum, remarks.warnings) == (None, spectrum, [])


def test_a_buoys_file_is_a_climate(tmp_path):
    write(tmp_path, ndbc({"2018 01 01 00 00": DENSITY, "2018 01 01 01 00": DENSITY / 4}), "b.txt")
    climate = build_climate(layers(tmp_path, "{climate: b.txt}")[0].sea)
    assert [(round(each.hs, 2), each.share) for each in climate.states] == [(2, 0.5), (4, 0.5)]
