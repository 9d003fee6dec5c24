"""Campaigns on disk, written without running anything."""

from rolltail.config.root import Config
from rolltail.methods.interface import GroupChoice
from rolltail.methods.stopping import Assessment
from rolltail.store.campaign import resolve
from rolltail.store.ensembles import WaveReceipt, ensemble_of
from rolltail.store.freshness import fit_digests
from rolltail.store.receipts import sizes_of
from rolltail.store.reuse import current_command_files
from rolltail.store.rounds import Fits
from rolltail.store.samples import PROPOSAL, RESULT, Proposal, Result, finished_samples


def campaign_in(folder, **keys):
    keys["sampling"] = {"unit": "group"} | keys.get("sampling", {})
    return resolve(Config.model_validate(keys), folder)


def add_sample(campaign, number, span=None, status="completed", largest=5.0, cause="", **details):
    first, last = span or (number, number)
    choice, folder = GroupChoice(float(number), 500.0), campaign.files.sample(number)
    proposal = Proposal.of(choice, range(first, last + 1), campaign.fingerprint)
    proposal.write(folder / PROPOSAL)
    if status:
        Result(
            **dict(proposal),
            status=status,
            response=largest if status == "completed" else None,
            largest_roll=largest,
            cause=cause,
            log=None,
            provenance={"cpu_seconds": 1, "command_files": current_command_files(campaign)}
            | details,
        ).write(folder / RESULT)


def add_fits(campaign, uncertainty=0.5):
    digests = fit_digests(campaign, finished_samples(campaign.files))
    fits = {each: Assessment(n, 1, 1, 20, 19, 21, uncertainty) for n, each in digests.items()}
    Fits(fits=fits).write(campaign.files.state("fits"))


def add_chunk(campaign, span):
    ensemble = ensemble_of(campaign)
    ensemble.create()
    path = ensemble.path(span)
    path.write_text("waves")
    receipt = WaveReceipt(
        made_from=ensemble.folder.name, sizes=sizes_of([path]), ranks=1, cpu_seconds=1
    )
    receipt.write(path.with_suffix(".json"))
