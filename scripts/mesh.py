"""Prepare the mesh NAME on so many ranks."""

import sys

from rolltail.jobs import mesh
from rolltail.jobs.context import job_of


def main(folder: str, name: str, ranks: str, *launcher: str) -> None:
    with job_of(folder) as campaign:
        mesh.run(campaign, name, int(ranks), " ".join(launcher))


if __name__ == "__main__":
    main(*sys.argv[1:])
