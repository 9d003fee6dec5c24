"""The directions of real files in every format, against wavespectra's reading of them.

pytest benchmarks/real_directions.py
"""

import json
import shutil

import numpy as np
import pytest
import wavespectra

from benchmarks.public_data import data_file
from rolltail.errors import RolltailError
from rolltail.sea.dispersion import wavenumber
from rolltail.sea.files.reading import read_spectra
from rolltail.sea.scatter.reading import read_scatter
from rolltail.sea.spreading import DIRECTIONS
from tests.sea import samples
from tests.sea.test_directions_against_wavespectra import assert_alike, highest

pytestmark = pytest.mark.filterwarnings("ignore")

REAL_TIME = [f"41010.{ending}" for ending in ("data_spec", "swdir", "swdir2", "swr1", "swr2")]
YEARLY = [f"41010{letter}2019part.txt.gz" for letter in "wdijk"]


def sample(name):
    return data_file(f"directional/{name}")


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
    dataset = getattr(wavespectra, reader)(str(sample(name)))
    assert_alike(read_spectra(sample(name)), dataset, orders)


@pytest.mark.parametrize("names", [REAL_TIME, YEARLY])
def test_ndbcs_directions_come_from_the_files_beside_it(names):
    paths = [str(sample(name)) for name in names]
    dataset = wavespectra.read_ndbc_ascii(paths)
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
