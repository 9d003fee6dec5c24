"""Check the answer by brute force."""

import sys

from rolltail.jobs import brute_force
from rolltail.jobs.context import job_of


def main(folder: str) -> None:
    with job_of(folder) as campaign:
        brute_force.run(campaign)


if __name__ == "__main__":
    main(*sys.argv[1:])
