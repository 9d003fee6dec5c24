"""SWAN, WAVEWATCH III and netCDF files."""

import contextlib
import gzip

import netCDF4
import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.public_data import data_file
from rolltail.errors import RolltailError
from rolltail.sea import suitability
from rolltail.sea.files.reading import read_spectra
from tests.sea import samples
from tests.sea.samples import (
    DENSITY,
    DIRECTIONS,
    FREQUENCY,
    HS,
    SPREAD,
    SPREADING,
    TP,
    WEIGHT,
    read,
    sea_of,
    swan,
    swan_1d,
    swan_2d,
)

PER_DEGREE = np.outer(DENSITY, SPREADING)


def assert_is_the_sample(sea, spread=SPREAD):
    assert (sea.hs, sea.tp) == pytest.approx((HS, TP), rel=1e-3)
    assert sea.spread == (spread and pytest.approx(spread, abs=0.05))


def test_a_real_swan_file_matches_a_plain_sum_of_its_columns():
    path = data_file("swan_P1.SP1")
    spectra = read_spectra(path)
    frequency = np.loadtxt(path, skiprows=11, max_rows=47)
    for index in range(4):
        density = np.loadtxt(path, skiprows=70 + 48 * index, max_rows=47, usecols=0)
        expected = 4 * np.sqrt(density @ np.gradient(frequency))
        assert sea_of(spectra, location=str(index + 1)).hs == pytest.approx(expected, rel=5e-3)
    with pytest.raises(RolltailError, match=r"4 locations.*sea\.location"):
        spectra.choose()


@pytest.mark.parametrize(("quantity", "scale"), [("VaDens", 1), ("EnDens", WEIGHT)])
def test_swan_variance_and_energy_give_the_same_sea(tmp_path, quantity, scale):
    one = swan([swan_1d(DENSITY * scale)], quantity=quantity)
    assert_is_the_sample(sea_of(read(tmp_path, one)), spread=25)
    two = swan([swan_2d(DENSITY * scale)], quantity=quantity, directions=DIRECTIONS)
    sea = sea_of(read(tmp_path, two))
    assert_is_the_sample(sea)
    assert any("spread of 32 degrees" in each for each in suitability.concerns(sea, (0.01, 8)))


