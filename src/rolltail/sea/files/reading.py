"""Recognise a spectrum file by its content, and read it."""

from pathlib import Path

import numpy as np

from rolltail.errors import RolltailError
from rolltail.formats.text import NotTextError, decode, read_bytes
from rolltail.sea.files import cdip, ndbc, swan, wavewatch
from rolltail.sea.files.buoys import buoy_of
from rolltail.sea.files.kinds import unknown_format
from rolltail.sea.files.spectra import Spectra
from rolltail.sea.files.table import read_spectrum_table
from rolltail.sea.files.units import Units, given_units

MOST_BYTES = 200_000_000
MOST_LINES = 5_000_000

_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n\x1a\n")


def read_spectra(path: Path, units: str | None = None) -> Spectra:
    """`units`, such as "Hz, m2/Hz", serve a table or a netCDF file that states none."""
    found = read_spectra_or_text(path, units)
    if isinstance(found, Spectra):
        return found
    with np.errstate(all="ignore"):
        return read_spectrum_table(found, path, given_units(units))


def read_spectra_or_text(path: Path, units: str | None = None) -> Spectra | str:
    """The text, if it is in no buoy's or wave model's format, and so may be a table."""
    # Absurd values end as NaN or infinity, which count as missing.
    with np.errstate(all="ignore"):
        return _read(path, given_units(units))


def _read(path: Path, given: Units) -> Spectra | str:
    content = read_bytes(path, MOST_BYTES)
    if not content.strip():
        raise RolltailError(f"{path} is empty. Fetch or save it again.")
    if content.startswith(_NETCDF):
        from rolltail.sea.files.netcdf import read_netcdf  # xarray is slow to import

        return read_netcdf(content, path, given)
    if b"WAVEWATCH III SPECTRA" in content[:40] and b"\0" in content[:40]:
        raise RolltailError(
            f"{path} is WAVEWATCH III's unformatted output. Set ww3_outp's flag for an "
            "unformatted transfer file to F, or write netCDF with ww3_ounp."
        )
    if content.startswith(b"GRIB"):
        raise unknown_format(path, "it is GRIB. Fetch it as netCDF, or convert it with ecCodes")
    try:
        text = decode(content, path)
    except NotTextError:
        raise unknown_format(path, "it is neither text nor netCDF") from None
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
    if buoy := buoy_of(text):
        return buoy.read(text, path)
    return text
