"""Spectra in netCDF: wavespectra's convention, and those of WAVEWATCH III, SWAN and NDBC."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt
from rolltail.sea.files.records import SpectrumRecord, make_records, over_direction, without_fills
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

_DENSITIES = ("efth", "ef", "density", "spectral_wave_density")
_FREQUENCIES = ("freq", "frequency")
_DIRECTIONS = ("dir", "direction")


def read_netcdf(content: bytes, path: Path, given: Units) -> Spectra:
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
            return _read(xr.open_dataset(store, decode_timedelta=False, cache=False), path, given)
    except (OSError, RuntimeError, ValueError, TypeError, OverflowError, AttributeError) as error:
        raise RolltailError(
            f"{path} cannot be read as netCDF ({excerpt(error)}). Fetch or write it again."
        ) from None


def _read(dataset: xr.Dataset, path: Path, given: Units) -> Spectra:
    name = next((name for name in _DENSITIES if name in dataset), None)
    along = next((dim for dim in _FREQUENCIES if name and dim in dataset[name].coords), None)
    if name is None or along is None:
        raise RolltailError(
            f"{path} is not a spectrum: it has no variable {' or '.join(_DENSITIES)} over freq or "
            f"frequency. It holds {excerpt(', '.join(map(str, dataset.data_vars)))}."
        )
    spectrum = dataset[name].rename({along: "freq"})
    if (name, along) == ("efth", "freq") and not given.density:
        # wavespectra's names stand for its units, which it may leave out or take from Hs.
        if spectrum.attrs.get("units", "") in ("", "m"):
            spectrum.attrs["units"] = "m2 s degree-1"
        spectrum.freq.attrs.setdefault("units", "Hz")
    for dim in set(_DIRECTIONS) & set(spectrum.dims):
        single = spectrum.sizes[dim] == 1  # how wavespectra holds a spectrum without directions
        spectrum = spectrum.isel({dim: 0}, drop=True) if single else spectrum.rename({dim: "dir"})
    places = [str(dim) for dim in spectrum.dims if dim not in ("time", "freq", "dir")]
    count = math.prod(spectrum.sizes[dim] for dim in places) * spectrum.sizes.get("time", 1)
    check_size(count, spectrum.sizes["freq"], path)
    records = list(_records(spectrum, places, path, given)) if spectrum.size else []
    return Spectra(path, "netCDF", records, _location_names(dataset, places))


def _records(
    spectrum: xr.DataArray, places: list[str], path: Path, given: Units
) -> Iterator[SpectrumRecord]:
    axis, factor = _units(spectrum, path, given)
    frequency = to_frequency(_decimal(spectrum["freq"]), axis)
    times = _times(spectrum, path)
    count = math.prod(spectrum.sizes[dim] for dim in places)
    step = max(_VALUES_AT_ONCE * len(times) // spectrum.size, 1)
    for start in range(0, len(times), step):
        part = spectrum.isel(time=slice(start, start + step), missing_dims="ignore")
        part = part.load().transpose("time", *places, "freq", "dir", missing_dims="ignore")
        values = part.to_numpy().astype(float)
        resultant = None
        if "dir" in part.dims:
            values = values.reshape(-1, *values.shape[-2:])
            values[values == 999] = np.nan
            density, resultant = over_direction(values * factor, _radians(part, path), path)
        else:
            density = without_fills(values.reshape(-1, frequency.size)) * factor
        part_times = times[start : start + step]
        yield from make_records(
            path,
            frequency,
            density,
            times=[time for time in part_times for _ in range(count)],
            locations=list(range(count)) * len(part_times),
            resultant=resultant,
        )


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


def _units(spectrum: xr.DataArray, path: Path, given: Units) -> tuple[Axis, float]:
    """The frequency's unit, and the factor to m2/Hz or, with directions, to m2/Hz/rad."""
    of_axis, of_density = (str(each.attrs.get("units", "")) for each in (spectrum.freq, spectrum))
    axis = find_units(of_axis).axis or given.axis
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


def _radians(spectrum: xr.DataArray, path: Path) -> Array:
    if "dir" not in spectrum.coords:
        raise RolltailError(f"{path} does not give the values of its directions.")
    direction = _decimal(spectrum["dir"])
    in_radians = words(str(spectrum["dir"].attrs.get("units", ""))) == "rad"
    return direction if in_radians else np.radians(direction)


def _location_names(dataset: xr.Dataset, places: list[str]) -> tuple[str, ...]:
    if len(places) == 1:
        for name in ("station_name", places[0]):
            if name in dataset.variables and dataset[name].dims[:1] == (places[0],):
                labels = dataset[name].to_numpy()
                # Small numbers would be mistaken for ours, which count from 1.
                if labels.dtype.kind in "SUO" or np.all(labels > len(labels)):
                    return tuple(_text(label) for label in labels)
    return ("",) * math.prod(dataset.sizes[dim] for dim in places)


def _text(label: object) -> str:
    parts = np.ravel(np.asarray(label)).tolist()
    text = "".join(p.decode(errors="replace") if isinstance(p, bytes) else str(p) for p in parts)
    return text.strip()
