"""One driver a campaign, and none before the last one's jobs have ended."""

import atexit
import os
import socket
from datetime import datetime
from pathlib import Path

from rolltail.driver import orphans
from rolltail.errors import RolltailError
from rolltail.store import locks
from rolltail.store.layout import Layout
from rolltail.store.records import Record
from rolltail.system.terminal import say, warn


class DriverRecord(Record):
    KIND = "driver"

    pid: int
    host: str
    started: str
    folder: str


def claim(files: Layout) -> None:
    """Become the campaign's driver until this process ends."""
    try:
        lock = locks.try_lock(files.lock("driver"))
    except locks.Unsupported:
        _claim_without_flock(files)
    else:
        if lock is None:
            raise RolltailError(
                f"{files.folder} is already being run by {describe(driver_record(files))}. "
                "Watch it with `rolltail status`, or stop it with Ctrl-C first."
            )
        atexit.register(lock.close)  # also keeps the file open until then
        os.register_at_fork(after_in_child=lock.close)  # a job may outlive its driver
    started = datetime.now().astimezone().isoformat(timespec="seconds")
    DriverRecord(
        pid=os.getpid(),
        host=socket.gethostname(),
        started=started,
        folder=str(files.folder.resolve()),
    ).write(_record_path(files))
    atexit.register(_record_path(files).resolve().unlink, missing_ok=True)


def await_orphans(files: Layout) -> None:
    """Wait for the jobs that outlived an earlier driver, so that none is started twice."""
    orphans.await_jobs(files)
    try:
        lock = locks.try_lock(files.lock("jobs"))
    except locks.Unsupported:
        return
    if lock:
        lock.close()
        return
    say("Waiting for jobs that an earlier run left running.")
    with locks.holding(files.lock("jobs")):
        pass


def driver_record(files: Layout) -> DriverRecord | None:
    record = DriverRecord.read(_record_path(files))
    # A copy of a running campaign carries the original's record.
    return record if record and record.folder == str(files.folder.resolve()) else None


def running_driver(files: Layout) -> DriverRecord | None:
    """Without flock, a driver on another host is taken at its word."""
    driver, held = driver_record(files), locks.is_held(files.lock("driver"))
    return driver if driver and (_may_be_alive(driver) if held is None else held) else None


def describe(driver: DriverRecord | None) -> str:
    if driver is None:
        return "another process"
    return f"process {driver.pid} on {driver.host}, started {driver.started}"


def _record_path(files: Layout) -> Path:
    return files.lock("driver.json")


def _claim_without_flock(files: Layout) -> None:
    other = driver_record(files)
    if other and _may_be_alive(other):
        raise RolltailError(
            f"{files.folder} seems to be run by {describe(other)}, and its file system has no "
            f"flock to tell for sure. If that process has ended, delete {_record_path(files)}."
        )
    warn(
        f"The file system of {files.folder} has no flock. SLURM jobs are still awaited, but if you "
        "kill a local run, check that its jobs have ended before you start another."
    )


def _may_be_alive(driver: DriverRecord) -> bool:
    if driver.host != socket.gethostname():
        return True
    try:
        os.kill(driver.pid, 0)
    except ProcessLookupError:
        return False
    except PermissionError:
        pass
    return True
