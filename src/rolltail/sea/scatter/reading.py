"""Recognise a climate's file by its content, and read it."""

from pathlib import Path

from rolltail.errors import RolltailError
from rolltail.sea.files.reading import read_spectra_or_text
from rolltail.sea.scatter.binning import bin_records
from rolltail.sea.scatter.cells import Scatter
from rolltail.sea.scatter.entries import interpret
from rolltail.sea.scatter.grid import read_grid
from rolltail.sea.scatter.header import find_header
from rolltail.sea.scatter.listing import read_listing
from rolltail.sea.scatter.sheet import read_sheet
from rolltail.sea.scatter.words import quantities


def read_scatter(path: Path, units: str | None = None, location: str | None = None) -> Scatter:
    """`units` and `location` serve a spectrum file."""
    found = read_spectra_or_text(path, units)
    if not isinstance(found, str):
        return bin_records(found, location)
    sheet = read_sheet(found, path)
    return interpret(read_listing(sheet) or read_grid(sheet), sheet)


def is_scatter_table(path: Path) -> bool:
    """Whether a file that is no spectrum is headed by Hs and a period, whatever else it lacks."""
    try:
        found = read_spectra_or_text(path)
        if not isinstance(found, str):
            return False
        sheet = read_sheet(found, path)
        if read_listing(sheet):
            return True
        header = find_header(sheet)
        above = " ".join(row.text for row in sheet.rows if row.line <= header.row.line)
        named = quantities(f"{above} {header.under_the_corner}")
        return "hs" in named and (len(header.labels) > 1 or "period" in named)
    except RolltailError:
        return False
