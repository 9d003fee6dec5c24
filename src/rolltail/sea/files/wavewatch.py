"""WAVEWATCH III's formatted transfer file of point spectra, as ww3_outp writes it."""

import math
import re
from pathlib import Path

from rolltail.sea.files.directions import over_direction
from rolltail.sea.files.lines import Lines
from rolltail.sea.files.records import SpectrumRecord, make_records
from rolltail.sea.files.spectra import Spectra, check_size

SIGNATURE = re.compile(r"\s*'WAVEWATCH III SPECTRA'")

_COUNTS = re.compile(SIGNATURE.pattern + r"\s+([1-9]\d{0,5})" * 3 + r"\b", re.ASCII)
# The name, then the latitude, the longitude and the depth.
_POINT = re.compile(r"'([^']*)'(?:(?: *-?\d*\.\d+){2} +(\d+\.\d*))?", re.ASCII)


def read_wavewatch(text: str, path: Path) -> Spectra:
    lines = Lines(text, path)
    if not (counts := _COUNTS.match(lines.take("the header"))):
        raise lines.fault("the numbers of frequencies, directions and points")
    frequencies, directions, points = map(int, counts.groups())
    frequency = lines.numbers(frequencies, "the frequencies")
    # They are where the waves go, clockwise from north.
    bearing = lines.numbers(directions, "the directions") + math.pi
    names: dict[int, str] = {}
    records: list[SpectrumRecord] = []
    while lines.peek():
        time = lines.time(lines.take("a time"), "%Y%m%d %H%M%S")
        check_size(len(records) + points, frequencies, path)
        for index in range(points):
            if not (point := _POINT.match(lines.take("a point"))):
                raise lines.fault("a point's name in quotes")
            names[index] = point[1].strip()
            # In m2/Hz/rad, with frequency running fastest.
            table = lines.numbers(frequencies * directions, "a row of densities")
            table = table.reshape(1, directions, frequencies).swapaxes(1, 2)
            density, bearings = over_direction(table, bearing, path)
            records += make_records(
                path,
                frequency,
                density,
                times=[time],
                locations=[index],
                bearings=bearings,
                depths=[float(point[2] or "nan")],
            )
    return Spectra(path, "WAVEWATCH III point spectra", records, tuple(names.values()))
