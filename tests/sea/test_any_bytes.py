"""Whatever a file holds, it gives a sound sea or our own error; and limits hold."""

import contextlib
import gzip
import json

import netCDF4
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rolltail.errors import RolltailError
from rolltail.sea import suitability
from rolltail.sea.files import reading
from rolltail.sea.files.units import given_units
from rolltail.sea.times import format_time, parse_time
from tests.damage import damaged
from tests.sea import samples
from tests.sea.samples import DENSITY, read, sea_of

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

HOURS = {"2018 01 18 11 40": DENSITY, "2018 01 18 12 40": DENSITY}
GOOD = {
    "ndbc": samples.ndbc(HOURS),
    "real-time": samples.ndbc_real_time(HOURS),
    "swan 1d": samples.swan(["20180118.120000", samples.swan_1d(DENSITY)], timed=True),
    "swan 2d": samples.swan([samples.swan_2d(DENSITY, [1e-3] * 3)], directions=[0, 120, 240]),
    "wavewatch": samples.wavewatch(["20220912 060000"], {"A": DENSITY}),
    "table": samples.table(),
    "scaled table": samples.table("Depth 30 m\nf x 10 (Hz),S (dB re 1e-3 m2/Hz)"),
    "rows": "f (Hz),0.05,0.1,0.15\nS (m2/Hz),1,9,2\n",
    "cdip": samples.cdip(),
    "datawell": samples.datawell(),
    "triaxys": samples.triaxys(),
}


@pytest.mark.parametrize("kind", [*GOOD, "gzip"])
@settings(max_examples=150)
@given(data=st.data())
def test_any_bytes_give_a_sound_sea_or_our_own_error(tmp_path_factory, kind, data):
    good = GOOD[kind].encode() if kind in GOOD else gzip.compress(GOOD["ndbc"].encode(), mtime=0)
    content = data.draw(damaged(good))
    with contextlib.suppress(RolltailError):
        sea = sea_of(read(tmp_path_factory.getbasetemp(), content), "highest")
        json.dumps([sea.to_dict(), sea.tp, sea.bandwidth], allow_nan=False)
        suitability.concerns(sea, (0.01, 8))
        assert 0 < sea.hs <= 40
        assert sea.density.min() >= 0


@settings(max_examples=200)
@given(st.text() | damaged(b"2018-01-18 12:40:00 +01:00").map(lambda b: b.decode("latin-1")))
def test_any_text_is_a_time_that_reads_back_or_our_own_error(text):
    try:
        time = parse_time(text)
    except RolltailError:
        return
    assert parse_time(format_time(time)) == time


@given(
    st.text(min_size=1) | damaged(b"rad/s, m2 s / rad").map(lambda b: b.decode("latin-1") or "?")
)
def test_any_text_is_a_unit_or_our_own_error(text):
    with contextlib.suppress(RolltailError):
        units = given_units(text)
        assert units.axis or units.density


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(reading.MOST_BYTES + 1)
    with pytest.raises(RolltailError, match="limit of 200 MB"):
        reading.read_spectra(tmp_path / "huge")


def test_the_limit_holds_once_unzipped(tmp_path):
    with pytest.raises(RolltailError, match="limit of 200 MB once unzipped"):
        read(tmp_path, gzip.compress(b" " * 10_000_000) * 500)


def test_a_small_netcdf_file_that_declares_a_vast_array_is_refused(tmp_path):
    with netCDF4.Dataset(tmp_path / "vast.nc", "w") as file:
        file.createDimension("freq", 10**10)
        file.createVariable("freq", "f4", ["freq"], chunksizes=[10])
    with pytest.raises(RolltailError, match="over the limit"):
        reading.read_spectra(tmp_path / "vast.nc")


@pytest.mark.parametrize(("name", "message"), [("absent", "does not exist"), ("", "not a file")])
def test_a_path_that_is_no_file_is_named(tmp_path, name, message):
    with pytest.raises(RolltailError, match=message):
        reading.read_spectra(tmp_path / name)
