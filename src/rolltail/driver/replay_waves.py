"""The waves of `rolltail simulate`: a record, regular waves, or calm water."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.series import Told
from rolltail.response.waves import WaveRecord
from rolltail.sea.course import Course
from rolltail.waves.measured import read_measured, read_unchanged
from rolltail.waves.record_file import is_record_file, read_course, read_surface
from rolltail.waves.records import Surface
from rolltail.waves.regular import RAMP_PERIODS, RegularWaves

_STEPS_A_PERIOD = 32
# Without --duration: in regular waves, of their period or the roll's; in a decay, of the roll's.
_PERIODS, _SWINGS = 40, 15
_MOST_STEPS, _MOST_VALUES = 1_000_000, 40_000_000


@dataclass(frozen=True)
class Request:
    """The command's options, in m, s and degrees. `regular` is a height and a period."""

    waves: Path | None
    told: Told
    regular: tuple[float, float] | None = None
    heel: float = 0.0
    duration: float | None = None


@dataclass(frozen=True, eq=False)
class Waves:
    """`clock` holds the instants at which the motion is wanted."""

    record: WaveRecord
    clock: Array
    words: str
    notes: list[str]
    own_sea: tuple[float, float] | None
    """Its Hs and period, unless it belongs to the config's sea or is calm."""


def recorded(
    path: Path, request: Request, depth: float, course: Course, is_whole: bool, in_climate: bool
) -> Waves:
    is_file = is_record_file(path)
    surface = read_surface(path) if is_file and is_whole else None
    read = read_unchanged if surface else read_measured
    found = read(path, depth, request.told)
    notes = list(found.notes)
    if is_file:
        course = _course_of(path, course, surface, notes)
    file = path.absolute() if found.is_whole_file else None
    record = WaveRecord(found.time, found.elevation, depth, file, surface, course, request.heel)
    hs, span = 4 * float(found.elevation.std()), found.time[-1] - found.time[0]
    words = f"{path}: {span:.4g} s of waves, Hs {hs:.3g} m, peak period about {found.period:.3g} s"
    # A {waves} file belongs to the config's sea, if it has one. A table brings its own.
    own = (hs, found.period) if hs and (in_climate or not is_file) else None
    if request.duration:
        record = _first_part(record, request.duration, path)
    return Waves(record, found.clock[found.clock <= record.time[-1] + 1e-9], words, notes, own)


def regular(
    request: Request, depth: float, course: Course, roll_period: float, ship_length: float | None
) -> Waves:
    assert request.regular
    waves = RegularWaves(*request.regular, depth, course)
    if waves.height > waves.breaking_height:
        raise RolltailError(
            f"--regular: waves of {waves.period:g} s break at a height of about "
            f"{waves.breaking_height:.3g} m, so none is {waves.height:g} m high. Give the height "
            "in metres, and then the period in seconds."
        )
    met = 2 * math.pi / max(abs(waves.encounter), 1e-9)
    duration = request.duration or _PERIODS * max(waves.period, roll_period)
    x = waves.places(ship_length) if ship_length else np.zeros(1)
    time = _instants(min(waves.period, met, roll_period or math.inf), duration, len(x))
    surface = waves.surface(time, x) if ship_length else None
    steered = replace(course, drift=0.0)
    record = WaveRecord(time, waves.elevation(time), depth, None, surface, steered, request.heel)
    words = (
        f"Regular waves {waves.height:g} m high and {2 * math.pi / waves.k:.4g} m long, of "
        f"{waves.period:g} s{f', met every {met:.3g} s' if course.speed_with_waves else ''}, for "
        f"{time[-1]:.4g} s; they rise over {RAMP_PERIODS} periods"
    )
    return Waves(record, time, words, [], request.regular)


def calm(request: Request, depth: float, course: Course, roll_period: float) -> Waves:
    time = _instants(roll_period / 2, request.duration or _SWINGS * roll_period)
    x = np.array([-1.0, 0.0, 1.0])
    still = Surface(x, *np.zeros((2, len(time), len(x))))
    record = WaveRecord(time, 0 * time, depth, None, still, course, request.heel)
    return Waves(record, time, f"Calm water, for {time[-1]:.4g} s", [], None)


def _instants(shortest_period: float, duration: float, places: int = 1) -> Array:
    """At a step of 1, 2 or 5 times a power of ten."""
    longest = min(shortest_period / _STEPS_A_PERIOD, duration / _STEPS_A_PERIOD)
    decade = 10.0 ** math.floor(math.log10(longest))
    step = decade * max(each for each in (1, 2, 5) if each * decade <= longest * (1 + 1e-9))
    if (count := math.floor(duration / step + 1e-6)) > (
        most := min(_MOST_STEPS, _MOST_VALUES // places)
    ):
        raise RolltailError(
            f"{duration:g} s of these waves take {count:,} steps. Give a --duration of at most "
            f"{math.floor(most * step)} s."
        )
    return np.round(step * np.arange(count + 1), 9)


def _course_of(path: Path, typed: Course, surface: Surface | None, notes: list[str]) -> Course:
    """A campaign's long-crested episodes are met off the keel's line, and replay so."""
    stated, axes = read_course(path), 1 if surface is None or surface.y is None else 2
    if axes == 1 and stated == typed.off_the_keel():
        if stated != typed:
            notes.append(f"The episode was met at {stated.heading:g}°, as in its campaign.")
        return stated
    moving = (stated or Course()).velocity[:axes]
    if (stated or surface) and math.dist(moving, typed.velocity[:axes]) > 1e-3:
        theirs = f"for {stated}" if stated else "for a ship with no speed"
        raise RolltailError(
            f"{path} holds the waves {theirs}, but the config has {typed}. Set `course` to match."
        )
    return typed


def _first_part(record: WaveRecord, duration: float, path: Path) -> WaveRecord:
    elapsed = record.time - record.time[0]
    if not 8 * record.step <= duration <= elapsed[-1] + record.step:
        raise RolltailError(
            f"--duration is {duration:g} s, but {path} serves for {8 * record.step:.3g} to "
            f"{elapsed[-1]:.6g} s. Leave it out to run the whole record."
        )
    kept = elapsed <= duration + 1e-6 * record.step
    surface = record.surface or (read_surface(record.file) if record.file else None)
    surface = surface and surface.during(kept)
    return replace(
        record, time=record.time[kept], elevation=record.elevation[kept], file=None, surface=surface
    )
