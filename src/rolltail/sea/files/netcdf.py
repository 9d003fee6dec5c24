"""Spectra in netCDF: wavespectra's convention, and those of wave models and buoy networks."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt
from rolltail.sea.files.directions import Bearings, from_cartesian, over_direction
from rolltail.sea.files.netcdf_layouts import Layout, find_layout
from rolltail.sea.files.records import SpectrumRecord, make_records, without_fills
from rolltail.sea.files.scales import Scale, find_scale
from rolltail.sea.files.spectra import Spectra, check_size
from rolltail.sea.files.units import (
    HOW_TO_GIVE,
    Axis,
    DensityUnit,
    Units,
    find_units,
    to_frequency,
    words,
)

MOST_VALUES = 200_000_000
_VALUES_AT_ONCE = 4_000_000


def read_netcdf(content: bytes, path: Path, given: Units) -> Spectra:
    with opened(content, path) as dataset:
        return _read(dataset, path, given)


@contextmanager
def opened(content: bytes, path: Path) -> Iterator[xr.Dataset]:
    """From memory, where a cut-off file is an error; from disk, its missing end reads as zeros."""
    try:
        with warnings.catch_warnings(), netCDF4.Dataset("spectra", memory=content) as file:
            warnings.simplefilter("ignore")  # of encodings, in variables that are not used
            if any(math.prod(each.shape) > MOST_VALUES for each in file.variables.values()):
                raise RolltailError(
                    f"{path} is over the limit of {MOST_VALUES:,} values in a variable. "
                    "Cut out the times and locations that you need."
                )
            store = xr.backends.NetCDF4DataStore(file)
            yield xr.open_dataset(store, decode_timedelta=False, cache=False)
    except (
        OSError,
        RuntimeError,
        ValueError,
        TypeError,
        OverflowError,
        AttributeError,
        LookupError,
    ) as error:
        raise RolltailError(
            f"{path} cannot be read as netCDF ({excerpt(error)}). Fetch or write it again."
        ) from None


def _read(dataset: xr.Dataset, path: Path, given: Units) -> Spectra:
    layout = find_layout(dataset, path, given)
    spectrum = layout.spectrum
    places = [str(dim) for dim in spectrum.dims if dim not in ("time", "freq", "dir")]
    count = math.prod(spectrum.sizes[dim] for dim in places) * spectrum.sizes.get("time", 1)
    check_size(count, spectrum.sizes["freq"], path)
    takes_units = not _has_clear_units(spectrum)
    heeded = given if takes_units else Units()
    records = list(_records(layout, places, path, heeded)) if spectrum.size else []
    names = location_names(dataset, spectrum, places)
    return Spectra(path, layout.kind, records, names, takes_units=takes_units)


def _has_clear_units(spectrum: xr.DataArray) -> bool:
    of_axis, of_density = _stated_units(spectrum)
    axis, unit = find_units(of_axis).axis, find_units(of_density).density
    return bool(axis and unit and _factor(unit, axis, "dir" in spectrum.dims))


def _records(
    layout: Layout, places: list[str], path: Path, given: Units
) -> Iterator[SpectrumRecord]:
    spectrum = layout.spectrum
    axis, factor = _units(spectrum, path, given)
    _, stated = _stated_units(spectrum)
    scale = find_scale(stated, path) if find_units(stated).density else Scale()
    if given.scale != Scale():
        scale = given.scale
    frequency = to_frequency(_decimal(spectrum["freq"]), axis)
    times = _times(spectrum, path)
    sizes = {dim: spectrum.sizes[dim] for dim in places}
    count = math.prod(sizes.values())
    step = max(_VALUES_AT_ONCE * len(times) // spectrum.size, 1)
    for start in range(0, len(times), step):
        span, part_times = slice(start, start + step), times[start : start + step]
        part = partial(_values, span=span, sizes={"time": len(part_times)} | sizes)
        values = scale.undo(part(spectrum).astype(float))
        bearings: Bearings | None
        if "dir" in spectrum.dims:
            values[values == 999] = np.nan
            density, bearings = over_direction(values * factor, _bearings(layout, path), path)
        else:
            density = without_fills(values) * factor
            bearings = Bearings(*map(part, layout.moments)) if layout.moments else None
        yield from make_records(
            path,
            frequency,
            density,
            times=[time for time in part_times for _ in range(count)],
            locations=list(range(count)) * len(part_times),
            bearings=bearings,
            depths=None if layout.depth is None else part(layout.depth).tolist(),
        )


def _values(variable: xr.DataArray, span: slice, sizes: dict[str, int]) -> np.ndarray:
    """Some times of a variable, with a row for each time and location."""
    part = variable.variable.isel(time=span, missing_dims="ignore").compute(scheduler="sync")
    spectral = {dim: part.sizes[dim] for dim in ("freq", "dir") if dim in part.dims}
    return part.set_dims(sizes | spectral).to_numpy().reshape(-1, *spectral.values())


def _decimal(coordinate: xr.DataArray) -> Array:
    """Through text, so that single precision's 0.1 stays 0.1."""
    return coordinate.to_numpy().astype(str).astype(float)


