"""Starting a job on this machine as a copy of the driver, which has its libraries loaded.

Loading them takes a new Python longer than most jobs take. The copy is still a process of its own,
which a signal ends, and which outlives a killed driver.
"""

import gc
import os
import runpy
import shlex
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from rolltail import bundled
from rolltail.system.mpi import ONE_THREAD


@dataclass(frozen=True)
class ScriptCommand:
    """What `job` in workflow/rules/common.smk writes for the shell."""

    script: Path
    arguments: list[str]
    said: Path
    log: Path

    @staticmethod
    def parse(command: str) -> "ScriptCommand | None":
        """None for any other command, such as that of a rule which a user has added."""
        if not command.startswith(f"{shlex.quote(sys.executable)} "):
            return None
        match shlex.split(command):
            case [_, script, *arguments, ">", said, "2>", log]:
                if Path(script).resolve().parent == bundled.ROOT / "scripts":
                    return ScriptCommand(Path(script), arguments, Path(said), Path(log))
        return None

    def start(self, temporary_folder: str) -> int:
        """Returns the process's id. No other thread may be at work, or its locks stay held."""
        with ExitStack() as put_off:
            put_off.enter_context(_ctrl_c_put_off())
            main = runpy.run_path(str(self.script))["main"]  # so later jobs have its imports too
            gc.freeze()  # or each copy's collector would touch, and so copy, the driver's memory
            if not (process := os.fork()):
                self._be_the_job(main, temporary_folder, put_off.close)
            gc.unfreeze()
        return process

    def has_succeeded(self, process: int) -> bool:
        """Waits for its end."""
        code = os.waitstatus_to_exitcode(os.waitpid(process, 0)[1])
        if code < 0:
            with self.log.open("a") as log:
                print(signal.strsignal(-code), file=log)  # as a shell would say
        return code == 0

    def _be_the_job(
        self, main: Callable[..., None], temporary_folder: str, heed_ctrl_c: Callable[[], None]
    ) -> NoReturn:
        code = 1
        try:
            self._leave_the_driver(temporary_folder)
            heed_ctrl_c()
            main(*self.arguments)
            code = 0
        except SystemExit as ending:
            code = ending.code if isinstance(ending.code, int) else 1
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(code)  # the driver's own steps at exit are not for a job to take

    def _leave_the_driver(self, temporary_folder: str) -> None:
        from threadpoolctl import threadpool_limits

        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        for number, name, path in (1, "stdout", self.said), (2, "stderr", self.log):
            with path.open("w") as file:
                os.dup2(file.fileno(), number)
            stream = os.fdopen(number, "w", buffering=1, errors="backslashreplace", closefd=False)
            setattr(sys, name, stream)
        os.environ.update(ONE_THREAD, TMPDIR=temporary_folder)
        threadpool_limits(1)


@contextmanager
def _ctrl_c_put_off() -> Iterator[None]:
    """An import may swallow it. So do a fork's hooks, which then leave their locks held."""
    pressed = []
    usual = signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if pressed:
        signal.raise_signal(signal.SIGINT)
