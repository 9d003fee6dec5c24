"""The `sea` section: the spectrum, its directions and the water depth."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, TypeAdapter, ValidationError, field_validator, model_validator

from rolltail.config.section import Idle, Section
from rolltail.config.spreading import FROM_THE_FILE, Direction, Power, power_of_cosine
from rolltail.config.swell import Height, Period, SwellSection
from rolltail.errors import RolltailError
from rolltail.sea import dispersion, parametric
from rolltail.sea.climate import PERIOD_LABELS, Climate, PeriodName
from rolltail.sea.files.reading import read_spectra
from rolltail.sea.files.spectra import Spectra
from rolltail.sea.parametric import DEPTH_RANGE, GAMMA_RANGE, WaveSystem
from rolltail.sea.periods import with_mean_period
from rolltail.sea.scatter.cells import Scatter
from rolltail.sea.scatter.reading import read_scatter
from rolltail.sea.scatter.states import sea_states, typical_storm
from rolltail.sea.scatter.words import periods_named, without_commas_in_names
from rolltail.sea.spectrum import Sea, superposed
from rolltail.sea.spreading import cosine_power
from rolltail.sea.suitability import too_steep
from rolltail.sea.times import HIGHEST, format_time, parse_time

Kind = Literal["gaussian", "jonswap", "bretschneider", "torsethaugen", "ochi_hubble", "file"]

PERIOD_KEYS = ("tp", "k0", "tz", "t1")
"""Each of these fixes the peak."""
KEYS_OF_KIND = {
    "gaussian": {"hs", *PERIOD_KEYS, "relative_width"},
    "jonswap": {"hs", *PERIOD_KEYS, "gamma"},
    "bretschneider": {"hs", *PERIOD_KEYS},
    "torsethaugen": {"hs", *PERIOD_KEYS},
    "ochi_hubble": {"hs", *PERIOD_KEYS, "shape", "systems"},
    "file": {"file", "time", "location", "units"},
}
_OTHER_NAMES = {
    "bretschneider": r"(modified)?(piersonmoskowitz|pm)|ittc|issc|bretschneider",
    "ochi_hubble": r"ochi(hubble)?",
}
_TP_TOLERANCE = 0.01

_Shape = Annotated[float, Field(ge=0.3, le=20)]


class SeaSection(Section):
    """The spectrum and the water depth. Keys of another kind of spectrum have no effect."""

    spectrum: Kind = "gaussian"
    """The kind of spectrum; `pierson_moskowitz` and `ittc` mean `bretschneider`. Without it, a
    key that only one kind has chooses that kind, and otherwise `tz` or `t1` means
    `bretschneider`, and a hull of your own `jonswap`."""
    hs: Height = parametric.PAPER_HS
    """Significant wave height, in metres."""
    tp: Period | None = None
    """Peak period, in seconds. Give one of `tp`, `tz`, `t1` and `k0`."""
    tz: Period | None = None
    """Mean zero-crossing period, √(m₀ / m₂), in seconds."""
    t1: Period | None = None
    """Mean period, m₀ / m₁, in seconds."""
    k0: float | None = Field(None, ge=0.002, le=50)
    """Peak wavenumber, in rad/m. With neither this nor a period it is 0.018; but with a hull of
    your own, the peak is put near its roll period."""
    relative_width: float = Field(parametric.PAPER_RELATIVE_WIDTH, ge=0.005, le=0.5)
    """Standard deviation of the spectrum in wavenumber, over k0 (gaussian)."""
    gamma: float = Field(parametric.MEAN_GAMMA, ge=GAMMA_RANGE.lowest, le=GAMMA_RANGE.highest)
    """Peak enhancement; 1 is the Pierson-Moskowitz shape (jonswap)."""
    shape: _Shape = parametric.OCHI_HUBBLE_SHAPE
    """The sharpness λ of a single peak; 1 is the Bretschneider shape (ochi_hubble)."""
    systems: tuple[tuple[float, ...], ...] = ()
    """Swell and wind sea, as `[[hs, tp, shape], [hs, tp, shape]]`, in place of those keys. A
    fourth number is a system's direction, as `swell.direction` is (ochi_hubble)."""
    spreading: Power | Literal[0, "file"] = 0
    """The n of cosⁿ, by which waves spread about the main direction; 0 or `none` is long-crested,
    and `file` keeps a file's own directions. Without it, a whole ship's sea has those, or else 2.
    Every other sea is long-crested."""
    swell: SwellSection = Field(default_factory=SwellSection)
    file: Path | None = None
    """A buoy's or wave model's file, or a table of frequency and density (file)."""
    time: str | None = None
    """The record's time in UTC, as `2018-01-18 12:40`, or `highest` for the largest Hs. Needed if
    the file holds several times (file)."""
    location: str | None = Field(None, max_length=200)
    """The location's number, counting from 1, or its name. Needed if the file holds several,
    unless `time` is `highest`. In a climate's workbook, the sheet's name (file, climate)."""
    units: str | None = Field(None, max_length=200)
    """Units of frequency and density where the file gives none, as `Hz, m2/Hz` or
    `rad/s, m2 s/rad` (file, climate)."""
    climate: Path | None = None
    """A scatter table of Hs and period, or a time series of them or of spectra. The answer is then
    for all of its seas, each with the shape of `spectrum`, which is `bretschneider` unless
    given. IACS revision 2's table has its own: `jonswap` with `gamma` 1.5."""
    climate_period: PeriodName | None = None
    """The climate's period, where its file does not say, or has several. `t0m1` is the energy
    period, m₋₁ / m₀."""
    depth: float | None = Field(None, ge=DEPTH_RANGE.lowest, le=DEPTH_RANGE.highest)
    """Water depth, in metres. Null, or `deep`, is deep water. Without this key, it is the depth
    that `file` or `climate` states, or else deep."""

    @field_validator("spectrum", mode="before")
    @classmethod
    def _has_one_name(cls, name: Any) -> Any:
        letters = re.sub(r"[\W_]", "", str(name).lower())
        return next((k for k, names in _OTHER_NAMES.items() if re.fullmatch(names, letters)), name)

    @field_validator("spreading", mode="before")
    @classmethod
    def _is_a_power(cls, typed: Any) -> Any:
        return typed if typed == FROM_THE_FILE else power_of_cosine(typed)

    @field_validator("climate_period", mode="before")
    @classmethod
    def _names_one_period(cls, name: Any) -> Any:
        return next(iter(periods_named(without_commas_in_names(str(name)))), name)

    @field_validator("systems")
    @classmethod
    def _are_wave_systems(cls, systems: tuple[tuple[float, ...], ...]) -> Any:
        try:
            TypeAdapter(list[tuple[Height, Period, _Shape, Direction]]).validate_python(
                [(*each, 0) if len(each) == 3 else each for each in systems]
            )
        except ValidationError:
            raise ValueError(
                "each system is [hs, tp, shape], as in [[4, 14, 3], [2.5, 7, 1]]: up to 40 m, "
                "0.3 to 40 s, and 0.3 to 20. A fourth number is its direction, in degrees"
            ) from None
        return systems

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
        if self.swell.hs and (
            whole := [k for k in ("climate", "file", "systems") if getattr(self, k)]
        ):
            raise ValueError(
                f"sea.{whole[0]} gives all of the waves, so sea.swell cannot be added. Remove one "
                "of them"
            )
        if self.spreading == FROM_THE_FILE and self.spectrum != "file":
            raise ValueError(
                "sea.spreading is file, but the spectrum is not from sea.file. Give the n of cos^n"
            )
        if self.climate:
            if self.file or self.systems or self.spectrum == "file":
                key = "file" if self.file else "systems" if self.systems else "spectrum: file"
                raise ValueError(
                    f"sea.climate gives many seas, and sea.{key} gives one. Remove one of them"
                )
            return self
        if self.spectrum == "file":
            if self.file is None:
                raise ValueError("the spectrum is to come from a file: name it in sea.file")
            return self
        given = [f"sea.{key}" for key in (*PERIOD_KEYS, "systems") if getattr(self, key)]
        if len(given) > 1 and given != ["sea.tp", "sea.k0"]:
            raise ValueError(f"{' and '.join(given)} each fix the peak. Give only one of them")
        if self.tp is not None and self.k0 is not None:
            tp = dispersion.period(self.k0, self.water_depth)
            if abs(self.tp / tp - 1) > _TP_TOLERANCE:
                raise ValueError(
                    f"sea.tp is {self.tp:g} s, but sea.k0 of {self.k0:g} rad/m means {tp:.4g} s "
                    "at this depth. Give only one of them"
                )
        return self

    def idle_keys(self) -> Iterator[Idle]:
        others = set().union(*KEYS_OF_KIND.values()) - KEYS_OF_KIND[self.spectrum]
        if self.climate:
            yield ("hs", *PERIOD_KEYS, "time"), "sea.climate gives every sea"
            others -= {"location", "units"}
            if (scatter := climate_table(self)) and not scatter.takes_location:
                kind = "a time series of one place" if scatter.is_binned else "a scatter table"
                yield ("location", "units"), f"{scatter.path.name} is {kind}"
            elif scatter and not scatter.takes_units:
                yield ("units",), f"{scatter.path.name} has units of its own"
        else:
            yield ("climate_period",), "no sea.climate is given"
        yield others, f"sea.spectrum is {self.spectrum}"
        if self.systems:
            yield ("hs", "shape"), "sea.systems gives the whole sea"
        if not self.spreading:
            yield ("swell.spreading",), "the sea is long-crested"
        if self.units and (spectra := chosen_record(self)) and not spectra.takes_units:
            yield ("units",), f"{spectra.path.name} has units of its own"

    @property
    def water_depth(self) -> float:
        return self.depth or math.inf

    @property
    def crossing_key(self) -> str | None:
        """The key that gives some waves another direction than the main one."""
        if self.spectrum == "ochi_hubble" and any(_direction(each) for each in self.systems):
            return "systems"
        return "swell.direction" if self.swell.direction % 360 else None


