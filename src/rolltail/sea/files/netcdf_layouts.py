"""Where each writer of netCDF keeps its spectrum, and how it is packed."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import xarray as xr

from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt
from rolltail.sea.files.directions import first_moment, polar_moment
from rolltail.sea.files.kinds import unknown_format
from rolltail.sea.files.units import FOOT, Units

# WAVEWATCH III's one-dimensional spectrum is `f` at points; on a grid, `f` is the frequency.
_DENSITIES = (
    *("efth", "ef", "density", "spectral_wave_density"),
    *("energy_1d", "waveEnergyDensity", "f"),
)
_STANDARD_NAME = "variance_spectral_density"
_DIMENSIONS = {
    "freq": ("freq", "frequency", "frequencies", "f", "wavefrequency", "frequencynumber"),
    "dir": ("dir", "direction", "directions", "directionnumber"),
    "time": ("time", "wavetime", "valid_time"),
}
_DIRECTION_AND_SPREAD = (("theta_1d", "spread_1d"), ("th1m", "sth1m"))
_NDBC_MOMENTS = (("mean_wave_dir", "wave_spectrum_r1"), ("principal_wave_dir", "wave_spectrum_r2"))
_DEPTHS = ("dpt", "depth", "water_depth", "metaWaterDepth")
_METRES = {"m": 1.0, "meter": 1.0, "meters": 1.0, "metre": 1.0, "metres": 1.0, "ft": FOOT}
# CDIP's flags are good, not evaluated, questionable, bad and missing.
_WORST_USABLE_FLAG = 2
_ERA5_LOWEST_FREQUENCY, _ERA5_STEP = 0.03453, 1.1
_VALUES_IN_A_CHUNK = 4_000_000

Convention = Literal["from", "towards", "cartesian"]
"""Of directions: the first two are clockwise from north, the last towards, and anticlockwise from
east."""


@dataclass(frozen=True, eq=False)
class Layout:
    kind: str
    spectrum: xr.DataArray
    """Over `freq` and perhaps `dir` and `time`; any other dimension is of locations."""
    moments: tuple[xr.DataArray, ...] = ()
    """The first, and perhaps the second, as in `Bearings`, of a spectrum without directions."""
    depth: xr.DataArray | None = None
    convention: Convention = "from"


def find_layout(dataset: xr.Dataset, path: Path, given: Units) -> Layout:
    if "d2fd" in dataset:
        return Layout("ERA5", _era5(_renamed(dataset, "d2fd"), path))
    name = _density_name(dataset, path)
    is_wavespectras = name == "efth" and "freq" in dataset[name].coords
    dataset = _renamed(dataset, name)
    if dataset[name].sizes.get("dir") == 1:  # how wavespectra holds a spectrum without directions
        dataset = dataset.isel(dir=0, drop=True)
    spectrum = dataset[name]
    if is_wavespectras and not given.density:
        # wavespectra's names stand for its units, which it may leave out or take from Hs.
        if spectrum.attrs.get("units", "") in ("", "m"):
            spectrum.attrs["units"] = "m2 s degree-1"
        spectrum.freq.attrs.setdefault("units", "Hz")
    attributes = spectrum.attrs
    if name == "f":  # ww3_ounp gives it the unit "-"
        attributes = {"units": "m2 s"} if attributes.get("units", "-") == "-" else attributes
    if f"scale_{name}" in dataset:  # SWAN's compressed output
        spectrum = _lazy(spectrum) * dataset[f"scale_{name}"]
    if "waveFlagPrimary" in dataset:
        spectrum = _lazy(spectrum).where(dataset["waveFlagPrimary"] <= _WORST_USABLE_FLAG)
    spectrum.attrs = attributes
    kind = "CDIP" if name == "waveEnergyDensity" else "netCDF"
    convention = _convention(
        dataset, "towards" if name == "efth" and not is_wavespectras else "from"
    )
    return Layout(
        kind, spectrum, _moments(dataset, spectrum), _depth(dataset, spectrum), convention
    )


def _convention(dataset: xr.Dataset, usual: Convention) -> Convention:
    """As the file states it, or else the `usual` one of its writer."""
    if str(dataset.attrs.get("Directional_convention")).lower() == "cartesian":  # SWAN's
        return "cartesian"
    attributes = dataset["dir"].attrs if "dir" in dataset.coords else {}
    for name in ("standard_name", "long_name"):
        if way := re.search(
            r"(?<![a-z])(from|to|towards?)[ _]direction", str(attributes.get(name)).lower()
        ):
            return "from" if way[1] == "from" else "towards"
    return usual


def _density_name(dataset: xr.Dataset, path: Path) -> str:
    standard = [
        str(name)
        for name, variable in dataset.data_vars.items()
        if str(variable.attrs.get("standard_name")).endswith(_STANDARD_NAME)
    ]
    for name in (*_DENSITIES, *standard):
        if name in dataset.data_vars and any(
            str(dim).lower() in _DIMENSIONS["freq"] and dim in dataset.coords
            for dim in dataset[name].dims
        ):
            return name
    held = excerpt(", ".join(map(str, dataset.data_vars)))
    raise unknown_format(path, f"it is netCDF with no variance density over frequency, only {held}")


def _renamed(dataset: xr.Dataset, name: str) -> xr.Dataset:
    return dataset.rename(
        {
            dim: ours
            for dim in dataset[name].dims
            for ours, theirs in _DIMENSIONS.items()
            if str(dim).lower() in theirs and dim != ours
        }
        | ({"dir": "mean_direction"} if "dir" in dataset.data_vars else {})
    )


def _lazy(variable: xr.DataArray) -> xr.DataArray:
    """So that arithmetic on a long record is done a few times at once."""
    if "time" not in variable.dims or not variable.size:
        return variable
    step = _VALUES_IN_A_CHUNK * variable.sizes["time"] // variable.size
    return variable.chunk(time=max(step, 1))


def _era5(dataset: xr.Dataset, path: Path) -> xr.DataArray:
    from wavespectra.input.era5 import from_era5

    packed = _lazy(dataset["d2fd"])
    bands, directions = (dataset[dim].to_numpy() for dim in ("freq", "dir"))
    # The file numbers its bins, and wavespectra assumes that none was left out.
    numbered = bands[0] >= 1
    whole_circle = directions.size in (24, 36) and (
        directions.max() > 36 or np.array_equal(directions, np.arange(directions.size) + 1)
    )
    if not whole_circle or (numbered and np.any(np.diff(bands) != 1)):
        raise RolltailError(
            f"{path} holds only some of ERA5's directions or frequencies. Fetch it with "
            "directions 1 to 24 and frequencies 1 to 30."
        )
    lowest = _ERA5_LOWEST_FREQUENCY * _ERA5_STEP ** float(bands[0] - 1) if numbered else bands[0]
    spectrum = from_era5(packed.rename("efth").to_dataset(), f0=lowest, df=_ERA5_STEP)["efth"]
    # An empty bin has no logarithm, and so no value. A place with none at all is land or ice.
    at_sea = (
        packed.notnull()
        .any(["freq", "dir"])
        .rename(
            {
                old: new
                for old, new in (("latitude", "lat"), ("longitude", "lon"))
                if old in packed.dims
            }
        )
    )
    spectrum = spectrum.where(at_sea).assign_attrs(units="m2 s degree-1")
    spectrum.freq.attrs["units"] = "Hz"
    return spectrum


def _moments(dataset: xr.Dataset, spectrum: xr.DataArray) -> tuple[xr.DataArray, ...]:
    def beside(*names: str) -> bool:
        return all(name in dataset and dataset[name].dims == spectrum.dims for name in names)

    def read(*names: str) -> list[xr.DataArray]:
        return [_lazy(dataset[name]) for name in names]

    cdips = [(f"waveA{order}Value", f"waveB{order}Value") for order in (1, 2)]
    if beside(*cdips[0]):
        return tuple(a + 1j * b for a, b in (read(*names) for names in cdips if beside(*names)))
    if beside(*_NDBC_MOMENTS[0]):
        return tuple(
            xr.apply_ufunc(polar_moment, order, *read(*names), dask="allowed")
            for order, names in enumerate(_NDBC_MOMENTS, start=1)
            if beside(*names)
        )
    for bearing, spread in (read(*names) for names in _DIRECTION_AND_SPREAD if beside(*names)):
        if _convention(dataset, "from") == "cartesian":
            bearing = 270 - bearing
        return (xr.apply_ufunc(first_moment, bearing, spread, dask="allowed"),)
    return ()


def _depth(dataset: xr.Dataset, spectrum: xr.DataArray) -> xr.DataArray | None:
    for name in (name for name in _DEPTHS if name in dataset.data_vars):
        depth = dataset[name]
        metres = _METRES.get(str(depth.attrs.get("units", "m")).lower())
        # Elsewhere, the standard name `depth` is that of an instrument.
        is_of_the_bed = name == "dpt" or depth.attrs.get("standard_name") != "depth"
        if metres and is_of_the_bed and set(depth.dims) <= set(spectrum.dims) - {"freq", "dir"}:
            return depth * metres
    return None
