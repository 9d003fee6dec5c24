"""How the solver's loops are compiled, and cached between processes."""

import fcntl
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from pickle import UnpicklingError
from typing import Any

import numba
from numba.core.codegen import get_host_cpu_features

from rolltail.formats.digests import digest, digest_files

# What the code is compiled for. NUMBA_CPU_NAME=generic sets it to "", whatever the host has.
_CHOSEN: str | None = getattr(numba.config, "CPU_FEATURES", None)
FEATURES: str = get_host_cpu_features() if _CHOSEN is None else _CHOSEN
_FOLDER = Path(__file__).parent
# numba numbers the cached files of all processors in one series, which nodes without a common lock
# can cross. It also overlooks edits to the files that write a loop's instructions.
_WRITERS = {name: _FOLDER / name for name in ("butterflies.py", "fourier.py", "lanes.py")}
_WRITERS |= {name: _FOLDER.parent / "response" / name for name in ("forces.py", "stepping.py")}
_CACHE_NAME = digest([FEATURES, getattr(numba.config, "CPU_NAME", None), digest_files(_WRITERS)])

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
# For a loop that is given a function. Written out in its caller, it can still be cached.
generic: Any = numba.njit(**_OPTIONS, inline="always")


def entry(function: Callable[..., Any], **options: Any) -> Any:
    """Compile for calls from Python, cached beside the source or else in the user's cache."""
    function.__qualname__ = f"{function.__name__}_{_CACHE_NAME}"  # which names the cached files
    try:
        return numba.njit(**_OPTIONS | options, cache=True)(function)
    except RuntimeError:  # neither can be written
        return numba.njit(**_OPTIONS | options)(function)


def entry_using(*names: str) -> Callable[..., Any]:
    """As `entry`, for a function that calls into these further files of the package."""
    further = digest_files({name: _FOLDER / name for name in names})

    def compile_(function: Callable[..., Any]) -> Any:
        function.__name__ += f"_{further}"
        return entry(function)

    return compile_


def prepare(function: Any, *arguments: Any) -> None:
    """Load or compile `function` for these arguments, one process at a time.

    Ranks that start together then compile once, and cannot cross their entries in the cache.
    """
    signature = tuple(numba.typeof(argument) for argument in arguments)
    if signature in function.signatures:
        return
    with _alone_in_cache(function):
        try:
            function.compile(signature)
        except (EOFError, UnpicklingError):  # a crash cut the cache short
            function.recompile()
            function.compile(signature)
        except OSError:  # the cache is full or unreadable, and the job can do without it
            function._cache.disable()
            function.compile(signature)


def renew(function: Any) -> None:
    """Compile from the source again, and empty the cache that gave wrong code."""
    with _alone_in_cache(function):
        with suppress(OSError):
            function._cache.flush()
        function._cache.disable()
        function.recompile()


@contextmanager
def _alone_in_cache(function: Any) -> Iterator[None]:
    with ExitStack() as held:
        if folder := function.stats.cache_path:
            with suppress(OSError):  # some cluster file systems have no locks
                lock = held.enter_context((Path(folder) / "compiling.lock").open("w"))
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield
