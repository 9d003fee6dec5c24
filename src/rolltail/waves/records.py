"""The elevation in time on each track of a wave field: the path of one ship.

There is a track at every peak wavelength. A field's records all come from one attempt at it, so
no ship crosses the seam of a retried field.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.waves.tracks import MovingField

INSTANTS_A_PERIOD = 16
# In peak periods. A record that ends calm too can be filtered by Fourier's transform.
RISE_PERIODS, FADE_PERIODS = 2, 1
# A long-crested surface reaches so many wavelengths and ship's lengths to either side, at least.
REACH_IN_WAVES, REACH_IN_LENGTHS = 4, 1.5


@dataclass(frozen=True, eq=False)
class TrackRecords:
    """Of some realizations: `elevation` is (realization, track, instant), in m."""

    realization: NDArray[np.int64]
    elevation: NDArray[np.float32]
    around: MovingField | None = None
    """For a model that has a length."""
    spacing: int = 1
    """Between the tracks, in peak wavelengths."""


@dataclass(frozen=True, eq=False)
class Surface:
    """`elevation` (m) and `potential` (m2/s) are (instant, x), or (instant, y, x) if there is `y`.

    The axes are even, in m, and move with the ship, whose place in calm water is their origin.
    The waves' main direction is +x, and y is to the left of it. The potential is the water's own,
    on the surface, without the stream of the ship's speed.
    """

    x: Array
    elevation: Array
    potential: Array
    y: Array | None = None
    rise: Array | None = None
    """(instant,): what the sea has been multiplied by, if it rises from calm everywhere at once."""

    @property
    def at_ship(self) -> Array:
        """The elevation, (instant,)."""
        row = self.elevation if self.y is None else self.elevation[:, np.abs(self.y).argmin()]
        return row[:, np.abs(self.x).argmin()]

    def during(self, instants: slice | NDArray[np.bool_]) -> Self:
        rise = None if self.rise is None else self.rise[instants]
        return replace(
            self, elevation=self.elevation[instants], potential=self.potential[instants], rise=rise
        )


def instants_in(periods: float) -> int:
    return round(periods * INSTANTS_A_PERIOD) + 1


def tracks_a_side(wavelengths: int) -> int:
    """In a short-crested field of so many peak wavelengths: an even number, about two apart."""
    return 2 * max(round(wavelengths / 4), 1)


def taper(instants: int) -> Array:
    """(instant,): what a record is multiplied by, so that it starts and ends calm."""
    periods = np.arange(instants) / INSTANTS_A_PERIOD
    share = np.minimum(periods / RISE_PERIODS, periods[::-1] / FADE_PERIODS)
    return np.sin(np.pi / 2 * np.minimum(share, 1)) ** 2
