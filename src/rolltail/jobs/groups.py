"""Reduce the campaign's waves to groups."""

from itertools import filterfalse

from rolltail.groups.survey import write_groups
from rolltail.methods.registry import build_method
from rolltail.notes import is_note
from rolltail.report.wave_summary import summarise_waves
from rolltail.store.campaign import Campaign
from rolltail.store.freshness import groups_digest
from rolltail.store.receipts import Receipt, sizes_of
from rolltail.store.study import whole_study
from rolltail.system.terminal import say, warn


def run(campaign: Campaign) -> None:
    files, study = campaign.files, whole_study(campaign)
    write_groups(
        study.wave_files,
        sea=campaign.sea,
        waves=campaign.config.waves,
        groups_path=files.groups,
        statistics_path=files.wave_statistics,
    )
    build_method(campaign.unit, study).prepare()
    waves, warnings = summarise_waves(campaign)
    sizes = sizes_of([files.groups, files.wave_statistics])
    Receipt(made_from=groups_digest(campaign), sizes=sizes).write(files.state("groups"))
    if campaign.climate:  # whose answer has its own warnings, from the seas that matter
        return
    say(f"Groups: {waves.groups} found, the tallest {waves.largest_amplitude:.3g} m.")
    for warning in filterfalse(is_note, warnings):
        warn(warning)
