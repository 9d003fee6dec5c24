"""Faults and warnings that take more than one section, or a file, to see."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from rolltail.config.root import Config
from rolltail.config.sea import PERIOD_KEYS, SeaSection, build_climate, build_sea
from rolltail.config.waves import MOST_MODES_A_SIDE, WavesSection
from rolltail.config.wind_account import side_fault
from rolltail.errors import RolltailError
from rolltail.response.kinds.ship import check_ship_clearance
from rolltail.sea import suitability
from rolltail.sea.course import BEAM_ON
from rolltail.sea.scatter.cells import Scatter
from rolltail.sea.scatter.reading import read_spectra_or_scatter
from rolltail.sea.spectrum import Sea
from rolltail.waves.lattice import ALLOWED_ERROR, roll_error

Contradiction = tuple[tuple[str, ...], str]
"""The keys that a fault rests on, and its message."""

# Snakemake plans each job before the first one starts.
_MOST_JOBS = 5000
_MOST_OFF_GRID = 0.5
_FEWEST_MODES = 1.5
_FEW_MODES = 5
_CARRIER = tuple(
    f"sea.{key}"
    for key in (
        *("spectrum", *PERIOD_KEYS, "systems", "swell", "depth", "time", "location", "file"),
        *("climate", "climate_period"),
    )
)
_GRID = ("waves.wavelengths", "waves.points_per_wavelength", "waves.breaking_cutoff")


def contradictions(config: Config, check_sea: bool) -> Iterator[Contradiction]:
    yield from _too_many_jobs(config.waves)
    depth = config.sea.water_depth
    try:
        sea = build_sea(config.sea)
    except RolltailError as error:
        yield (*_CARRIER, "sea.units"), _unreadable(config.sea, error)
    else:
        if check_sea:
            yield from _sea_contradictions(sea, config)
        depth = sea.depth
    yield from _hull_contradictions(config, depth)
    with suppress(RolltailError):  # a climate that cannot be read has its own fault
        yield from _of_the_headings(config)
    yield from _of_the_mirror_images(config)
    with suppress(RolltailError):  # a hull that cannot be read has its own fault
        yield from _of_a_whole_ship_only(config)
    if config.wind.blows:
        with suppress(RolltailError):
            yield from _wind_contradictions(config, depth)
    if config.risk.acceleration.height is not None and not config.uses_hull:
        fault = (
            "risk.acceleration needs a ship that sways. Describe it under `hull`, with "
            "response.model ship, section, openfoam or command, or remove the key."
        )
        yield ("hull", "response.model", "response.command"), fault


def _of_the_headings(config: Config) -> Iterator[Contradiction]:
    course = config.course
    key = "course.bearing" if course.bearing else "course.weights"
    listed = len(course.heading) if isinstance(course.heading, list) else 0
    if not (course.bearing or course.weights):
        return
    if course.bearing and course.weights:
        fault = "and course.weights each give the headings' shares. Keep one."
    elif not (climate := build_climate(config.sea)):
        fault = "shares out the time of a climate. Give sea.climate, or remove the key."
    elif course.bearing and not any(climate.directions):
        fault = (
            f"needs the waves' directions, and {climate.source} has none. Give a time series with "
            "a column of them, or course.weights instead."
        )
    elif course.bearing and not (listed or course.heading == "all"):
        fault = "meets the waves on many headings. List them in course.heading, or write `all`."
    elif course.weights and len(course.weights) != listed:
        fault = f"has {len(course.weights)} values. List as many headings in course.heading."
    elif course.weights and not any(course.weights):
        fault = "has only noughts. Give some heading a weight."
    else:
        return
    yield ("course", "sea.climate"), f"{key} {fault}"


def _of_the_mirror_images(config: Config) -> Iterator[Contradiction]:
    """Unless it has weights, each heading of a climate also stands for an unlisted mirror image."""
    course, key = config.course, config.lopsided_key
    if not (key and config.sea.climate and isinstance(course.heading, list)) or course.weights:
        return
    listed = {round(each % 360, 6) for each in course.heading}
    if lacking := sorted({round(-each % 360, 6) for each in listed} - listed):
        fault = (
            f"course.heading: {key} makes port and starboard differ, so in a climate neither can "
            f"stand for the other. Add {', '.join(f'{each:g}' for each in lacking)} to the list, "
            "or write `all`."
        )
        yield ("course", "sea.climate", key), fault


def _of_a_whole_ship_only(config: Config) -> Iterator[Contradiction]:
    if config.has_a_whole_ship or "section" not in config.response.kind.hulls:
        return
    mend = (
        "Give hull.mesh, or a stand-in by hull.form, with response.model ship, openfoam or command"
    )
    if config.course.courses() != [BEAM_ON] and not (config.hull.mesh or config.hull.form):
        fault = (
            f"course: only a whole ship has a heading and a speed. {mend}; or remove `course` for "
            "the answer in beam seas with no speed."
        )
        if config.response.model == "roll_equation":
            fault += " The paper's equation takes response.roll_equation.heading."
        yield ("hull", "course", "response.model"), fault
    elif config.course.courses() != [BEAM_ON] and config.response.model == "roll_equation":
        fault = "course: the roll equation takes no course. Set response.model to ship."
        yield ("course", "response.model"), fault
    for key in (key for key in ("forward", "port") if getattr(config.risk.acceleration, key)):
        fault = f"risk.acceleration.{key}: only a whole ship has such a place. {mend}."
        yield ("hull", "response.model"), fault


def _wind_contradictions(config: Config, depth: float) -> Iterator[Contradiction]:
    if config.response.kind.hull_use == "none":
        fault = (
            "wind: the paper's roll equation has no ship for a wind to blow on. Describe one under "
            "`hull`, with response.model ship, section, openfoam or command; or remove `wind`."
        )
        yield ("hull", "response.model"), fault
    elif config.response.measure != "max_abs":
        fault = (
            "response.measure: max counts the roll to one side only, and a wind may heel the ship "
            "to the other. Set it to max_abs, or remove `wind`."
        )
        yield ("response.measure", "wind"), fault
    elif (hull := config.build_ship() or config.build_hull(depth)) and (
        too_large := side_fault(config, hull)
    ):
        yield ("hull", "wind"), too_large


def _too_many_jobs(waves: WavesSection) -> Iterator[Contradiction]:
    if waves.chunk_size and (jobs := math.ceil(waves.realizations / waves.chunk_size)) > _MOST_JOBS:
        fault = (
            f"waves.chunk_size: {waves.chunk_size} makes {jobs:,} wave jobs, and at most "
            f"{_MOST_JOBS:,} can be planned. Remove the key, or raise it to "
            f"{math.ceil(waves.realizations / _MOST_JOBS)} or more; the waves are the same."
        )
        yield ("waves.realizations", "waves.chunk_size"), fault


def _unreadable(sea: SeaSection, error: RolltailError) -> str:
    if sea.spectrum != "file":
        return f"{'sea.climate' if sea.climate else 'sea'}: {error}"
    with suppress(RolltailError):
        if sea.file and isinstance(read_spectra_or_scatter(sea.file, None, sea.location), Scatter):
            return (
                f"sea.file: {sea.file} is a climate of many seas. Name it in sea.climate instead."
            )
    return f"sea.file: {error}"


def sea_warnings(config: Config, sea: Sea) -> list[str]:
    by_groups = config.sampling.unit != "episode"
    warnings = suitability.concerns(sea, config.waves.band, by_groups=by_groups)
    if config.sea.climate and config.sea.spectrum == "gaussian":
        warnings.append(
            "sea.spectrum is gaussian, which is far narrower than the seas of a real climate. "
            "Remove that key for Bretschneider's spectrum."
        )
    if sea.spreading:
        if (error := roll_error(sea, config.waves.wavelengths)) > ALLOWED_ERROR:
            warnings.append(
                f"A square of {config.waves.wavelengths} peak wavelengths holds too few of this "
                f"sea's waves, so the roll of a lightly damped ship may be out by {error:.0%} "
                "either way. No interval includes this. Raise waves.wavelengths."
            )
    elif (modes := _modes(sea, config.waves)) < _FEW_MODES:
        warnings.append(
            f"The wave grid spreads this spectrum over only {modes:.1f} modes, too few for a "
            "random sea, so tall groups are too rare. Raise waves.wavelengths."
        )
    return warnings


def _modes(sea: Sea, waves: WavesSection) -> float:
    """How many modes of equal height the spectrum amounts to on the grid."""
    edges = np.arange(0.5, waves.band[1] * waves.wavelengths) * sea.k0 / waves.wavelengths
    variance = sea.variance_between(edges) / sea.variance
    return float(variance.sum() ** 2 / max((variance**2).sum(), 1e-300))


def _sea_contradictions(sea: Sea, config: Config) -> Iterator[Contradiction]:
    if fault := suitability.too_steep(sea):
        keys = "sea.units" if config.sea.spectrum == "file" else "sea.hs, sea.tp or sea.k0,"
        yield (*_CARRIER, "sea.hs"), f"sea: {fault} Check {keys} and sea.depth."
    waves = config.waves
    cutoff = min(waves.breaking_cutoff, waves.points_per_wavelength / 2)
    if sea.spreading and waves.wavelengths * cutoff > MOST_MODES_A_SIDE:
        fault = (
            f"waves: a short-crested field of {waves.wavelengths} by {waves.wavelengths} "
            f"wavelengths, with a breaking_cutoff of {cutoff:g}, is too large. Keep wavelengths "
            f"times breaking_cutoff within {MOST_MODES_A_SIDE}, leave both out, or set "
            "sea.spreading to none."
        )
        yield (*_GRID, "sea.spreading"), fault
    shape = (*_CARRIER, *_GRID, "sea.relative_width", "sea.gamma")
    if (outside := suitability.share_off_grid(sea, config.waves.band)) > _MOST_OFF_GRID:
        fault = (
            f"waves: the grid is too coarse, with {outside:.0%} of the sea's variance outside it. "
            "Raise waves.points_per_wavelength and waves.breaking_cutoff."
        )
        yield shape, fault
    elif _modes(sea, config.waves) < _FEWEST_MODES:
        fault = (
            "waves: the grid is too coarse in wavenumber. Nearly all of this spectrum falls on one "
            "mode, which makes no groups. Raise waves.wavelengths."
        )
        yield shape, fault


def _hull_contradictions(config: Config, depth: float) -> Iterator[Contradiction]:
    kind, model = config.response.kind, config.response.model
    try:
        if config.uses_hull and "section" not in kind.hulls and not config.hull.is_whole:
            fault = (
                f"response.model: {model} takes a whole hull. Give hull.mesh, hull.form, or "
                "hull.offsets with several stations and no hull.station; or set it to section."
            )
            yield ("hull", "response.model"), fault
        elif ship := config.build_ship():
            kind.check_ship_water(ship, depth)
            check_ship_clearance(ship, depth)
        elif hull := config.build_hull(depth):
            kind.check_water(hull, depth)
    except RolltailError as error:
        if str(error).startswith("sea.depth"):
            yield ("hull", "sea.depth"), str(error)
        else:
            yield ("hull",), str(error) if str(error).startswith("hull.") else f"hull: {error}"
