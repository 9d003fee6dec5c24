"""Extreme roll statistics from a sea state and a hull."""

from importlib import import_module
from typing import Any

__version__ = "0.2.0"


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command and the Snakefile start at once.
    if name in ("groups", "waves"):
        return import_module(f"{__name__}.{name}")
    if name == "Hull":
        return import_module(f"{__name__}.hull.shape").Hull
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
