"""The `{waves}` file: the elevation at a ship, and the sea that brings it."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import xarray as xr

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats import units
from rolltail.formats.netcdf import variable, write_dataset
from rolltail.sea.course import BEAM_ON, Course
from rolltail.sea.dispersion import GRAVITY
from rolltail.sea.wind import WindRecord
from rolltail.waves.linear import linear_surface
from rolltail.waves.records import Surface

_SIGNATURES = (b"\x89HDF", b"CDF")
# As m/s or m2/s is spelled, whatever its powers: m s-1, m^2/s, metres per second.
_METRES_AND_SECONDS = re.compile(r"m(et(er|re)s?)?[\W\d²]*(per )?s(ec(ond)?)?[\W\d¹]*", re.I)
_WIND = {
    "speed": ("m/s", "wind speed, with its gusts"),
    "force": ("N", "side force of the wind, to port; on a section, for a metre of its length"),
    "moment": ("N m", "heeling moment of that force, to port, about half the draft"),
}


def write_record(
    path: Path,
    time: Array,
    elevation: Array,
    depth: float,
    surface: Surface | None = None,
    course: Course = BEAM_ON,
    wind: WindRecord | None = None,
) -> None:
    """Without the true `surface`, the file gets the one that gives the record by linear theory.

    That is not known for a ship that makes way along the waves, whose file then has none.
    """
    dataset = xr.Dataset(
        {"elevation": variable("time", elevation, "m", "undisturbed elevation at the ship")},
        {"time": variable("time", time, "s", "time")},
        {"depth": depth, "gravity": GRAVITY, "heading": course.heading, "speed": course.speed},
    )
    if wind:
        dataset.attrs |= {"drift": float(wind.drift), "mean_wind_speed": wind.mean_speed}
        course = replace(course, drift=float(wind.drift))
        for name, meaning in _WIND.items():
            dataset[f"wind_{name}"] = variable("time", getattr(wind, name), *meaning)
    if surface or not course.speed * course.ahead:
        origin = "the nonlinear wave field" if surface else "linear theory"
        step, drift = float(time[1] - time[0]), course.speed_with_waves
        surface = surface or linear_surface(elevation, step, depth, drift=drift)
        field = ("time", "x") if surface.y is None else ("time", "y", "x")
        if surface.y is not None:
            dataset["y"] = variable("y", surface.y, "m", "distance from the ship, to the left of x")
        dataset = dataset.assign(
            x=variable("x", surface.x, "m", "distance from the ship, with the waves"),
            surface=variable(field, surface.elevation.astype("f4"), "m", "undisturbed surface"),
            potential=variable(field, surface.potential.astype("f4"), "m2/s", "potential on it"),
        ).assign_attrs(surface_from=origin)
        if surface.rise is not None:
            dataset["rise"] = variable("time", surface.rise, "1", "what the sea is multiplied by")
        for name in ("surface", "potential") if surface.y is not None else ():
            _compress(dataset[name])
    write_dataset(path, dataset)


def _compress(field: xr.DataArray) -> None:
    """Rounded to 11 binary digits it takes half the room, and any reader still gets floats."""
    bits = field.to_numpy().view(np.uint32)
    bits += 1 << 12
    bits &= np.uint32(0xFFFFE000)
    field.encoding.update(zlib=True, complevel=1, chunksizes=(1, *field.shape[1:]))


def read_course(path: Path) -> Course | None:
    """That on which the file's waves are met. None if it does not say."""
    attributes = _load(path).attrs
    stated = [attributes.get(key) for key in ("heading", "speed")]
    if stated[0] is None and stated[1] is None:
        return None
    if not all(isinstance(each, float | np.number) and np.isfinite(each) for each in stated):
        raise RolltailError(f"{path} must give both heading (degrees) and speed (m/s), or neither.")
    return Course(*np.array(stated, float).tolist())


def read_wind(path: Path) -> WindRecord | None:
    """None if the file has none."""
    dataset, names = _load(path), [f"wind_{name}" for name in _WIND]
    if not any(name in dataset for name in names):
        return None
    series = [dataset[n].to_numpy() for n in names if n in dataset and dataset[n].dims == ("time",)]
    stated = [np.asarray(dataset.attrs.get(key)) for key in ("drift", "mean_wind_speed")]
    is_whole = len(series) == len(names) and not any(each.ndim for each in stated)
    if not (is_whole and all(map(_are_numbers, series + stated))):
        raise RolltailError(
            f"{path} must hold all of {', '.join(names)}, by time and with no gap, and the "
            "attributes drift and mean_wind_speed, in m/s; or no wind at all."
        )
    _check_metric(dataset["wind_speed"], "m/s", path)
    speed, force, moment, drift, mean = (each.astype(float) for each in series + stated)
    time = read_record(path)[0]
    return WindRecord(float(time[1] - time[0]), speed, force, moment, drift, float(mean))


