"""Write the risk figures and the report."""

import sys

from rolltail.jobs import answer
from rolltail.jobs.context import job_of


def main(folder: str) -> None:
    with job_of(folder) as campaign:
        answer.run(campaign)


if __name__ == "__main__":
    main(*sys.argv[1:])
