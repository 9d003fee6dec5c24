from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

from rolltail.errors import RolltailError
from rolltail.sea.wind import WindRecord
from rolltail.waves.record_file import (
    Surface,
    read_course,
    read_record,
    read_surface,
    read_wind,
    write_record,
)

TIME = 100 + 0.5 * np.arange(500)


def irregular(time, x=0.0, depth=np.inf):
    """Elevation and potential of a group that is calm at both ends of TIME."""
    k = np.linspace(0.005, 0.1, 400)
    omega = np.sqrt(9.81 * k * np.tanh(k * depth))
    amplitude = 0.02 * np.exp(-(((k - 0.04) / 0.01) ** 2))
    phase = k * x - np.outer(time - TIME.mean(), omega)
    return np.cos(phase) @ amplitude, np.sin(phase) @ (9.81 * amplitude / omega)


@pytest.mark.parametrize("depth", [np.inf, 30.0])
def test_the_derived_surface_is_that_of_the_sea_that_made_the_record(tmp_path, depth):
    write_record(tmp_path / "waves.nc", TIME, irregular(TIME, 0, depth)[0], depth)
    file = xr.load_dataset(tmp_path / "waves.nc")
    assert file["x"][0] < -500
    for x in file["x"].to_numpy()[::32]:
        surface, potential = irregular(TIME, x, depth)
        assert file["surface"].sel(x=x).to_numpy() == pytest.approx(surface, abs=1e-3)
        assert file["potential"].sel(x=x).to_numpy() == pytest.approx(potential, abs=0.02)
    assert read_record(tmp_path / "waves.nc")[2] == depth


def test_a_true_surface_is_kept_and_calm_water_has_one_too(tmp_path):
    x = np.arange(-8.0, 8.0)
    true = np.outer(TIME, x)
    write_record(tmp_path / "true.nc", TIME, 0 * TIME, np.inf, Surface(x, true, -true))
    assert xr.load_dataset(tmp_path / "true.nc")["surface"].to_numpy() == pytest.approx(true)
    write_record(tmp_path / "calm.nc", TIME, 0 * TIME, np.inf)
    assert not xr.load_dataset(tmp_path / "calm.nc")["potential"].any()


def test_a_surfaces_rise_from_calm_is_kept_and_one_past_1_is_refused(tmp_path):
    path, time = tmp_path / "waves.nc", np.arange(5.0)
    surface = Surface(np.arange(-2.0, 3), *np.zeros((2, 5, 5)), rise=time / 4)
    write_record(path, time, 0 * time, np.inf, surface)
    assert read_surface(path).during(slice(3)).rise == pytest.approx([0, 0.25, 0.5])
    write_record(path, time, 0 * time, np.inf, replace(surface, rise=time))
    with pytest.raises(RolltailError, match=r"rise\(time\) as numbers from 0 to 1"):
        read_surface(path)


def test_units_are_converted_and_other_files_refused(tmp_path):
    path = tmp_path / "waves.nc"
    time = ("time", [0, 500, 1000], {"units": "ms"})
    xr.Dataset({"elevation": ("time", [0, 20, 0], {"units": "cm"})}, {"time": time}).to_netcdf(path)
    assert np.array(read_record(path)[:2]) == pytest.approx(np.array([[0, 0.5, 1], [0, 0.2, 0]]))
    xr.Dataset({"eta": ("time", [0, 20, 0])}).to_netcdf(path)
    with pytest.raises(RolltailError, match=r"must hold elevation\(time\)"):
        read_record(path)
    path.write_bytes(path.read_bytes()[:300])
    for read in read_record, read_course, read_surface, read_wind:
        with pytest.raises(RolltailError, match="damaged"):
            read(path)


@pytest.mark.parametrize(
    ("name", "read", "metric", "other"),
    [("potential", read_surface, "m^2 s-1", "ft2/s"), ("wind_speed", read_wind, "m s-1", "kn")],
)
def test_a_unit_that_is_not_converted_is_refused(tmp_path, name, read, metric, other):
    path, time = tmp_path / "waves.nc", np.arange(5.0)
    surface = Surface(np.arange(-2.0, 3), *np.ones((2, 5, 5)))
    wind = WindRecord(1.0, *np.ones((3, 5)), np.array(0.0), 1.0)
    write_record(path, time, 0 * time, np.inf, surface, wind=wind)
    dataset = xr.load_dataset(path)
    dataset[name].attrs["units"] = metric
    dataset.to_netcdf(path)
    assert (getattr(read(path), name.removeprefix("wind_")) == 1).all()
    dataset[name].attrs["units"] = other
    dataset.to_netcdf(path)
    with pytest.raises(RolltailError, match=f"{name} should be numbers in m"):
        read(path)


def test_a_short_crested_surface_keeps_its_axes_whatever_their_order_in_the_file(tmp_path):
    x, y, path = np.arange(-3.0, 4), np.arange(-4.0, 6, 2), tmp_path / "waves.nc"
    field = np.sin(TIME[:, None, None] + x + 3 * y[:, None])
    written = Surface(x, field, 2 * field, y)
    write_record(path, TIME, written.at_ship, np.inf, written)
    xr.load_dataset(path).transpose("x", "time", "y").to_netcdf(path)
    read = read_surface(path)
    assert (read.x.tolist(), read.y.tolist()) == (x.tolist(), y.tolist())
    assert np.abs(read.potential - 2 * field).max() < 1e-3
    assert read.at_ship == pytest.approx(np.sin(TIME), abs=1e-3)
