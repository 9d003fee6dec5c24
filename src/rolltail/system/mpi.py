"""Starting the ranks of a wave job."""

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from rolltail.errors import RolltailError

# Open MPI refuses root, which is who runs it in a container.
AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
# Otherwise srun leaves the other ranks waiting for one that has died, until the time limit.
END_TOGETHER = {"SLURM_KILL_BAD_EXIT": "1"}
# Ranks take the cores, not threads.
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
SLURM_LAUNCHER = "srun --mpi=pmix"
_VENDOR = (
    "import mpi4py; mpi4py.rc.initialize = False; "
    "from mpi4py import MPI; print(MPI.get_vendor()[0])"
)
_SIZE = "from mpi4py import MPI; print(f'ranks {MPI.COMM_WORLD.size};')"
_LAUNCH_SECONDS = 60


class NoMpi(RolltailError):
    """The machine has no MPI library, or no launcher for it."""


def find_launcher(chosen: str = "") -> list[str]:
    """The command that starts ranks, without their number: `chosen`, or the library's own."""
    # In a process of its own, since a broken library may abort.
    probe = subprocess.run([sys.executable, "-c", _VENDOR], capture_output=True, text=True)
    if probe.returncode:
        raise NoMpi("mpi4py finds no MPI library")
    if chosen:
        return shlex.split(chosen)
    vendor = probe.stdout.strip()
    # PyPI's MPI wheels put their launcher beside Python, and mpi4py prefers their library.
    search = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    program = shutil.which("mpiexec", path=search)
    if program is None:
        raise NoMpi(f"there is no mpiexec on PATH for {vendor}")
    # Open MPI would pin every job on the machine to the same first cores.
    return [program, "--bind-to", "none", "--oversubscribe"] if vendor == "Open MPI" else [program]


def rank_environment() -> dict[str, str]:
    return os.environ | AS_ROOT | END_TOGETHER | ONE_THREAD


def check_start(launcher: Sequence[str], ranks: int) -> None:
    """Raise unless the launcher starts so many processes."""
    output = _launch(launcher, ranks, "echo", "started;")
    if output.count("started;") < ranks:
        raise RolltailError(
            f"`{shlex.join(launcher)}` {_no_start(output, ranks)}. Check the profile's launcher."
        )


def check_joining(launcher: Sequence[str], ranks: int) -> None:
    """Raise unless the launcher starts so many ranks of mpi4py that know of each other."""
    output = _launch(launcher, ranks, sys.executable, "-c", _SIZE)
    if output.count(f"ranks {ranks};") == ranks:
        return
    if "ranks 1;" in output:
        fault = f"started {ranks} copies of rank 0, so it does not belong to mpi4py's library"
    else:
        fault = _no_start(output, ranks)
    raise RolltailError(
        f"`{shlex.join(launcher)}` {fault}. Use that library's own mpiexec; under SLURM, set "
        "the profile's launcher to `srun --mpi=pmix` for Open MPI, `srun --mpi=pmi2` for MPICH."
    )


def _no_start(output: str, ranks: int) -> str:
    said = [line for line in output.splitlines() if line.strip("- ")]
    return f"could not start {ranks} ranks ({said[0] if said else 'it printed nothing'})"


def _launch(launcher: Sequence[str], ranks: int, *program: str) -> str:
    try:
        done = subprocess.run(
            [*launcher, "-n", str(ranks), *program],
            env=rank_environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=_LAUNCH_SECONDS,
        )
    except OSError as error:
        return str(error)
    except subprocess.TimeoutExpired:
        return f"no answer in {_LAUNCH_SECONDS} s"
    return done.stdout + done.stderr
