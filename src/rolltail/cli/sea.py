"""`rolltail sea`: what a spectrum file holds, and whether the method suits that sea."""

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from rolltail.cli.sea_climate import climate_json, climate_text
from rolltail.errors import RolltailError
from rolltail.formats.text import printable
from rolltail.notes import labelled

if TYPE_CHECKING:
    from rolltail.sea.climate import PeriodName
    from rolltail.sea.files.records import SpectrumRecord
    from rolltail.sea.files.spectra import Spectra
    from rolltail.sea.spectrum import Sea


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--time", help="The record's time in UTC, or 'highest'.  [default: highest]")
@click.option("--location", help="The location's number, counting from 1, or its name; or a sheet.")
@click.option("--units", help="Where the file gives none: 'Hz, m2/Hz', 'rad/s, m2 s/rad', ...")
@click.option(
    "--depth",
    callback=lambda _context, _option, text: _depth(text),
    help="Water depth in metres, or 'deep'.  [default: the file's, or else deep]",
)
@click.option("--list", "list_all", is_flag=True, help="List every record with its Hs.")
@click.option("--climate", is_flag=True, help="Show the file as a wave climate.")
@click.option(
    "--period",
    type=click.Choice(["tp", "tz", "t1", "t0m1"], case_sensitive=False),
    help="Which of a climate's several periods to read.",
)
@click.option("--plot", type=click.Path(path_type=Path), help="Draw it to a .png, .svg or .pdf.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def sea(
    file: Path,
    time: str | None,
    location: str | None,
    units: str | None,
    depth: float | None,
    list_all: bool,
    climate: bool,
    period: "PeriodName | None",
    plot: Path | None,
    as_json: bool,
) -> None:
    """Show what a spectrum file or a climate holds, and whether the method suits it."""
    from rolltail.config.waves import WavesSection
    from rolltail.sea.files.kinds import NoSpectrumError
    from rolltail.sea.scatter.cells import Scatter
    from rolltail.sea.scatter.reading import read_scatter, read_spectra_or_scatter
    from rolltail.sea.times import HIGHEST

    try:
        held = (
            read_scatter(file, units, location, period)
            if climate or period
            else read_spectra_or_scatter(file, units, location)
        )
    except NoSpectrumError as error:
        hint = "" if climate or period else " If it is a climate, --climate says what it lacks."
        raise RolltailError(f"{error}{hint}") from None
    if isinstance(held, Scatter):
        if period:
            held = replace(held, period_names=(held.period_name(period),))
        idle = {"--time": time, "--depth": depth, "--list": list_all, "--plot": plot}
        idle |= {"--units": not held.takes_units and units}
        idle |= {"--location": not held.takes_location and location}
        for flag in filter(idle.get, idle):
            click.echo(f"{flag} has no effect on this climate.", err=True)
        click.echo(climate_json(held) if as_json else climate_text(held))
        return
    spectra = held
    if units and not spectra.takes_units:
        click.echo("--units has no effect, since the file has units of its own.", err=True)
    record = spectra.choose(time or HIGHEST, location)
    state = (spectra.directional_sea if record.bearings else spectra.sea)(record, depth)
    if spectra.why_no_directions:
        click.echo(f"Its directions are left out. {printable(spectra.why_no_directions)}", err=True)
    band = WavesSection().band
    facts = _holdings(spectra) | _identity(record) | _figures(state, band)
    facts |= {"stated_depth": record.depth, "mean_direction": record.mean_bearing}
    if list_all:
        facts["list"] = [_identity(each) for each in spectra.records]
    if plot:
        from rolltail.report.spectrum_figures import save_spectrum

        save_spectrum(state, band, plot)
    click.echo(json.dumps(facts, indent=2) if as_json else _text(facts, spectra, time is None))


def _depth(text: str | None) -> float | None:
    if text is None:
        return None
    from rolltail.sea.parametric import DEPTH_RANGE

    if text.lower() in ("deep", "inf"):
        return math.inf
    if math.isnan(depth := click.FloatRange(*DEPTH_RANGE)(text)):
        raise click.BadParameter("nan is not a depth.")
    return float(depth)


