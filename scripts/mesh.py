"""Make and check the mesh NAME."""

import sys

from rolltail.jobs import mesh
from rolltail.jobs.context import job_of


def main(folder: str, name: str) -> None:
    with job_of(folder) as campaign:
        mesh.run(campaign, name)


if __name__ == "__main__":
    main(*sys.argv[1:])
