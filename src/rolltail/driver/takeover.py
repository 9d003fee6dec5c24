"""Making a campaign's folder ready for a run, whatever state the last one left it in."""

import shutil

from rolltail.driver import halting, ownership
from rolltail.driver.work import take_up_again
from rolltail.formats.atomic import PARTIAL_PREFIX
from rolltail.store import reuse
from rolltail.store.allocation import create_ensembles
from rolltail.store.campaign import Campaign, CampaignRecord, store
from rolltail.store.freshness import is_current
from rolltail.store.layout import Layout
from rolltail.store.narrow_seas import adopt_old_ensemble
from rolltail.store.rounds import next_round
from rolltail.store.samples import set_aside
from rolltail.system.terminal import say


def check_stored(campaign: Campaign) -> None:
    """Refuse a newer format, or samples of other physics, without changing anything."""
    CampaignRecord.read(campaign.files.inputs)
    reuse.outdated_samples(campaign)
    reuse.importable_samples(campaign)


def take_over(campaign: Campaign) -> None:
    files = campaign.files
    ownership.claim(files)
    ownership.await_orphans(files)
    sweep(files)
    take_up_again(files)
    if outdated := reuse.outdated_samples(campaign):
        for sample in outdated:
            set_aside(files, sample)
        say(f"Moved {len(outdated)} samples that no longer fit this config to {files.set_aside}.")
    store(campaign)
    adopt_old_ensemble(campaign)
    create_ensembles(campaign)
    halting.resume_after_halt(files)
    if imported := reuse.importable_samples(campaign):
        reuse.import_samples(campaign, imported)
        say(f"Imported {len(imported)} samples.")
    _withdraw_old_answers(campaign)


def sweep(files: Layout) -> None:
    """Remove the last run's markers, and the writes that it did not finish."""
    shutil.rmtree(files.markers, ignore_errors=True)
    for folder in ("", "state/", "figures/", "design/", "waves/*/", "samples/*/"):
        for partial in files.folder.glob(f"{folder}{PARTIAL_PREFIX}*"):
            if partial.is_file():
                partial.unlink(missing_ok=True)


def _withdraw_old_answers(campaign: Campaign) -> None:
    """An answer to another question must not be there to be read if this run is cut short."""
    files, sampling_is_over = campaign.files, next_round(campaign) is None
    others = [*files.figures.glob("*.png"), *files.design.glob("*.nc"), *files.polar, *files.limits]
    products = {
        "answer": (files.summary, files.pdf, files.surrogate, files.report, *others),
        "validation": tuple(files.folder.glob(f"{files.validation.stem}.*")),
    }
    for product, paths in products.items():
        if not (sampling_is_over and is_current(campaign, product)):
            for path in paths:
                path.unlink(missing_ok=True)
