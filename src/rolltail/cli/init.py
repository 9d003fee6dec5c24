"""`rolltail init`"""

import shlex
from pathlib import Path

import click

from rolltail import bundled
from rolltail.formats.atomic import write_text


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default=".")
@click.option("--paper", is_flag=True, help="Start from the paper's sea and roll equation.")
def init(folder: Path, paper: bool) -> None:
    """Write a ship's commented config and a SLURM profile to FOLDER."""
    sources = {
        "config.yaml": "config/config.yaml" if paper else "config/ship.yaml",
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
    click.echo(f"Next: {there}rolltail run config.yaml")
