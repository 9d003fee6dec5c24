"""`rolltail init`"""

import shlex
from pathlib import Path

import click

from rolltail import bundled
from rolltail.formats.atomic import write_text


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default=".")
@click.option("--paper", is_flag=True, help="Start from the paper's sea and roll equation.")
@click.option("--whole", is_flag=True, help="Start from a whole ship, under way in head seas.")
@click.option("--polar", is_flag=True, help="Start from a whole ship on many courses.")
def init(folder: Path, paper: bool, whole: bool, polar: bool) -> None:
    """Write a ship's commented config and a SLURM profile to FOLDER."""
    starts = {"config": paper, "whole-ship": whole, "polar": polar}
    chosen = [name for name, is_chosen in starts.items() if is_chosen]
    if len(chosen) > 1:
        raise click.UsageError("Give only one of --paper, --whole and --polar.")
    sources = {
        "config.yaml": f"config/{chosen[0] if chosen else 'ship'}.yaml",
        "slurm/config.yaml": "profiles/slurm/config.yaml",
    }
    for name, source in sources.items():
        path = folder / name
        if path.exists():
            click.echo(f"Kept {path}, which was already there.")
        else:
            write_text(path, (bundled.ROOT / source).read_text(encoding="utf-8"))
            click.echo(f"Wrote {path}")
    there = "" if folder == Path() else f"cd {shlex.quote(str(folder))} && "
    if not chosen:
        click.echo(
            "That is a midship section in beam seas. For a whole ship, add --whole or --polar."
        )
    click.echo(f"Next: {there}rolltail run config.yaml")
