"""Set the answer by groups beside ships that are left in every wave field."""

from dataclasses import asdict
from functools import partial

import xarray as xr

from rolltail.groups.survey import read_ensemble
from rolltail.methods.groups.validation import write_validation
from rolltail.report import answer_figures, phrases, style
from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import wave_files
from rolltail.store.freshness import answer_digest
from rolltail.store.receipts import Receipt, sizes_of
from rolltail.store.records import Record
from rolltail.store.study import study_of
from rolltail.system.terminal import say, warn


class ValidationRecord(Record):
    KIND = "validation"

    exposure: float
    hours: float
    campaign: float
    exact: float
    error_against_exact: float | None
    continuous: float
    error_against_continuous: float | None
    warnings: list[str]


def run(campaign: Campaign) -> None:
    files = campaign.files
    picture = files.validation.with_suffix(".png")
    study = study_of(campaign, wave_files(campaign))
    found = write_validation(study, read_ensemble(files.groups), files.validation)
    style.save(picture, partial(answer_figures.validation, xr.load_dataset(files.validation)))
    ValidationRecord(**asdict(found)).write(files.validation.with_suffix(".json"))
    receipt = Receipt(made_from=answer_digest(campaign), sizes=sizes_of([files.validation]))
    receipt.write(files.state("validation"))
    say(
        f"Validate: the most probable extreme in {phrases.duration(found.exposure)} is "
        f"{found.campaign:.1f}° by the campaign, {found.exact:.1f}° from every group's "
        f"true envelope, and {found.continuous:.1f}° in the continuous sea. See {picture}"
    )
    for warning in found.warnings:
        warn(warning)
