"""From the text that a user typed to the type that its key takes."""

import os
import types
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from rolltail.config.key_units import split_unit, units_of
from rolltail.config.section import Section
from rolltail.config.yaml_file import Key, normal_key
from rolltail.formats.numerals import common_mark, decimal_marks, to_float

_NOTHING = {"", "~", "null", "none"}


@dataclass(frozen=True)
class Ambiguous:
    """A number that can be read in two ways, which no model accepts."""

    text: str

    def __str__(self) -> str:
        return self.text


def alternatives(annotation: Any) -> list[Any]:
    """The members of a union, without their constraints."""
    if get_origin(annotation) is Annotated:
        return alternatives(get_args(annotation)[0])
    if get_origin(annotation) in (Union, types.UnionType):
        return [each for member in get_args(annotation) for each in alternatives(member)]
    return [annotation]


def section_of(annotation: Any) -> type[Section] | None:
    for each in alternatives(annotation):
        if get_origin(each) is None and isinstance(each, type) and issubclass(each, Section):
            return each
    return None


def convert(value: Any, annotation: Any, folder: Path, key: Key = ()) -> Any:
    """Convert what can be, with paths starting at `folder`. The models refuse the rest."""
    options = alternatives(annotation)
    if section := section_of(annotation):
        return _convert_section(value, section, folder, key)
    if value is None:
        return None
    items = [get_args(each)[0] for each in options if get_origin(each) in (list, tuple)]
    if isinstance(value, list | tuple):
        if not items:
            return value
        return [convert(item, items[0], folder, _at(key, n, item)) for n, item in enumerate(value)]
    if isinstance(value, Mapping):
        # To YAML, an unquoted {amplitude} is a mapping.
        is_placeholder = str in options and len(value) == 1 and not any(value.values())
        return f"{{{next(iter(value))}}}" if is_placeholder else value
    text = str(value).strip()
    for choice in (c for each in options if get_origin(each) is Literal for c in get_args(each)):
        if normal_key(text) == normal_key(choice):
            return choice
    if types.NoneType in options and text.lower() in _NOTHING:
        return None
    if items and str not in [*options, *items]:
        return [convert(text, items[0], folder, key)]
    if Path in options:
        return absolute(text, folder) if text and "\0" not in text else None
    if int in options or float in options:
        return _quantity(text, key, whole=float not in options)
    return str(value)


def number(text: str) -> float | str:
    """The number in a part of a value; else the text, which the models refuse."""
    found = _number(text.strip(), whole=False)
    return float(found) if isinstance(found, int | float) else text


def share(value: Any) -> Any:
    """A share may be typed as a percentage."""
    if not isinstance(value, str):
        return value
    found = number(value.removesuffix("%"))
    if isinstance(found, str):
        return value
    return round(found / 100, 12) if value.endswith("%") else found


def absolute(text: str, folder: Path) -> Path:
    """The path that `text` names from `folder`, also where it was typed with backslashes."""
    paths = [
        # Links are kept, since a virtual environment's python is one; unknown ~users stay as typed.
        Path(os.path.normpath(folder / os.path.expanduser(each)))  # noqa: PTH111
        for each in (text, text.replace("\\", "/"))
    ]
    return next(filter(os.path.exists, paths), paths[0])


def _convert_section(value: Any, section: type[Section], folder: Path, key: Key) -> Any:
    if value is None or value == "":  # every key under it is commented out
        return {}
    if not isinstance(value, Mapping):
        return value
    converted = {}
    for name, item in value.items():
        field = section.model_fields.get(normal_key(name))
        if field and item is None and field.default in ("", [], ()):
            item = field.default
        if field:
            item = convert(item, field.annotation, folder, (*key, normal_key(name)))
        converted[normal_key(name)] = item
    return converted


def _at(key: Key, place: int, item: Any) -> Key:
    """In some lists, each place has its own unit."""
    own = (*key, str(place))
    return own if units_of(own) and not isinstance(item, list | tuple) else key


def _quantity(text: str, key: Key, *, whole: bool) -> int | float | str | Ambiguous:
    amount, size = split_unit(text, key)
    found = _number(amount, whole=whole)
    if isinstance(found, str):
        return text
    return found if size == 1 or isinstance(found, Ambiguous) else float(f"{found * size:.12g}")


def _number(text: str, *, whole: bool) -> int | float | str | Ambiguous:
    if not (marks := decimal_marks(text)):
        return text
    mark = common_mark([text])
    if mark is None or (whole and "." in text and "," in marks):  # 4.000 may be 4 or 4000
        return Ambiguous(text)
    number = to_float(text, mark)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
