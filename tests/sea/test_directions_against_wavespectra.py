"""Each format's directions, as they reach a sea, against wavespectra's reading of the same file."""

import numpy as np
import pytest
import xarray as xr

from rolltail.sea.dispersion import wavenumber
from rolltail.sea.files.reading import read_spectra
from rolltail.sea.spreading import DIRECTIONS
from tests.sea import samples

pytestmark = pytest.mark.filterwarnings("ignore")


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


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "name"), [("ww3", "a.nc"), ("netcdf", "a.nc"), ("octopus", "a.oct")]
)
def test_what_wavespectra_writes_keeps_its_directions(tmp_path, kind, name):
    from wavespectra import read_swan

    samples.read(tmp_path, crossing_swan("NDIR", samples.DIRECTIONS))
    dataset = read_swan(str(tmp_path / "spectrum"), as_site=True)
    getattr(dataset.spec, f"to_{kind}")(str(tmp_path / name))
    assert_alike(read_spectra(tmp_path / name), dataset)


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
