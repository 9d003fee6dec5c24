"""A spectrum as a table of frequency or period, and density."""

import re
from pathlib import Path

import numpy as np

from rolltail.errors import RolltailError
from rolltail.formats.tables import MOST_BYTES, NoTableError, Table, parse_table
from rolltail.sea.files.records import make_records, without_fills
from rolltail.sea.files.spectra import Spectra
from rolltail.sea.files.units import HOW_TO_GIVE, Axis, Units, find_units, to_frequency, words

_KINDS = "NDBC, SWAN, WAVEWATCH III and netCDF spectra, and tables of frequency and density"


def read_spectrum_table(text: str, path: Path, given: Units) -> Spectra:
    if len(text) > MOST_BYTES:
        raise RolltailError(
            f"{path} is not a spectrum of a known kind, or is a table over the limit of "
            f"{MOST_BYTES / 1e6:g} MB. rolltail reads {_KINDS}."
        )
    try:
        table = parse_table(text, path)
    except NoTableError:
        raise RolltailError(
            f"{path} is not a spectrum: no line of it is a row of plain numbers. "
            f"rolltail reads {_KINDS}."
        ) from None
    columns = _columns(table, path)
    axis, to_hertz = _units(_stated(table, columns), given, path)
    along, density = table.values[:, columns].T
    frequency = to_frequency(along, axis)
    for line, value in zip(table.lines, frequency, strict=True):
        if not value >= 0:
            raise RolltailError(
                f"{path}, line {line}: the frequency or period is missing or not positive."
            )
    steps = np.diff(along)
    if (
        not any(map(_names_an_axis, table.headings))
        and steps.size
        and steps.min() < 0 < steps.max()
    ):
        raise RolltailError(
            f"{path} is not a spectrum: its first column neither rises nor falls. Put the "
            "frequency first, or give the columns headings."
        )
    records = list(make_records(path, frequency, without_fills(density[None]) * to_hertz))
    return Spectra(path, "table", records)


def _names_an_axis(heading: str) -> bool:
    units = find_units(heading)
    named = re.fullmatch(r"(wave |angular )?(f|t|w|omega|fre[qk]\w*|period\w*)", words(heading))
    return not units.density and bool(units.axis or named)


def _columns(table: Table, path: Path) -> list[int]:
    """Which columns hold the frequency or period, and the density."""
    axes = [i for i, heading in enumerate(table.headings) if _names_an_axis(heading)]
    densities = [i for i, heading in enumerate(table.headings) if find_units(heading).density]
    if len(table.headings) == 2:
        return [1, 0] if axes == [1] or densities == [0] else [0, 1]
    # A column of band widths is in Hz too.
    axes = [i for i in axes if not re.search(r"\b(df|delta|\w*width)\b", words(table.headings[i]))]
    if axes and len(densities) == 1:
        return [axes[0], densities[0]]
    raise RolltailError(
        f"{path} is not a spectrum: it has {len(table.headings)} columns of numbers, and their "
        f"headings do not single out a frequency and a density. rolltail reads {_KINDS}."
    )


def _stated(table: Table, columns: list[int]) -> Units:
    """The units in the headings, or else in a remark above them that names the density's."""
    along, density = (find_units(table.headings[i]) for i in columns)
    remarks = {find_units(line) for line in table.preamble.split("\n")[-50:]}
    remarks = {remark for remark in remarks if remark.density}
    remark = remarks.pop() if len(remarks) == 1 and not density.density else Units()
    return Units(along.axis or remark.axis, density.density or remark.density)


def _units(stated: Units, given: Units, path: Path) -> tuple[Axis, float]:
    """The axis, and the factor that gives m2/Hz."""
    axis = stated.axis or given.axis
    if axis is None:
        raise RolltailError(
            f"{path} does not say whether its frequencies are in Hz or rad/s, or are periods. "
            + HOW_TO_GIVE
        )
    factors = {units.density.to_hertz(axis) for units in (stated, given) if units.density}
    known = [factor for factor in factors if factor is not None]
    if len(known) > 1 or given.axis not in (None, axis):
        raise RolltailError(
            f"The header of {path} and sea.units (or --units) name different units. "
            "Remove or mend one of them."
        )
    if not known:
        raise RolltailError(
            f"{path} does not say whether its density is of variance or of energy, and per Hz or "
            f"per rad/s. {HOW_TO_GIVE}"
        )
    return axis, known[0]
