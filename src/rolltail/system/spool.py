"""Arrays that are read many times over, and are too large to hold."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rolltail.errors import RolltailError


@contextmanager
def spooled(arrays: Iterable[NDArray[Any]]) -> Iterator[Callable[[], Iterator[NDArray[Any]]]]:
    """Gives what reads them from the start. The file has no name, so no kill leaves it behind."""
    with tempfile.TemporaryFile(buffering=0) as file:
        count = 0
        for array in arrays:
            try:
                np.save(file, array)
            except OSError:
                raise RolltailError(
                    f"{tempfile.gettempdir()} has no room for a wave field. Make room there, or "
                    "set TMPDIR to another folder."
                ) from None
            count += 1

        def read() -> Iterator[NDArray[Any]]:
            file.seek(0)
            return (np.load(file) for _ in range(count))

        yield read
