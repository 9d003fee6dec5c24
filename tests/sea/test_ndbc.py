import gzip

import numpy as np
import pytest

from benchmarks.public_data import data_file
from rolltail.errors import RolltailError
from rolltail.sea import suitability
from rolltail.sea.files.reading import read_spectra
from rolltail.sea.times import format_time, parse_time
from tests.sea.samples import DENSITY, HS, TP, ndbc, ndbc_real_time, read, sea_of

HOURS = {"2018 01 18 11 40": DENSITY, "2018 01 18 13 40": DENSITY / 2}


def test_the_storm_has_its_published_figures():
    sea = sea_of(read_spectra(data_file("ndbc_2018_swden.txt")), "highest")
    assert "2018-01-18 12:40" in sea.description
    assert (sea.hs, sea.tp, sea.bandwidth) == pytest.approx((10.44, 16, 0.44), abs=0.005)
    (concern,) = suitability.concerns(sea, (0.01, 8))
    assert "broader than groups assume" in concern


def test_real_time_spectra_agree_with_ndbcs_own_wave_heights():
    spectra = read_spectra(data_file("ndbc_41010.data_spec"))
    assert sea_of(spectra, "highest").hs == pytest.approx(2.99, abs=0.005)
    summary = np.loadtxt(data_file("ndbc_41010.spec"), usecols=range(6))
    for year, month, day, hour, _, height in summary:
        time = f"{year:.0f}-{month:.0f}-{day:.0f} {hour:.0f}:50"
        assert spectra.choose(time).hs == pytest.approx(height, abs=0.12)


@pytest.mark.parametrize("name", ["ndbc_2018_swden.txt", "ndbc_41010.data_spec"])
def test_whole_files_read_as_in_wavespectra(name):
    from wavespectra import read_ndbc_ascii

    theirs = read_ndbc_ascii(data_file(name)).efth.isel(dir=0)
    ours = sorted(read_spectra(data_file(name)).records, key=lambda each: each.time)
    np.testing.assert_array_equal([each.time for each in ours], theirs.time)
    np.testing.assert_allclose([each.density for each in ours], theirs)


def test_ndbcs_summary_is_named_as_no_spectrum():
    with pytest.raises(RolltailError, match=r"not a spectrum.*WVHT"):
        read_spectra(data_file("ndbc_41010.spec"))


@pytest.mark.parametrize(
    ("header", "written", "time"),
    [
        ("YY MM DD hh", "96 01 18 12", "1996-01-18 12:00"),
        ("YYYY MM DD hh", "2000 01 18 12", "2000-01-18 12:00"),
        ("YYYY MM DD hh mm", "2005 01 18 12 40", "2005-01-18 12:40"),
        ("#YY  MM DD hh mm", "2018 01 18 12 40", "2018-01-18 12:40"),
    ],
)
@pytest.mark.parametrize("packed", [bytes, gzip.compress])
def test_every_years_layout_gives_the_same_sea(tmp_path, header, written, time, packed):
    sea = sea_of(read(tmp_path, packed(ndbc({written: DENSITY}, header).encode())), time)
    assert (sea.hs, sea.tp) == pytest.approx((HS, TP))


def test_years_with_different_bands_may_be_joined(tmp_path):
    older = "YY MM DD hh .05 .10 .15\n96 01 01 00 0.00 80.00 0.00\n"
    spectra = read(tmp_path, older + ndbc(HOURS))
    assert sea_of(spectra, "highest").hs == pytest.approx(8)
    assert sea_of(spectra, "2018-01-18 11:40").hs == pytest.approx(HS)


def test_a_file_saved_by_a_spreadsheet_gives_the_same_sea(tmp_path):
    lines = [";".join(line.split()).replace(".", ",") for line in ndbc(HOURS).splitlines()]
    content = "\r\n".join(["Buoy 1", *lines]).encode("utf-16")
    assert sea_of(read(tmp_path, content), "highest").hs == pytest.approx(HS)


