"""`rolltail simulate`: one run of the config's model."""

import math
from pathlib import Path

import click

from rolltail.cli.locating import config_argument, results_home

_FILE = click.Path(dir_okay=False, path_type=Path)
_SHORTEST_PERIOD = 0.2


@click.command()
@config_argument
@click.option(
    "--waves",
    type=_FILE,
    help="The undisturbed elevation at the ship: a table of time and elevation, or a {waves} file.",
)
@click.option(
    "--regular",
    nargs=2,
    type=click.FloatRange(0, 1000, min_open=True),
    metavar="HEIGHT PERIOD",
    help="Regular waves: from trough to crest in m, and their period at a fixed place in s.",
)
@click.option(
    "--heel",
    type=click.FloatRange(-180, 180),
    metavar="DEGREES",
    help="Let the ship go from this heel. With no waves, that is a decay test.",
)
@click.option(
    "--duration",
    type=click.FloatRange(0.1, 1e7),
    metavar="SECONDS",
    help="[default: the whole record, 40 periods of regular waves or of roll, or 15 of a decay]",
)
@click.option("--out", required=True, type=_FILE, help="The .csv file to write the motion to.")
@click.option("--column", help="The elevation's heading or number, in a table of many columns.")
@click.option(
    "--rate",
    type=click.FloatRange(0.1, 1e6),
    metavar="HZ",
    help="Rows a second, for a table with no column of time.",
)
@click.option(
    "--unit",
    type=click.Choice(["m", "cm", "mm", "ft", "in"]),
    help="The elevation's unit, for a table that states none.",
)
@click.option("--plot", type=_FILE, help="A .png, .svg or .pdf.  [default: beside --out, as .png]")
def simulate(
    config: Path,
    waves: Path | None,
    regular: tuple[float, float] | None,
    heel: float | None,
    duration: float | None,
    out: Path,
    column: str | None,
    rate: float | None,
    unit: str | None,
    plot: Path | None,
) -> None:
    """Run the model of CONFIG in a record of the waves, in regular waves, or in calm water."""
    if not out.name:
        raise click.UsageError("--out needs the name of a file.")
    if waves and regular:
        raise click.UsageError("Give --waves or --regular, not both.")
    if not waves and (column or rate or unit):
        raise click.UsageError("--column, --rate and --unit describe the table of --waves.")
    if any(math.isnan(each or 0) for each in (*(regular or ()), heel, duration, rate)):
        raise click.UsageError("nan is not a number that can be simulated.")
    if regular and regular[1] < _SHORTEST_PERIOD:
        raise click.UsageError(f"--regular takes a period of {_SHORTEST_PERIOD} s or more.")
    from rolltail.driver.replay import replay
    from rolltail.driver.replay_waves import Request
    from rolltail.formats.series import Told
    from rolltail.formats.units import LENGTHS, unit_named

    told = Told(column, rate, unit_named(unit or "", LENGTHS))
    request = Request(waves, told, regular, heel or 0.0, duration)
    replay(config, request, out, plot or out.with_suffix(".png"), results_home(config, None))
