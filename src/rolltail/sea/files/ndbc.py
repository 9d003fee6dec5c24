"""NDBC's spectral wave density: the yearly files of any age, and the real-time `.data_spec`.

Its directions are in four more files of the same layout, which are read if they lie beside it.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt, read_text
from rolltail.sea.files.directions import Bearings, Moments, polar_moment
from rolltail.sea.files.kinds import NoSpectrumError
from rolltail.sea.files.records import MOST_BYTES, SpectrumRecord, make_records, without_fills
from rolltail.sea.files.spectra import Spectra, check_size

SIGNATURE = re.compile(r"^[#\" ]*(YY|YYYY)[\s,;\"]+MM[\s,;\"]+DD[\s,;\"]+hh\b", re.I | re.M)

_WHERE_SPECTRA_ARE = (
    "Use NDBC's spectral wave density: `swden` (41010w2018.txt.gz) or `.data_spec`."
)
# Of alpha1, r1, alpha2 and r2: the ending of a real-time file, and the letter in a yearly one.
_COMPANIONS = {".swdir": "d", ".swr1": "j", ".swdir2": "i", ".swr2": "k"}

_Groups = dict[bytes, list[tuple[datetime, Array]]]
"""The rows that share their frequencies, by those frequencies' bytes."""
_Companion = dict[tuple[bytes, datetime], Array]


@dataclass(frozen=True)
class _Layout:
    time_columns: int
    frequency: Array | None
    """None in the real-time layout, where each density is followed by its frequency."""
    skipped: int = 0
    """Columns between the time and the spectrum."""


def read_ndbc(text: str, path: Path) -> Spectra:
    groups, is_real_time = _rows(text, path, "spec_1")
    try:
        companions, fault = _companions(path), ""
    except RolltailError as error:  # a long-crested sea does without them
        companions, fault = [], str(error)
    records = [x for key, rows in groups.items() for x in _records(key, rows, companions, path)]
    kind = "NDBC real-time" if is_real_time else "NDBC historical"
    return Spectra(path, kind, records, why_no_directions=fault)


def _companions(path: Path) -> list[_Companion]:
    """All four, those of the first moment alone, or none."""
    names = [
        path.name.replace(".data_spec", ending)
        if ".data_spec" in path.name
        else re.sub(r"(?<=^\w{5})w(?=\w?\d{4})", letter, path.name)
        for ending, letter in _COMPANIONS.items()
    ]
    found = [name for name in names if name != path.name and path.with_name(name).exists()]
    if found and found not in (names, names[:2]):
        lacking = ", ".join(name for name in names if name not in found)
        raise RolltailError(f"{found[0]} lies beside it, but not {lacking}. Fetch all four.")
    companions = []
    for each in map(path.with_name, found):
        groups, _ = _rows(read_text(each, MOST_BYTES), each, "(alpha|r)[12]_1")
        if not groups:
            raise RolltailError(f"{each} holds none of NDBC's records. Fetch it again.")
        companions.append({(key, time): row for key, rows in groups.items() for time, row in rows})
    return companions


def _rows(text: str, path: Path, real_time_name: str) -> tuple[_Groups, bool]:
    """And whether they are real-time. Files may be joined end to end, each with its own header."""
    layout = None
    groups: _Groups = defaultdict(list)
    frequency = np.empty(0)
    for number, line in enumerate(_spaced(text).split("\n"), start=1):
        words = line.split()
        if words and not words[0].isdigit() and SIGNATURE.match(line):
            layout = _layout(line.lstrip("# ").split(), path, real_time_name)
            frequency = np.empty(0)
        elif words and layout and not words[0].startswith("#"):
            try:
                time = _time(words[: layout.time_columns])
                frequency, density = _spectrum(words[layout.time_columns :], layout, frequency)
            except (ValueError, OverflowError):
                raise RolltailError(
                    f"{path}, line {number}: {excerpt(line)} is not a time followed by a density "
                    "at every frequency. Remove the line, or fetch the file again."
                ) from None
            rows = groups[frequency.tobytes()]
            rows.append((time, density))
            check_size(len(rows), frequency.size, path)
    return groups, layout is not None and layout.frequency is None