@pytest.mark.parametrize("code", ["999.00", "9999", "MM", "NaN", "-99", "99.00"])
@pytest.mark.parametrize("real_time", [False, True])
def test_a_missing_value_is_never_energy(tmp_path, code, real_time):
    values = ["0.0", "0.1", code, "0.1", "0.1", "0.0"]
    records = HOURS | {"2018 01 18 12 40": values if real_time else " ".join(values)}
    spectra = read(tmp_path, (ndbc_real_time if real_time else ndbc)(records))
    assert sea_of(spectra, "highest").hs == pytest.approx(HS)
    with pytest.raises(RolltailError, match=r"missing at 0\.08 Hz.*11:40 and 2018-01-18 13:40"):
        spectra.choose("2018-01-18 12:40")


def test_a_storms_density_of_99_is_energy(tmp_path):
    spectra = read(tmp_path, ndbc({"2018 01 18 12 40": DENSITY * 99 / 25}))
    assert sea_of(spectra).hs == pytest.approx(HS * np.sqrt(99 / 25))


@pytest.mark.parametrize("values", ["136 134 310 35", "0.91 0.85 0.62 0.58"])
def test_directional_files_in_the_same_layout_are_no_spectra(tmp_path, values):
    with pytest.raises(RolltailError, match=r"not a spectrum.*directions"):
        read(tmp_path, f"#YY  MM DD hh mm .05 .1 .2 .485\n2019 02 06 00 40 {values}\n")


@pytest.mark.parametrize("text", [ndbc(HOURS)[:-8], ndbc_real_time(HOURS)[:-14]])
def test_a_cut_off_record_is_named_by_its_line(tmp_path, text):
    with pytest.raises(RolltailError, match="line 3"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("time", "message"),
    [
        (None, "holds 2 times, from 2018-01-18 11:40 to 2018-01-18 13:40"),
        ("2018-01-18 12:00", "nearest.*2018-01-18 11:40 and 2018-01-18 13:40"),
    ],
)
def test_a_time_is_never_guessed(tmp_path, time, message):
    with pytest.raises(RolltailError, match=message):
        read(tmp_path, ndbc(HOURS)).choose(time)


def test_two_different_spectra_at_one_time_are_refused(tmp_path):
    again = ndbc({"2018 01 18 11 40": DENSITY, "2018 01 18 13 40": DENSITY})
    spectra = read(tmp_path, ndbc(HOURS) + again)
    assert spectra.choose("2018-01-18 11:40").hs == pytest.approx(HS)
    with pytest.raises(RolltailError, match="twice"):
        spectra.choose("2018-01-18 13:40")


@pytest.mark.parametrize(
    "spelled",
    [
        "2018-02-01 12:40",
        "2018-02-01T12:40:00Z",
        "2018-02-01t12:40:00.000+00:00",
        "2018-02-01 13:40+01:00",
        "2018-02-01 13:40 UTC+1",
        "2018/2/1 12:40 utc",
        "2018.02.01 12:40",
        "2018 02 01 12 40",
        "20180201.124000",
        "20180201 124000",
        "20180201T1240",
        "201802011240",
        "1 Feb 2018 12:40",
        "February 1, 2018 12:40 pm",
    ],
)
def test_the_usual_spellings_of_a_time(spelled):
    assert format_time(parse_time(spelled)) == "2018-02-01 12:40"


@pytest.mark.parametrize("spelled", ["18/01/2018 12:40", "01/18/2018 12:40", "18.01.2018 12:40"])
def test_a_day_past_the_twelfth_may_come_first_or_second(spelled):
    assert format_time(parse_time(spelled)) == "2018-01-18 12:40"


@pytest.mark.parametrize(
    "spelled",
    ["01/02/2018 12:40", "18-01-18", "12:40", "2018-01", "2018-02-30", "2018-01-18 12:40 CST", ""],
)
def test_an_ambiguous_or_impossible_time_is_refused(spelled):
    with pytest.raises(RolltailError, match="Write it as"):
        parse_time(spelled)
