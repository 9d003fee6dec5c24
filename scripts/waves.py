"""Compute the wave realizations FIRST-LAST of an ensemble."""

import sys

from rolltail.jobs import waves
from rolltail.jobs.context import job_of
from rolltail.store.ensembles import parse_span


def main(folder: str, ensemble: str, span: str, ranks: str, *launcher: str) -> None:
    with job_of(folder) as campaign:
        waves.run(campaign, ensemble, parse_span(span), int(ranks), " ".join(launcher))


if __name__ == "__main__":
    main(*sys.argv[1:])
