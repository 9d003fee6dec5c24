"""What every job does before and after its own work."""

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from rolltail import __version__
from rolltail.store import locks
from rolltail.store.campaign import Campaign, load
from rolltail.store.layout import Layout
from rolltail.store.records import Record
from rolltail.system.terminal import plain_errors


@contextmanager
def job_of(folder: str) -> Iterator[Campaign]:
    """The stored campaign, with the lock that makes a later driver wait for this job."""
    with plain_errors(), locks.holding(Layout(Path(folder)).lock("jobs"), shared=True):
        yield load(Path(folder))


def provenance() -> Record:
    return {
        "rolltail": __version__,
        "job_id": os.environ.get("SLURM_JOB_ID"),
        "host": socket.gethostname(),
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
    }
