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
    from rolltail.driver.announcements import announce_answer
    from rolltail.driver.takeover import check_stored
    from rolltail.store.freshness import groups_are_current
    from rolltail.store.inherited import wanted_campaign

    campaign = wanted_campaign([config], results_home(config, directory))
    check_stored(campaign)
    if not groups_are_current(campaign):
        raise RolltailError(
            f"{campaign.files.folder} does not hold the wave groups of {config} yet. "
            f"Start or carry on with `rolltail run {config}`."
        )

    from rolltail.jobs import answer

    answer.run(campaign)
    announce_answer(campaign)
