"""Reduce the campaign's waves to groups."""

from rolltail.groups.survey import write_groups
from rolltail.report.wave_summary import wave_summary
from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import wave_files
from rolltail.store.freshness import groups_digest
from rolltail.store.receipts import Receipt, sizes_of
from rolltail.store.study import method_of
from rolltail.system.terminal import say, warn


def run(campaign: Campaign) -> None:
    files = campaign.files
    write_groups(
        wave_files(campaign),
        sea=campaign.sea,
        waves=campaign.config.waves,
        groups_path=files.groups,
        statistics_path=files.wave_statistics,
    )
    method_of(campaign).prepare()
    waves, warnings = wave_summary(files.groups, files.wave_statistics, campaign.unit)
    sizes = sizes_of([files.groups, files.wave_statistics])
    Receipt(made_from=groups_digest(campaign), sizes=sizes).write(files.state("groups"))
    say(f"Groups: {waves.groups} found, the tallest {waves.largest_amplitude:.3g} m.")
    for warning in warnings:
        warn(warning)
