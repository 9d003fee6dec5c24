"""The job that ends a round: fit the surrogate, and record how far the tail has settled."""

from dataclasses import asdict

from rolltail.config.sampling import settings
from rolltail.groups.survey import read_ensemble
from rolltail.methods.groups.assessment import assess
from rolltail.report.phrases import tail_so_far
from rolltail.store.campaign import Campaign
from rolltail.store.progress import assessments, fit_bases
from rolltail.store.records import write_record
from rolltail.store.sample_table import write_table
from rolltail.store.samples import finished_entries
from rolltail.system.terminal import say

# New waves void every earlier fit. The stopping rule needs only the last few again.
_ROUNDS_REFITTED = 20


def fit_round(campaign: Campaign) -> None:
    config, files = campaign.config, campaign.files
    finished = finished_entries(files)
    samples, bases = [entry.sample for entry in finished], fit_bases(campaign, finished)
    fits = {each.count: each for each in assessments(campaign, finished)}
    ensemble, chosen = read_ensemble(files.groups), settings(config.sampling, config.response)
    for count in list(bases)[-_ROUNDS_REFITTED:]:
        if count not in fits:
            fits[count] = assess(samples[:count], ensemble, chosen, seed=config.seed)
    write_table(files.table, finished)
    write_record(files.state("fits"), {"fits": {bases[n]: asdict(fits[n]) for n in sorted(fits)}})
    tail = tail_so_far(fits[len(samples)])
    say(f"Fit: {len(samples)} of {config.sampling.budget} samples; {tail}.")