def _times(spectrum: xr.DataArray, path: Path) -> list[np.datetime64 | None]:
    if "time" not in spectrum.coords and spectrum.sizes.get("time", 1) == 1:
        return [None]
    times = spectrum["time"].to_numpy().ravel()
    if (
        times.dtype.kind != "M"
        or np.isnat(times).any()
        or times.size != spectrum.sizes.get("time", 1)
    ):
        raise RolltailError(
            f"{path}: its times are not dates of the standard calendar. Give `time` units such as "
            "'hours since 1970-01-01'."
        )
    # Days in floating point fall just short of a whole second.
    return list((times + np.timedelta64(500, "ms")).astype("datetime64[s]"))


def _stated_units(spectrum: xr.DataArray) -> tuple[str, str]:
    """Of the frequency and of the density."""
    return str(spectrum.freq.attrs.get("units", "")), str(spectrum.attrs.get("units", ""))


def _units(spectrum: xr.DataArray, path: Path, given: Units) -> tuple[Axis, float]:
    """The frequency's unit, and the factor to m2/Hz or, with directions, to m2/Hz/rad."""
    of_axis, of_density = _stated_units(spectrum)
    axis = find_units(of_axis).axis or given.axis
    if given.axis not in (None, axis):
        raise RolltailError(
            f"{path} has its frequency in {axis}, and sea.units (or --units) says {given.axis}. "
            "Give only the density's unit."
        )
    for unit in (find_units(of_density).density, given.density):
        if axis and unit and (factor := _factor(unit, axis, "dir" in spectrum.dims)):
            return axis, factor
    raise RolltailError(
        f"{path} leaves unclear the units of its frequency ({excerpt(of_axis)}) or density "
        f"({excerpt(of_density)}). {HOW_TO_GIVE} With directions, add /deg or /rad."
    )


def _factor(unit: DensityUnit, axis: Axis, directional: bool) -> float | None:
    if (unit.per, unit.per_angle, axis) == ("s rad", None, "Hz"):
        # The CF conventions' m2 s rad-1 is per Hz and per radian of direction.
        return unit.to_variance if directional else None
    factor = replace(unit, per_angle=None).to_hertz(axis)
    if not directional:  # wavespectra keeps its per degree on a spectrum without directions
        return None if unit.per_angle == "rad" else factor
    if factor is None or unit.per_angle is None:
        return None
    return factor * (180 / np.pi if unit.per_angle == "deg" else 1)


def _bearings(layout: Layout, path: Path) -> Array:
    spectrum = layout.spectrum
    if "dir" not in spectrum.coords:
        raise RolltailError(f"{path} does not give the values of its directions.")
    direction = _decimal(spectrum["dir"])
    in_radians = words(str(spectrum["dir"].attrs.get("units", ""))) == "rad"
    direction = direction if in_radians else np.radians(direction)
    if layout.convention == "cartesian":
        return from_cartesian(direction)
    return direction + np.pi * (layout.convention == "towards")


def location_names(
    dataset: xr.Dataset, spectrum: xr.DataArray, places: list[str]
) -> tuple[str, ...]:
    count = math.prod(spectrum.sizes[dim] for dim in places)
    if count > 1 and sorted(dim[:3] for dim in places) == ["lat", "lon"]:
        axes = [[_degrees(dim, each) for each in _decimal(spectrum[dim])] for dim in places]
        return tuple(map(" ".join, product(*axes)))
    if len(places) == 1:
        for name in ("station_name", places[0]):
            if name in dataset.variables and dataset[name].dims[:1] == (places[0],):
                labels = dataset[name].to_numpy()
                # Small numbers would be mistaken for ours, which count from 1.
                if labels.dtype.kind in "SUO" or np.all(labels > len(labels)):
                    return tuple(_text(label) for label in labels)
    return ("",) * count


def _degrees(dim: str, value: float) -> str:
    sides = "NS" if dim.startswith("lat") else "EW"
    return f"{abs(value):g}{sides[bool(value < 0)]}"


def _text(label: object) -> str:
    parts = np.ravel(np.asarray(label)).tolist()
    text = "".join(p.decode(errors="replace") if isinstance(p, bytes) else str(p) for p in parts)
    return text.strip()
