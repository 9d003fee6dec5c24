"""`rolltail doctor`"""

import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rolltail.cli.locating import directory_option, find_profile, results_home
from rolltail.errors import RolltailError
from rolltail.system.terminal import say, with_severity

if TYPE_CHECKING:
    from rolltail.store.campaign import Campaign


@click.command()
@click.argument("config", type=click.Path(path_type=Path), required=False)
@click.option("--profile", default="slurm", show_default=True, help="The SLURM profile to check.")
@click.option("--submit", is_flag=True, help="Also try the profile with two small jobs.")
@directory_option
def doctor(config: Path | None, profile: str, submit: bool, directory: Path | None) -> None:
    """Check MPI, OpenFOAM, SLURM and CONFIG, and say how to mend each fault."""
    from rolltail.cli import machine_checks as checks

    home = directory or Path()
    here = next(filter(Path.exists, (home, *home.parents)))  # a run would make the rest
    wanted: dict[str, Callable[[], str]] = {
        "config": lambda: _check_campaign(config, directory) if config else "none given",
        "MPI": checks.check_mpi,
        "OpenFOAM": lambda: checks.check_openfoam(config, here),
        "files": lambda: checks.check_locks(here),
        "SLURM": lambda: checks.check_slurm(find_profile(profile, config), home),
    }
    if submit:
        wanted["job"] = lambda: checks.check_jobs(
            find_profile(profile, config), here, _case_ranks(config, directory)
        )
    verdicts = []
    for name, check in wanted.items():
        try:
            verdict, text = "ok", check()
        except RolltailError as error:
            verdict, text = "absent" if isinstance(error, checks.Absent) else "FAULT", str(error)
        except OSError as error:
            verdict, text = "FAULT", f"{error}. Mend that, or name another folder with --directory."
        say(f"{verdict:<8}{name:<10}{text}")
        verdicts.append(verdict)
    sys.exit("FAULT" in verdicts)


def _campaign(path: Path, directory: Path | None) -> "Campaign":
    from rolltail.store.inherited import wanted_campaign

    return wanted_campaign([path], results_home(path, directory))


def _case_ranks(config: Path | None, directory: Path | None) -> int:
    if config is None:
        return 1
    with suppress(RolltailError):  # the config's own line reports it
        campaign = _campaign(config, directory)
        return campaign.model.ranks(campaign.setup)
    return 1


def _check_campaign(path: Path, directory: Path | None) -> str:
    from rolltail.driver.takeover import check_stored

    campaign = _campaign(path, directory)
    check_stored(campaign)
    warnings = "".join(f"\n{with_severity(warning)}" for warning in campaign.warnings)
    return f"campaign {campaign.config.campaign}, with {campaign.find_simulator()}{warnings}"
