"""One launch of stock interFoam for a whole run, with a Python process beside each of its ranks.

After each write a rank reads a dictionary that includes a named pipe, and so waits for the process
beside it. That process blends the rank's own part of the write, and leaves the changes as fields,
which function objects add to the solver's. It also writes the rank's restraints anew. A rank and
its process share a node, so nothing waits for a network disk to show another node's files.

OpenFOAM's own ways to wait would not do: `externalCoupled` looks for a file once a second, and
`systemCall` needs a permission that a site may withhold.
"""

import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NoReturn, Protocol

from rolltail.errors import RolltailError
from rolltail.response.openfoam import fields, writes
from rolltail.response.openfoam.motion import forget_motion
from rolltail.response.openfoam.overrides import override
from rolltail.response.openfoam.programs import BLEND_FAILED, Programs
from rolltail.response.openfoam.progress import BLEND_SECONDS, SOLVER_LOG
from rolltail.system.processes import tethered

_WATER = "alpha.water"
_BLENDED = (_WATER, "U", "Uf")
# How each of the solver's fields takes which change.
_UPDATES = {
    **{name: ("add", name) for name in _BLENDED},
    "alpha.air": ("subtract", _WATER),
    "rho": ("add", "rho"),
}
_CHANGES = " ".join(f"{name}.change" for name in (*_BLENDED, "rho"))
_PIPE, _WAIT = "blendPipe", "blendDict"
# An answer that is missing, because its process was killed, is an undefined variable.
_WAIT_DICTIONARY = f"""FoamFile {{ version 2.0; format ascii; class dictionary; object {_WAIT}; }}
#include "{_PIPE}"
{BLEND_SECONDS} ${BLEND_SECONDS};
"""
_RESTRAINTS = "constant/dynamicMeshDict"
# SLURM's comes last, since mpirun's ranks inherit that of their node's daemon.
_RANK_VARIABLES = ("OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PALS_RANKID", "SLURM_PROCID")
_NOT_APPLIED = re.compile(rb"rolltail_\S+ +(?:cannot find required|failed to execute)")


class PartSteering(Protocol):
    """Of one rank's part of a case. Each answer depends on the write and the case's plan alone."""

    @property
    def densities(self) -> tuple[float, float]:
        """Of the water and the air, as the case has them."""

    def blend(self, time: str) -> Mapping[str, fields.Change]:
        """For any of alpha.water, U and Uf."""

    def restraints(self, time: str | None) -> str:
        """Entries of dynamicMeshDict, from a write or else from the start."""


def solve(
    programs: Programs, case: Path, module: str, ranks: int, should_stop: Callable[[], bool]
) -> None:
    """Run interFoam from its latest write to its end time, beside a module that calls `serve`."""
    override(case / "system" / "controlDict", _controls())
    log, start = case / SOLVER_LOG, writes.latest_time(case)
    offset, is_checked = log.stat().st_size if log.exists() else 0, False

    def watch() -> bool:
        nonlocal is_checked
        is_checked = is_checked or _has_taken_a_blend(case, start, offset)
        return should_stop()

    try:
        beside = sys.executable, "-P", "-m", module
        programs.run(case, "interFoam", ranks=ranks, should_stop=watch, beside=beside)
        watch()
    finally:
        remove_blend_files(case)


def remove_blend_files(case: Path) -> None:
    """While no solver runs. A change that only some ranks have would stop reconstructPar."""
    for part in writes.processors(case) or [case]:
        _tidy(part)


def serve(steering_of: Callable[[Path, Path], PartSteering]) -> NoReturn:
    """Run this process's arguments as one rank of the case in the working folder, and steer it."""
    case, command = Path.cwd(), sys.argv[1:]
    try:
        part = case / f"processor{_rank()}" if "-parallel" in command else case
        steering = steering_of(case, part)
        _prepare(case, part, steering)
    except Exception as error:
        _give_up(error)
    # Some launchers reach their ranks through an open file.
    with tethered(command, close_fds=False) as solver:
        threading.Thread(target=_answer, args=(case, part, steering), daemon=True).start()
        solver.wait()
    _tidy(part)
    _end_as(solver)


def _controls() -> str:
    def function(name: str, library: str, entries: str, writing: str = "none") -> str:
        return (
            f'    rolltail_{name} {{ libs ("lib{library}FunctionObjects.so"); {entries} '
            f"executeControl writeTime; writeControl {writing}; }}\n"
        )

    functions = [
        # Some releases read the dictionary as they execute, and others as they write.
        function("wait", "utility", f"type writeDictionary; dictNames ({_WAIT});", "writeTime"),
        function("read", "field", f"type readFields; fields ({_CHANGES}); readOnStart no;"),
        *(
            function(name, "field", f"type {how}; fields ({name} {by}.change); result {name};")
            for name, (how, by) in _UPDATES.items()
        ),
        function("forget", "utility", f"type removeRegisteredObject; objects ({_CHANGES});"),
    ]
    return (
        "// With fewer digits, OpenFOAM may not find the folder of a time that it wrote itself.\n"
        "timePrecision 17;\n"
        "// Each rank reads its own dictionaries, and again as soon as they change.\n"
        "runTimeModifiable yes;\n"
        "OptimisationSwitches { fileModificationChecking timeStamp; fileModificationSkew 0; }\n"
        f"functions\n{{\n{''.join(functions)}}}\n"
    )


