"""A wave job on the paper's sea, in a process of its own: PATH RANKS START STOP SECTION_JSON."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from rolltail.config.waves import WavesSection
from rolltail.sea.parametric import gaussian
from rolltail.sea.spreading import cosine_power
from rolltail.system.ranks import joined
from rolltail.waves.files import write_chunk


def launch(path, realizations, keys, *, ranks=1, processes=None, env=None):
    """Start the job. It is told of `ranks` ranks, and gets as many processes unless told."""
    processes = processes or ranks
    launcher = ["mpiexec", "-n", str(processes)] if processes > 1 else []
    job = [__file__, path, ranks, realizations.start, realizations.stop, json.dumps(keys)]
    open_mpi = {
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
        "OMPI_MCA_btl": "self,vader",
        "OMPI_MCA_oob_tcp_if_include": "lo",
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    }
    return subprocess.Popen(
        [*launcher, sys.executable, "-P", *map(str, job)],
        env=os.environ | open_mpi | (env or {}),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def finish(job):
    """Wait for a job that must succeed, and return what it printed."""
    output, _ = job.communicate(timeout=900)
    assert job.returncode == 0, output
    return output


if __name__ == "__main__":
    ranks, start, stop = map(int, sys.argv[2:5])
    keys = json.loads(sys.argv[5])
    power = keys.pop("spreading", 0)
    waves = WavesSection.model_validate(keys)
    with joined(ranks) as world:
        write_chunk(
            Path(sys.argv[1]),
            sea=replace(gaussian(), spreading=cosine_power(power) if power else None),
            waves=waves,
            seed=0,
            times=waves.times,
            realizations=range(start, stop),
            world=world,
        )
