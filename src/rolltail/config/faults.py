"""Pydantic's errors, in words that name the mend."""

import difflib
from collections.abc import Iterator

from pydantic_core import ErrorDetails

from rolltail.config.root import Config
from rolltail.config.section import Section
from rolltail.config.values import Ambiguous, section_of
from rolltail.config.yaml_file import Key
from rolltail.formats.text import excerpt

_EXPECTED = {
    "float_parsing": "should be a number, without a unit",
    "float_type": "should be a number",
    "int_parsing": "should be a whole number",
    "int_type": "should be a whole number",
    "int_from_float": "should be a whole number",
    "bool_parsing": "should be true or false",
    "string_type": "should be text, in quotes",
    "path_type": "should be a path",
    "list_type": "should be a list, as [a, b]",
    "tuple_type": "should be a list, as [a, b]",
    "model_type": "should hold keys, indented under it or as {key: value}",
}
# Names that are natural but nothing like ours.
_SYNONYMS = {
    "name": "campaign",
    "hm0": "hs",
    "significant_wave_height": "hs",
    "peak_period": "tp",
    "date": "time",
    "path": "file",
    "station": "location",
    "water_depth": "depth",
    "breadth": "beam",
    "samples": "budget",
}


def all_keys(section: type[Section] = Config, parent: Key = ()) -> Iterator[Key]:
    for name, field in section.model_fields.items():
        yield (*parent, name)
        if inner := section_of(field.annotation):
            yield from all_keys(inner, (*parent, name))


def explain(error: ErrorDetails, key: Key) -> list[str]:
    """A sentence for each fault that the error stands for."""
    kind, given = error["type"], error["input"]
    if kind == "extra_forbidden":
        return [_unknown(key)]
    if kind == "value_error":
        lines = error["msg"].removeprefix("Value error, ").splitlines()
        return [line if line.endswith((".", "?")) else f"{line}." for line in lines]
    if given is None:
        return ["has no value. Give one, or remove the key to take the default."]
    if isinstance(given, Ambiguous):
        return [f"{excerpt(given.text)} can be read in two ways. Write it as 1500, or as 1.5."]
    expected = _EXPECTED.get(kind, error["msg"].removeprefix("Input ").removeprefix("String "))
    shown = f"{given:.12g}" if isinstance(given, float) else given
    return [f"{expected}, but is {shown if isinstance(given, int | float) else excerpt(shown)}."]


def _unknown(key: Key) -> str:
    *parent, name = key
    name = _SYNONYMS.get(name, name)
    known = list(all_keys())
    siblings = [each[-1] for each in known if list(each[:-1]) == parent]
    elsewhere = [".".join(each) for each in known if name in (each[-1], ".".join(each))]
    close = difflib.get_close_matches(name, siblings, n=1, cutoff=0.8 if elsewhere else 0.5)
    if close:
        return f"unknown key. Did you mean {'.'.join([*parent, close[0]])}?"
    if elsewhere:
        return f"unknown key. Did you mean {' or '.join(elsewhere)}, nested in its section?"
    return f"unknown key. The keys here are {', '.join(siblings)}."