def _holdings(spectra: "Spectra") -> dict[str, Any]:
    from rolltail.sea.times import format_time

    times = spectra.times
    return {
        "format": spectra.kind,
        "records": len(spectra.records),
        "missing": sum(math.isnan(record.hs) for record in spectra.records),
        "first_time": format_time(times[0]) if times.size else None,
        "last_time": format_time(times[-1]) if times.size else None,
        "locations": list(spectra.locations),
        "columns": spectra.chosen,
    }


def _identity(record: "SpectrumRecord") -> dict[str, Any]:
    from rolltail.sea.times import format_time

    return {
        "time": None if record.time is None else format_time(record.time),
        "location": record.location + 1,
        "hs": None if math.isnan(record.hs) else record.hs,
    }


def _figures(state: "Sea", band: tuple[float, float]) -> dict[str, Any]:
    from rolltail.sea import suitability

    warnings = suitability.concerns(state, band)
    if fault := suitability.too_steep(state):
        warnings.insert(0, f"{fault} A campaign refuses it: check the units and the depth.")
    return {
        "description": state.description,
        "hs": state.hs,
        "tp": state.tp,
        "k0": state.k0,
        "depth": None if math.isinf(state.depth) else state.depth,
        "bandwidth": state.bandwidth,
        "steepness": state.steepness,
        "spread": state.spread,
        "main_direction": state.spreading.comes_from if state.spreading else None,
        "variance_off_grid": suitability.share_off_grid(state, band),
        "suits": not warnings,
        "warnings": labelled(warnings),
    }


def _directions(facts: dict[str, Any]) -> list[str]:
    if facts["main_direction"] is None:
        return []
    main, mean = (f"{round(facts[f'{key}_direction']) % 360:03}°" for key in ("main", "mean"))
    return [
        f"  direction  from {main} at the peak, which a whole ship's heading is measured to",
        f"  spread     {facts['spread']:.0f}°, about a mean of {mean}; a section's sea has none",
    ]


def _text(facts: dict[str, Any], spectra: "Spectra", by_default: bool) -> str:
    from rolltail.sea.files.spectra import listed_locations

    several = facts["records"] > 1
    holds = f"{spectra.path.name}: {facts['format']}"
    if several:
        holds += f", {facts['records']} records, {facts['missing'] or 'none'} missing"
    lines = [holds, *(f"  {name:10} {heading}" for name, heading in spectra.chosen.items())]
    if facts["first_time"] != facts["last_time"]:
        lines.append(f"  times      {facts['first_time']} to {facts['last_time']} UTC")
    if len(spectra.locations) > 1:
        lines.append(f"  locations  {listed_locations(spectra.locations)}")
    for each in facts.get("list", []):
        place = f"location {each['location']}" if len(spectra.locations) > 1 else None
        height = "missing" if each["hs"] is None else f"Hs {each['hs']:.2f} m"
        lines.append("  ".join(["", *filter(None, [each["time"], place, height])]))
    water = "deep water" if facts["depth"] is None else f"{facts['depth']:g} m of water"
    if stated := facts["stated_depth"]:
        water += (
            ", as the file states"
            if stated == facts["depth"]
            else f"; the file states {stated:g} m"
        )
    lines += [
        "",
        facts["description"] + (" (the highest)" if several and by_default else ""),
        f"  Hs         {facts['hs']:.{2 if facts['hs'] >= 0.1 else 4}f} m",
        f"  Tp         {facts['tp']:.2f} s (k0 {facts['k0']:.4g} rad/m in {water})",
        *_directions(facts),
        f"  bandwidth  {facts['bandwidth']:.2f}",
        f"  steepness  {facts['steepness']:.3f} (k0 Hs / 2)",
        f"  off grid   {facts['variance_off_grid']:.2%} of the variance, on the default wave grid",
        "",
        "The method suits this sea." if facts["suits"] else "The method does not fully suit it:",
        *(f"  - {warning}" for warning in facts["warnings"]),
    ]
    return "\n".join(map(printable, lines))
