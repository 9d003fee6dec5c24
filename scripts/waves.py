"""Compute the wave realizations FIRST-LAST."""

import sys

from rolltail.jobs import waves
from rolltail.jobs.context import job_of
from rolltail.store.ensembles import parse_span


def main(folder: str, span: str, ranks: str, *launcher: str) -> None:
    with job_of(folder) as campaign:
        waves.run(campaign, parse_span(span), int(ranks), " ".join(launcher))


if __name__ == "__main__":
    main(*sys.argv[1:])
