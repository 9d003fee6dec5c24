"""`rolltail report`"""

from pathlib import Path

import click

from rolltail.cli.locating import config_argument, directory_option, results_home
from rolltail.errors import RolltailError


@click.command()
@config_argument
@directory_option
def report(config: Path, directory: Path | None) -> None:
    """Write report.html from the samples so far. Runs no simulation."""
    from rolltail.config.loading import load_config
    from rolltail.driver.announcements import announce_answer
    from rolltail.driver.takeover import check_stored
    from rolltail.store.campaign import resolve
    from rolltail.store.progress import groups_are_current

    wanted = load_config([config])
    campaign = resolve(wanted, results_home(config, wanted.campaign, directory))
    check_stored(campaign)
    if not groups_are_current(campaign):
        raise RolltailError(
            f"{campaign.files.folder} does not hold the wave groups of {config} yet. "
            f"Start or carry on with `rolltail run {config}`."
        )

    from rolltail.jobs.answer import publish

    publish(campaign)
    announce_answer(campaign.files)