def build_sea(section: SeaSection) -> Sea:
    """The one sea or, for a climate, the storm that stands for it."""
    if climate := build_climate(section):
        storm = typical_storm(climate, partial(sea_of, section))
        return sea_of(section, storm.hs, storm.tp)
    if spectra := chosen_record(section):
        if section.spreading == FROM_THE_FILE:
            return spectra.directional_sea(spectra.records[0], section.water_depth)
        return _spread(spectra.sea(spectra.records[0], section.water_depth), section.spreading)
    if section.spectrum == "ochi_hubble" and section.systems:
        return _of_systems(section)
    sea = _spread(_typed_peak(section), section.spreading)
    return _with_swell(sea, section.swell)


def _spread(sea: Sea, spreading: float | str, direction: float = 0.0) -> Sea:
    if isinstance(spreading, str):
        return sea
    return replace(sea, spreading=cosine_power(spreading, direction) if spreading else None)


def _direction(system: tuple[float, ...]) -> float:
    return system[3] % 360 if len(system) > 3 else 0.0


def _of_systems(section: SeaSection) -> Sea:
    systems = [WaveSystem(*each[:3]) for each in section.systems]
    whole = parametric.ochi_hubble(systems, section.water_depth)
    if not (section.spreading and section.crossing_key):
        return _spread(whole, section.spreading)
    parts = [
        _spread(parametric.ochi_hubble([system], whole.depth), section.spreading, _direction(typed))
        for system, typed in zip(systems, section.systems, strict=True)
    ]
    return replace(whole, spreading=superposed(parts, "").spreading)


