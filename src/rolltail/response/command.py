"""Any simulator of the user's, run without a shell. Its last line of output is the response."""

import math
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from pydantic import JsonValue

from rolltail.errors import Interrupted, RolltailError
from rolltail.response.interface import Outcome
from rolltail.response.kind import BYTES_OF_A_SMALL_SAMPLE, ModelKind, Setup
from rolltail.response.waves import Group, IncidentWave
from rolltail.system.processes import OUTSIDE_SIGNALS, is_disk_full, signal_of, tethered

PLACEHOLDERS = ("amplitude", "length", "k0", "depth")
OUTPUT = "command.out"
ERRORS = "command.err"
PATH_WORD = re.compile(r"(--?[\w-]+=)?(/.*)")
# A ship that has gone over may print more than 180. Past a whole turn, it is a code for an error.
_LARGEST_ROLL = 360.0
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

    def simulate(self, wave: IncidentWave, folder: Path) -> Outcome:
        command = [self.program(), *(_filled(word, wave) for word in self.arguments[1:])]
        folder.mkdir(parents=True, exist_ok=True)
        spent = _children_cpu_seconds()
        code = self._run(command, folder)
        details: dict[str, object] = {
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
            if is_disk_full(error):
                raise Interrupted(f"the disk that holds {folder} is full") from error
            raise RolltailError(
                f"response.command: cannot start {command[0]} ({error.strerror}). "
                "A script needs a working #! line, or its interpreter first in the command"
            ) from error

    def _failure(self, code: int | None, folder: Path) -> Outcome:
        if code is None:
            cause = f"the command ran past response.time_limit ({self.time_limit:g} s)"
        elif signal_of(code) in OUTSIDE_SIGNALS:
            raise Interrupted(
                f"the command was stopped by {signal.Signals(signal_of(code)).name}; "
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
            roll = self.capsize_angle if line.lower() == "capsized" else float(line)
        except ValueError:
            roll = math.nan
        if self.capsize_angle <= roll <= _LARGEST_ROLL:
            cause = f"the command printed {line} (response.capsize_angle is {self.capsize_angle:g})"
            return Outcome("capsized", None, self.capsize_angle, cause, OUTPUT)
        if 0 <= roll < self.capsize_angle:
            return Outcome("completed", roll, roll, log=OUTPUT)
        printed = f"ended with {line[:_QUOTED_CHARACTERS]!r}" if line else "printed nothing"
        cause = (
            f"the command {printed}: its last line must be the roll in degrees "
            f"(a number from 0 to {_LARGEST_ROLL:g}) or the word capsized"
        )
        return Outcome("failed", cause=cause, log=OUTPUT)


class CommandKind(ModelKind):
    hull_use = "optional"

    def build(self, setup: Setup) -> Command:
        return Command(setup.command, setup.capsize_angle, setup.time_limit)

    def physics(self, setup: Setup) -> Mapping[str, JsonValue]:
        return {"response.command": [_movable(word) for word in setup.command]}

    def find(self, setup: Setup, folder: Path) -> str:
        return self.build(setup).program()

    def cost(self, setup: Setup, typical: Group) -> tuple[float | None, float]:
        return None, BYTES_OF_A_SMALL_SAMPLE

    def command_words(self, setup: Setup) -> tuple[str, ...]:
        return setup.command


def _movable(word: str) -> str:
    """An absolute path without its folders, since a campaign may move with its scripts."""
    found = PATH_WORD.fullmatch(word)
    return (found[1] or "") + Path(found[2]).name if found else word


def _filled(word: str, wave: IncidentWave) -> str:
    # Not str.format: any other braces are the user's own.
    for name in PLACEHOLDERS:
        word = word.replace(f"{{{name}}}", repr(float(getattr(wave, name))))
    return word


def _last_line(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - _TAIL_BYTES, 0))
        lines = file.read().decode(errors="replace").strip().splitlines()
    return lines[-1].strip() if lines else ""


def _children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
