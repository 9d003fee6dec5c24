"""A time series of Hs and a period is one climate, whoever wrote it."""

import gzip

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings

from benchmarks.public_data import data_file
from rolltail.errors import RolltailError
from rolltail.sea.scatter.reading import read_scatter, read_spectra_or_scatter
from tests.damage import damaged
from tests.sea.test_climate_of_records import level_passed

# Over the turn of a month, so that a day taken for a month would show.
TIMES = pd.date_range("2020-01-31", periods=48, freq="3h")
HS, TP = np.tile([1.0, 2.0, 4.0, 2.0], 12), np.tile([7.0, 9.0, 12.0, 9.0], 12)
FROM = np.tile([0, 90, 270, 180], 12)
SEAS = [(1, 7, 0.25), (2, 9, 0.5), (4, 12, 0.25)]
DIRECTIONS = (((0, 1),), ((90, 0.5), (180, 0.5)), ((270, 1),))
NDBC = (
    "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  WTMP  DEWP  VIS  TIDE\n"
    "#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa  degC  degC  degC   mi    ft"
)
OLD_NDBC = "YY MM DD hh WD   WSPD GST  WVHT  DPD   APD  MWD  BAR    ATMP  WTMP  DEWP  VIS"


def table(heading, row, rows=slice(None)):
    """`row` is a format of t, h, p and d; `z` is another period, and `n` counts."""
    seas = list(enumerate(zip(TIMES, HS, TP, FROM, strict=True)))[rows]
    lines = (
        row.format(t=t, h=h, p=p, d=d, z=0.7 * p, n=n, e=t.timestamp(), cm=100 * h, hours=3 * n)
        for n, (t, h, p, d) in seas
    )
    return "\n".join([heading, *lines, ""])


def read(folder, content, **options):
    (folder / "series").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_scatter(folder / "series", **options)


HISTORICAL = (
    "{t:%Y %m %d %H} 00 10 5.0 99.0 {h:.2f} {p:.2f} {z:.2f} {d} 1015.0 9.0 -1.0 999.0 99.0 99.00"
)
HISTORICAL += (
    "\n{t:%Y %m %d %H} 10 10 5.0 6.0 99.00 99.00 99.00 999 1015.0 9.0 -1.0 999.0 99.0 99.00"
)
REAL_TIME = "{t:%Y %m %d %H} 00 10 5.0 MM {h} {p:.0f} MM {d} 1015.0 MM 9.0 MM MM MM"
REAL_TIME += "\n{t:%Y %m %d %H} 10 10 5.0 MM MM MM MM MM 1015.0 MM 9.0 MM MM MM" * 2
OLD = "{t:%y %m %d %H} 10 5.0 6.0 {h:.2f} {p:.2f} {z:.2f} {d} 1015.0 9.0 9.0 999.0 99.0"
WITH_DIRECTIONS = {
    "ndbc": table(NDBC, HISTORICAL),
    "ndbc gzipped": gzip.compress(table(NDBC, HISTORICAL).encode()),
    "ndbc real time": table(NDBC, REAL_TIME, slice(None, None, -1)),
    "ndbc joined": table(OLD_NDBC, OLD, slice(20)) + table(NDBC, HISTORICAL, slice(20, None)),
    "era5": table(
        "valid_time,number,latitude,longitude,shww,swh,pp1d,mwd,hmax,mdww",
        "{t},0,57.0,3.0,0.5,{h},{p},{d},9,5",
    ),
    "copernicus": table(
        "time,VHM0_WW,VHM0_SW1,VHM0,VTM01_WW,VTPK,VTM02,VMDR_WW,VMDR", "{t},1,1,{h},4,{p},{z},5,{d}"
    ),
    "long names": table(
        "Date,Time,Wind direction (deg),Swell wave height (m),Significant wave height (m),"
        "Peak wave period (s),Mean wave direction (deg),Humidity (%)",
        "{t:%d/%m/%Y,%H:%M},5,1,{h},{p},{d},80",
    ),
    "spotter": table(
        "Epoch Time,Significant Wave Height (m),Peak Period (s),Mean Period (s),"
        "Peak Direction (deg),Mean Direction (deg),Mean Directional Spread (deg)",
        "{e:.0f},{h},{p},{z},5,{d},30",
    ),
}
WITHOUT = {
    "plain": table("time,Hs (m),Tp (s)", "{t},{h},{p}"),
    "pandas": table(",time,hs_sea,hs,tp_swell,tp", "{n},{t:%FT%TZ},1,{h},14,{p}"),
    "american": table("Date,Hm0,Tp", "{t:%m/%d/%Y %I:%M %p},{h},{p}"),
    "german": table("Zeit;Hs;Tp", "{t:%d/%m/%Y %H:%M};{h};{p}").replace(".", ",").replace("/", "."),
    "month names": table("Date\tHs\tTp", "{t:%d-%b-%Y %H:%M}\t{h}\t{p}"),
    "one number": table("YYYYMMDDHH HS TP", "{t:%Y%m%d%H} {h} {p}"),
    "date and hour": table("date,hour,hs,tp", "{t:%Y%m%d},{t.hour},{h},{p}"),
    "date and hhmm": table("Date,Time,Hs,Tp", "{t:%Y%m%d,%H%M},{h},{p}"),
    "spanish": table("AA MM DD HH Hm0 Tp Hm0_V", "{t:%Y %m %d %H} {h} {p} 0.5"),
    "swan": table(
        "%\n% Run:1  Table:P1\n%\n%  Time    Hsig   RTpeak\n%  [ ]     [m]    [sec]\n%",
        "{t:%Y%m%d.%H%M%S}  {h}  {p}",
    ),
    "split clock": table("Point 7\nYEAR M D H WSP HS TP", "{t:%Y %m %d %H} 9 {h} {p}"),
    "elapsed hours": table("Hours,Hs (m),Tp (s)", "{hours},{h},{p}"),
    "bare t": table("t,H,Tp", "{hours},{h},{p}"),
    "time in h": table("Time (h),Wave height (cm),Tp", "{hours},{cm},{p}"),
    "joined": "".join(table("time,hs,tp", "{t},{h},{p}", x) for x in (slice(9), slice(9, None))),
    "cut": table("time,hs,tp", "{t},{h},{p}") + "2020-02-06 00:00:00,3",
    "no clock": table("hs,tp", "{h},{p}") + table("", "{h},{p}"),
}


