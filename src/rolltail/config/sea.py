"""The `sea` section: the spectrum and the water depth."""

import math
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from rolltail.config.section import Section
from rolltail.errors import RolltailError
from rolltail.sea import dispersion, parametric
from rolltail.sea.files.reading import read_spectra
from rolltail.sea.spectrum import Sea
from rolltail.sea.times import HIGHEST, format_time, parse_time

KEYS_OF_KIND = {
    "gaussian": {"hs", "tp", "k0", "relative_width"},
    "jonswap": {"hs", "tp", "k0", "gamma"},
    "file": {"file", "time", "location", "units"},
}
_TP_TOLERANCE = 0.01


class SeaSection(Section):
    """The spectrum and the water depth. Keys of another kind of spectrum have no effect."""

    spectrum: Literal["gaussian", "jonswap", "file"] = "gaussian"
    """The kind of spectrum. Giving `file` without it means `file`."""
    hs: float = Field(parametric.PAPER_HS, ge=0.001, le=40)
    """Significant wave height, in metres (gaussian, jonswap)."""
    tp: float | None = Field(None, ge=0.3, le=40)
    """Peak period, in seconds (gaussian, jonswap). Give this or `k0`."""
    k0: float | None = Field(None, ge=0.002, le=50)
    """Peak wavenumber, in rad/m (gaussian, jonswap). With neither this nor `tp` it is 0.018."""
    relative_width: float = Field(parametric.PAPER_RELATIVE_WIDTH, ge=0.005, le=0.5)
    """Standard deviation of the spectrum in wavenumber, over k0 (gaussian)."""
    gamma: float = Field(parametric.MEAN_GAMMA, ge=1, le=20)
    """Peak enhancement; 1 is the Pierson-Moskowitz shape (jonswap)."""
    file: Path | None = None
    """An NDBC, SWAN, WAVEWATCH III or netCDF file, or a two-column table (file)."""
    time: str | None = None
    """The record's time in UTC, as `2018-01-18 12:40`, or `highest` for the largest Hs. Needed if
    the file holds several times (file)."""
    location: str | None = Field(None, max_length=200)
    """The location's number, counting from 1, or its name. Needed if the file holds several,
    unless `time` is `highest` (file)."""
    units: str | None = Field(None, max_length=200)
    """Units of frequency and density where the file gives none, as `Hz, m2/Hz` or
    `rad/s, m2 s/rad` (file)."""
    depth: float | None = Field(None, ge=0.05, le=12_000)
    """Water depth, in metres. Null, or `deep`, is deep water."""

    @field_validator("depth", mode="before")
    @classmethod
    def _deep_is_null(cls, depth: Any) -> Any:
        return None if str(depth).lower() in {"deep", "inf", ".inf", "infinite"} else depth

    @field_validator("time")
    @classmethod
    def _has_one_spelling(cls, time: str | None) -> str | None:
        if time is None:
            return None
        try:
            return HIGHEST if time.lower() == HIGHEST else format_time(parse_time(time))
        except RolltailError as error:
            raise ValueError(error) from None

    @model_validator(mode="after")
    def _is_one_sea(self) -> Self:
        if self.spectrum == "file":
            if self.file is None:
                raise ValueError("the spectrum is to come from a file: name it in sea.file")
        elif self.tp is not None and self.k0 is not None:
            tp = 2 * math.pi / dispersion.angular_frequency(self.k0, self.water_depth)
            if abs(self.tp / tp - 1) > _TP_TOLERANCE:
                raise ValueError(
                    f"sea.tp is {self.tp:g} s, but sea.k0 of {self.k0:g} rad/m means {tp:.4g} s "
                    "at this depth. Give only one of them"
                )
        return self

    @property
    def water_depth(self) -> float:
        return self.depth or math.inf


def build_sea(section: SeaSection) -> Sea:
    depth = section.water_depth
    if section.spectrum == "file" and section.file:
        return _from_file(section.file, _version(section.file), section)
    k0 = section.k0 or parametric.PAPER_K0
    if section.tp and not section.k0:
        k0 = float(dispersion.wavenumber(2 * math.pi / section.tp, depth))
    if section.spectrum == "jonswap":
        return parametric.jonswap(section.hs, k0, section.gamma, depth)
    return parametric.gaussian(section.hs, k0, section.relative_width, depth)


@lru_cache(maxsize=1)  # the loader's checks and then the campaign ask for the same sea
def _from_file(path: Path, version: object, section: SeaSection) -> Sea:
    spectra = read_spectra(path, section.units)
    return spectra.sea(spectra.choose(section.time, section.location), section.water_depth)


def _version(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_ctime_ns
