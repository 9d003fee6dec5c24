"""One run of a config's model, outside any campaign."""

import os
import shutil
import tempfile
from dataclasses import astuple, replace
from functools import partial
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from rolltail.arrays import Array
from rolltail.config import capsize
from rolltail.config.hull_account import describe_hull, hull_warnings
from rolltail.config.loading import understand
from rolltail.config.meanings import setup_as_begun
from rolltail.config.root import Config
from rolltail.config.sea import build_sea
from rolltail.config.wind_account import describe_wind, wind_warnings
from rolltail.driver.replay_waves import Request, Waves, calm, recorded, regular
from rolltail.driver.replay_wind import with_wind
from rolltail.errors import RolltailError
from rolltail.formats.atomic import replacing
from rolltail.formats.digests import digest, digest_files
from rolltail.hull.resonance import natural_period
from rolltail.report import motion_figures
from rolltail.report.style import check_picture_name
from rolltail.response.interface import Outcome
from rolltail.response.kind import Setup
from rolltail.response.waves import WaveRecord
from rolltail.sea.course import Course
from rolltail.sea.dispersion import wavenumber
from rolltail.sea.parametric import jonswap
from rolltail.sea.spectrum import Sea
from rolltail.sea.wind import Wind
from rolltail.store.campaign import as_met
from rolltail.store.fingerprint import fingerprint
from rolltail.store.inherited import meanings_of
from rolltail.store.layout import RESULTS, Layout
from rolltail.system.terminal import say, warn
from rolltail.waves.record_file import is_record_file, read_course

_COLUMNS = ("roll", "sway", "heave", "pitch", "surge", "yaw")


def replay(config_file: Path, request: Request, out: Path, plot: Path, home: Path) -> None:
    """`home` holds the results of the config's campaign, if it has begun."""
    check_picture_name(plot)
    files = {"CONFIG": config_file, "--waves": request.waves, "--out": out, "--plot": plot}
    _check_distinct({name: path for name, path in files.items() if path})
    # As its stored campaign understands it, or that one's design episodes would not replay.
    meanings = partial(meanings_of, home)
    config, remarks = understand([config_file], None, meanings, check_sea=False)
    sea = build_sea(config.sea)
    hull, ship = config.build_hull(sea.depth), config.build_ship()

    def setup_in(wave_period: float | None, course: Course) -> Setup:
        setup = config.response.setup(hull, sea.depth, None, wave_period, ship, course)
        return setup_as_begun(meanings(config.campaign), setup, config.response)

    wind, setup = (
        config.build_wind(sea, ship or hull),
        setup_in(None, _course(config, sea, request)),
    )
    waves = _waves(request, config, setup, wind)
    if wind and request.waves and waves.own_sea:
        wind = config.wind.build(waves.own_sea[0], ship or hull)
    waves, wind = with_wind(
        waves, request.waves, wind, config.seed, _roll_period(config, setup) if wind else 0
    )
    record, notes = waves.record, waves.notes
    if waves.own_sea:
        hs, period = waves.own_sea
        sea = jonswap(hs, float(wavenumber(2 * np.pi / period, sea.depth)), depth=sea.depth)
        is_table = request.waves and not is_record_file(request.waves)
        if config.sea.model_fields_set - {"depth"} and is_table:
            notes = [*notes, "The record takes the place of all of `sea` but its depth."]
    setup = setup_in(sea.tp if record.elevation.any() else None, record.course)
    say(waves.words)
    for note in notes:
        say(f"Note: {note}")
    _announce(config, setup, sea, record, wind, remarks.warnings)

    folder = _folder(config, sea, setup, record, out)
    outcome = _run(config, setup, record, folder, Layout(home / RESULTS / config.campaign))
    ending = f"Largest roll {outcome.largest_roll:.2f} degrees"
    say(f"{ending}." if outcome.status == "completed" else f"The ship capsized: {outcome.cause}.")
    if outcome.history is None:
        raise RolltailError(
            f"The command left no usable history.csv, so there is no motion to write to {out}. "
            "Have it write `time,roll` (s, degrees) to history.csv in its working folder."
        )
    _write_motion(outcome.history, waves.clock, out)
    motion_figures.save_motion(outcome.history, record.time, record.elevation, plot)
    say(f"Motion: {out}\nPlot:   {plot}")


