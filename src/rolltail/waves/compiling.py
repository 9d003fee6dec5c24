"""How the solver's loops are compiled, and cached between processes."""

import fcntl
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from pickle import UnpicklingError
from typing import Any

import numba

# No flag that assumes finite values: a field that blows up must be seen to.
_OPTIONS: dict[str, Any] = {
    "fastmath": {"contract", "reassoc", "nsz"},
    "error_model": "numpy",
    "_nrt": False,  # the loops allocate nothing, so need not count references
    "no_cfunc_wrapper": True,
}

# For loops that only other loops call.
_NO_WRAPPER: dict[str, Any] = {"no_cpython_wrapper": True}
inner: Any = numba.njit(**_OPTIONS, **_NO_WRAPPER)
# For small steps of such loops, whose arguments would cost more to pass than to use.
inlined: Any = numba.njit(**_OPTIONS, **_NO_WRAPPER, forceinline=True)


def entry(function: Callable[..., Any], **options: Any) -> Any:
    """Compile for calls from Python, cached beside the source or else in the user's cache."""
    try:
        return numba.njit(**_OPTIONS | options, cache=True)(function)
    except RuntimeError:  # neither can be written
        return numba.njit(**_OPTIONS | options)(function)


def prepare(function: Any, *arguments: Any) -> None:
    """Load or compile `function` for these arguments, one process at a time.

    Ranks that start together then compile once, and cannot cross their entries in the cache.
    """
    signature = tuple(numba.typeof(argument) for argument in arguments)
    if signature in function.signatures:
        return
    with ExitStack() as held:
        if folder := function.stats.cache_path:
            with suppress(OSError):  # some cluster file systems have no locks
                lock = held.enter_context((Path(folder) / "compiling.lock").open("w"))
                fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            function.compile(signature)
        except (EOFError, UnpicklingError):  # a crash cut the cache short
            function.recompile()
            function.compile(signature)
        except OSError:  # the cache is full or unreadable, and the job can do without it
            function._cache.disable()
            function.compile(signature)
