"""Ship models that are cheap enough to run through the whole wave ensemble."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, Self, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rolltail.arrays import Array
from rolltail.sea.course import Course
from rolltail.sea.wind import WindRecord
from rolltail.waves.tracks import TrackWaves

_INSTANTS_A_ROLL = 9

Series = NDArray[Any]
"""Floats of either precision, with a row a ship and a column an instant."""


@dataclass(frozen=True, eq=False)
class Motion:
    """At the centre of gravity, about its steady course, in m and degrees.

    Sway is to port, which for a section is with the waves, and roll leans the mast that way.
    Heave is up and surge forward. Pitch raises the bow, and yaw turns it to port.
    """

    sway: Series
    heave: Series
    roll: Series
    surge: Series | None = None
    pitch: Series | None = None
    yaw: Series | None = None

    @classmethod
    def of_roll(cls, roll: Series) -> Self:
        still = np.broadcast_to(roll.dtype.type(0), roll.shape)
        return cls(still, still, roll)

    @classmethod
    def joined(cls, stretches: Sequence[Self]) -> Self:
        """One after another in time."""
        parts = [each.modes for each in stretches]
        return cls(**{name: np.hstack([each[name] for each in parts]) for name in parts[0]})

    @property
    def modes(self) -> dict[str, Series]:
        """Those that the model has, by name."""
        return {name: each for name, each in vars(self).items() if each is not None}

    def of_ship(self, row: int) -> Self:
        return type(self)(**{name: each[row] for name, each in self.modes.items()})


@dataclass(frozen=True)
class Parameter:
    """Something that a fit may change. Its prior lies within about `spread` of `value`."""

    name: str
    value: float
    lower: float
    upper: float
    spread: float


class FastModel(Protocol):
    @property
    def natural_period(self) -> float:
        """Of small roll, in s."""

    @property
    def damping_ratio(self) -> float:
        """The share of critical damping at about ten degrees of roll."""

    @property
    def parameters(self) -> tuple[Parameter, ...]: ...

    def in_waves(self, waves: TrackWaves) -> Callable[[Sequence[float]], Motion]:
        """A function from the parameters' values to the motion, at the waves' instants.

        Each ship starts at rest. One that reaches the capsize angle stays at it. Work that no
        parameter changes is done once, here.
        """


@runtime_checkable
class WholeShipModel(FastModel, Protocol):
    """It has a length, so it needs the field around its track and not one record of elevation."""

    @property
    def course(self) -> Course: ...

    def __hash__(self) -> int: ...

    @property
    def length(self) -> float:
        """In m."""

    @property
    def highest_wavenumber(self) -> float:
        """That it feels, in rad/m."""

    def in_waves(self, waves: TrackWaves, heel: float = 0.0) -> Callable[[ArrayLike], Motion]:
        """Each ship is let go from `heel` degrees.

        The values may be (variant, parameter). The motion then has every ship of the first variant,
        then of the next, and up to `WIDTH` of them take no longer than one.
        """


class Sailing(Protocol):
    """Ships that have set out from rest, and are given their waves a stretch at a time."""

    def advance(self, series: NDArray[np.float32]) -> Motion:
        """Through the next instants of `Felt.series`. The motion lags a few instants behind."""

    def finish(self) -> Motion:
        """The instants that lagged, with calm water after them."""


@runtime_checkable
class DirectionalModel(WholeShipModel, Protocol):
    """It feels waves from every side, through a few series that are linear in them."""

    @property
    def depth(self) -> float:
        """Of the water, in m."""

    @property
    def pairs(self) -> int:
        """The series end with so many whose `transfer` is real, and then -i times each of those."""

    def narrowed(self, kx: Array, ky: Array, variance: Array) -> Self:
        """The same ship in fewer sums, for a sea whose waves have about these variances."""

    def transfer(self, kx: Array, ky: Array) -> NDArray[np.complex64]:
        """(wave, series), for waves of 1 m that travel along these wavenumbers (rad/m).

        x is the sea's main direction, and y is to the left of it.
        """

    def set_out(
        self,
        values: Sequence[float],
        ships: int,
        step: float,
        finer: int,
        wind: WindRecord | None = None,
    ) -> Sailing:
        """In series `step` seconds apart, with `finer` instants of motion for each."""


def refinement(model: FastModel, step: float) -> int:
    """The instants that the model needs for each of a record's, which are `step` seconds apart."""
    return math.ceil(_INSTANTS_A_ROLL * step / model.natural_period)
