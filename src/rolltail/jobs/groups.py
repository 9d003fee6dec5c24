"""The job that reduces the campaign's waves to groups."""

from rolltail.errors import RolltailError
from rolltail.groups.survey import read_ensemble, write_groups
from rolltail.report.wave_summary import wave_summary
from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import finished_chunks, label, missing_chunks
from rolltail.store.progress import groups_basis
from rolltail.store.records import write_receipt
from rolltail.system.terminal import say, warn
from rolltail.waves.files import ChunkRows


def wave_parts(campaign: Campaign) -> list[ChunkRows]:
    if missing := missing_chunks(campaign):
        raise RolltailError(
            f"Wave realizations {label(missing[0])} are missing from {campaign.files.waves}. "
            "Run the campaign to compute them."
        )
    return [ChunkRows(chunk.path, chunk.realizations) for chunk in finished_chunks(campaign)]


def find_groups(campaign: Campaign) -> None:
    files = campaign.files
    write_groups(
        wave_parts(campaign),
        sea=campaign.sea,
        waves=campaign.config.waves,
        groups_path=files.groups,
        statistics_path=files.wave_statistics,
    )
    read_ensemble(files.groups).density()  # refuse too few groups before any sample is paid for
    figures, warnings = wave_summary(files.groups, files.wave_statistics)
    write_receipt(
        files.state("groups"), groups_basis(campaign), [files.groups, files.wave_statistics]
    )
    say(f"Groups: {figures['groups']} found, the tallest {figures['largest_amplitude']:.3g} m.")
    for warning in warnings:
        warn(warning)
