"""Run one sample."""

import sys

from rolltail.jobs import simulate
from rolltail.jobs.context import job_of


def main(folder: str, number: str, ranks: str, *launcher: str) -> None:
    with job_of(folder) as campaign:
        simulate.run(campaign, int(number), int(ranks), " ".join(launcher))


if __name__ == "__main__":
    main(*sys.argv[1:])