@pytest.mark.parametrize("name", WITH_DIRECTIONS | WITHOUT)
def test_a_series_is_the_same_however_it_is_saved(tmp_path, name):
    scatter = read(tmp_path, (WITH_DIRECTIONS | WITHOUT)[name])
    np.testing.assert_allclose(scatter.cells, SEAS)
    assert scatter.period_names == ("tp",)
    assert scatter.directions == (DIRECTIONS if name in WITH_DIRECTIONS else ())
    assert read_spectra_or_scatter(scatter.path) == scatter
    if name not in ("elapsed hours", "bare t", "time in h", "no clock"):
        assert "48 records" in scatter.notes[0]
        assert "from 2020-01-31 00:00 to 2020-02-05 21:00" in scatter.notes[1]


def test_ndbcs_other_period_is_read_if_it_is_asked_for_or_is_the_only_one(tmp_path):
    only = table(NDBC, HISTORICAL.replace("{p:.2f}", "99.00"))
    for scatter in read(tmp_path, WITH_DIRECTIONS["ndbc"], period="tz"), read(tmp_path, only):
        np.testing.assert_allclose(scatter.cells, np.multiply(SEAS, (1, 0.7, 1)))
        assert (scatter.period_names, scatter.chosen["period"]) == (("tz",), "APD sec")


@pytest.mark.parametrize("flag", ["", "NaN", "99.00", "-999", "9999", "9.96921e36", "25.5"])
def test_a_flag_or_a_spike_is_never_a_sea(tmp_path, flag):
    scatter = read(tmp_path, WITHOUT["plain"].replace("03:00:00,2.0", f"03:00:00,{flag}", 1))
    assert [cell.hs for cell in scatter.cells] == [1, 2, 4]
    assert "47 records" in scatter.notes[0]
    assert "left out" in " ".join(scatter.notes)


@pytest.mark.parametrize("others", [{"datenum": 737426 + np.arange(200) / 8}, {"wind": 9.5}])
def test_a_sea_that_changes_gradually_is_a_series_whatever_stands_beside_it(tmp_path, others):
    hs = (3 + 2 * np.sin(np.arange(200) / 5)).round(2)
    rows = pd.DataFrame(others | {"hs": hs, "tp": (5 * np.sqrt(hs)).round(1)})
    assert "200 records" in read(tmp_path, rows.to_csv(index=False)).notes[0]
    for listed in rows.sort_values("hs"), rows.sample(frac=1, random_state=0):
        with pytest.raises(RolltailError, match="no column says how often"):
            read(tmp_path, listed.to_csv(index=False))


def test_a_tallest_sea_that_lacks_its_period_is_pointed_out(tmp_path):
    scatter = read(tmp_path, WITHOUT["plain"].replace("4.0,12.0", "5.0,99", 1))
    assert "tallest record, Hs 5 m, has no period" in scatter.notes[-1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("time,hs,wind", "{t},{h},5"), "time series with no period"),
        (table("time,Hs north,Hs south,tp", "{t},{h},1,{p}"), "could each be the Hs"),
        (table("time,hs,tp", "{t},{cm},{p}"), r"line 2: no sea has 'hs' of 100.*Hs \(cm\)"),
        (table("time,lat,hs,tp", "{t},56,{h},{p}\n{t},57,3,{p}"), "several seas at the same time"),
        (WITHOUT["plain"].replace("4.0", "4.O", 1), "line 4: .*is not a row of numbers"),
        (WITHOUT["plain"].replace("02-01 03", "02-31 03"), "line 11: the time"),
        (table("hs,tp,Anzahl", "{h},{p},5\n{h},{p},7"), "no column says how often"),
        (table(NDBC, HISTORICAL.replace("{h:.2f}", "99.00")), "no Hs.*'WVHT m' has next to no"),
    ],
)
def test_what_is_unclear_is_refused(tmp_path, text, message):
    with pytest.raises(RolltailError, match=message):
        read(tmp_path, text)


