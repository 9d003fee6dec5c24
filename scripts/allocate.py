"""Choose the seas of a climate, or the courses of a polar, that get the next wave fields."""

import sys

from rolltail.jobs import allocate
from rolltail.jobs.context import job_of


def main(folder: str) -> None:
    with job_of(folder) as campaign:
        allocate.run(campaign)


if __name__ == "__main__":
    main(*sys.argv[1:])
