"""A table whose rows fill a grid, as CSV for a spreadsheet and as netCDF."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from rolltail.formats.atomic import write_text
from rolltail.formats.netcdf import write_dataset


@dataclass(frozen=True)
class Column:
    name: str
    units: str
    meaning: str
    values: Sequence[float | None] | Sequence[str]
    """None for an end that is unbounded, or a figure that does not exist."""


def write_grid(
    paths: Sequence[Path],
    axes: Sequence[Column],
    columns: Sequence[Column],
    attributes: Mapping[str, float | str],
) -> None:
    """To the CSV file and the netCDF file of `paths`. No text in it is the user's."""
    every, text = [*axes, *columns], io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(each.name for each in every)
    for row in zip(*(each.values for each in every), strict=True):
        writer.writerow(f"{cell:.6g}" if isinstance(cell, float) else cell for cell in row)
    write_text(paths[0], text.getvalue())

    table = pd.DataFrame(
        {x.name: pd.Series(x.values, dtype=float if x.units else object) for x in every}
    )
    grid = table.set_index([each.name for each in axes]).to_xarray().assign_attrs(attributes)
    for each in every:
        grid[each.name].attrs = {"units": each.units or "1", "long_name": each.meaning}
    write_dataset(paths[1], grid)


def course_columns(headings: Sequence[float], speeds: Sequence[float]) -> list[Column]:
    return [
        Column("heading", "degree", "180 is head seas, 90 from starboard, 0 following", headings),
        Column("speed", "m/s", "speed through the water", speeds),
    ]
