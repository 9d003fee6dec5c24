"""How the commands find a campaign's results and a profile."""

from collections.abc import Sequence
from pathlib import Path

import click

from rolltail import bundled
from rolltail.store.layout import RESULTS

config_argument = click.argument("config", type=click.Path(path_type=Path))
directory_option = click.option(
    "-d",
    "--directory",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder that holds results/. By default this one, or else the config's if the "
    "campaign is already there.",
)


def results_home(config: Path, directory: Path | None, options: Sequence[str] = ()) -> Path:
    """A campaign must not be paid for again just because the command is typed elsewhere.

    Snakemake's `options` may give it another name than the config does.
    """
    if directory is not None:
        return directory
    if not (config.parent / RESULTS).is_dir() or config.parent.samefile(Path()):
        return Path()
    from rolltail.config.name import campaign_name  # the config's models are slow to load

    names = [each.removeprefix("campaign=") for each in options if each.startswith("campaign=")]
    campaign = names[-1] if names else campaign_name(config)
    begun = (home for home in (Path(), config.parent) if (home / RESULTS / campaign).is_dir())
    return next(begun, Path())


def find_profile(name: str, config: Path | None) -> Path:
    """Here, beside the config, or among rolltail's own; else it is left for Snakemake to find."""
    homes = [Path(), *([config.parent] if config else []), bundled.ROOT / "profiles"]
    return next(((home / name).resolve() for home in homes if (home / name).exists()), Path(name))
