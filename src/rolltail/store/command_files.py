"""The files named in `response.command`, which determine the roll as much as its words do.

Another file in a word's place is other physics. An edit in place only earns a warning, since
mending a script's crash must not cost the finished samples.
"""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from rolltail.config.root import Config
from rolltail.store.records import Record, digest_files
from rolltail.store.samples import Entry

_PATH = re.compile(r"(--?[\w-]+=)?(/.*)")


def movable(word: str) -> str:
    """An absolute path without its folders, since a campaign may move with its scripts."""
    return (found[1] or "") + Path(found[2]).name if (found := _PATH.fullmatch(word)) else word


def command_files(config: Config) -> list[Record]:
    """Each file's place in the command, path and digest."""
    words = config.response.command if config.response.model == "command" else []
    paths = {
        place: found[2]
        for place, word in enumerate(words)
        # Unlike Path.is_file, this takes a word that is too long to be a path.
        if (found := _PATH.fullmatch(word)) and os.path.isfile(found[2])  # noqa: PTH113
    }
    if 0 in paths and Path(paths[0]).name.startswith("python"):
        del paths[0]  # it differs from one environment to the next
    return [
        {"place": place, "path": path, "digest": digest_files({"": Path(path)})}
        for place, path in paths.items()
    ]


def replaced_files(now: list[Record], entry: Entry) -> list[str]:
    return [
        f"response.command: ran {old['path']}, and now runs {new['path']}, which differs"
        for old, new in _changed(now, [entry])
        if old["path"] != new["path"]
    ]


def edit_warnings(config: Config, entries: Iterable[Entry]) -> list[str]:
    return [
        f"{name} in response.command has been edited since some samples ran. If that changed the "
        "roll, this answer is not that of today's model: start a campaign of a new name."
        for name in sorted(
            {Path(n["path"]).name for _, n in _changed(command_files(config), entries)}
        )
    ]


def _changed(now: list[Record], entries: Iterable[Entry]) -> Iterator[tuple[Record, Record]]:
    for entry in entries:
        ran = entry.record["provenance"]["command_files"] if entry.gave_a_response else []
        for old in ran:
            for new in now:
                if old["place"] == new["place"] and old["digest"] != new["digest"]:
                    yield old, new
