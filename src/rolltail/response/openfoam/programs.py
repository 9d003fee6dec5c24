"""Running OpenFOAM's programs in a case, and telling a crash from an interruption.

PyFoam's runners go through an unquoted shell and report success after a kill, so they are not used.
"""

import fcntl
import os
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from rolltail.errors import Interrupted, RolltailError
from rolltail.response.openfoam.installation import Installation
from rolltail.system.processes import OUTSIDE_SIGNALS, signal_of, tethered

_FIRST_POLL_SECONDS, _SLOWEST_POLL_SECONDS = 0.3, 5.0
_GRACE_SECONDS = 30
_PROBE_BYTES = 4_000_000
_CRASH_SIGNALS = {
    4: "an illegal instruction",
    6: "an abort",
    8: "a floating-point exception",
    11: "a segmentation fault",
}
_HANDLERS = {"sigFpe::sigHandler": 8, "sigSegv::sigHandler": 11}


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
    ) -> None:
        """Run to the end, or until `should_stop`, appending to the program's log."""
        log = case / f"log.{program}"
        # Some container runtimes start in the image's root, whatever the working folder.
        command = self.installation.command([program, "-case", str(case), *arguments], ranks)
        environment = self.installation.environment(case)
        with log.open("ab") as output:
            offset = output.tell()
            with tethered(
                command,
                cwd=case,
                env=environment,
                stdout=output,
                stderr=output,
                pass_fds=[self.lock],
            ) as child:
                if _watch(child, should_stop):
                    return
        with log.open("rb") as output:
            output.seek(offset)
            said = output.read().decode(errors="replace")
        if child.returncode or not re.search(r"^End$", said, re.MULTILINE):
            probe_disk(case)
            raise _explain(program, child.returncode, said, log)


@contextmanager
def exclusive(installation: Installation, folder: Path) -> Iterator[Programs]:
    """Wait until no program of an earlier call is left in the folder."""
    with (folder / ".solver.lock").open("a") as lock:
        with suppress(OSError):  # a file system without flock
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield Programs(installation, lock.fileno())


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
        while not should_stop():
            with suppress(subprocess.TimeoutExpired):
                child.wait(pause)
                return False
            pause = min(1.05 * pause, _SLOWEST_POLL_SECONDS)
        return True
    finally:
        # Asked politely, a launcher takes its ranks with it.
        child.terminate()
        with suppress(subprocess.TimeoutExpired):
            child.wait(_GRACE_SECONDS)


def _explain(program: str, code: int, said: str, log: Path) -> Exception:
    number = signal_of(code)
    fatal = re.search(
        r"FOAM FATAL (?:IO )?ERROR ?:?(.*?)(?:From |FOAM (?:exit|abort|parallel)|\Z)",
        said,
        re.DOTALL,
    )
    if number in OUTSIDE_SIGNALS:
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
    number = next((signal for text, signal in _HANDLERS.items() if text in said), number)
    if number in _CRASH_SIGNALS:
        return Crash(program, f"crashed with {_CRASH_SIGNALS[number]}")
    return Interrupted(
        f"{program} ended early with exit code {code} and no error of its own; see {log}"
    )
