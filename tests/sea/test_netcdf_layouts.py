"""netCDF packed as the source of each writer packs it."""

import numpy as np
import pytest
import xarray as xr

from rolltail.errors import RolltailError
from rolltail.sea.files.reading import read_spectra
from tests.sea.samples import DENSITY, DIRECTIONS, FREQUENCY, HS, SPREAD, SPREADING, TP, sea_of

TIMES = np.array(["2018-01-18T12", "2018-01-18T15"], "datetime64[ns]")
# Two times at one place; the second is the sample.
BY_TIME = np.array([0.25, 1])[:, None, None]
PER_HZ = BY_TIME * DENSITY
PER_RADIAN = np.degrees(PER_HZ[..., None] * SPREADING)
LINE, PLANE = ("time", "station", "frequency"), ("time", "station", "frequency", "direction")
AXES = {
    "time": TIMES,
    "frequency": ("frequency", FREQUENCY, {"units": "s-1"}),
    "direction": ("direction", DIRECTIONS, {"units": "degree"}),
}
DEPTH = (LINE[:2], [[30.0], [31.5]], {"units": "m"})


def logarithm(dims, values, unit):
    packed = np.rint(np.log10(values + 1e-12) / 0.0004).astype("i2")
    return dims, packed, {"units": f"log10({unit}+1E-12)", "scale_factor": 0.0004, "valid_min": 0}


def compressed(name, dims, values, unit):
    scale = values.reshape(2, 1, -1).max(axis=2) / (2**15 - 1)
    packed = np.rint(values.T / scale.T).T.astype("i2")
    return {name: (dims, packed, {"units": unit}), f"scale_{name}": (dims[:2], scale)}


def moments(direction, spread):
    return {direction: (LINE, PER_HZ * 0 + 270), spread: (LINE, PER_HZ * 0 + 25)}


def read(folder, variables, axes=AXES):
    xr.Dataset(variables, axes).to_netcdf(folder / "sea.nc")
    return read_spectra(folder / "sea.nc")


@pytest.mark.parametrize(
    ("variables", "spread"),
    [
        ({"efth": logarithm(PLANE, PER_RADIAN, "m2 s rad-1 "), "dpt": DEPTH}, SPREAD),
        ({"ef": logarithm(LINE, PER_HZ, "m2 s"), "dpt": DEPTH}, None),
        ({"f": (LINE, PER_HZ, {"units": "-"}), "dpt": DEPTH} | moments("th1m", "sth1m"), 25),
        (compressed("density", PLANE, PER_RADIAN, "m2 s rad-1") | {"depth": DEPTH}, SPREAD),
        (compressed("energy_1d", LINE, PER_HZ, "m2 s") | {"depth": DEPTH}, None),
        (
            {"energy_1d": (LINE, PER_HZ, {"units": "m2 s"}), "depth": DEPTH}
            | moments("theta_1d", "spread_1d"),
            25,
        ),
    ],
)
def test_wavewatch_and_swan_are_unpacked_with_their_depth(tmp_path, variables, spread):
    sea = sea_of(read(tmp_path, variables), "highest")
    assert (sea.hs, sea.tp, sea.depth) == pytest.approx((HS, TP, 31.5), rel=1e-3)
    assert sea.spread == (spread and pytest.approx(spread, abs=0.05))


def test_wavewatchs_grid_is_chosen_from_by_position(tmp_path):
    values = DENSITY[:, None, None] * [[0.25, 1]]
    axes = {"f": ("f", FREQUENCY, {"units": "s-1"}), "latitude": [-40.5], "longitude": [3, 4]}
    spectra = read(tmp_path, {"ef": logarithm(tuple(axes), values, "m2 s")}, axes)
    assert sea_of(spectra, location="40.5S 4E").hs == pytest.approx(HS, rel=1e-3)


def test_cdips_flagged_records_are_passed_over(tmp_path):
    dims = ("waveTime", "waveFrequency")
    variables = {
        "waveEnergyDensity": (dims, [DENSITY, 9 * DENSITY], {"units": "meter^2 second"}),
        "waveFlagPrimary": ("waveTime", [1, 4]),
        "waveA1Value": (dims, np.full((2, 6), 0.3)),
        "waveB1Value": (dims, np.full((2, 6), 0.4)),
        "metaWaterDepth": ((), 550.0, {"units": "meter"}),
    }
    axes = {"waveTime": TIMES, "waveFrequency": ("waveFrequency", FREQUENCY, {"units": "hertz"})}
    spectra = read(tmp_path, variables, axes)
    sea = sea_of(spectra, "highest")
    assert (sea.hs, sea.tp, sea.depth, sea.spread) == pytest.approx((HS, TP, 550, np.degrees(1)))
    with pytest.raises(RolltailError, match="flag of bad data"):
        spectra.choose("2018-01-18 15:00")


def era5(folder, bands, directions, names=("time", "frequency", "direction")):
    """Land, then a sea with 10 m2/Hz/rad in band 10 and direction 3, and no value elsewhere."""
    values = np.full((2, len(bands), len(directions), 1, 2), np.nan)
    values[:, bands.index(10), directions.index(3), 0, 1] = 1
    axes = dict(zip(names, [TIMES, bands, directions], strict=True))
    axes |= {"latitude": [56.5], "longitude": [-3.0, 3.0]}
    return read(folder, {"d2fd": (tuple(axes), values, {"units": "m**2 s radian**-1"})}, axes)


@pytest.mark.parametrize("first", [1, 5])
@pytest.mark.parametrize(
    "names",
    [("time", "frequency", "direction"), ("valid_time", "frequencyNumber", "directionNumber")],
)
def test_era5s_numbered_bins_are_decoded_and_land_is_missing(tmp_path, first, names):
    spectra = era5(tmp_path, [*range(first, 31)], [*range(1, 25)], names)
    peak = 0.03453 * 1.1**9
    variance = 10 * np.radians(15) * peak * (1.1 - 1 / 1.1) / 2
    sea = sea_of(spectra, "2018-01-18 15:00", "56.5N 3E")
    assert (sea.hs, sea.tp) == pytest.approx((4 * np.sqrt(variance), 1 / peak))
    with pytest.raises(RolltailError, match="is missing"):
        spectra.choose("2018-01-18 15:00", "56.5N 3W")


@pytest.mark.parametrize(
    ("bands", "directions"), [(range(2, 31, 2), range(1, 25)), (range(1, 31), range(1, 13))]
)
def test_era5_with_bins_left_out_is_refused(tmp_path, bands, directions):
    with pytest.raises(RolltailError, match="only some of ERA5's"):
        era5(tmp_path, list(bands), list(directions))
