"""Running OpenFOAM's programs in a case, and telling a crash from an interruption.

PyFoam's runners go through an unquoted shell and report success after a kill, so they are not used.
"""

import fcntl
import os
import re
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from rolltail.errors import Interrupted, RolltailError
from rolltail.response.openfoam.installation import FILE_HANDLER, Installation
from rolltail.response.openfoam.progress import BLEND_SECONDS
from rolltail.system.processes import OUTSIDE_SIGNALS, signal_of, tethered

# How the process beside a rank begins to say why it gave up, in the solver's log.
BLEND_FAILED = "The blend failed: "
_FIRST_POLL_SECONDS, _SLOWEST_POLL_SECONDS = 0.6, 5.0
# A case of many ranks has many files, and is looked at less often, since a rank shares this core.
_WATCHING_SHARE = 0.05
_GRACE_SECONDS = 30
# Open MPI 4.1 under srun crashes in about 1 start in 100, before the program has begun.
_STARTS = 3
_PROBE_BYTES = 4_000_000
_CRASH_SIGNALS = {
    4: "an illegal instruction",
    6: "an abort",
    8: "a floating-point exception",
    11: "a segmentation fault",
}
# How Open MPI and srun begin to say what ended a rank.
_RANK = r"(?:Signal|tasks? [\d,-]+): "
_CRASH_TRACES = {
    rf"sigFpe::sigHandler|{_RANK}Floating point exception": 8,
    rf"sigSegv::sigHandler|{_RANK}Segmentation fault": 11,
    rf"{_RANK}Illegal instruction": 4,
    rf"{_RANK}Aborted": 6,
}
_RANK_KILLED = re.compile(rf"{_RANK}(?:Killed|Terminated|Out Of Memory)")
_RANK_GAVE_UP = re.compile(rf"{_RANK}Exited with exit code \d\d?$", re.MULTILINE)


class Crash(Exception):
    """A program failed by its own doing, and would do so again."""

    def __init__(self, program: str, how: str) -> None:
        super().__init__(f"{program} {how}")
        self.log = f"log.{program}"


@dataclass(frozen=True)
class Programs:
    """`lock` is an open file that each program inherits, so it stays locked while any lives."""

    installation: Installation
    lock: int

    def run(
        self,
        case: Path,
        program: str,
        *arguments: str,
        ranks: int = 1,
        should_stop: Callable[[], bool] = lambda: False,
        beside: Sequence[str] = (),
    ) -> None:
        """Run to the end, or until `should_stop`, appending to the program's log."""
        log = case / f"log.{program}"
        # Some container runtimes start in the image's root, whatever the working folder.
        words = [program, "-case", str(case), "-fileHandler", FILE_HANDLER, *arguments]
        command = self.installation.command(words, ranks, beside)
        for _ in range(_STARTS):
            ended = self._start(command, case, log, should_stop)
            if ended is None:
                return
            code, said = ended
            if ranks == 1 or "Create time" in said or _crash_signal(said) != signal.SIGSEGV:
                break
        if code or not re.search(r"^End$", said, re.MULTILINE):
            probe_disk(case)
            raise _explain(program, code, said, log)

    def _start(
        self, command: list[str], case: Path, log: Path, should_stop: Callable[[], bool]
    ) -> tuple[int, str] | None:
        """The exit code and what was added to the log. None if it had to be stopped."""
        with log.open("ab") as output:
            offset = output.tell()
            with tethered(
                command,
                cwd=case,
                env=self.installation.environment(case),
                stdout=output,
                stderr=output,
                pass_fds=[self.lock],
            ) as child:
                if _watch(child, should_stop):
                    return None
        with log.open("rb") as output:
            output.seek(offset)
            return child.returncode, output.read().decode(errors="replace")


@contextmanager
def exclusive(installation: Installation, folder: Path) -> Iterator[Programs]:
    """Wait until no program of an earlier call is left in the folder."""
    with (folder / ".solver.lock").open("a") as lock:
        with suppress(OSError):  # a file system without flock
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield Programs(installation, lock.fileno())


def has_flock(folder: Path) -> bool:
    with tempfile.TemporaryFile(dir=folder) as probe:
        try:
            fcntl.flock(probe, fcntl.LOCK_EX)
        except OSError:
            return False
    return True


def probe_disk(folder: Path) -> None:
    """Raise the OSError of a full disk or quota, which OpenFOAM may pass over in silence."""
    with tempfile.TemporaryFile(dir=folder) as probe:
        probe.write(os.urandom(_PROBE_BYTES))
        probe.flush()
        os.fsync(probe.fileno())


def _watch(child: "subprocess.Popen[bytes]", should_stop: Callable[[], bool]) -> bool:
    """Wait for the child; true if it had to be stopped."""
    pause = _FIRST_POLL_SECONDS
    try:
        # Popen's own wait with a timeout polls, and would lose time at each of many short runs.
        waiter = threading.Thread(target=child.wait, daemon=True)
        waiter.start()
        while True:
            waiter.join(pause)
            if not waiter.is_alive():
                return False
            began = time.process_time()
            if should_stop():
                return True
            spent = time.process_time() - began
            pause = max(min(1.05 * pause, _SLOWEST_POLL_SECONDS), spent / _WATCHING_SHARE)
    finally:
        # Asked politely, a launcher takes its ranks with it.
        child.terminate()
        with suppress(subprocess.TimeoutExpired):
            child.wait(_GRACE_SECONDS)


def _crash_signal(said: str) -> int | None:
    """A rank whose peer was killed may then crash in MPI, but not in its arithmetic."""
    before_a_kill = _RANK_KILLED.split(said)[0]
    for trace, number in _CRASH_TRACES.items():
        if re.search(trace, said if number == signal.SIGFPE else before_a_kill):
            return number
    return None


def _explain(program: str, code: int, said: str, log: Path) -> Exception:
    if blend := re.search(f"{BLEND_FAILED}(.*)", said):
        return RolltailError(f"The waves could not be blended: {blend[1]} See {log}.")
    fatal = re.search(
        r"FOAM FATAL (?:IO )?ERROR ?:?(.*?)(?:From |FOAM (?:exit|abort|parallel)|\Z)",
        said,
        re.DOTALL,
    )
    if fatal and "MPI_" in fatal[1] and "Create time" in said:
        fatal = None  # a rank has only lost touch with another
    if fatal and BLEND_SECONDS in fatal[1]:
        fatal = None  # the process beside a rank was killed
    # srun ends the other ranks and returns their signal, so the log is believed before the code.
    number = _crash_signal(said) or signal_of(code)
    if number in OUTSIDE_SIGNALS and not (fatal or _RANK_GAVE_UP.search(said)):
        return Interrupted(
            f"{program} was stopped by signal {number}: by a person, a scheduler or lack of memory"
        )
    if "Create time" not in said and not (fatal and "IO ERROR" in fatal[0]):
        last = " ".join((fatal[1] if fatal else said).split())[-300:]
        return RolltailError(
            f"{program} did not start ({last or f'exit code {code}'}). See {log}, and check "
            "response.openfoam.launcher, setup and container."
        )
    if fatal:
        return Crash(program, f"stopped with an error: {' '.join(fatal[1].split())[:300]}")
    if number in _CRASH_SIGNALS:
        return Crash(program, f"crashed with {_CRASH_SIGNALS[number]}")
    return Interrupted(
        f"{program} ended early with exit code {code} and no error of its own; see {log}"
    )
