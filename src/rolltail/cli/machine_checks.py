"""Checks of the machine. Each returns what it found, or raises a RolltailError with the mend."""

import shlex
import shutil
import subprocess
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import yaml

from rolltail.config.loading import understand
from rolltail.config.meanings import Meanings
from rolltail.config.openfoam import OpenFoamSection
from rolltail.driver import slurm
from rolltail.errors import RolltailError
from rolltail.store import locks
from rolltail.system import mpi

_RANKS = 2
_LAUNCH_SECONDS = 60


class Absent(RolltailError):
    """Something is not there, but campaigns can do without it."""


@dataclass(frozen=True)
class Profile:
    """What a wave job asks of SLURM."""

    partition: str | None = None
    account: str | None = None
    launcher: str = mpi.SLURM_LAUNCHER

    @classmethod
    def read(cls, folder: Path) -> "Profile":
        path = folder / "config.yaml"
        try:
            content = yaml.safe_load(path.read_bytes())
            own = (content.get("set-resources") or {}).get("waves") or {}
            resources = (content.get("default-resources") or {}) | own
        except (OSError, yaml.YAMLError, AttributeError, TypeError):
            raise RolltailError(
                f"{path} cannot be read as a profile. `rolltail init` writes one to start from."
            ) from None
        # Snakemake evaluates each value, so text may have a second pair of quotes.
        text = {key: str(value).strip("'\"") for key, value in resources.items() if value}
        return cls(
            text.get("slurm_partition"),
            text.get("slurm_account"),
            text.get("launcher", cls.launcher),
        )


def check_mpi() -> str:
    try:
        launcher = mpi.find_launcher()
    except mpi.NoMpi as lack:
        raise Absent(
            f"{lack}, so wave jobs run on one rank. Load your MPI module, or `pip install mpich`."
        ) from None
    mpi.require_joined(_output(mpi.size_check(launcher, _RANKS), _LAUNCH_SECONDS), launcher, _RANKS)
    return f"{launcher[0]} joined {_RANKS} ranks"


def check_openfoam(config: Path | None) -> str:
    """A campaign that needs OpenFOAM reports its lack as a fault of the config."""
    section = OpenFoamSection()
    with suppress(RolltailError):
        # The oldest meanings refuse the least, and these keys mean the same under all.
        loaded, _ = understand([config] if config else [], None, lambda _: Meanings.RELEASE_0_2)
        section = loaded.response.openfoam
    try:
        return section.options().installation().version
    except RolltailError as error:
        raise Absent(f"{error} Only response.model: openfoam needs it.") from None


def check_locks(folder: Path) -> str:
    with tempfile.TemporaryDirectory(dir=folder, prefix=".rolltail-") as scratch:
        try:
            if lock := locks.try_lock(Path(scratch) / "lock"):
                lock.close()
        except locks.Unsupported:
            raise Absent(
                f"{folder.resolve()} has no flock, so local jobs left by a killed run are not "
                "awaited. Prefer a file system that has it."
            ) from None
    return f"flock works in {folder.resolve()}"


def check_slurm(profile: Profile) -> str:
    if shutil.which("sbatch") is None:
        raise Absent("sbatch is not on PATH, so campaigns run locally. Use a login node for SLURM.")
    try:
        partitions = slurm.ask(["sinfo", "--noheader", "--format=%R"], timeout=5).split()
    except RolltailError as error:
        raise Absent(f"{error}, so campaigns run locally. Use a login node for SLURM.") from None
    if profile.partition and not set(profile.partition.split(",")) <= set(partitions):
        raise RolltailError(
            f"there is no partition {profile.partition}. Set slurm_partition in the profile to "
            f"one of: {', '.join(partitions)}."
        )
    return f"partitions: {', '.join(partitions)}"


def smoke_job(profile: Profile, folder: Path) -> str:
    """Submit a job that starts ranks as a wave job does, and wait for it."""
    launcher = shlex.split(profile.launcher)
    with tempfile.TemporaryDirectory(dir=folder.resolve(), prefix=".rolltail-") as scratch:
        log = Path(scratch) / "smoke.log"
        options = {"partition": profile.partition, "account": profile.account, "output": log}
        said = _output(
            [
                *("sbatch", "--wait", "--parsable", "--time=5", f"--ntasks={_RANKS}"),
                *(f"--{name}={value}" for name, value in options.items() if value),
                f"--wrap={shlex.join(mpi.size_check(launcher, _RANKS))}",
            ],
            timeout=None,
        ).strip()
        if not log.exists():
            raise RolltailError(
                f"the job left no log ({said}). Check the profile's partition and account, and "
                "that the compute nodes see this folder."
            )
        mpi.require_joined(log.read_text(errors="replace"), launcher, _RANKS)
    return f"job {said} joined {_RANKS} ranks with {profile.launcher}"


def _output(command: list[str], timeout: float | None) -> str:
    try:
        done = subprocess.run(
            command,
            env=mpi.rank_environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=timeout,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return str(error)
    return done.stdout + done.stderr
