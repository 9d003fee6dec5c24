"""File locks, which the system releases however their holder dies."""

import fcntl
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO


class Unsupported(Exception):
    """The file system has no flock."""


def _flock(file: IO[str], operation: int) -> None:
    try:
        fcntl.flock(file, operation)
    except BlockingIOError:
        raise
    except OSError as error:  # each file system has its own number for this: 37, 38, 95, 524
        raise Unsupported from error


def _open(path: Path) -> IO[str]:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path.open("a+")


@contextmanager
def holding(path: Path, *, shared: bool = False) -> Iterator[None]:
    """Wait for the lock and hold it. Without flock, go ahead: the driver has warned of that."""
    with _open(path) as file:
        with suppress(Unsupported):
            _flock(file, fcntl.LOCK_SH if shared else fcntl.LOCK_EX)
        yield


def try_lock(path: Path) -> IO[str] | None:
    """The open file that now holds the lock, or None if another process does."""
    file = _open(path)
    for _ in range(5):  # `is_held` takes a lock for an instant
        try:
            _flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            time.sleep(0.05)
        except Unsupported:
            file.close()
            raise
        else:
            return file
    file.close()
    return None


def is_held(path: Path) -> bool | None:
    """Whether a process holds the lock for itself; None without flock. Nothing is written."""
    try:
        with path.open() as file:
            _flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except Unsupported:
        return None
    except FileNotFoundError:
        pass
    return False
