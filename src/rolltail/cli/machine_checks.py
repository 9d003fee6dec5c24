"""Checks of the machine. Each returns what it found, or raises a RolltailError with the mend."""

import shutil
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from rolltail.config.loading import prepared
from rolltail.config.openfoam import OpenFoamSection
from rolltail.config.yaml_file import read_yaml
from rolltail.driver import probe, slurm, submittable
from rolltail.errors import Interrupted, RolltailError
from rolltail.response.openfoam import reconstruct_fault
from rolltail.response.openfoam.installation import check_case_path
from rolltail.response.openfoam.programs import Crash
from rolltail.store import locks
from rolltail.system import mpi

_RANKS = 2


class Absent(RolltailError):
    """Something is not there, but campaigns can do without it."""


def check_mpi() -> str:
    try:
        launcher = mpi.find_launcher()
    except mpi.NoMpi as lack:
        raise Absent(
            f"{lack}, so a wave job cannot span the nodes of a cluster. For that, load your MPI "
            "module, or `pip install mpich`."
        ) from None
    mpi.check_joining(launcher, _RANKS)
    return f"{launcher[0]} joined {_RANKS} ranks"


def check_openfoam(config: Path | None, folder: Path) -> str:
    """A campaign that needs OpenFOAM reports its lack as a fault of the config."""
    try:
        installation = _openfoam_section(config).options().installation()
    except RolltailError as error:
        raise Absent(f"{error} Only response.model: openfoam needs it.") from None
    try:
        with tempfile.TemporaryDirectory(dir=_fit_for_a_case(folder), prefix=".rolltail-") as case:
            is_faulty = reconstruct_fault.has_fault(installation, Path(case).resolve())
    except (RolltailError, Crash, Interrupted, OSError) as error:
        raise Absent(
            f"{installation.version} starts, but could not solve a small case: {error} Only "
            "response.model: openfoam needs it."
        ) from None
    if not is_faulty:
        return f"{installation.version} solved a small case rightly"
    return (
        f"{installation.version}\nWarning: a small run shows that this build's fvc::reconstruct is "
        "wrong in tilted cells. rolltail's own case works round that, but a wave group at the fine "
        "preset, or a mesh of your own, may blow up. Releases from v2206 on are mended."
    )


def _openfoam_section(config: Path | None) -> OpenFoamSection:
    """Whatever the rest of the config says. Its faults have a line of their own."""
    if config:
        with suppress(RolltailError, ValidationError, KeyError, TypeError):
            keys = prepared(read_yaml(config), config.parent).content
            return OpenFoamSection.model_validate(keys["response"]["openfoam"])
    return OpenFoamSection()


def _fit_for_a_case(folder: Path) -> Path | None:
    """Where a container is likeliest to see it; None is the system's temporary folder."""
    try:
        check_case_path(folder)
    except RolltailError:
        return None
    return folder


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


def check_slurm(profile: Path, folder: Path) -> str:
    wanted = _partitions_in(profile / "config.yaml")
    if shutil.which("sbatch") is None:
        raise Absent("sbatch is not on PATH, so campaigns run locally. Use a login node for SLURM.")
    try:
        partitions = slurm.ask(["sinfo", "--all", "--noheader", "--format=%R"], timeout=5).split()
    except RolltailError as error:
        raise Absent(f"{error}, so campaigns run locally. Use a login node for SLURM.") from None
    submittable.check_paths(folder)
    if unknown := sorted(wanted - set(partitions)):
        raise RolltailError(
            f"there is no partition {unknown[0]}. Set slurm_partition in the profile to "
            f"one of: {', '.join(partitions)}."
        )
    return f"partitions: {', '.join(partitions)}"


def check_jobs(profile: Path, folder: Path, case_ranks: int) -> str:
    try:
        check_slurm(profile, folder)
    except RolltailError:
        raise RolltailError("none was submitted, for the reason above.") from None
    return probe.submit(profile, folder, case_ranks)


def _partitions_in(path: Path) -> set[str]:
    """Those that the profile names on this cluster."""
    try:
        content = yaml.safe_load(path.read_bytes())
        default, own = (_as_keys(content.get(f"{key}-resources")) for key in ("default", "set"))
        rules = [default | (own.get(rule) or {}) for rule in (*probe.RULES, "mesh")]
    except (OSError, yaml.YAMLError, AttributeError, TypeError):
        raise RolltailError(
            f"{path} cannot be read as a profile. `rolltail init` writes one to start from."
        ) from None
    if content.get("slurm-array-jobs"):
        raise RolltailError(submittable.NO_ARRAYS)
    named = (rule.get("slurm_partition") for rule in rules if not slurm.cluster_of(rule))
    # Snakemake evaluates each value, so text may have a second pair of quotes.
    return {name for value in named if value for name in str(value).strip("'\"").split(",")}


def _as_keys(resources: Any) -> Any:
    """Snakemake also takes a list of `key=value`, or of `rule:key=value`."""
    if not isinstance(resources, list):
        return resources or {}
    keys: dict[str, Any] = {}
    for entry in resources:
        name, _, value = entry.partition("=")
        rule, _, key = name.rpartition(":")
        (keys.setdefault(rule, {}) if rule else keys)[key] = value
    return keys
