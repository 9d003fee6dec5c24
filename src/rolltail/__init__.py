"""Extreme roll statistics from a sea state and a hull. See docs/reference/library.md."""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from rolltail import errors
from rolltail.version import __version__ as __version__

if TYPE_CHECKING:
    from rolltail import groups, waves
    from rolltail.hull.shape import Hull
    from rolltail.library import open_campaign
    from rolltail.running import run
    from rolltail.sea.library import jonswap, read_sea
    from rolltail.ship.whole import Ship

# HDF5 reads this once, as it loads. Its locks fail on many cluster file systems, and guard nothing
# here, where no file is read while it is written.
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")

__all__ = [
    "Hull",
    "Ship",
    "errors",
    "groups",
    "jonswap",
    "open_campaign",
    "read_sea",
    "run",
    "waves",
]

_HOMES = {
    "Hull": "hull.shape",
    "Ship": "ship.whole",
    "jonswap": "sea.library",
    "open_campaign": "library",
    "read_sea": "sea.library",
    "run": "running",
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the command and the Snakefile start at once.
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    if name in __all__:
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
