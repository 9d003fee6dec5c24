"""Entries that rolltail adds to the dictionaries of a case.

A later entry of a dictionary overrides an earlier one, and sub-dictionaries merge.
"""

from pathlib import Path

from rolltail.formats import atomic

_OURS = "\n// From here on, rolltail writes this file anew at every stop.\n"


def override(path: Path, entries: str, original: Path | None = None) -> None:
    """Make `path` the `original` dictionary, by default itself, with these entries at its end."""
    new = (original or path).read_text(encoding="utf-8").partition(_OURS)[0] + _OURS + entries
    if not path.exists() or new != path.read_text(encoding="utf-8"):
        atomic.write_text(path, new)
