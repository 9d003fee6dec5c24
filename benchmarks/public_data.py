"""Where tests and benchmarks find the data sets of docs/reference/checks/data.md."""

import os
from pathlib import Path

from rolltail.bundled import ROOT
from rolltail.errors import RolltailError

VARIABLE = "ROLLTAIL_DATA"


class MissingDataError(RolltailError):
    pass


def data_folder() -> Path:
    return Path(os.environ.get(VARIABLE) or ROOT.parent / "shared" / "data").expanduser().absolute()


def data_file(name: str) -> Path:
    """Call it where the file is read, not on import: a test without its file is then skipped."""
    path = data_folder() / name
    if not path.is_file():
        raise MissingDataError(
            f"{name} is not in {data_folder()}. Set {VARIABLE} to the folder of public data; "
            "docs/reference/checks/data.md gives each file's source."
        )
    return path


def data_is_required() -> bool:
    """In CI, a folder that is there or was named must be complete."""
    return bool(os.environ.get("CI") and (os.environ.get(VARIABLE) or data_folder().is_dir()))
