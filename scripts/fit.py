"""Fit the surrogate to the finished samples."""

import sys

from rolltail.jobs import fit
from rolltail.jobs.context import job_of


def main(folder: str) -> None:
    with job_of(folder) as campaign:
        fit.run(campaign)


if __name__ == "__main__":
    main(*sys.argv[1:])
