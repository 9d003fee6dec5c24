"""A YAML file as nested dicts, lists and text.

Scalars stay text, since only the key knows whether `no`, `1e-3` or `2018-01-18` is a number.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from rolltail.errors import RolltailError
from rolltail.formats.text import UNREADABLE, read_text

MOST_BYTES = 200_000
MOST_LEVELS = 20
MOST_VALUES = 10_000
"""Counted with aliases expanded."""

# PyYAML lets the last two out for an escape that names no character.
_NOT_YAML = (yaml.YAMLError, ValueError, OverflowError)

Key = tuple[str, ...]


def normal_key(key: object) -> str:
    """Keys match whatever their letter case, and with - or a space for _."""
    return re.sub(r"[- ]", "_", str(key).strip().lower())


@dataclass
class Document:
    source: str
    content: Any = None
    lines: dict[Key, int] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def place(self, key: Key) -> str:
        return f"{self.source}, line {self.lines[key]}" if key in self.lines else self.source


def read_yaml(path: Path) -> Document:
    text = read_text(path, MOST_BYTES)
    try:
        root = _compose(text, path)
    except _NOT_YAML as error:
        try:
            root = _compose(text.expandtabs(), path)  # YAML forbids most tabs; editors do not
        except _NOT_YAML:
            raise RolltailError(_syntax_fault(error, text, path)) from None
    document = Document(str(path))
    if root is not None:
        document.content = _Converter(document).convert(root, (), 0)
    return document


def _compose(text: str, path: Path) -> yaml.Node | None:
    levels = 0
    # The composer recurses, so the limits are checked on the flat stream of events first.
    for count, event in enumerate(yaml.parse(text, yaml.SafeLoader)):
        levels += isinstance(event, yaml.CollectionStartEvent)
        levels -= isinstance(event, yaml.CollectionEndEvent)
        _check_limits(count, levels, str(path))
    roots = [root for root in yaml.compose_all(text, yaml.SafeLoader) if root.value != ""]
    if len(roots) > 1:
        line = roots[1].start_mark.line + 1
        raise RolltailError(f"{path}, line {line}: a second document starts. Remove the --- line.")
    return roots[0] if roots else None


def _check_limits(values: int, levels: int, source: str) -> None:
    if levels > MOST_LEVELS or values > MOST_VALUES:
        raise RolltailError(
            f"{source} is past the limit of {MOST_LEVELS} levels of nesting or {MOST_VALUES} "
            "values, aliases expanded. Check that it is the config, and write it without aliases."
        )


def _syntax_fault(error: Exception, text: str, path: Path) -> str:
    place, problem = str(path), "a backslash escape or directive that means nothing"
    if isinstance(error, yaml.MarkedYAMLError) and error.problem_mark:
        line = error.problem_mark.line + 1
        place, problem = f"{path}, line {line}", str(error.problem)
        if error.context_mark and error.context_mark.line + 1 < line:
            problem = f"{problem}, {error.context} from line {error.context_mark.line + 1}"
    elif isinstance(error, yaml.reader.ReaderError):
        line = text.count("\n", 0, error.position) + 1
        place, problem = f"{path}, line {line}", "a control character"
    return (
        f"{place}: not valid YAML ({problem}). Line keys up with spaces, and put "
        "'single quotes' around text that holds a colon, a bracket or a backslash."
    )


@dataclass
class _Converter:
    document: Document
    values: int = 0

    def convert(self, node: yaml.Node, key: Key, level: int) -> Any:
        self.values += 1
        _check_limits(self.values, level, self.document.source)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, key, level + 1)
        if isinstance(node, yaml.SequenceNode):
            return [self.convert(item, key, level + 1) for item in node.value]
        # JSON writes an emoji as two escapes, which PyYAML leaves apart.
        text = node.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        if UNREADABLE in text:
            self.document.faults.append(
                f"{self.document.source}, line {node.start_mark.line + 1}: this text is in an "
                "unknown code page. Save the file as UTF-8."
            )
        return None if node.tag.endswith(":null") else text

    def _mapping(self, node: yaml.MappingNode, parent: Key, level: int) -> dict[str, Any]:
        inherited: dict[str, Any] = {}
        own: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for name_node, value_node in node.value:
            name = normal_key(self.convert(name_node, parent, level))
            key = parent if name == "<<" else (*parent, name)
            value = self.convert(value_node, key, level)
            merged = value if isinstance(value, list) else [value]
            if name == "<<" and all(isinstance(each, dict) for each in merged):
                for each in merged:
                    inherited = each | inherited
                continue
            own[name] = value
            line = self.document.lines[key] = name_node.start_mark.line + 1
            if name in lines:
                self.document.faults.append(
                    f"{'.'.join(key)} ({self.document.place(key)}): a duplicate of the key on "
                    f"line {lines[name]}. Keep one."
                )
            lines[name] = line
        return inherited | own
