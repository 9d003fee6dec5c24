"""`rolltail run`"""

import os
import re
import sys
from pathlib import Path

import click

from rolltail import bundled
from rolltail.cli.locating import config_argument, directory_option, find_profile, results_home


@click.command(context_settings={"ignore_unknown_options": True})
@config_argument
@click.option("--profile", help="A Snakemake profile, such as slurm.")
@click.option("-n", "--dry-run", is_flag=True, help="Print the plan and its cost; run nothing.")
@directory_option
@click.argument("snakemake_options", nargs=-1, type=click.UNPROCESSED)
def run(
    config: Path,
    profile: str | None,
    dry_run: bool,
    directory: Path | None,
    snakemake_options: tuple[str, ...],
) -> None:
    """Run the campaign in CONFIG, or carry on with it.

    Other options go to Snakemake: `--cores 4` limits the cores, and `-p` lists every job.
    """
    from rolltail.config.yaml_file import read_yaml

    if snakemake_options and re.fullmatch(r"[^-].*\.ya?ml", snakemake_options[0]):
        # Snakemake would take it for a target, find it up to date, and run no campaign.
        raise click.UsageError(
            f"Give one config at a time. To lay {snakemake_options[0]} over {config}, put "
            "--configfile before it."
        )
    read_yaml(config)  # a file that cannot be read is refused before Snakemake makes its folders
    home = results_home(config, directory, snakemake_options)
    command = [
        *bundled.snakemake("Snakefile", home, find_profile(profile, config) if profile else None),
        *(["--dry-run"] if dry_run else []),
        *snakemake_options,
    ]
    # Snakemake takes this process's place, so that every signal reaches it.
    named = {bundled.CONFIG_VARIABLE: str(config.absolute())}
    os.execve(sys.executable, command, os.environ | named)
