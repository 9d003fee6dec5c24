"""Stored arrays, each with its units and meaning."""

from pathlib import Path

import xarray as xr
from numpy.typing import ArrayLike

from rolltail.formats.atomic import replacing


def variable(
    dimensions: str | tuple[str, ...], values: ArrayLike, units: str, long_name: str
) -> xr.Variable:
    return xr.Variable(dimensions, values, {"units": units, "long_name": long_name})


def write_dataset(path: Path, dataset: xr.Dataset) -> None:
    with replacing(path) as partial:
        dataset.to_netcdf(partial, engine="netcdf4")