def hindcast(**names):
    values = dict(zip(names, (HS, TP, FROM), strict=False))
    variables = {name: ("valid_time", values[name], names[name]) for name in names}
    return xr.Dataset(variables, {"valid_time": TIMES})


def era5():
    dataset = hindcast(
        swh={"long_name": "Significant height of combined wind waves and swell", "units": "m"},
        mwp={"long_name": "Mean wave period", "standard_name": "unknown", "units": "s"},
        mwd={"long_name": "Mean wave direction", "units": "Degree true"},
    )
    dataset["shww"] = (dataset.swh / 2).assign_attrs(long_name="Significant height of wind waves")
    return dataset.expand_dims(latitude=[57.0], longitude=[3.0, 3.5]).copy(deep=True)


def test_era5_is_read_at_the_point_that_is_named_or_is_at_sea(tmp_path):
    dataset, path = era5(), tmp_path / "era5.nc"
    dataset.swh[0, 0] /= 2
    dataset.to_netcdf(path)
    with pytest.raises(RolltailError, match=r"2 locations: 1 \(57N 3E\), 2 \(57N 3\.5E\)"):
        read_scatter(path)
    named = read_scatter(path, location="57N 3.5E")
    dataset.swh[0, 0] = np.nan
    # Older files pack their values, and keep their last months apart.
    is_early = dataset.valid_time < TIMES[30]
    parts = xr.concat([dataset.where(is_early), dataset.where(~is_early)], "expver")
    packed = {"dtype": "int16", "scale_factor": 0.001, "_FillValue": -32767}
    parts.to_netcdf(path, encoding={"swh": packed})
    for scatter in named, read_scatter(path):
        np.testing.assert_allclose(scatter.cells, SEAS)
        assert (scatter.period_names, scatter.directions) == (("t0m1",), DIRECTIONS)
    assert read_spectra_or_scatter(path) == scatter


def test_netcdf_goes_by_standard_names_and_flags_of_quality(tmp_path):
    dataset = hindcast(
        a={"standard_name": "sea_surface_wave_significant_height"},
        b={"standard_name": "sea_surface_wave_period_at_variance_spectral_density_maximum"},
        c={"standard_name": "sea_surface_wave_to_direction"},
    )
    dataset["a_QC"] = dataset.c.drop_attrs() * 0 + np.where(HS == 4, 4, 1)
    dataset.to_netcdf(tmp_path / "buoy.nc")
    scatter = read_scatter(tmp_path / "buoy.nc")
    assert [cell[:2] for cell in scatter.cells] == [(1, 7), (2, 9)]
    assert (scatter.period_names, scatter.directions[0]) == (("tp",), ((180, 1),))


def test_wavewatchs_names_of_the_whole_sea_are_not_taken_for_its_wind_seas(tmp_path):
    moment = "sea_surface_wind_wave_mean_period_from_variance_spectral_density_second_frequency"
    dataset = hindcast(
        hs={"long_name": "significant height of wind and swell waves"},
        t02={"long_name": "mean period T02", "standard_name": f"{moment}_moment"},
    )
    dataset["fp"] = (1 / dataset.t02).drop_attrs().assign_attrs(units="s-1")
    dataset["phs0"] = (dataset.hs / 2).assign_attrs(long_name="wave significant height partition 0")
    dataset.swap_dims(valid_time="record").reset_coords().to_netcdf(tmp_path / "ww3.nc")
    for period in "tp", "tz":
        scatter = read_scatter(tmp_path / "ww3.nc", period=period)
        np.testing.assert_allclose(scatter.cells, SEAS)
        assert scatter.period_names == (period,)


def test_the_bins_of_a_real_buoys_year_keep_its_tail():
    path = data_file("buoy_hs_tz_1996.txt")
    hs, period = np.loadtxt(path, delimiter=";", skiprows=1, usecols=(1, 2)).T
    scatter = read_scatter(path)
    assert scatter.period_names == ("tz",)
    assert scatter.cells[-1].hs == pytest.approx(hs.max(), rel=0.01)
    one_by_one = np.column_stack([hs, period, np.full(hs.size, 1 / hs.size)])
    binned, exact = (level_passed(seas, 9, 1 / 3e7) for seas in (scatter.cells, one_by_one))
    assert binned == pytest.approx(exact, rel=0.01)


@settings(max_examples=60)
@given(
    damaged(table(NDBC, HISTORICAL, slice(4)).encode())
    | damaged(table("time,hs,tp,dir", "{t},{h},{p},{d}", slice(5)).encode())
)
def test_any_bytes_give_a_climate_or_our_own_error(tmp_path_factory, content):
    try:
        cells = np.array(read(tmp_path_factory.getbasetemp(), content).cells)
    except RolltailError:
        return
    assert (cells > 0).all()
    assert cells[:, 2].sum() < 1 + 1e-9
