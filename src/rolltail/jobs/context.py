"""What every job does before its own work."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rolltail.store import locks
from rolltail.store.campaign import Campaign, load
from rolltail.store.layout import Layout
from rolltail.system.processes import end_quickly
from rolltail.system.terminal import plain_errors


@contextmanager
def job_of(folder: str) -> Iterator[Campaign]:
    """The stored campaign, with the lock that makes a later driver wait for this job."""
    end_quickly()
    with plain_errors(), locks.holding(Layout(Path(folder)).lock("jobs"), shared=True):
        yield load(Path(folder))