def _spaced(text: str) -> str:
    """Undo what a spreadsheet does, and drop the brackets around real-time frequencies."""
    header = SIGNATURE.search(text)
    comma = " " if header and "," in header[0] else "."
    for old, new in {",": comma, ";": " ", '"': " ", "(": " ", ")": " "}.items():
        text = text.replace(old, new)
    return text


def _layout(words: list[str], path: Path, real_time_name: str) -> _Layout:
    time_columns = 5 if [word.lower() for word in words[4:5]] == ["mm"] else 4
    names = words[time_columns:]
    if any(re.fullmatch(real_time_name, name.lower()) for name in names):
        # Only densities follow a separation frequency.
        return _Layout(time_columns, None, int(real_time_name == "spec_1"))
    odd = [name for name in names if not re.fullmatch(r"\d*\.?\d+", name, re.ASCII)]
    if len(odd) == len(names):
        raise NoSpectrumError(
            f"{path} is not a spectrum, but NDBC's table of {excerpt(' '.join(names))}. "
            + _WHERE_SPECTRA_ARE
        )
    if odd:
        raise RolltailError(f"{path}: {excerpt(odd[0])} in its header is no frequency. Remove it.")
    return _Layout(time_columns, np.array(names, dtype=float))


def _time(words: list[str]) -> datetime:
    year, month, day, hour, *minute = map(int, words)
    if year < 100:  # NDBC wrote two digits from its first buoys, in the 1970s, until 1998
        year += 1900 if year >= 70 else 2000
    return datetime(year, month, day, hour, sum(minute))


def _spectrum(words: list[str], layout: _Layout, before: Array) -> tuple[Array, Array]:
    try:
        values = np.array(words, dtype=float)
    except ValueError:
        values = np.array(["nan" if word.upper() == "MM" else word for word in words], dtype=float)
    if layout.frequency is None:
        frequency, density = values[layout.skipped + 1 :: 2], values[layout.skipped :: 2]
        if frequency.size < before.size and np.array_equal(frequency, before[: frequency.size]):
            raise ValueError("cut off")
    else:
        frequency, density = layout.frequency, values
    if density.size != frequency.size or not density.size:
        raise ValueError("cut off")
    return frequency, density


def _records(
    key: bytes, rows: list[tuple[datetime, Array]], companions: list[_Companion], path: Path
) -> list[SpectrumRecord]:
    frequency = np.frombuffer(key)
    times = list(np.array([time for time, _ in rows], "datetime64[s]"))
    density = without_fills(np.array([density for _, density in rows]))
    missing = np.full(frequency.size, np.nan)
    tables = [np.array([each.get((key, time), missing) for time, _ in rows]) for each in companions]
    moments = [_moment(n // 2 + 1, *tables[n : n + 2]) for n in range(0, len(tables), 2)]
    bearings = Bearings(moments[0], moments[1] if moments[1:] else None) if moments else None
    records = list(make_records(path, frequency, density, times=times, bearings=bearings))
    if _is_directional(frequency, density):
        raise RolltailError(
            f"{path} is not a spectrum: its values are NDBC's wave directions or spreading "
            f"coefficients, which have the same layout. {_WHERE_SPECTRA_ARE}"
        )
    return records


def _moment(order: int, alpha: Array, r: Array) -> Moments:
    """Yearly files give r in hundredths."""
    in_hundredths = np.any((r > 1) & (r <= 100))
    return polar_moment(order, alpha, r / 100 if in_hundredths else r)


def _is_directional(frequency: Array, values: Array) -> bool:
    """Whole numbers or fractions of one, whose tail is far above what breaking lets waves hold."""
    known = values[values >= 0]
    if not (np.all(known == np.round(known)) or np.all(known <= 1)):
        return False
    last = values[:, np.argmax(frequency)]
    last = last[last >= 0]
    saturated = 5e-4 / frequency.max() ** 5  # Phillips's alpha g^2 (2 pi)^-4 f^-5, in m2/Hz
    return bool(last.size and np.median(last) > 5 * saturated)
