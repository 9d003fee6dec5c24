"""SWAN's standard spectral file, with 1D or 2D spectra."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.sea.files.directions import Bearings, first_moment, from_cartesian, over_direction
from rolltail.sea.files.lines import Lines
from rolltail.sea.files.records import (
    SpectrumRecord,
    make_records,
    without_negatives,
)
from rolltail.sea.files.spectra import Spectra, check_size
from rolltail.sea.files.units import SEAWATER_WEIGHT

SIGNATURE = re.compile(r"\s*SWAN\s+1\b")

_TO_VARIANCE = {"VADENS": 1.0, "ENDENS": 1 / SEAWATER_WEIGHT}

Block = tuple[Array, Bearings | None]
"""One location's density, (1, frequency), and its directions."""


@dataclass(frozen=True)
class _Header:
    timed: bool
    locations: tuple[str, ...]
    frequency: Array
    direction: Array | None
    quantities: list[str]
    exceptions: Array


def read_swan(text: str, path: Path) -> Spectra:
    lines = Lines(text, path)
    header = _read_header(lines)
    records: list[SpectrumRecord] = []
    while lines.peek():
        time = lines.time(lines.word("a time"), "%Y%m%d.%H%M%S") if header.timed else None
        count = len(header.locations)
        check_size(len(records) + count, header.frequency.size, path)
        scale = _TO_VARIANCE[header.quantities[0]]
        for location in range(count):
            density, bearings = _read_block(lines, header)
            records += make_records(
                path,
                header.frequency,
                density * scale,
                times=[time],
                locations=[location],
                bearings=bearings,
            )
    kind = "SWAN 1D" if header.direction is None else "SWAN 2D"
    return Spectra(path, kind, records, header.locations)


def _read_header(lines: Lines) -> _Header:
    lines.take("SWAN")
    if timed := lines.peek().upper().startswith("TIME"):
        lines.take("TIME")
        if lines.number("the time coding option") != 1:
            raise lines.fault(
                "time coding option 1, SWAN's default and the only one with a century"
            )
    count = _heading(lines, "LOCATIONS", "LONLAT")
    locations = tuple(" ".join(lines.take("a location").split()[:2]) for _ in range(count))
    frequency = lines.numbers(_heading(lines, "AFREQ", "RFREQ"), "the frequencies")
    direction = None
    if not lines.peek().upper().startswith("QUANT"):
        is_cartesian = lines.peek().upper().startswith("CDIR")
        direction = np.radians(lines.numbers(_heading(lines, "NDIR", "CDIR"), "the directions"))
        direction = from_cartesian(direction) if is_cartesian else direction
    quantities, exceptions = [], []
    for index in range(_heading(lines, "QUANT")):
        quantities.append(lines.word("a quantity"))
        if index == 0 and quantities[0] not in _TO_VARIANCE:
            raise lines.fault("VaDens or EnDens, as SWAN's SPECOUT writes")
        lines.take("a unit")
        exceptions.append(lines.number("an exception value"))
    return _Header(timed, locations, frequency, direction, quantities, np.array(exceptions))


def _heading(lines: Lines, *keywords: str) -> int:
    """Take a keyword and the count that follows it."""
    if lines.word(keywords[0]) not in keywords:
        raise lines.fault(" or ".join(keywords))
    return lines.count(f"the count after {keywords[0]}")


def _read_block(lines: Lines, header: _Header) -> Block:
    expected = "LOCATION" if header.direction is None else "FACTOR"
    keyword = lines.word(f"{expected}, ZERO or NODATA")
    if keyword == "LOCATION" and lines.peek().upper().startswith(("NODATA", "ZERO")):
        keyword = lines.word("NODATA")
    if keyword in ("NODATA", "ZERO"):
        return np.full((1, header.frequency.size), 0.0 if keyword == "ZERO" else np.nan), None
    if keyword != expected:
        raise lines.fault(f"{expected}, ZERO or NODATA")
    if header.direction is None:
        return _read_1d(lines, header)
    factor = lines.number("a factor")
    shape = header.frequency.size, header.direction.size
    table = lines.numbers(shape[0] * shape[1], "a row of densities").reshape(shape)
    table[table == header.exceptions[0]] = np.nan
    table = without_negatives(table.ravel() * factor).reshape(shape)
    return over_direction(table[None] * 180 / np.pi, header.direction, lines.path)


def _read_1d(lines: Lines, header: _Header) -> Block:
    width = len(header.quantities)
    table = np.array([lines.numbers(width, f"a row of {width} numbers") for _ in header.frequency])
    excepted = table == header.exceptions
    table[excepted] = np.nan
    density = table[:, 0]
    density[excepted[:, 0] & _may_be_empty(density)] = 0
    if header.quantities[2:3] != ["DSPRDEGR"]:
        return density[None], None
    _, bearing, spread = table.T[:3]
    if header.quantities[1] == "CDIR":
        bearing = np.degrees(from_cartesian(np.radians(bearing)))
    return density[None], Bearings(first_moment(bearing, spread)[None])


def _may_be_empty(density: Array) -> NDArray[np.bool_]:
    """SWAN also writes the exception value for no energy, but not at or amid the waves."""
    peak = np.max(density, initial=0, where=density > 0)
    padded = np.pad(np.nan_to_num(density), 1)
    below, above = padded[:-2], padded[2:]
    return (np.maximum(below, above) < 2 / 3 * peak) & (np.minimum(below, above) < 0.01 * peak)
