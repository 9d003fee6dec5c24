"""Which design of the tank for records a case template asks for.

A campaign keeps its template, and so its tank. Design 1 forces more steeply and reflects an eighth
of a wave, takes no finer rows for small waves, and leaves the solver's false damping of heave.
Design 2 follows the hull's sway only with under a beam of water beneath the keel.

A whole hull's tank has designs of its own. In the first, waves come only from its sides, through
wider cells, and nothing makes up for what they lose on the way.
"""

import re
from pathlib import Path

from rolltail.errors import RolltailError
from rolltail.response.openfoam.accuracy import TEMPLATE_KEY

DESIGN, SHIP_DESIGN = 3, 2
_DICTIONARY = "system/rolltailDict"


def tank_design(template: Path) -> int:
    path = template / _DICTIONARY
    return _setting(path, "tankDesign", range(1, DESIGN + 1), DESIGN) if path.is_file() else 1


def ship_tank_design(template: Path) -> int:
    path = template / _DICTIONARY
    is_named = b"tankDesign" in _uncommented(path)
    return _setting(path, "tankDesign", range(1, SHIP_DESIGN + 1), SHIP_DESIGN) if is_named else 1


def cells_a_beam(template: Path) -> int:
    """Of a whole hull's mesh, at the coarse preset."""
    return _setting(template / _DICTIONARY, "cellsABeam", range(5, 41), 10)


def _uncommented(path: Path) -> bytes:
    return re.sub(rb"(?s)/\*.*?\*/|//[^\n]*", b"", path.read_bytes() if path.is_file() else b"")


def _setting(path: Path, name: str, allowed: range, usual: int) -> int:
    named = re.findall(rb"\b%b\s+(\d+)\s*;" % name.encode(), _uncommented(path))
    if len(named) != 1 or int(named[0]) not in allowed:
        raise RolltailError(
            f"{TEMPLATE_KEY}: {path} needs one line `{name} {usual};`, or with another whole "
            f"number from {allowed[0]} to {allowed[-1]}."
        )
    return int(named[0])