def _course(config: Config, sea: Sea, request: Request) -> Course:
    """Of a polar's, that which the episode is met on."""
    courses = config.course.courses(is_symmetric=False)
    if len(courses) == 1:
        return courses[0]
    path = request.waves
    stated = read_course(path) if path and is_record_file(path) else None
    for course in courses:
        if stated and as_met(course, sea).label == stated.label:
            return course
    lack = f"{path} is for {stated}, which is none of them" if stated else "one run holds one"
    raise RolltailError(
        f"The config lists several courses, and {lack}. Give one course.heading and one "
        "course.speed, or one of the polar's own episodes as --waves."
    )


def _waves(request: Request, config: Config, setup: Setup, wind: Wind | None) -> Waves:
    depth, course, ship, kind = setup.depth, setup.course, setup.ship, config.response.kind
    if not (request.waves or request.regular or request.heel or wind):
        raise RolltailError(
            "Give --waves, --regular, or a --heel other than 0 for a decay test. Only a config "
            "with `wind` runs without them."
        )
    if request.heel and not kind.takes_a_heel(setup):
        raise RolltailError(
            f"--heel needs response.model ship or section, or openfoam with a whole hull. This "
            f"config's {config.response.model} starts upright: leave out --heel."
        )
    if abs(request.heel) >= setup.capsize_angle:
        limit = capsize.definition(config.response, setup, setup.capsize_angle)
        raise RolltailError(f"--heel is {request.heel:g}°, but {limit}. Start from less.")
    if request.waves:
        in_climate = bool(config.sea.climate)
        return recorded(request.waves, request, depth, course, ship is not None, in_climate)
    roll_period = _roll_period(config, setup)
    if request.regular:
        track = wind.track(course) if wind else course
        return regular(request, depth, track, roll_period, ship.length if ship else None)
    if not roll_period:
        raise RolltailError(
            "A run in the wind alone is timed by the ship's roll period. Give "
            "response.screening.roll_period, or describe the ship under `hull`."
        )
    return calm(request, depth, course, roll_period)


def _roll_period(config: Config, setup: Setup) -> float:
    """In s, or 0 if it is not known."""
    if setup.ship:
        from rolltail.ship.seakeeping import roll_mode  # only a whole ship needs its libraries

        return roll_mode(setup.ship, 0.0, config.depth_at_hull(setup.depth)).period
    if setup.hull:
        return natural_period(setup.hull, config.depth_at_hull(setup.depth))
    equation = config.response.kind.equation(setup)
    return equation.natural_period if equation else setup.rough_period or 0.0


def _announce(
    config: Config,
    setup: Setup,
    sea: Sea,
    record: WaveRecord,
    wind: Wind | None,
    of_the_config: list[str],
) -> None:
    warnings = [*of_the_config, *capsize.warnings(config.response, setup)]
    if hull := setup.hull:
        say("Hull: " + "\n      ".join(describe_hull(config, hull, sea.depth)))
        warnings += hull_warnings(config, hull, sea)
    if ship := setup.ship:
        from rolltail.config.ship_account import describe_ship, ship_warnings, speed_warnings

        say("Hull: " + "\n      ".join(describe_ship(config, ship, sea.depth)))
        say(f"Course: {setup.course}.")
        warnings += [*ship_warnings(config, ship, sea), *speed_warnings(config, ship)]
        if not (
            setup.course.abeam or record.heel or (record.wind and record.wind.moment.any())
        ) and config.response.kind.takes_a_heel(setup):
            warnings.append(
                "Waves that run exactly along the keel give an upright ship no roll to grow from. "
                "To see whether it rolls parametrically, give --heel 1."
            )
    if wind:
        described, courses = setup.ship or setup.hull, [setup.course]
        say("Wind: " + "\n      ".join(describe_wind(config, wind, courses, described)))
        warnings += wind_warnings(config, wind, courses, described, setup.capsize_angle)
    say(f"Limit: {capsize.definition(config.response, setup, setup.capsize_angle)}.")
    for warning in warnings:
        warn(warning)


