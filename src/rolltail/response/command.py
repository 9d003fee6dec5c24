"""Any simulator of the user's, run without a shell. Its last line of output is the response."""

import math
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from rolltail.errors import Interrupted, RolltailError
from rolltail.formats.columns import Quantity
from rolltail.formats.series import read_series
from rolltail.formats.units import ANGLES, LENGTHS, words
from rolltail.response.history import history_of
from rolltail.response.incident import as_record
from rolltail.response.interface import Outcome
from rolltail.response.waves import Group, IncidentWave, WaveRecord
from rolltail.sea.dispersion import wavenumber
from rolltail.system.processes import OUTSIDE_SIGNALS, is_disk_full, signal_of, tethered
from rolltail.system.terminal import warn

if TYPE_CHECKING:
    import xarray as xr

PLACEHOLDERS = ("waves", "amplitude", "length", "k0", "depth")
WAVES = "waves.nc"
HISTORY = "history.csv"
OUTPUT = "command.out"
ERRORS = "command.err"
PATH_WORD = re.compile(r"(--?[\w-]+=)?(/.*)")
# A ship that has gone over may print more than 180. Past a whole turn, it is a code for an error.
_LARGEST_ROLL = 360.0
_ROLL = Quantity("roll", ["roll", "heel|phi|angle"], ANGLES)
_SHIFTS = [Quantity(name, [name], LENGTHS) for name in ("sway", "heave", "surge")]
_TURNS = [Quantity(name, [name], ANGLES) for name in ("pitch", "yaw")]
_TAIL_BYTES = 65536
_QUOTED_CHARACTERS = 200
_NEARLY_FULL_BYTES = 65536


@dataclass(frozen=True)
class Command:
    arguments: tuple[str, ...]
    capsize_angle: float
    time_limit: float | None = None
    wave_period: float | None = None
    """The sea's peak period, which gives `{k0}` for a record."""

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
        program = self.program()
        folder.mkdir(parents=True, exist_ok=True)
        command = [program, *self._filled(wave, folder)]
        (folder / HISTORY).unlink(missing_ok=True)  # an interrupted run's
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
        if outcome.status != "failed" and (folder / HISTORY).exists():
            outcome = replace(outcome, history=read_history(folder / HISTORY))
        return replace(outcome, details=details)

    def _filled(self, wave: IncidentWave, folder: Path) -> list[str]:
        # Not str.format: any other braces are the user's own.
        names = re.compile(rf"\{{({'|'.join(PLACEHOLDERS)})\}}")
        value = cache(lambda name: self._value(name, wave, folder))
        return [names.sub(lambda found: value(found[1]), word) for word in self.arguments[1:]]

    def _value(self, name: str, wave: IncidentWave, folder: Path) -> str:
        if name == "waves":
            return str(_waves_file(as_record(wave), folder).absolute())
        if isinstance(wave, Group) or name == "depth":
            return repr(float(getattr(wave, name)))
        if name == "k0" and self.wave_period:
            return repr(float(wavenumber(2 * math.pi / self.wave_period, wave.depth)))
        raise RolltailError(
            f"response.command takes {{{name}}}, which only a Gaussian wave group has. "
            "To run it in a record of the waves, have it read {waves}."
        )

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


def _waves_file(record: WaveRecord, folder: Path) -> Path:
    if record.file:
        return record.file
    from rolltail.waves.record_file import write_record  # xarray is slow to import

    around = record.surface, record.course, record.wind
    write_record(folder / WAVES, record.time, record.elevation, record.depth, *around)
    return folder / WAVES


def read_history(path: Path, complain: Callable[[str], None] = warn) -> "xr.Dataset | None":
    """The roll, and any other mode. A run counts without them, since it is paid for."""
    try:
        roll = read_series(path, _ROLL)
    except RolltailError as error:
        complain(f"{error} The run counts, but without its history.")
        return None
    series = {"roll": roll.values}
    named = words(" ".join(roll.columns))
    for quantity in (each for each in (*_SHIFTS, *_TURNS) if each.name in named):
        try:
            series[quantity.name] = read_series(path, quantity).values
        except RolltailError as error:
            complain(f"{error} The run counts, but without its {quantity.name}.")
    known = np.isfinite(roll.values)
    return history_of(roll.time[known], **{name: each[known] for name, each in series.items()})


def _last_line(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - _TAIL_BYTES, 0))
        lines = file.read().decode(errors="replace").strip().splitlines()
    return lines[-1].strip() if lines else ""


def _children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
