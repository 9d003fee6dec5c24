"""Any simulator of the user's, run without a shell. Its last line of output is the response."""

import errno
import math
import os
import resource
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from rolltail.errors import Interrupted, RolltailError
from rolltail.response.interface import Group, Outcome
from rolltail.system.processes import OUTSIDE_SIGNALS, tethered

PLACEHOLDERS = ("amplitude", "length", "k0", "depth")
OUTPUT = "command.out"
ERRORS = "command.err"
_TAIL_BYTES = 65536
_QUOTED_CHARACTERS = 200
_NEARLY_FULL_BYTES = 65536


@dataclass(frozen=True)
class Command:
    arguments: tuple[str, ...]
    capsize_angle: float
    time_limit: float | None = None

    def program(self) -> str:
        """The executable, from PATH or else from beside our own Python."""
        search = os.pathsep.join([*os.get_exec_path(), str(Path(sys.executable).parent)])
        found = shutil.which(self.arguments[0], path=search)
        if found is None:
            raise RolltailError(
                f"response.command: {self.arguments[0]!r} is not an executable file or on PATH. "
                "Give its full path, make it executable, or put its interpreter first"
            )
        return str(Path(found).absolute())

    def simulate(self, group: Group, folder: Path) -> Outcome:
        command = [self.program(), *(_filled(word, group) for word in self.arguments[1:])]
        folder.mkdir(parents=True, exist_ok=True)
        spent = _children_cpu_seconds()
        code = self._run(command, folder)
        details = {
            "command": command,
            "exit_code": code,
            "cpu_seconds": _children_cpu_seconds() - spent,
        }
        # Output cut short by a full disk may still read as a number.
        if shutil.disk_usage(folder).free < _NEARLY_FULL_BYTES:
            raise Interrupted(f"the disk that holds {folder} is full")
        outcome = self._read(folder) if code == 0 else self._failure(code, folder)
        return replace(outcome, details=details)

    def _run(self, command: list[str], folder: Path) -> int | None:
        """The exit code, or None if time ran out."""
        try:
            with (
                (folder / OUTPUT).open("wb") as output,
                (folder / ERRORS).open("wb") as errors,
                tethered(command, cwd=folder, stdout=output, stderr=errors) as child,
            ):
                return child.wait(self.time_limit)
        except subprocess.TimeoutExpired:
            return None
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):
                raise Interrupted(f"the disk that holds {folder} is full") from error
            raise RolltailError(
                f"response.command: cannot start {command[0]} ({error.strerror}). "
                "A script needs a working #! line, or its interpreter first in the command"
            ) from error

    def _failure(self, code: int | None, folder: Path) -> Outcome:
        if code is None:
            cause = f"the command ran past response.time_limit ({self.time_limit:g} s)"
        elif -code in OUTSIDE_SIGNALS:
            raise Interrupted(
                f"the command was stopped by {signal.Signals(-code).name}; "
                "if nobody stopped it, it may have run out of memory"
            )
        elif code < 0:
            cause = f"the command crashed ({signal.strsignal(-code)})"
        else:
            cause = f"the command exited with code {code}"
        if complaint := _last_line(folder / ERRORS):
            return Outcome("failed", cause=f"{cause}: {complaint[:_QUOTED_CHARACTERS]}", log=ERRORS)
        return Outcome("failed", cause=cause, log=OUTPUT)

    def _read(self, folder: Path) -> Outcome:
        line = _last_line(folder / OUTPUT)
        try:
            roll = math.inf if line.lower() == "capsized" else float(line)
        except ValueError:
            roll = math.nan
        if roll >= self.capsize_angle:
            cause = f"the command printed {line} (response.capsize_angle is {self.capsize_angle:g})"
            return Outcome("capsized", None, self.capsize_angle, cause, OUTPUT)
        if roll >= 0:
            return Outcome("completed", roll, roll, log=OUTPUT)
        printed = f"ended with {line[:_QUOTED_CHARACTERS]!r}" if line else "printed nothing"
        cause = (
            f"the command {printed}: its last line must be the roll in degrees "
            "(a number, 0 or more) or the word capsized"
        )
        return Outcome("failed", cause=cause, log=OUTPUT)


def _filled(word: str, group: Group) -> str:
    # Not str.format: any other braces are the user's own.
    for name in PLACEHOLDERS:
        word = word.replace(f"{{{name}}}", repr(float(getattr(group, name))))
    return word


def _last_line(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - _TAIL_BYTES, 0))
        lines = file.read().decode(errors="replace").strip().splitlines()
    return lines[-1].strip() if lines else ""


def _children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
