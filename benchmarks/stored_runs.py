"""A benchmark's runs, each stored as it ends, so that the benchmark resumes and can be extended."""

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path

import rolltail
from rolltail.formats.atomic import write_json
from rolltail.formats.digests import digest, digest_files

ROOT = Path(__file__).resolve().parents[1]
SHIP_AND_SEA = ("hull", "response", "sea", "ship", "waves")
"""The packages on which a truth by brute force depends."""
_UNDER_TEST = (*SHIP_AND_SEA, "methods", "risk", "surrogate")


def remembered(key: list, run: Callable[[], object], packages: tuple[str, ...] = _UNDER_TEST):
    """What `run` gives, as JSON holds it. A change to one of the packages makes it run again."""
    path = ROOT / "build" / "runs" / _code_of(*packages) / f"{digest(key)}.json"
    if not path.exists():
        write_json(path, run())
    return json.loads(path.read_text())


def folder_of_campaigns(name: str) -> Path:
    """One for each state of the code under test, in which a campaign resumes."""
    return ROOT / "build" / name / _code_of(*_UNDER_TEST)


def folder_of_waves(name: str) -> Path:
    """One for each state of the solver's code, so that a truth and its campaigns share a sea."""
    return ROOT / "build" / name / _code_of("waves")


@cache
def _code_of(*packages: str) -> str:
    source = Path(rolltail.__file__).parent
    files = (file for name in packages for file in (source / name).rglob("*.py"))
    return digest_files({file.relative_to(source).as_posix(): file for file in files})
