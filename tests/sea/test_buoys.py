"""Datawell, Triaxys, Spotter, Octopus and CDIP text files."""

import gzip
from functools import partial

import numpy as np
import pytest

from rolltail.errors import RolltailError
from rolltail.sea.files.reading import read_spectra
from tests.sea import samples
from tests.sea.samples import DENSITY, HS, SPREAD, TP, read, sea_of

TIME = "2018-01-31 21:00"
# The writer, and the spread and depth that it states.
BUOYS = {
    "Datawell": (lambda density=DENSITY: samples.datawell(density / 25), 25, np.inf),
    "Triaxys": (samples.triaxys, None, np.inf),
    "Triaxys directional": (partial(samples.triaxys, directional=True), SPREAD, np.inf),
    "Octopus": (samples.octopus, SPREAD, 72.5),
    "Spotter csv": (samples.spotter_csv, 25, np.inf),
    "Spotter json": (samples.spotter_json, 25, np.inf),
    "CDIP": (samples.cdip, 25, 72),
}
SAVED = {
    "plain": str.encode,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "gzipped": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("name", BUOYS)
@pytest.mark.parametrize("saved", SAVED)
def test_each_buoy_is_known_by_its_content(tmp_path, name, saved):
    write, spread, depth = BUOYS[name]
    spectra = read(tmp_path, SAVED[saved](write()))
    sea = sea_of(spectra, None if name == "Datawell" else TIME)
    assert spectra.kind == name.split()[0]
    assert (sea.hs, sea.tp, sea.depth) == pytest.approx((HS, TP, depth), rel=1e-4)
    assert sea.spread == (spread and pytest.approx(spread, abs=0.05))


@pytest.mark.parametrize("code", ["999", "9999.0", "-999", "-9", "nan"])
@pytest.mark.parametrize("name", BUOYS)
def test_a_code_for_a_missing_value_is_never_data(tmp_path, name, code):
    text = BUOYS[name][0]()
    peaks = {
        "Datawell": "1.0000E+00",
        "Triaxys": "2.5000000E+01",
        "Triaxys directional": "2.77778E-01",
        "Octopus": "0.0555556",
        "CDIP": "25.0000",
    }
    peak = peaks.get(name, "25.0")
    assert peak in text
    gap = "null" if (name, code) == ("Spotter json", "nan") else code
    with pytest.raises(RolltailError, match=r"missing at 0\.08 Hz"):
        read(tmp_path, text.replace(peak, gap)).choose()


@pytest.mark.parametrize("name", BUOYS)
def test_a_file_cut_off_anywhere_is_refused_or_whole(tmp_path, name):
    text = BUOYS[name][0]()
    for end in range(len(text) // 2, len(text), len(text) // 20):
        try:
            hs = sea_of(read(tmp_path, text[:end])).hs
        except RolltailError:
            continue
        assert hs == pytest.approx(HS, rel=0.1)


def test_a_spotter_table_may_have_been_through_a_spreadsheet(tmp_path):
    text = "sep=;\nBuoy 7\n" + samples.spotter_csv().replace(",", ";").replace(".", ",")
    assert sea_of(read(tmp_path, text)).hs == pytest.approx(HS)


def test_datawells_time_comes_from_the_name_of_the_file(tmp_path):
    path = tmp_path / "buoy [1]}2018-01-31T21h00Z.spt"
    path.write_text(samples.datawell())
    assert sea_of(read_spectra(path), TIME).hs == pytest.approx(HS)


@pytest.mark.parametrize(
    ("joined", "time", "location"),
    [
        (samples.triaxys() + samples.triaxys(4 * DENSITY, date="2018-02-01 01:00(UTC+1)"), 1, None),
        (samples.cdip() + samples.cdip(4 * DENSITY, "201802010000"), 1, None),
        (samples.octopus() + samples.octopus(4 * DENSITY), 0, "2"),
    ],
    ids=["Triaxys", "CDIP", "Octopus"],
)
def test_joined_files_are_all_read(tmp_path, joined, time, location):
    sea = sea_of(read(tmp_path, joined), "2018-02-01 00:00" if time else TIME, location)
    assert sea.hs == pytest.approx(2 * HS, rel=1e-4)


def test_a_spotter_file_without_spectra_says_how_to_get_them(tmp_path):
    with pytest.raises(RolltailError, match="includeFrequencyData"):
        read(tmp_path, '{"data": {"spotterId": "S", "waves": []}}')