def _with_swell(sea: Sea, keys: SwellSection) -> Sea:
    if not (keys.hs and keys.tp):
        return sea
    k0 = dispersion.wavenumber_of_period(keys.tp, sea.depth)
    swell = parametric.jonswap(keys.hs, k0, keys.gamma, sea.depth)
    said = (
        f"{sea.description} (Hs {sea.hs:.3g} m, Tp {sea.tp:.3g} s) and a swell "
        f"(Hs {keys.hs:.3g} m, Tp {keys.tp:.3g} s)"
    )
    if sea.spreading:
        swell = _spread(swell, keys.spreading, keys.direction)
        said += f" at {keys.direction:g}° to it" if keys.direction % 360 else ""
    for name, system in ("wind sea", sea), ("swell", swell):
        if fault := too_steep(system):
            raise RolltailError(f"The {name}'s {fault} Check its height and period.")
    return superposed([sea, swell], said)


def _typed_peak(section: SeaSection) -> Sea:
    depth = section.water_depth
    if mean := section.tz or section.t1:
        return with_mean_period(
            partial(_formula, section, section.hs), "tz" if section.tz else "t1", mean, depth
        )
    k0 = section.k0 or parametric.PAPER_K0
    if section.tp and not section.k0:
        k0 = dispersion.wavenumber_of_period(section.tp, depth)
    return _formula(section, section.hs, k0)