def test_a_sector_of_directions_across_north_holds_the_same_variance(tmp_path):
    sector = np.arange(120, -50, -10)
    text = swan([swan_2d(DENSITY, SPREADING[sector // 10])], directions=sector)
    assert_is_the_sample(sea_of(read(tmp_path, text)))


def test_swan_records_are_chosen_by_time_and_location_and_gaps_are_refused(tmp_path):
    blocks = ["20180118.120000  date", "NODATA", swan_2d(DENSITY / 4)]
    blocks += ["20180118.150000  date", swan_2d(DENSITY), "ZERO"]
    spectra = read(tmp_path, swan(blocks, locations=2, timed=True, directions=DIRECTIONS))
    assert "2018-01-18 15:00 UTC, location 1" in sea_of(spectra, "highest").description
    assert sea_of(spectra, "highest", "2").hs == pytest.approx(HS / 2, rel=1e-3)
    for time, location, message in [
        ("2018-01-18 12:00", "1", "is missing"),
        ("2018-01-18 15:00", "2", "no wave energy"),
        ("highest", "3", r"no single location '3'.*2 \(1\.5 60\.0\)"),
    ]:
        with pytest.raises(RolltailError, match=message):
            sea_of(spectra, time, location)


@pytest.mark.parametrize("density", [DENSITY * [1, 1, 0, 1, 1, 1], DENSITY * 0])
def test_swans_exception_value_at_the_peak_or_everywhere_is_missing(tmp_path, density):
    with pytest.raises(RolltailError, match="is missing"):
        read(tmp_path, swan([swan_1d(density)])).choose()


def test_a_tiny_negative_bin_is_noise_and_a_large_one_is_a_gap(tmp_path):
    text = swan([swan_2d(DENSITY)], directions=DIRECTIONS)
    assert_is_the_sample(sea_of(read(tmp_path, text.replace("     0", "    -3", 1))))
    with pytest.raises(RolltailError, match="is missing"):
        read(tmp_path, text.replace("     0", " -9999", 1)).choose()


def test_action_density_is_refused(tmp_path):
    with pytest.raises(RolltailError, match="expected VaDens or EnDens"):
        read(tmp_path, swan([swan_2d(DENSITY)], directions=DIRECTIONS, quantity="AcDens"))


def test_wavewatch_points_are_chosen_by_name_or_number(tmp_path):
    text = samples.wavewatch(["20220912 060000"], {"44097": DENSITY / 4, "Ekofisk": DENSITY})
    # Fortran drops the E of a three-digit exponent.
    spectra = read(tmp_path, text[:-10] + " 0.123-100\n")
    assert_is_the_sample(sea_of(spectra, location="ekofisk"))
    assert sea_of(spectra, location="ekofisk").depth == 472.7
    assert_is_the_sample(sea_of(spectra, "2022-09-12 06:00", "2"))
    assert sea_of(spectra, location="44097").hs == pytest.approx(HS / 2, rel=1e-3)
    with pytest.raises(RolltailError, match="cut off"):
        read(tmp_path, text[: text.rindex("\n", 0, -1)])


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("writer", ["to_swan", "to_ww3", "to_netcdf"])
def test_files_written_by_wavespectra_have_its_hs_and_spread(tmp_path, writer):
    from wavespectra.construct import construct_partition

    shape = {"freq": 0.035 * 1.1 ** np.arange(35), "fp": 0.08, "hs": 5.0}
    one = construct_partition(
        "jonswap", "cartwright", shape, {"dir": DIRECTIONS, "dm": 350, "dspr": 28}
    )
    times = np.array(["2018-01-18T12", "2018-01-18T15"], "datetime64[ns]")
    scales = xr.DataArray([[1, 0.5], [2, 0.3]], {"time": times, "site": [1, 2]})
    dataset = (scales * one).to_dataset(name="efth")
    dataset = dataset.assign(lon=("site", [3.0, 4.0]), lat=("site", [56.0, 57.0]))
    getattr(dataset.spec, writer)(str(tmp_path / "written"))
    records = read_spectra(tmp_path / "written").records
    hs, spread = dataset.spec.hs(tail=False), dataset.spec.dspr()
    assert [record.hs for record in records] == pytest.approx(hs.values.ravel(), rel=1e-3)
    assert [record.spread for record in records] == pytest.approx(spread.values.ravel(), abs=0.1)


def netcdf(values, units, frequency=(FREQUENCY, "Hz"), direction=(DIRECTIONS, "degree")):
    axes = dict(
        zip(["frequency", "direction"][: values.ndim], [frequency, direction], strict=False)
    )
    coords = {name: (name, axis, {"units": unit}) for name, (axis, unit) in axes.items()}
    return xr.Dataset({"efth": (list(axes), values, {"units": units})}, coords)


def read_dataset(folder, dataset, units=None, **options):
    dataset.to_netcdf(folder / "sea.nc", **options)
    return read_spectra(folder / "sea.nc", units)


@pytest.mark.parametrize(
    "dataset",
    [
        netcdf(PER_DEGREE, "m^{2}.s.degree^{-1}"),
        netcdf(PER_DEGREE * 180 / np.pi, "m2 s rad-1", (FREQUENCY, "s-1")),
        netcdf(
            PER_DEGREE * 180 / np.pi, "m2/Hz/rad", direction=(np.radians(DIRECTIONS), "radians")
        ),
        netcdf(PER_DEGREE / (2 * np.pi), "m2 s/rad/deg", (FREQUENCY * 2 * np.pi, "rad s-1")),
        netcdf(PER_DEGREE * WEIGHT, "J/m2/Hz/degr")
        .transpose()
        .isel(frequency=slice(None, None, -1)),
    ],
)
def test_netcdf_units_are_read_from_the_file(tmp_path, dataset):
    assert_is_the_sample(sea_of(read_dataset(tmp_path, dataset)))


def test_netcdf_without_units_asks_for_them_unless_it_has_wavespectras_names(tmp_path):
    dataset = netcdf(PER_DEGREE, "").drop_attrs()
    with pytest.raises(RolltailError, match=r"sea\.units"):
        read_dataset(tmp_path, dataset)
    assert_is_the_sample(sea_of(read_dataset(tmp_path, dataset, "Hz, m2/Hz/deg")))
    renamed = dataset.rename(frequency="freq", direction="dir")
    assert_is_the_sample(sea_of(read_dataset(tmp_path, renamed)))


@pytest.mark.parametrize("gap", [np.nan, 999, netCDF4.default_fillvals["f8"]])
def test_netcdf_gaps_are_passed_over(tmp_path, gap):
    times = np.array(["2018-01-18T12", "2018-01-18T13"], "datetime64[ns]")
    dataset = netcdf(DENSITY, "m2 s").expand_dims(time=times, site=["Ekofisk"]).copy(deep=True)
    dataset.efth[1, 0, 2] = gap
    spectra = read_dataset(tmp_path, dataset)
    assert_is_the_sample(sea_of(spectra, "highest", "Ekofisk"), spread=None)
    with pytest.raises(RolltailError, match="is missing"):
        spectra.choose("2018-01-18 13:00")


@pytest.mark.parametrize(
    ("labels", "wanted"),
    [
        ({"station": [44097, 46042]}, "46042"),
        ({"station": [0, 1]}, "2"),
        (
            {"station_name": (("station", "string16"), [list("Frigg  "), list("Ekofisk")])},
            "Ekofisk",
        ),
    ],
)
def test_netcdf_stations_are_chosen_by_their_labels(tmp_path, labels, wanted):
    dataset = xr.concat([netcdf(DENSITY / 4, "m2 s"), netcdf(DENSITY, "m2 s")], "station")
    spectra = read_dataset(tmp_path, dataset.assign(labels))
    assert_is_the_sample(sea_of(spectra, location=wanted), spread=None)


@given(st.integers(4, 10_000), st.integers(0, 255))
def test_netcdf_with_any_byte_changed_gives_a_sea_or_our_own_error(tmp_path_factory, place, byte):
    folder = tmp_path_factory.getbasetemp()
    netcdf(DENSITY, "m2 s").to_netcdf(folder / "sea.nc", format="NETCDF3_CLASSIC")
    content = bytearray((folder / "sea.nc").read_bytes())
    content[place % len(content)] = byte
    with contextlib.suppress(RolltailError):
        assert 0 < sea_of(read(folder, bytes(content))).hs <= 40


@pytest.mark.parametrize("layout", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_netcdf_may_be_gzipped_but_not_cut_off(tmp_path, layout):
    read_dataset(tmp_path, netcdf(PER_DEGREE, "m2/Hz/deg"), format=layout)
    content = (tmp_path / "sea.nc").read_bytes()
    assert_is_the_sample(sea_of(read(tmp_path, gzip.compress(content))))
    with pytest.raises(RolltailError, match="cannot be read as netCDF"):
        read(tmp_path, content[:-200])


def test_other_netcdf_is_named_as_no_spectrum(tmp_path):
    with pytest.raises(RolltailError, match=r"not a spectrum.*swh"):
        read_dataset(tmp_path, xr.Dataset({"swh": ("time", [1.0, 2.0])}))


def test_units_that_complete_a_netcdf_files_own_are_not_said_to_have_no_effect(tmp_path):
    spectra = read_dataset(tmp_path, netcdf(PER_DEGREE, "m2/Hz"), "m2/Hz/deg")
    assert_is_the_sample(sea_of(spectra))
    assert spectra.takes_units
    assert not read_dataset(tmp_path, netcdf(PER_DEGREE, "m2/Hz/deg")).takes_units


def test_given_units_keep_their_factor_and_may_not_contradict_a_netcdf_files(tmp_path):
    dataset = netcdf(1000 * PER_DEGREE, "m2/Hz")
    assert_is_the_sample(sea_of(read_dataset(tmp_path, dataset, "1e-3 m2/Hz/deg")))
    with pytest.raises(RolltailError, match="has its frequency in Hz"):
        read_dataset(tmp_path, dataset, "rad/s, 1e-3 m2/Hz/deg")
