"""Warnings that the user can do nothing about. The report lists them; the terminal counts them."""

_MARK = "Note: "


def note(text: str) -> str:
    return _MARK + text


def is_note(warning: str) -> bool:
    return warning.startswith(_MARK)


def unmarked(warning: str) -> str:
    return warning.removeprefix(_MARK)
