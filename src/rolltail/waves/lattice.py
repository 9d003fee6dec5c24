"""The free waves of a short-crested sea on a periodic square, and their share of its variance."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.sea.dispersion import angular_frequency
from rolltail.sea.spectrum import Sea
from rolltail.sea.spreading import DIRECTIONS, STEP

Numbers = NDArray[np.int64]

ALLOWED_ERROR = 0.03
"""Of `roll_error`."""
# The ships by which a lattice is judged: their damping, their roll periods over the peak's, and how
# fast the slope that they feel fades with k / k0. Those that roll under this share of the most
# do not count. Shorter waves than the last multiple of k0 lie close enough on any lattice.
_DAMPING, _ROLL_PERIODS, _FADING = 0.04, np.geomspace(0.8, 4, 60), 0.2
_LITTLE_ROLL, _SHORTEST_JUDGED = 0.2, 2.0
# A wave that has under this share of the variance of the one against it is left out.
_ONE_WAY = 1e-3
# Past the solver's last mode: the waves in a factor e of wavenumber, for each wavelength of a side.
_SHORT_WAVES = 100
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True, eq=False)
class Lattice:
    numbers: Numbers
    """(axis, mode): how many of each wave fit along x and y, signed as it travels."""
    variance: Array
    """(mode,), in m2."""
    is_opposed: NDArray[np.bool_]
    """Whether the same wave also travels the other way."""
    is_solved: NDArray[np.bool_]

    @classmethod
    def of(cls, sea: Sea, wavelengths: int, solved: float, highest: float) -> Self:
        """Every wave below `solved`, and a few from there to `highest`. Both are in units of k0."""
        spacing, radius = sea.k0 / wavelengths, solved * wavelengths
        last = math.ceil(radius) - 1
        i, j = np.mgrid[: last + 1, -last : last + 1]
        half = np.array([i, j])[:, (np.hypot(i, j) < radius) & ((i > 0) | (j > 0))]
        both = np.stack([half, -half], axis=1)
        variance = sea.variance_in_cells(both[0] * spacing, both[1] * spacing, spacing, spacing)
        variance *= sea.variance_between([0, solved * sea.k0]) / max(variance.sum(), 1e-300)
        is_kept = variance > _ONE_WAY * variance[::-1]
        is_kept[0] |= ~is_kept[1]  # with no free wave either way, it still holds bound ones
        is_opposed = np.broadcast_to(is_kept.all(axis=0), is_kept.shape)[is_kept]
        short, its_variance = _short_waves(sea, wavelengths, solved, highest)
        return cls(
            np.hstack([both[:, is_kept], short]),
            np.concatenate([variance[is_kept], its_variance]),
            np.pad(is_opposed, (0, len(its_variance))),
            np.arange(len(is_opposed) + len(its_variance)) < len(is_opposed),
        )

    def in_order(self, order: Numbers) -> Self:
        return type(self)(*(each[..., order] for each in vars(self).values()))

    def draws(self) -> Numbers:
        """Each mode's place among random numbers. A solved one keeps it whatever the cutoff."""
        a, b = np.where(self.numbers > 0, 2 * self.numbers - 1, -2 * self.numbers)
        paired = np.where(a >= b, a * a + a + b, b * b + a)  # square shell by square shell
        return np.where(
            self.is_solved, paired, paired[self.is_solved].max() + np.cumsum(~self.is_solved)
        )


def roll_error(sea: Sea, wavelengths: int) -> float:
    """The largest share by which linear ships' roll is out, since the square holds only some waves.

    They lie along and across the main direction. A narrow swell, or a long one, has few modes.
    """
    lattice = Lattice.of(sea, wavelengths, _SHORTEST_JUDGED, _SHORTEST_JUDGED)
    edges = np.geomspace(0.02, _SHORTEST_JUDGED, 400)

    def rolls(k: Array, across: Array) -> Array:
        """(roll period, heading), from k / k0 and the variance of the waves across each ship."""
        frequency = angular_frequency(k * sea.k0, sea.depth) * sea.tp / (2 * np.pi)
        ratio = np.outer(_ROLL_PERIODS, frequency)
        gain = (k * np.exp(-_FADING * k)) ** 2 / ((1 - ratio**2) ** 2 + (2 * _DAMPING * ratio) ** 2)
        return np.sqrt(gain @ across)

    shares = np.square([np.cos(DIRECTIONS), np.sin(DIRECTIONS)]).T
    stated = rolls(
        np.sqrt(edges[1:] * edges[:-1]), sea.variance_by_direction(edges * sea.k0) @ shares
    )
    radius = np.hypot(*lattice.numbers)
    held = rolls(radius / wavelengths, (lattice.variance * (lattice.numbers / radius) ** 2).T)
    counts = stated > _LITTLE_ROLL * stated.max(axis=0)
    return float(np.abs(held[counts] / stated[counts] - 1).max(initial=0))


def _short_waves(
    sea: Sea, wavelengths: int, lowest: float, highest: float
) -> tuple[Numbers, Array]:
    """One in each narrow ring. The golden ratio spreads neighbours evenly over the directions."""
    assert sea.spreading
    count = max(math.ceil(_SHORT_WAVES * wavelengths * math.log(highest / lowest)), 0)
    edges = np.geomspace(lowest, highest, count + 1) * sea.k0
    k, variance = np.sqrt(edges[1:] * edges[:-1]), sea.variance_between(edges)
    wanted = (np.arange(count) + 0.5) * _GOLDEN % 1
    ends = np.append(DIRECTIONS, np.pi) - STEP / 2
    below = np.pad(np.cumsum(sea.spreading.shares(k), axis=1), [(0, 0), (1, 0)])
    direction = np.array([np.interp(*each, ends) for each in zip(wanted, below, strict=True)])
    numbers = np.round(k / sea.k0 * wavelengths * np.array([np.cos(direction), np.sin(direction)]))
    return numbers.astype(np.int64)[:, variance > 0], variance[variance > 0]
