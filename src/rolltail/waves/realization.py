"""What is kept of one wave field. Readers import this without the solver."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array


class FieldStatus(IntEnum):
    COMPLETED = 0
    RETRIED = 1
    FAILED = 2


@dataclass(frozen=True, eq=False)
class Realization:
    """One field at several times, which are the first axis. Where it failed, all else is zero."""

    eta: Array
    """(time, point), in m."""
    energy_loss: Array
    steepest_slope: Array
    status: NDArray[np.int8]
    records: NDArray[np.float32] | None = None
    """The elevation at (track, instant), if it was asked for and some attempt got to its end."""
    records_status: FieldStatus = FieldStatus.FAILED
    modes: NDArray[np.complex64] | None = None
    """The elevation's, (instant, mode), behind the records."""