def _check_distinct(paths: dict[str, Path]) -> None:
    seen: dict[Path, str] = {}
    for name, path in paths.items():
        if (first := seen.setdefault(path.resolve(), name)) != name:
            raise RolltailError(f"{first} and {name} are both {path}. Give {name} another file.")


def _folder(config: Config, sea: Sea, setup: Setup, record: WaveRecord, out: Path) -> Path:
    """Beside `out`. A model that resumes gets the same one again for the same ship and waves."""
    out.parent.mkdir(parents=True, exist_ok=True)
    prefix = f"{out.stem}-run-"
    if not config.response.kind.resumes:
        return Path(tempfile.mkdtemp(prefix=prefix, dir=out.parent))
    waves = (
        digest_files({"waves": record.file})
        if record.file
        else [record.time.tolist(), record.elevation.tolist()]
    )
    of_a_ship = (*astuple(setup.course), record.heel, len(record.time)) if setup.ship else ()
    if record.wind:
        waves = [waves, record.wind.moment.tolist()]
    run = digest([fingerprint(config, sea, setup), setup.openfoam.keep_fields, waves, *of_a_ship])
    folder = out.with_name(prefix + run)
    if folder.exists():
        say(f"Carrying on in {folder}. To start afresh, delete it.")
    folder.mkdir(exist_ok=True)
    return folder


def _with_a_kept_mesh(config: Config, setup: Setup, folder: Path, campaign: Layout) -> Setup:
    """The campaign's if it has that one; else one beside the run, for later calls to share."""
    kind = config.response.kind
    name = kind.mesh_name(setup)
    if name is None or (folder / "mesh").exists():  # as a run of release 0.6.0 has its own
        return setup
    mesh = campaign.meshes / name
    if not (mesh.is_dir() and os.access(mesh, os.W_OK)):
        mesh = folder.with_name(f"mesh-{name}")
    say(f"{'Taking the mesh in' if mesh.exists() else 'Making a mesh, to be kept in'} {mesh}")
    setup = replace(setup, openfoam=replace(setup.openfoam, mesh=mesh.resolve()))
    say(f"Mesh: {kind.prepare_mesh(setup)}.")
    return setup


def _run(
    config: Config, setup: Setup, record: WaveRecord, folder: Path, campaign: Layout
) -> Outcome:
    """The folder stays if the model leaves anything there."""
    try:
        setup = _with_a_kept_mesh(config, setup, folder, campaign)
        outcome = config.response.kind.build(setup).simulate(record, folder.absolute())
    finally:
        if any(folder.iterdir()):
            say(f"The run's own files are in {folder}")
        else:
            shutil.rmtree(folder)
    if outcome.status == "failed":
        raise RolltailError(f"The simulation failed: {outcome.cause}.")
    return outcome


def _write_motion(history: xr.Dataset, clock: Array, path: Path) -> None:
    """At the record's own instants, as far as the history goes, and at a capsize."""
    time, names = history["time"].to_numpy(), [name for name in _COLUMNS if name in history]
    slack = 1e-3 * np.diff(time).min()
    rows = clock[(time[0] - slack <= clock) & (clock <= time[-1] + slack)]
    if not rows.size:
        raise RolltailError(
            f"The command's history runs from {time[0]:g} s to {time[-1]:g} s, but the waves from "
            f"{clock[0]:g} s to {clock[-1]:g} s. Have it keep the clock of the waves."
        )
    if rows[-1] + slack < time[-1] < clock[-1]:
        rows = np.append(rows, time[-1])
    table = np.column_stack([rows, *(CubicSpline(time, history[name])(rows) for name in names)])
    with replacing(path) as unfinished:
        formats = ["%.15g"] + ["%.6g"] * len(names)
        np.savetxt(unfinished, table, formats, ",", header=",".join(["time", *names]), comments="")
