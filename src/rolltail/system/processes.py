"""How processes end: promptly, and never after the one that started them."""

import atexit
import errno
import gc
import os
import signal
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

# What a scheduler, a user or a closing terminal sends; a crash raises other signals.
OUTSIDE_SIGNALS = frozenset({signal.SIGHUP, signal.SIGINT, signal.SIGKILL, signal.SIGTERM})


def signal_of(code: int) -> int:
    """The signal behind an exit code. A shell or a launcher reports its child's as 128 plus it."""
    return -code if code < 0 else code - 128


def is_disk_full(error: OSError) -> bool:
    return error.errno in (errno.ENOSPC, errno.EDQUOT)


@cache
def end_quickly() -> None:
    """Spare the half second that Python takes to collect its libraries' objects as it exits."""
    atexit.register(gc.freeze)


def load_quickly() -> None:
    """Spare the full collections, which find nothing and take an eighth of the time of imports."""
    gc.set_threshold(*gc.get_threshold()[:2], 1000)


@contextmanager
def tethered(command: Sequence[str], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    """Start `command` with Popen's `options`; its whole process group ends with the block.

    The group's leader waits on a pipe from this process, which closes even after SIGKILL.
    """
    watch = ["/bin/sh", "-c", "trap '' HUP INT TERM; read _; kill -s KILL 0"]
    with subprocess.Popen(watch, stdin=subprocess.PIPE, process_group=0) as leader:
        child = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, process_group=leader.pid, **options
        )
        try:
            yield child
        finally:
            with suppress(ProcessLookupError):
                os.killpg(leader.pid, signal.SIGKILL)
            child.kill()  # in case it left the group
            child.wait()
