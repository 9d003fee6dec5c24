"""Finding OpenFOAM, and the command lines that start its programs."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from rolltail.errors import RolltailError
from rolltail.system.mpi import AS_ROOT, END_TOGETHER, ONE_THREAD, SLURM_LAUNCHER

OLDEST_RELEASE = 1912
# We read a folder for each rank, whatever the site prefers.
FILE_HANDLER = "uncollated"
_DEBIAN_PROJECT = Path("/usr/share/openfoam")
_PROBE_SECONDS = 300
_OF_A_STEP = ("SLURM_", "PMI_", "PMIX_")
_PRTE_MAPPING = "PRTE_MCA_rmaps_default_mapping_policy"
_HOW_TO_LOAD = (
    "Install an openfoam.com release (on Debian: apt install openfoam), load its environment, or "
    "set response.openfoam.setup (such as 'module load openfoam') or response.openfoam.container."
)


@dataclass(frozen=True)
class Installation:
    setup: str
    container: tuple[str, ...]
    launcher: tuple[str, ...]
    ranks: int
    version: str = ""
    apart_from_slurm: bool = False

    def command(
        self, arguments: Sequence[str], ranks: int = 1, beside: Sequence[str] = ()
    ) -> list[str]:
        """`beside` is a program that starts each rank, from outside any container."""
        words = [*beside, *self.container, *arguments]
        if ranks > 1:
            words = [*self.launcher, "-n", str(ranks), *words, "-parallel"]
        return self.after_setup(words)

    def for_many_starts(self) -> "Installation":
        """srun would make a job step of each start, so the ranks run on this node without it."""
        if self.ranks == 1 or Path(self.launcher[0]).name != "srun":
            return self
        ranks = min(self.ranks, int(os.environ.get("SLURM_CPUS_ON_NODE", self.ranks)))
        # The host's mpirun may not fit a container's MPI.
        if self.container or not self.has("mpirun"):
            ranks = 1
        return replace(self, launcher=("mpirun",), ranks=ranks, apart_from_slurm=True)

    def has(self, program: str) -> bool:
        lookup = self.after_setup(["sh", "-c", 'command -v "$0"', program])
        return not _probe(self, lookup).returncode

    def after_setup(self, words: Sequence[str]) -> list[str]:
        if not self.setup:
            return list(words)
        # A sourced bashrc would take the program's arguments for its own.
        script = f'words=("$@"); set --\n{{ {self.setup}\n}} || exit\nexec "${{words[@]}}"'
        return ["bash", "-c", script, "setup", *words]

    def environment(self, case: Path) -> dict[str, str]:
        # Left to itself, Open MPI pins cases that run side by side to the same cores, and spins.
        sharing = {
            "OMPI_MCA_hwloc_base_binding_policy": "none",
            "PRTE_MCA_hwloc_default_binding_policy": "none",
            "OMPI_MCA_mpi_yield_when_idle": "1",
        }
        environment = sharing | os.environ | {"PWD": str(case), "PATH": _search_path()}
        environment |= END_TOGETHER | ONE_THREAD | {"FOAM_FILEHANDLER": FILE_HANDLER}
        if not self.container and shutil.which("interFoam") == "/usr/bin/interFoam":
            environment.setdefault("WM_PROJECT_DIR", str(_DEBIAN_PROJECT))
        if self.apart_from_slurm:
            environment = {
                name: value
                for name, value in environment.items()
                if not name.startswith(_OF_A_STEP)
            }
            # Open MPI would count cores, where SLURM has counted their threads.
            environment["OMPI_MCA_rmaps_base_oversubscribe"] = "1"
            # From Open MPI 5 on, PRTE places the ranks, and has settings of its own.
            policy = environment.get(_PRTE_MAPPING, "")
            if "oversubscribe" not in policy.lower():
                environment[_PRTE_MAPPING] = f"{policy}:oversubscribe"
        if os.geteuid() == 0:
            environment |= AS_ROOT
        return environment


def find(
    setup: str = "", container: Sequence[str] = (), launcher: Sequence[str] = (), ranks: int = 1
) -> Installation:
    """Start interFoam as a run would, and refuse it unless it is a supported release."""
    usual = SLURM_LAUNCHER.split() if "SLURM_JOB_ID" in os.environ else ["mpirun"]
    installation = Installation(setup, tuple(container), tuple(launcher or usual), ranks)
    probe = _probe(installation, installation.command(["interFoam", "-help"]))
    if probe.returncode:
        said = " ".join(probe.stdout.split())[-300:]
        raise RolltailError(f"OpenFOAM's interFoam did not start ({said}). {_HOW_TO_LOAD}")
    if ranks > 1 and not installation.has(program := installation.launcher[0]):
        raise RolltailError(
            f"response.openfoam.ranks is {ranks}, but {program} is not on the PATH. Load "
            "OpenFOAM's MPI, or name its launcher in response.openfoam.launcher."
        )
    return replace(installation, version=release(probe.stdout))


def release(banner: str) -> str:
    """The release that printed this `-help` text, such as v1912, if it is supported."""
    using = re.search(r"^Using:.*", banner, re.MULTILINE)
    name = " ".join((using[0] if using else banner).removeprefix("Using:").split())[:120]
    number = re.search(r"[v(-](\d{4})\b", name)
    if "extend" in banner.lower():
        found = "foam-extend"
    elif "openfoam.org" in banner.lower():
        found = "the OpenFOAM Foundation's fork (openfoam.org)"
    elif using is None or number is None:
        found = "an unknown version"
    elif int(number[1]) < OLDEST_RELEASE:
        found = f"OpenFOAM v{number[1]}"
    else:
        return f"v{number[1]}"
    raise RolltailError(
        f"interFoam is from {found}: it says '{name}'. rolltail's case needs an openfoam.com "
        f"release, v{OLDEST_RELEASE} or later. {_HOW_TO_LOAD}"
    )


def check_case_path(folder: Path) -> None:
    """Refuse a folder under which OpenFOAM cannot work."""
    path = folder.resolve()
    if unfit := re.search(r"""[\s"'`$;{}\\]""", str(path)):
        character = "a space" if unfit[0].isspace() else f"the character {unfit[0]}"
        raise RolltailError(
            f"OpenFOAM cannot run in {path}, because the path has {character}. Rename that "
            "folder, or put the results elsewhere with --directory."
        )


def _search_path() -> str:
    # An mpirun from PyPI's MPI wheels would shadow the one that OpenFOAM was built with.
    own = Path(sys.executable).parent
    folders = os.get_exec_path()
    if sys.prefix != sys.base_prefix:
        folders = [folder for folder in folders if Path(folder) != own]
    return os.pathsep.join(folders)


def _probe(installation: Installation, command: list[str]) -> "subprocess.CompletedProcess[str]":
    try:
        return subprocess.run(
            command,
            env=installation.environment(Path.cwd()),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            timeout=_PROBE_SECONDS,
        )
    except OSError as error:
        return subprocess.CompletedProcess(command, 127, f"{command[0]}: {error.strerror}")
    except subprocess.TimeoutExpired:
        return subprocess.CompletedProcess(command, 124, f"no answer in {_PROBE_SECONDS} s")
