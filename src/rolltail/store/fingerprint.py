"""What determines a sample's response, so that samples of different things never mix."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rolltail.config.root import Config
from rolltail.formats.text import excerpt
from rolltail.sea.spectrum import Sea
from rolltail.store.command_files import movable
from rolltail.store.records import digest_files

Fingerprint = dict[str, Any]

TEMPLATE_KEY = "response.openfoam.template"


def fingerprint(config: Config, sea: Sea, template: Path | None) -> Fingerprint:
    """Values by config key. Roll in a group depends on the sea only through its carrier wave."""
    response = config.response
    keys: Fingerprint = {
        "response.model": response.model,
        "response.measure": response.measure,
        "response.capsize_angle": response.capsize_angle,
        "sea.k0": rounded(sea.k0),
        "sea.depth": rounded(sea.depth),
    }
    if response.model == "roll_equation":
        return keys | _under("response.roll_equation", response.roll_equation.model_dump())
    keys |= _under("hull", config.hull.physics())
    if template is None:
        return keys | {"response.command": [movable(word) for word in response.command]}
    keys |= _under("response.openfoam", response.openfoam.physics())
    return keys | {TEMPLATE_KEY: digest_template(template)}


def differences(stored: Fingerprint, current: Fingerprint) -> list[str]:
    """A phrase for each key whose value has changed."""
    if stored["response.model"] != current["response.model"]:
        changed = ["response.model"]
    else:
        changed = [key for key in stored | current if stored.get(key) != current.get(key)]
    return [_change(key, stored.get(key), current.get(key)) for key in changed]


def digest_template(template: Path) -> str:
    files = (path for path in template.rglob("*") if path.is_file())
    return digest_files({file.relative_to(template).as_posix(): file for file in files})


def rounded(value: float) -> float | None:
    """Without the last digits, which differ between machines. Infinity is null in JSON."""
    return float(f"{value:.8g}") if math.isfinite(value) else None


def _under(section: str, values: Mapping[str, Any]) -> Fingerprint:
    return {f"{section}.{key}": value for key, value in values.items()}


def _change(key: str, old: Any, new: Any) -> str:
    if key == TEMPLATE_KEY:
        return f"{key}: the files of the case template differ"
    was, now = (excerpt(value) if isinstance(value, list) else value for value in (old, new))
    note = " (the carrier wave, which follows the peak period)" if key == "sea.k0" else ""
    return f"{key}{note}: was {was}, is now {now}".replace("None", "null")
