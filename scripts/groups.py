"""Find the groups in the waves."""

import sys

from rolltail.jobs import groups
from rolltail.jobs.context import job_of


def main(folder: str) -> None:
    with job_of(folder) as campaign:
        groups.run(campaign)


if __name__ == "__main__":
    main(*sys.argv[1:])
