"""The JSON records in a campaign's folder, and the receipts that vouch for its other files."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from rolltail.errors import RolltailError
from rolltail.formats.atomic import write_json

FORMAT_VERSION = 1

Record = dict[str, Any]


def write_record(path: Path, content: Mapping[str, Any]) -> None:
    write_json(path, {"format_version": FORMAT_VERSION, **content})


def read_record(path: Path) -> Record | None:
    """The record, or None if it is absent or was cut short."""
    try:
        record = json.loads(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
    if not isinstance(record, dict) or not isinstance(record.get("format_version"), int):
        return None
    if (version := record.pop("format_version")) > FORMAT_VERSION:
        raise RolltailError(
            f"{path} has format version {version}, but this rolltail reads up to "
            f"{FORMAT_VERSION}. Upgrade rolltail to open this campaign; nothing was changed."
        )
    return record


def digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:12]


def digest_files(files: Mapping[str, Path]) -> str:
    digests = {}
    for name, path in files.items():
        with path.open("rb") as file:
            digests[name] = hashlib.file_digest(file, "sha256").hexdigest()
    return digest(digests)


def write_receipt(path: Path, basis: str, files: Iterable[Path], **more: Any) -> None:
    """Record that `files` are whole, and were made from the inputs that `basis` stands for."""
    sizes = {file.name: file.stat().st_size for file in files}
    write_record(path, {"basis": basis, "sizes": sizes, **more})


def read_receipt(path: Path, basis: str, folder: Path) -> Record | None:
    """The receipt, if it has this basis and its files in `folder` are still whole.

    Times play no part, since copying a campaign changes them.
    """
    receipt = read_record(path)
    if receipt is None or receipt["basis"] != basis:
        return None
    whole = all(
        (folder / name).is_file() and (folder / name).stat().st_size == size
        for name, size in receipt["sizes"].items()
    )
    return receipt if whole else None
