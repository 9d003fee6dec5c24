"""Datawell, Triaxys, Spotter and Octopus files, through wavespectra's readers.

Those readers take codes for missing values as data and read only the first of joined files, so
each is handed one clean part at a time, and what it returns is checked.
"""

import io
import json
import re
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt
from rolltail.sea.files.directions import Bearings, first_moment, over_direction
from rolltail.sea.files.records import (
    SpectrumRecord,
    check_not_cut_off,
    is_fill,
    make_records,
    without_fills,
)
from rolltail.sea.files.spectra import Spectra
from rolltail.sea.times import parse_time

if TYPE_CHECKING:
    import xarray as xr

_NUMBER = r"[-+]?(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?"
_GAP = r"[ \t,;]++"
_DATAWELL = re.compile(rf"\s*+({_NUMBER}[ \t,;]*+\n\s*+){{12}}{_NUMBER}({_GAP}[-+.\w]++){{5}}\s")
_DATAWELL_TIME = re.compile(r"(\d{4}-\d\d-\d\dT\d\d)[h:_-]?(\d\d)Z")
_TRIAXYS_TITLE = "TRIAXYS BUOY (?:DATA )?REPORT"
_TRIAXYS = re.compile(
    rf"(?s){_TRIAXYS_TITLE}.{{0,300}}DIRECTIONAL SPECTRUM.{{0,300}}NUMBER OF FREQUENCIES"
)
_OCTOPUS = re.compile(r"(?im)^.*\nnfreqs? *,.*\nndirs? *,")
_SPOTTER_CSV = re.compile(r"(?m)^(?=.*Epoch Time).*varianceDensity_0[ \"]*([,;\t])")
_SPOTTER_JSON = re.compile(r'\A\s*\{[\s\S]*"(spotterId|frequencyData)"')
_SPOTTER_DIRECTIONS = ("a1", "b1", "a2", "b2", "direction", "directionalSpread")
_CHARACTERS_THAT_SHOW_THE_KIND = 20_000


@dataclass(frozen=True)
class Buoy:
    name: str
    recognises: Callable[[str], object]
    records: Callable[[str, Path], Iterator[SpectrumRecord]]

    def read(self, text: str, path: Path) -> Spectra:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                records = list(self.records(text, path))
        except RolltailError:
            raise
        except Exception as error:  # the readers promise no kind of error for a damaged file
            reason = str(error).strip().split("\n")[-1] or "it ends early"
            raise RolltailError(
                f"{path} looks like {self.name}'s format, but is cut off or damaged "
                f"({excerpt(reason)}). Fetch it again."
            ) from None
        places = 1 + max((record.location for record in records), default=0)
        return Spectra(path, self.name, records, ("",) * places)


def buoy_of(text: str) -> Buoy | None:
    start = text[:_CHARACTERS_THAT_SHOW_THE_KIND]
    return next((buoy for buoy in _BUOYS if buoy.recognises(start)), None)


def _datawell(text: str, path: Path) -> Iterator[SpectrumRecord]:
    from wavespectra import read_datawell

    lines = [re.sub(_GAP, ",", line).strip(",") for line in text.split("\n")]
    # The time is only in a file's name, and the reader insists on one.
    with _as_file("\n".join(filter(None, lines)), "buoy}2000-01-01T00h00Z.spt") as file:
        dataset = read_datawell(file, dd=None).isel(time=0)
    peak, density = float(dataset["smax"]), dataset["efth"].to_numpy()[None]
    # Densities are given as shares of the peak, so any share over 1 is a code.
    density = np.where((density > 1.001 * peak) | is_fill(np.array(peak)), np.nan, density)
    stamp = _DATAWELL_TIME.search(path.name)
    (record,) = make_records(
        path,
        dataset["freq"].to_numpy().astype(float),
        density,
        times=[parse_time(":".join(stamp.groups())) if stamp else None],
        bearings=_of_moments(dataset).at(None),
    )
    check_not_cut_off(record, float(dataset["hs"]), path)
    yield record


def _triaxys(text: str, path: Path) -> Iterator[SpectrumRecord]:
    from wavespectra import read_triaxys

    for part in _parts(re.compile(_TRIAXYS_TITLE), text):
        with _as_file(re.sub(r"\n\s*\n", "\n", part), "buoy") as file:
            dataset = read_triaxys(file)
        if zone := re.search(r"DATE.*\((?:UTC|GMT)? ?([+-][\d:]+)\)", part):
            local = np.datetime_as_string(dataset["time"].to_numpy()[0], "s")
            dataset["time"] = [parse_time(f"{local} {zone[1]}")]
        yield from _records(dataset, path)


