"""The last jobs of a campaign: its summary and report, and its validation."""

from functools import partial

import xarray as xr

from rolltail.errors import RolltailError
from rolltail.groups.survey import read_ensemble
from rolltail.jobs.groups import wave_parts
from rolltail.methods.groups.validation import write_validation
from rolltail.report import answer_figures, phrases, style
from rolltail.report.page import write_page
from rolltail.report.summary import write_summary
from rolltail.store import locks
from rolltail.store.campaign import Campaign
from rolltail.store.progress import answer_basis
from rolltail.store.records import write_receipt, write_record
from rolltail.store.samples import finished_entries
from rolltail.system.terminal import say, warn


def publish(campaign: Campaign) -> None:
    files = campaign.files
    # `rolltail report` may run beside the driver's own last job.
    with locks.holding(files.lock("answer")):
        basis = answer_basis(campaign)  # first, so that a sample that ends meanwhile voids it
        finished = finished_entries(files)
        if not any(entry.gave_a_response for entry in finished):
            raise RolltailError(f"No sample in {files.folder} has given a response yet.")
        wave_parts(campaign)  # refuse before anything is withdrawn
        files.state("answer").unlink(missing_ok=True)
        summary = write_summary(campaign, finished)
        write_page(campaign, summary, finished)
        if summary["state"] != "unfinished":
            products = [files.summary, files.pdf, files.surrogate, files.table, files.report]
            write_receipt(files.state("answer"), basis, products)


def publish_validation(campaign: Campaign) -> None:
    files = campaign.files
    figures, warnings = write_validation(
        campaign.config,
        campaign.sea,
        wave_parts(campaign),
        read_ensemble(files.groups),
        pdf_path=files.pdf,
        path=files.validation,
    )
    curves = xr.load_dataset(files.validation)
    style.save(files.validation.with_suffix(".png"), partial(answer_figures.validation, curves))
    write_record(files.validation.with_suffix(".json"), figures | {"warnings": warnings})
    write_receipt(files.state("validation"), answer_basis(campaign), [files.validation])
    say(
        f"Validate: the most probable extreme in {phrases.duration(figures['exposure'])} is "
        f"{figures['campaign']:.1f}° by the campaign, {figures['exact']:.1f}° from every group's "
        f"true envelope, and {figures['continuous']:.1f}° in the continuous sea. "
        f"See {files.validation.with_suffix('.png')}"
    )
    for warning in warnings:
        warn(warning)
