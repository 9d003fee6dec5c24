"""Which design of the tank for records a case template asks for.

A campaign keeps its template, and so its tank. Design 1 forces more steeply and reflects an eighth
of a wave, takes no finer rows for small waves, and leaves the solver's false damping of heave.
Design 2 follows the hull's sway only with under a beam of water beneath the keel.
"""

import re
from pathlib import Path

from rolltail.errors import RolltailError
from rolltail.response.openfoam.accuracy import TEMPLATE_KEY

DESIGN = 3
_DICTIONARY = "system/rolltailDict"


def tank_design(template: Path) -> int:
    path = template / _DICTIONARY
    return _setting(path, "tankDesign", range(1, DESIGN + 1), DESIGN) if path.is_file() else 1


def cells_a_beam(template: Path) -> int:
    """Of a whole hull's mesh, at the coarse preset."""
    return _setting(template / _DICTIONARY, "cellsABeam", range(5, 41), 10)


def _setting(path: Path, name: str, allowed: range, usual: int) -> int:
    text = re.sub(rb"(?s)/\*.*?\*/|//[^\n]*", b"", path.read_bytes() if path.is_file() else b"")
    named = re.findall(rb"\b%b\s+(\d+)\s*;" % name.encode(), text)
    if len(named) != 1 or int(named[0]) not in allowed:
        raise RolltailError(
            f"{TEMPLATE_KEY}: {path} needs one line `{name} {usual};`, or with another whole "
            f"number from {allowed[0]} to {allowed[-1]}."
        )
    return int(named[0])
