"""Short names for content, alike on every machine."""

import hashlib
import json
import math
from collections.abc import Mapping
from pathlib import Path


def digest(content: object) -> str:
    """Of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:12]


def digest_files(files: Mapping[str, Path]) -> str:
    digests = {}
    for name, path in files.items():
        with path.open("rb") as file:
            digests[name] = hashlib.file_digest(file, "sha256").hexdigest()
    return digest(digests)


def digest_folder(folder: Path) -> str:
    files = (path for path in folder.rglob("*") if path.is_file())
    return digest_files({file.relative_to(folder).as_posix(): file for file in files})


def rounded(value: float) -> float | None:
    """Without the last digits, which differ between machines. Infinity is null in JSON."""
    return float(f"{value:.8g}") if math.isfinite(value) else None