def _are_numbers(values: np.ndarray) -> bool:
    return values.dtype.kind in "fiu" and bool(np.isfinite(values).all())


def is_record_file(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4).startswith(_SIGNATURES)


def read_record(path: Path) -> tuple[Array, Array, float | None]:
    """Time (s) and elevation (m), each (instant,), and the water's depth (m) if it is stated."""
    dataset = _load(path)
    if (
        "elevation" not in dataset
        or dataset["elevation"].dims != ("time",)
        or "time" not in dataset
    ):
        raise RolltailError(f"{path} is not a wave record: it must hold elevation(time), and time.")
    time = dataset["time"]
    if time.dtype.kind == "M":
        time = (time - time.min()) / np.timedelta64(1, "s")
    depth = dataset.attrs.get("depth")
    return (
        _in_standard_units(time, units.TIMES, path),
        _in_standard_units(dataset["elevation"], units.LENGTHS, path),
        float(depth) if isinstance(depth, float | np.number) else None,
    )


def read_surface(path: Path) -> Surface | None:
    """None if the file holds only the elevation at the ship."""
    dataset = _load(path, with_surface=True)
    names = ("surface", "potential")
    if not any(name in dataset for name in names):
        return None
    axes = ("y", "x") if "y" in dataset.dims else ("x",)
    if all(axis in dataset for axis in axes) and all(
        name in dataset and set(dataset[name].dims) == {"time", *axes} for name in names
    ):
        x, *y = (_in_standard_units(dataset[axis], units.LENGTHS, path) for axis in axes[::-1])
        surface, potential = (dataset[name].transpose("time", *axes) for name in names)
        _check_metric(potential, "m2/s", path)
        kind = np.float32 if y else float  # such a surface may take hundreds of megabytes
        fields = _in_standard_units(surface, units.LENGTHS, path, kind), np.asarray(potential, kind)
        if all(map(_is_even_about_zero, (x, *y))) and all(np.isfinite(f).all() for f in fields):
            return Surface(x, *fields, y[0] if y else None, _rise_in(dataset, path))
    listed = ", ".join(axes)
    raise RolltailError(
        f"{path} must hold both surface(time, {listed}) and potential(time, {listed}), with no gap "
        f"and at even steps of {' and '.join(axes)} to either side of 0, or neither."
    )


def _load(path: Path, *, with_surface: bool = False) -> xr.Dataset:
    left_out = [] if with_surface else ["surface", "potential"]
    try:
        return xr.load_dataset(
            path, engine="netcdf4", decode_timedelta=False, drop_variables=left_out
        )
    except (OSError, ValueError, RuntimeError):
        raise RolltailError(f"{path} is a damaged netCDF file. Copy or write it again.") from None


def _check_metric(values: xr.DataArray, unit: str, path: Path) -> None:
    """For the variables that are not converted."""
    stated = str(values.attrs.get("units", "")).strip() or unit
    if values.dtype.kind not in "fiu" or not _METRES_AND_SECONDS.fullmatch(stated):
        raise RolltailError(f"{path}: {values.name} should be numbers in {unit}.")


def _rise_in(dataset: xr.Dataset, path: Path) -> Array | None:
    if "rise" not in dataset:
        return None
    rise = dataset["rise"].to_numpy()
    if dataset["rise"].dims != ("time",) or not _are_numbers(rise) or (abs(rise - 0.5) > 0.5).any():
        raise RolltailError(f"{path} must hold rise(time) as numbers from 0 to 1, or not at all.")
    return rise.astype(float)


def _is_even_about_zero(axis: Array) -> bool:
    if not (steps := np.diff(axis)).size:
        return False
    return axis[0] < 0 < axis[-1] and np.allclose(steps, steps[0], rtol=1e-3, atol=0)


def _in_standard_units(
    values: xr.DataArray, known: tuple[units.Unit, ...], path: Path, kind: type = float
) -> Array:
    unit = units.unit_named(str(values.attrs.get("units", known[0].name)).strip(), known)
    if unit is None or values.dtype.kind not in "fiu":
        raise RolltailError(f"{path}: {values.name} should be numbers in {known[0].name}.")
    return values.to_numpy().astype(kind, copy=False) * unit.size