def sea_of(section: SeaSection, hs: float, tp: float) -> Sea:
    """The section's formula, in its water, for one state of a climate."""
    k0 = dispersion.wavenumber_of_period(tp, section.water_depth)
    return _spread(_formula(section, hs, k0), section.spreading)


def build_climate(section: SeaSection) -> Climate | None:
    scatter = climate_table(section)
    return _climate(section, scatter) if scatter else None


def climate_table(section: SeaSection) -> Scatter | None:
    if not (path := section.climate):
        return None
    return _scatter(path, _version(path), section.units, section.location, section.climate_period)


@lru_cache(maxsize=1)
def _scatter(
    path: Path, version: object, units: str | None, location: str | None, period: PeriodName | None
) -> Scatter:
    return read_scatter(path, units, location, period)


@lru_cache(maxsize=1)
def _climate(section: SeaSection, scatter: Scatter) -> Climate:
    name = scatter.period_name(section.climate_period)
    # A bell in wavenumber changes its shape in frequency as the waves come to feel the bottom.
    changes_shape = section.spectrum == "torsethaugen" or (
        section.spectrum == "gaussian" and section.depth is not None
    )
    if changes_shape and name != "tp":
        raise RolltailError(
            f"{scatter.path.name} gives {PERIOD_LABELS[name]}, which is no fixed share of the peak "
            f"period in this {section.spectrum} spectrum. Give a table of Tp, or another spectrum."
        )
    states = sea_states(scatter.cells, name, partial(sea_of, section))
    return Climate(scatter.path.name, name, states, scatter.notes, scatter.directions)


def _formula(section: SeaSection, hs: float, k0: float) -> Sea:
    depth = section.water_depth
    match section.spectrum:
        case "jonswap":
            return parametric.jonswap(hs, k0, section.gamma, depth)
        case "bretschneider":
            return parametric.bretschneider(hs, k0, depth)
        case "torsethaugen":
            return parametric.torsethaugen(hs, k0, depth)
        case "ochi_hubble":
            system = WaveSystem(hs, dispersion.period(k0, depth), section.shape)
            return parametric.ochi_hubble([system], depth)
    return parametric.gaussian(hs, k0, section.relative_width, depth)


def chosen_record(section: SeaSection) -> Spectra | None:
    """The spectrum's file with only the record that the section chooses; None for a formula."""
    if section.spectrum != "file" or (path := section.file) is None:
        return None
    if section._reader:
        return section._reader(path, section.units)
    return _one_record(path, _version(path), section.units, section.time, section.location)


@lru_cache(maxsize=1)  # the loader, its checks and then the campaign ask for the same record
def _one_record(
    path: Path, version: object, units: str | None, time: str | None, location: str | None
) -> Spectra:
    spectra = read_spectra(path, units)
    return replace(spectra, records=[spectra.choose(time, location)])


def _version(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_ctime_ns