def _octopus(text: str, path: Path) -> Iterator[SpectrumRecord]:
    from wavespectra import read_octopus

    for location, part in enumerate(_parts(_OCTOPUS, text)):
        tidy = "\n".join(line.rstrip(", ") for line in part.split("\n"))
        dataset = read_octopus(io.StringIO(tidy)).isel(site=0)
        # The file holds each bin's variance, so that is where a code shows.
        variance = (dataset["efth"] * dataset.spec.df * dataset.spec.dd).round(2)
        dataset["efth"] = dataset["efth"].where(~is_fill(variance.to_numpy()) & (variance != 99))
        depth = re.search(rf"(?im)^depth *, *({_NUMBER})", part)
        yield from _records(dataset, path, location, float(depth[1]) if depth else np.nan)


def _spotter_csv(text: str, path: Path) -> Iterator[SpectrumRecord]:
    import pandas as pd

    header = next(_SPOTTER_CSV.finditer(text))
    text, separator = text[header.start() :], header[1]
    text = text if separator == "," else text.replace(",", ".")
    table = pd.read_csv(io.StringIO(text), sep=separator, dtype=str, index_col=False)
    table = table.drop_duplicates()
    table = table.apply(pd.to_numeric, errors="coerce")  # a dash marks a missing value
    frequencies = list(table.filter(regex=r"^\s*f_\d+"))
    # Between spectra, a buoy sends rows with only Hs and the like.
    for _, rows in table.groupby(frequencies):
        yield from _spotter(rows.to_csv(index=False), "csv", path)


def _spotter_json(text: str, path: Path) -> Iterator[SpectrumRecord]:
    content = json.loads(text)
    if not (spectra := content.get("data", content).get("frequencyData")):
        raise RolltailError(
            f"{path} is Spotter's, but holds no spectra. Fetch it with includeFrequencyData=true."
        )
    for bands in dict.fromkeys(tuple(each["frequency"]) for each in spectra):
        blank = dict.fromkeys(_SPOTTER_DIRECTIONS, [None] * len(bands))
        alike = [blank | each for each in spectra if tuple(each["frequency"]) == bands]
        # The reader takes the times from `waves`, whose entries need not be those of the spectra.
        waves = [{"timestamp": each["timestamp"], "latitude": 0} for each in alike]
        yield from _spotter(
            json.dumps({"data": {"waves": waves, "frequencyData": alike}}), "json", path
        )


def _spotter(text: str, kind: str, path: Path) -> Iterator[SpectrumRecord]:
    from wavespectra import read_spotter

    with _as_file(text, f"buoy.{kind}") as file:
        yield from _records(read_spotter(file, dd=None), path)


def _records(
    dataset: "xr.Dataset", path: Path, location: int = 0, depth: float = np.nan
) -> Iterator[SpectrumRecord]:
    """From wavespectra's layout: `efth` over time, freq and perhaps dir, per Hz and degree."""
    values = dataset["efth"].transpose("time", "freq", ...).to_numpy().astype(float)
    bearings = None
    if "dir" in dataset.dims:
        values = np.where(is_fill(values) | (values == 99), np.nan, np.degrees(values))
        density, bearings = over_direction(values, np.radians(dataset["dir"].to_numpy()), path)
    else:
        density = without_fills(values)
    if "dmf" in dataset:
        bearings = _of_moments(dataset)
    return make_records(
        path,
        dataset["freq"].to_numpy().astype(float),
        density,
        times=list(dataset["time"].to_numpy().astype("datetime64[s]")),
        locations=[location] * len(density),
        bearings=bearings,
        depths=[depth] * len(density),
    )


def _of_moments(dataset: "xr.Dataset") -> Bearings:
    def read(name: str) -> Array:
        return dataset[name].to_numpy().astype(float)

    first = first_moment(read("dmf"), read("dsprf"))
    if "a2" not in dataset:
        return Bearings(first)
    # Spotter's coefficients are of where the waves go, anticlockwise from east.
    return Bearings(first, -read("a2") + 1j * read("b2"))


def _parts(start: re.Pattern[str], text: str) -> list[str]:
    """The files that were joined into this text."""
    starts = [match.start() for match in start.finditer(text)]
    return [text[a:b] for a, b in zip(starts, [*starts[1:], len(text)], strict=True)]


@contextmanager
def _as_file(text: str, name: str) -> Iterator[list[str]]:
    """A list of one name, since the readers take a bare name for a pattern."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, name)
        file.write_text(text, encoding="ascii", errors="replace")
        yield [str(file)]


_BUOYS = (
    Buoy("Datawell", _DATAWELL.match, _datawell),
    Buoy("Triaxys", _TRIAXYS.search, _triaxys),
    Buoy("Octopus", _OCTOPUS.search, _octopus),
    Buoy("Spotter", _SPOTTER_CSV.search, _spotter_csv),
    Buoy("Spotter", _SPOTTER_JSON.match, _spotter_json),
)