def _has_taken_a_blend(case: Path, start: float, offset: int) -> bool:
    """False until the solver has gone on from a write. A failed function object only warns."""
    later = [float(name) for name in writes.written_times(case) if float(name) > start]
    if not later:
        return False
    with (case / SOLVER_LOG).open("rb") as log:
        log.seek(offset)
        said = log.read()
    steps = re.findall(rb"\nTime = ([\d.e+-]+)\n", said)
    if not steps or float(steps[-1]) <= later[0]:
        return False
    if b"Reading Uf.change" in said and not _NOT_APPLIED.search(said):
        return True
    writes.remove_after(case, start)
    forget_motion(case, since=start)
    raise RolltailError(
        f"interFoam did not take up the waves; see the warnings in {case / SOLVER_LOG}. It needs "
        "its field and utility function objects, and phases named water and air."
    )


def _rank() -> int:
    for name in _RANK_VARIABLES:
        if name in os.environ:
            return int(os.environ[name])
    raise RolltailError(
        f"response.openfoam.launcher sets none of {', '.join(_RANK_VARIABLES)}, by which a rank "
        "knows its number. Use srun, or the mpirun of Open MPI, MPICH or Intel MPI."
    )


def _prepare(case: Path, part: Path, steering: PartSteering) -> None:
    _tidy(part)
    written = writes.written_times(part)
    if written:
        _blend_in_place(part / written[-1], steering)
    _restrain(case, part, steering.restraints(written[-1] if written else None))
    (part / "constant" / _WAIT).write_text(_WAIT_DICTIONARY)
    _renew_pipe(part)


def _answer(case: Path, part: Path, steering: PartSteering) -> None:
    answered = writes.written_times(part)[-1:]
    try:
        while True:
            with (part / "constant" / _PIPE).open("w") as pipe:
                if (latest := writes.written_times(part)[-1:]) != answered:
                    _remove_changes(part)
                    _write_changes(part / latest[0], steering)
                    _restrain(case, part, steering.restraints(latest[0]))
                    answered = latest
                # The solver may still hold this pipe when the loop comes round.
                _renew_pipe(part)
                pipe.write(f"{BLEND_SECONDS} {time.process_time():.6f};\n")
    except Exception as error:
        _give_up(error)


def _write_changes(write: Path, steering: PartSteering) -> None:
    """The write itself stays the solver's, so a kill at any moment leaves it fit for a restart."""
    changes, drafts = steering.blend(write.name), write / "drafts"
    drafts.mkdir(exist_ok=True)
    for name in _BLENDED:
        fields.edit_field(write / name, _difference(changes.get(name)), drafts / f"{name}.change")
    water, air = steering.densities
    density = drafts / "rho.change"
    fraction = (drafts / f"{_WATER}.change").read_bytes()
    density.write_bytes(re.sub(rb"\[[ 0]+\]", b"[1 -3 0 0 0 0 0]", fraction, count=1))
    fields.edit_field(density, lambda _, change: (water - air) * change)
    _move_up(drafts)
    drafts.rmdir()


def _difference(change: fields.Change | None) -> fields.Change:
    return lambda patch, old: (change(patch, old) if change else old) - old


def _blend_in_place(write: Path, steering: PartSteering) -> None:
    """For a restart, which runs no function object. Done once only, however often it is killed."""
    drafts, done = write / "drafts", write / "blended"
    if not done.exists():
        shutil.rmtree(drafts, ignore_errors=True)
        drafts.mkdir()
        for name, change in steering.blend(write.name).items():
            fields.edit_field(write / name, change, drafts / name)
        drafts.rename(done)
    _move_up(done)


def _move_up(folder: Path) -> None:
    for path in list(folder.iterdir()):
        path.replace(folder.parent / path.name)


def _restrain(case: Path, part: Path, restraints: str) -> None:
    path = part / _RESTRAINTS
    before = path.stat().st_mtime if path.exists() else 0.0
    override(path, restraints, case / _RESTRAINTS)
    # Some file systems keep whole seconds, and the solver goes by the time.
    if path.stat().st_mtime <= before:
        os.utime(path, (before + 1, before + 1))


def _renew_pipe(part: Path) -> None:
    pipe = part / "constant" / _PIPE
    pipe.unlink(missing_ok=True)
    try:
        os.mkfifo(pipe)
    except PermissionError:
        raise RolltailError(
            f"{pipe.parent} cannot hold a named pipe. Put the results on another file system, with "
            "--directory."
        ) from None


def _remove_changes(part: Path) -> None:
    for name in writes.written_times(part):
        for change in _CHANGES.split():
            (part / name / change).unlink(missing_ok=True)


def _tidy(part: Path) -> None:
    _remove_changes(part)
    for name in (_PIPE, _WAIT):
        (part / "constant" / name).unlink(missing_ok=True)


def _give_up(error: Exception) -> NoReturn:
    """The solver is tethered, and so ends too."""
    if not isinstance(error, RolltailError | OSError):
        traceback.print_exception(error)
    print(f"\n{BLEND_FAILED}{' '.join(str(error).split())}", flush=True)
    os._exit(1)


def _end_as(solver: "subprocess.Popen[bytes]") -> NoReturn:
    """By the solver's own signal, if any, which the launcher then reports."""
    if (number := -solver.returncode) > 0:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(OSError):  # SIGKILL has no handler
            signal.signal(number, signal.SIG_DFL)
        os.kill(os.getpid(), number)
    os._exit(solver.returncode)
