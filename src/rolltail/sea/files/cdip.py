"""CDIP's `sp` text files, one or several joined end to end."""

import re
from pathlib import Path

import numpy as np

from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt
from rolltail.sea.files.directions import Bearings
from rolltail.sea.files.records import (
    SpectrumRecord,
    check_not_cut_off,
    make_records,
    without_fills,
)
from rolltail.sea.files.spectra import Spectra
from rolltail.sea.times import parse_time

SIGNATURE = re.compile(r"File Name: *sp(\w{5})(\d{12})\b")

_UNITS = re.compile(r"^ *Hz +width +m\*m/Hz.*", re.MULTILINE)
_HS = re.compile(r"Hs\(m\): *(\d*\.?\d+)", re.ASCII)
_DEPTH = re.compile(r"Water Depth\(m\): *(\d*\.?\d+)", re.ASCII)
_HTML_TAG = re.compile(r"</?\w+>")
# Frequency, band width, density, mean direction, a1, b1, a2, b2.
_COLUMNS = 8


def is_cdip(text: str) -> bool:
    return bool(SIGNATURE.search(text[:1000]) and _UNITS.search(text[:3000]))


def read_cdip(text: str, path: Path) -> Spectra:
    _, *parts = SIGNATURE.split(_HTML_TAG.sub("", text))
    stations: dict[str, int] = {}
    records: list[SpectrumRecord] = []
    for station, stamp, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        header, *tables = _UNITS.split(body)
        rows = [_row(line, path) for line in "".join(tables).split("\n") if line.strip()]
        frequency, _, density, _, a1, b1, a2, b2 = np.reshape(rows, (-1, _COLUMNS)).T
        density = without_fills(density[None])
        depth, hs = _DEPTH.search(header), _HS.search(header)
        records += make_records(
            path,
            frequency,
            density,
            times=[parse_time(stamp)],
            locations=[stations.setdefault(station[:3], len(stations))],
            bearings=Bearings((a1 + 1j * b1)[None], (a2 + 1j * b2)[None]),
            depths=[float(depth[1]) if depth else np.nan],
        )
    if hs:
        check_not_cut_off(records[-1], float(hs[1]), path)
    return Spectra(path, "CDIP", records, tuple(stations))


def _row(line: str, path: Path) -> list[float]:
    """A dot stands for a missing value, and stars for one too large for its column."""
    words = [*line.split(), *["."] * _COLUMNS][:_COLUMNS]
    try:
        return [float(word) if word.strip(".*") not in ("", "N/A") else np.nan for word in words]
    except ValueError:
        raise RolltailError(
            f"{path} is CDIP's, but {excerpt(line)} is not one of its bands. Fetch it again."
        ) from None
