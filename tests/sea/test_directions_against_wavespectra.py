"""Each format's directions, as they reach a sea, against wavespectra's reading of the same file."""

import shutil

import numpy as np
import pytest
import xarray as xr

from benchmarks.public_data import data_file
from rolltail.errors import RolltailError
from rolltail.sea.dispersion import wavenumber
from rolltail.sea.files.reading import read_spectra
from rolltail.sea.scatter.reading import read_scatter
from rolltail.sea.spreading import DIRECTIONS
from tests.sea import samples

pytestmark = pytest.mark.filterwarnings("ignore")

REAL_TIME = [f"41010.{ending}" for ending in ("data_spec", "swdir", "swdir2", "swr1", "swr2")]
YEARLY = [f"41010{letter}2019part.txt.gz" for letter in "wdijk"]


def sample(name):
    return data_file(f"directional/{name}")


def highest(spectra):
    return spectra.directional_sea(spectra.choose("highest"))


def our_moments(sea, frequency, order):
    """The mean of exp(i order bearing), of where the waves come from, clockwise from north."""
    shares = sea.spreading.shares(wavenumber(2 * np.pi * frequency, sea.depth))
    return shares @ np.exp(1j * order * (np.radians(sea.spreading.comes_from) - DIRECTIONS))


def assert_alike(spectra, dataset, orders=(1, 2), tolerance=0.03):
    record, efth = spectra.choose("highest"), dataset.efth.load()
    if "time" in efth.dims:
        efth = efth.sel(time=record.time, method="nearest")
    places = efth.transpose(..., "freq", "dir").to_numpy()
    places = np.nan_to_num(places.reshape(-1, *places.shape[-2:]))
    theirs = max(places, key=lambda each: each.sum(axis=1) @ np.gradient(efth.freq))
    strong = theirs.sum(axis=1) > 0.05 * theirs.sum(axis=1).max()
    theirs, sea = theirs[strong], spectra.directional_sea(record)
    for order in orders:
        expected = theirs @ np.exp(1j * order * np.radians(efth.dir.values)) / theirs.sum(axis=1)
        found = our_moments(sea, efth.freq.values[strong], order)
        assert found == pytest.approx(expected, abs=tolerance)
    assert not sea.is_symmetric


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "reader", "orders"),
    [
        ("swanfile.spec", "read_swan", (1, 2)),
        ("swanfile.nc", "read_ncswan", (1, 2)),
        ("ww3file.nc", "read_ww3", (1, 2)),
        ("ww3station.spec", "read_ww3_station", (1, 2)),
        ("era5file.nc", "read_era5", (1, 2)),
        ("wavespectra.nc", "read_wavespectra", (1, 2)),
        ("triaxys.DIRSPEC", "read_triaxys", (1, 2)),
        ("octopusfile.oct", "read_octopus", (1, 2)),
        ("42098w9999.nc", "read_ndbc", (1, 2)),
        # Of these, wavespectra keeps the first moment alone.
        ("spotter_20180214.json", "read_spotter", (1,)),
        ("buoy}2024-09-09T01h15Z.spt", "read_datawell", (1,)),
    ],
)
def test_a_real_file_has_wavespectras_directions(name, reader, orders):
    import wavespectra

    dataset = getattr(wavespectra, reader)(str(sample(name)))
    assert_alike(read_spectra(sample(name)), dataset, orders)


@pytest.mark.slow
@pytest.mark.parametrize("names", [REAL_TIME, YEARLY])
def test_ndbcs_directions_come_from_the_files_beside_it(names):
    from wavespectra import read_ndbc_ascii

    paths = [str(sample(name)) for name in names]
    dataset = read_ndbc_ascii(paths)
    if names is YEARLY:  # wavespectra takes NDBC's hundredths for whole numbers
        mean = dataset.efth.mean("dir")
        dataset["efth"] = mean + (dataset.efth - mean) / 100
    assert_alike(read_spectra(sample(names[0])), dataset)


def test_ndbcs_files_that_are_lacking_are_named_and_spare_a_long_crested_sea(tmp_path):
    for name in REAL_TIME[:3]:
        shutil.copy(sample(name), tmp_path)
    spectra = read_spectra(tmp_path / REAL_TIME[0])
    assert samples.sea_of(spectra, "highest").hs == pytest.approx(2.99, abs=0.01)
    with pytest.raises(RolltailError, match=r"but not 41010\.swr1, 41010\.swr2.*sea\.spreading"):
        highest(spectra)


