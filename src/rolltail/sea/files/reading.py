"""Recognise a spectrum file by its content, and read it."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from rolltail.errors import RolltailError
from rolltail.formats.text import NotTextError, read_bytes
from rolltail.formats.workbooks import read_table
from rolltail.sea.files import cdip, ndbc, swan, wavewatch
from rolltail.sea.files.buoys import buoy_of
from rolltail.sea.files.kinds import unknown_format
from rolltail.sea.files.records import MOST_BYTES
from rolltail.sea.files.spectra import Spectra
from rolltail.sea.files.table import read_spectrum_table
from rolltail.sea.files.units import given_units

MOST_LINES = 5_000_000

NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n\x1a\n")


def read_spectra(path: Path, units: str | None = None) -> Spectra:
    """`units`, such as "Hz, m2/Hz", serve a table or a netCDF file that states none."""
    content, given = read_content(path), given_units(units)

    def read(text: str) -> Spectra:
        return read_known_text(text, path) or read_spectrum_table(text, path, given)

    # Absurd values end as NaN or infinity, which count as missing.
    with np.errstate(all="ignore"):
        if content.startswith(NETCDF):
            from rolltail.sea.files.netcdf import read_netcdf  # xarray is slow to import

            return read_netcdf(content, path, given)
        try:
            spectra, sheet = read_table(content, path, read)
        except NotTextError:
            raise unknown_format(path, "it is neither text, a workbook nor netCDF") from None
    return replace(spectra, chosen=spectra.chosen | {"sheet": sheet}) if sheet else spectra


def read_content(path: Path) -> bytes:
    content = read_bytes(path, MOST_BYTES)
    if not content.strip():
        raise RolltailError(f"{path} is empty. Fetch or save it again.")
    if b"WAVEWATCH III SPECTRA" in content[:40] and b"\0" in content[:40]:
        raise RolltailError(
            f"{path} is WAVEWATCH III's unformatted output. Set ww3_outp's flag for an "
            "unformatted transfer file to F, or write netCDF with ww3_ounp."
        )
    if content.startswith(b"GRIB"):
        raise unknown_format(path, "it is GRIB. Fetch it as netCDF, or convert it with ecCodes")
    return content


def read_known_text(text: str, path: Path) -> Spectra | None:
    """None if it is in no buoy's or wave model's format, and so may be a table."""
    if text.count("\n") > MOST_LINES:
        raise RolltailError(f"{path} is over the limit of {MOST_LINES:,} lines. Cut it down.")
    if swan.SIGNATURE.match(text):
        return swan.read_swan(text, path)
    if wavewatch.SIGNATURE.match(text):
        return wavewatch.read_wavewatch(text, path)
    if ndbc.SIGNATURE.search(text[:5000]):
        return ndbc.read_ndbc(text, path)
    if cdip.is_cdip(text):
        return cdip.read_cdip(text, path)
    buoy = buoy_of(text)
    return buoy.read(text, path) if buoy else None
