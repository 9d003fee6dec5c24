"""Lines for the user, set off from Snakemake's own."""

import os
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from rolltail.errors import Interrupted, RolltailError
from rolltail.formats.text import printable
from rolltail.notes import is_note, labelled

WARNING = "Warning: "


def say(text: str) -> None:
    try:
        print("\n".join(map(printable, text.splitlines())), flush=True)
    except OSError:
        # A job that outlives its terminal must still finish.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def width() -> int | None:
    """None unless the output is a terminal."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None


def say_wrapped(text: str, indent: int = 0) -> None:
    """A terminal would break a long line within a word. A log keeps it whole, to be searched."""
    if columns := width():
        wrapper = textwrap.TextWrapper(
            columns, subsequent_indent=indent * " ", break_long_words=False, break_on_hyphens=False
        )
        text = "\n".join(wrapper.fill(line) or " " for line in text.splitlines())
    say(text)


def with_severity(warning: str) -> str:
    return labelled([warning])[0] if is_note(warning) else WARNING + warning


def warn(text: str) -> None:
    say_wrapped(with_severity(text))


def complain(text: str) -> None:
    with suppress(OSError):
        print("\n".join(map(printable, text.splitlines())), file=sys.stderr, flush=True)


@contextmanager
def plain_errors() -> Iterator[None]:
    """End with one message and no traceback, for any fault that is not a bug of ours."""
    try:
        yield
    except RolltailError as error:
        _leave(f"Error: {error}")
    except Interrupted as error:
        _leave(f"Interrupted: {error}. The same command carries on from here.")
    except OSError as error:
        where = f": {error.filename}" if error.filename else ""
        _leave(
            f"Error: {error.strerror or error}{where}. Nothing finished is lost; mend that and "
            "give the same command again."
        )
    except KeyboardInterrupt:
        sys.exit(130)


def _leave(message: str) -> NoReturn:
    # Printed here, since Snakemake swallows what a SystemExit carries.
    complain(message)
    sys.exit(1)
