"""The files named in `response.command`, which determine the roll as much as its words do.

Another file in a word's place is other physics. An edit in place only earns a warning, since
mending a script's crash must not cost the finished samples.
"""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from rolltail.formats.digests import digest_files
from rolltail.response.command import PATH_WORD


@dataclass(frozen=True)
class CommandFile:
    place: int
    """Among the command's words."""
    path: str
    digest: str


def command_files(words: Sequence[str]) -> list[CommandFile]:
    paths = {
        place: found[2]
        for place, word in enumerate(words)
        # Unlike Path.is_file, this takes a word that is too long to be a path.
        if (found := PATH_WORD.fullmatch(word)) and os.path.isfile(found[2])  # noqa: PTH113
    }
    if 0 in paths and Path(paths[0]).name.startswith("python"):
        del paths[0]  # it differs from one environment to the next
    return [
        CommandFile(place, path, digest_files({"": Path(path)})) for place, path in paths.items()
    ]


def replaced_files(now: list[CommandFile], ran: Iterable[CommandFile]) -> list[str]:
    return [
        f"response.command: ran {old.path}, and now runs {new.path}, which differs"
        for old, new in _changed(now, ran)
        if old.path != new.path
    ]


def edited_files(now: list[CommandFile], ran: Iterable[CommandFile]) -> list[str]:
    return sorted({Path(new.path).name for _, new in _changed(now, ran)})


def _changed(
    now: list[CommandFile], ran: Iterable[CommandFile]
) -> Iterator[tuple[CommandFile, CommandFile]]:
    for old in ran:
        for new in now:
            if old.place == new.place and old.digest != new.digest:
                yield old, new