def test_a_climate_of_spectra_knows_where_its_waves_come_from():
    scatter = read_scatter(sample(YEARLY[0]), None, None, None)
    assert all(sum(share for _, share in each) == pytest.approx(1) for each in scatter.directions)
    assert len(scatter.directions) == len(scatter.cells)


def test_spotters_second_moment_is_turned_as_its_first():
    import json

    path = sample("spotter_20180214.json")
    spectra, bands = read_spectra(path), json.loads(path.read_text())["data"]["frequencyData"][0]
    sea = spectra.directional_sea(spectra.choose(bands["timestamp"]))
    strong = np.greater(bands["varianceDensity"], 0.05 * max(bands["varianceDensity"]))
    k = wavenumber(2 * np.pi * np.array(bands["frequency"])[strong], sea.depth)
    # Its own coefficients are of the direction of travel, anticlockwise from east.
    travel = np.radians(270 - sea.spreading.comes_from) + DIRECTIONS
    for n in 1, 2:
        stated = (np.array(bands[f"a{n}"]) + 1j * np.array(bands[f"b{n}"]))[strong]
        assert sea.spreading.shares(k) @ np.exp(1j * n * travel) == pytest.approx(stated, abs=1e-3)


def crossing_swan(keyword, directions):
    """The peak comes from the west, and the shorter waves from the south."""
    shape = np.roll(samples.SPREADING, -4)
    table = [d * np.roll(shape, 27 if n < 3 else 18) for n, d in enumerate(samples.DENSITY)]
    block = "\n".join(["FACTOR", "1e-5", *(samples.row(1e5 * each, "{:7.0f}") for each in table)])
    return samples.swan([block], directions=directions).replace("NDIR", keyword)


@pytest.mark.parametrize(
    ("keyword", "directions"),
    [("NDIR", samples.DIRECTIONS), ("CDIR", (270 - samples.DIRECTIONS) % 360)],
)
def test_waves_from_the_south_are_a_right_angle_anticlockwise_of_the_west(
    tmp_path, keyword, directions
):
    from wavespectra import read_swan

    spectra = samples.read(tmp_path, crossing_swan(keyword, directions))
    spreading = highest(spectra).spreading
    assert spreading.comes_from == pytest.approx(270, abs=0.01)
    mean = spreading.shares(wavenumber(2 * np.pi * 0.1, np.inf)) @ np.exp(1j * DIRECTIONS)
    assert np.angle(mean, deg=True) == pytest.approx([90], abs=0.1)
    assert_alike(spectra, read_swan(str(tmp_path / "spectrum")).isel(time=0))


@pytest.mark.parametrize(
    ("content", "comes_from"),
    [
        (samples.swan([samples.swan_1d(samples.DENSITY)]), 270),
        (samples.swan([samples.swan_1d(samples.DENSITY)]).replace("NDIR", "CDIR"), 0),
        (samples.cdip().replace("0.0000 0.5000 0.0000", "0.2000 0.7000 0.3000"), 12.5),
    ],
)
def test_a_mean_direction_and_a_spread_are_kept(tmp_path, content, comes_from):
    sea = highest(samples.read(tmp_path, content))
    (mean,) = our_moments(sea, np.array([0.08]), 1)
    assert mean / abs(mean) == pytest.approx(np.exp(1j * np.radians(comes_from)), abs=1e-3)
    assert np.degrees(np.sqrt(2 * (1 - abs(mean)))) == pytest.approx(sea.spread, abs=0.01)


@pytest.mark.parametrize(
    ("attributes", "stated", "comes_from"),
    [
        ({}, {}, 220),
        ({}, {"standard_name": "sea_surface_wave_from_direction"}, 40),
        ({"Directional_convention": "cartesian"}, {}, 230),
    ],
)
def test_netcdf_is_read_by_the_convention_that_it_states(tmp_path, attributes, stated, comes_from):
    axes = {
        "frequency": ("frequency", samples.FREQUENCY, {"units": "Hz"}),
        "direction": ("direction", samples.DIRECTIONS, {"units": "degree"} | stated),
    }
    efth = tuple(axes), np.outer(samples.DENSITY, samples.SPREADING), {"units": "m2/Hz/deg"}
    xr.Dataset({"efth": efth}, axes, attributes).to_netcdf(tmp_path / "sea.nc")
    sea = highest(read_spectra(tmp_path / "sea.nc"))
    assert sea.spreading.comes_from == pytest.approx(comes_from)
