"""Screen the sea again while the samples FIRST-LAST run."""

from rolltail.jobs import refit
from rolltail.jobs.context import job_of
from rolltail.methods.cache import PosteriorCache
from rolltail.store.ensembles import parse_span


def main(folder: str, span: str, *, cache: PosteriorCache) -> None:
    with job_of(folder) as campaign:
        refit.run(campaign, parse_span(span), cache)
