"""The records of one file, and the choice of one of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from rolltail.errors import RolltailError
from rolltail.formats.columns import Chosen
from rolltail.formats.text import excerpt
from rolltail.sea.dispersion import wavenumber
from rolltail.sea.files.records import HIGHEST_HS, MOST_DENSITIES, MOST_RECORDS, SpectrumRecord
from rolltail.sea.spectrum import Sea
from rolltail.sea.times import HIGHEST, format_time, parse_time

_MOST_LISTED = 12


@dataclass(frozen=True, eq=False)
class Spectra:
    path: Path
    kind: str
    records: list[SpectrumRecord]
    locations: tuple[str, ...] = ("",)
    """The name, or else the position, of each location."""
    takes_units: bool = False
    """Whether units that a user gives are heeded."""
    chosen: Chosen = field(default_factory=dict)
    why_no_directions: str = ""
    """If files of them lie beside it, and could not be read."""

    def __post_init__(self) -> None:
        if not self.records:
            raise RolltailError(f"{self.path} ({self.kind}) has a header but no records.")

    @property
    def times(self) -> np.ndarray:
        """The distinct times, rising."""
        return _times(self.records)

    def choose(self, time: str | None = None, location: str | None = None) -> SpectrumRecord:
        """The record at a time, or the highest, and at a location given by number or name."""
        highest = time is not None and time.strip().lower() == HIGHEST
        records = self.records if highest and location is None else self.at_location(location)
        if not highest:
            records = self._at(time, records)
        whole = [record for record in records if not math.isnan(record.hs)]
        if not whole:
            raise RolltailError(self._missing(records))
        chosen = max(whole, key=lambda record: record.hs)
        if not highest and any(not math.isclose(each.hs, chosen.hs) for each in whole):
            raise RolltailError(f"{self.name(chosen)} is there twice, with two spectra. Keep one.")
        return chosen

    def at_location(self, location: str | None) -> list[SpectrumRecord]:
        index = find_location(self.locations, location, self.path)
        return [record for record in self.records if record.location == index]

    def sea(self, record: SpectrumRecord, depth: float | None = None) -> Sea:
        """Without a depth, in the one that the file states, or else in deep water."""
        depth = depth or record.depth or math.inf
        name = self.name(record)
        if record.hs > HIGHEST_HS:
            raise RolltailError(
                f"{name} has Hs {record.hs:.3g} m, which no sea reaches. Check its units, and "
                "that no code for a missing value stands among its densities."
            )
        if record.hs < 1e-6:
            raise RolltailError(f"{name} holds no wave energy. Choose another record.")
        if record.frequency[np.argmax(record.density)] == 0:
            raise RolltailError(f"{name} peaks at zero frequency. Remove that row: it is no wave.")
        return Sea.from_frequency(
            record.frequency, record.density, depth=depth, description=name, spread=record.spread
        )

    def directional_sea(self, record: SpectrumRecord, depth: float | None = None) -> Sea:
        """Short-crested, with the record's own directions."""
        sea = self.sea(record, depth)
        if record.bearings is None:
            why = f" {self.why_no_directions}".rstrip()
            raise RolltailError(
                f"{sea.description} gives no directions.{why} To do without them, set "
                "sea.spreading to the n of cos^n, as 2."
            )
        k = wavenumber(2 * np.pi * record.frequency.clip(1e-6), sea.depth)
        return replace(sea, spreading=record.bearings.spreading(k, record.density))

    def name(self, record: SpectrumRecord) -> str:
        name = self.path.name
        if record.time is not None:
            name += f" at {format_time(record.time)} UTC"
        return f"{name}, location {record.location + 1}" if len(self.locations) > 1 else name

    def _at(self, time: str | None, records: list[SpectrumRecord]) -> list[SpectrumRecord]:
        times = _times(records)
        if time is None:
            if times.size > 1:
                raise RolltailError(
                    f"{self.path} holds {times.size} times, from {format_time(times[0])} to "
                    f"{format_time(times[-1])} UTC. Set sea.time to one, or to {HIGHEST}."
                )
            return records
        wanted = parse_time(time)
        if not times.size:
            raise RolltailError(f"{self.path} has no times. Remove sea.time (or --time).")
        if wanted not in times:
            raise RolltailError(
                f"{self.path} has no record at {format_time(wanted)} UTC."
                + _nearest(wanted, records)
            )
        return [record for record in records if record.time == wanted]

    def _missing(self, records: list[SpectrumRecord]) -> str:
        if len(records) != 1:
            return f"Every record of {self.path} that could be meant has missing values."
        (record,) = records
        gaps = record.frequency[np.isnan(record.density)]
        where = f"at {gaps[0]:g} Hz" if gaps.size == 1 else f"at {gaps.size} frequencies"
        others = [each for each in self.records if each.location == record.location]
        advice = _nearest(record.time, others) if record.time is not None else ""
        return (
            f"{self.name(record)} is missing {where} (a blank, a negative value, a code such as "
            f"999 or a flag of bad data).{advice or ' Choose another spectrum, or mend this one.'}"
        )


def listed_locations(locations: Sequence[str]) -> str:
    names = [f"{n} ({name})" if name else str(n) for n, name in enumerate(locations, 1)]
    return ", ".join(names[:_MOST_LISTED] + ["..."] * (len(names) > _MOST_LISTED))


def find_location(locations: Sequence[str], wanted: str | None, path: Path) -> int:
    """Given by number or name; None serves a file that has only one."""
    if wanted is None:
        if len(locations) > 1:
            raise RolltailError(
                f"{path} holds {len(locations)} locations: {listed_locations(locations)}. "
                "Choose one with sea.location (or --location)."
            )
        return 0
    # Names come first: a buoy's is a number too.
    for names in (locations, map(str, range(1, len(locations) + 1))):
        found = [i for i, name in enumerate(names) if name.casefold() == wanted.strip().casefold()]
        if len(found) == 1:
            return found[0]
    raise RolltailError(
        f"{path} has no single location {excerpt(wanted)}. "
        f"Give the number or the name of one of: {listed_locations(locations)}."
    )


def check_size(records: int, frequencies: int, path: Path) -> None:
    """A file's size is no bound: compression, or one word, can stand for a whole spectrum."""
    if records > MOST_RECORDS or records * frequencies > MOST_DENSITIES:
        raise RolltailError(
            f"{path} is over the limit of {MOST_RECORDS:,} records or {MOST_DENSITIES:,} "
            "densities. Cut out the times and locations that you need."
        )


def _times(records: list[SpectrumRecord]) -> np.ndarray:
    return np.unique(np.array([r.time for r in records if r.time is not None], "datetime64[s]"))


def _nearest(time: np.datetime64, records: list[SpectrumRecord]) -> str:
    times = _times([record for record in records if record.hs > 0])
    nearest = np.sort(times[np.argsort(np.abs(times - time), kind="stable")[:2]])
    listed = " and ".join(map(format_time, nearest))
    return f" The nearest with a whole spectrum: {listed}." if listed else ""
