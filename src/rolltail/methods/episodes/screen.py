"""The screen: a fast ship model with values for its parameters."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from rolltail.arrays import Array
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.timing import FOLLOWING, encounter_period
from rolltail.response.fast import FastModel, Motion, Series, WholeShipModel, refinement
from rolltail.response.history import largest
from rolltail.response.interface import Measure
from rolltail.response.quantity import Quantity, Roll
from rolltail.sea.course import BEAM_ON, Course
from rolltail.sea.spectrum import Sea
from rolltail.waves.records import INSTANTS_A_PERIOD, RISE_PERIODS, taper
from rolltail.waves.tracks import TrackWaves

_SHORTEST_GAP, _LONGEST_GAP = 4, 12
_SHORTEST_LEAD = 8
# In times that the ship takes to forget. What it then lacks of its roll is exp(-2 this).
_WARM_UP, _LEAD = 2.3, 3.0
_LONGEST_MEMORY = 40.0
# Of a whole ship, in roll periods: the time that parametric roll is given to grow, and the gap
# that parts two of its bursts. benchmarks/ship_voyages.py checks both.
_GROWTH, _BETWEEN_BURSTS = 30, 8
# The decay that measures a whole ship's memory starts from this heel, in degrees.
_HEEL = 5.0


@dataclass(frozen=True, eq=False)
class Screen:
    """Times are in the sea's peak `period`. It counts the roll, or else the `other` quantity."""

    model: FastModel
    values: tuple[float, ...]
    period: float
    measure: Measure
    capsize_angle: float
    typical_wave: float
    """The standard deviation of the sea's elevation, in m."""
    other: Quantity | None = None
    model_on: Callable[[Course], FastModel] | None = None
    """Builds a whole ship's model for another course."""
    condition: Condition | None = None
    """That in whose fields it is run, for its wind."""

    @classmethod
    def guess(cls, model: FastModel, sea: Sea, measure: Measure, capsize_angle: float) -> "Screen":
        values = tuple(float(each.value) for each in model.parameters)
        return cls(model, values, sea.tp, measure, capsize_angle, sea.hs / 4)

    @property
    def named_values(self) -> dict[str, float]:
        names = (each.name for each in self.model.parameters)
        return dict(zip(names, self.values, strict=True))

    @property
    def quantity(self) -> Quantity:
        return self.other or Roll(self.measure, self.capsize_angle)

    @property
    def limit(self) -> float:
        """The response that a capsize counts as."""
        return self.quantity.limit

    @cached_property
    def whole_ship(self) -> WholeShipModel | None:
        return self.model if isinstance(self.model, WholeShipModel) else None

    @property
    def needs_the_field(self) -> bool:
        """Whether a wave file's records will not do, since it has a length or drifts off them."""
        return bool(self.whole_ship or (self.condition and self.condition.track.drift))

    @property
    def course(self) -> Course:
        return self.whole_ship.course if self.whole_ship else BEAM_ON

    @property
    def wave(self) -> float:
        """The period at which the ship meets the peak's waves."""
        return encounter_period(self.course, self.period)

    def in_sea(self, hs: float, tp: float) -> Self:
        return replace(self, period=tp, typical_wave=hs / 4)

    @property
    def offsets(self) -> tuple[float, ...]:
        """Of each value from the model's own, in its spreads."""
        pairs = zip(self.values, self.model.parameters, strict=True)
        return tuple((value - each.value) / each.spread for value, each in pairs)

    def offset_by(self, offsets: Sequence[float]) -> Self:
        return replace(self, values=values_at(self.model, offsets))

    def on(self, course: Course) -> Self:
        """With the same offsets, since the model's own damping changes with its speed."""
        if self.model_on is None or course.label == self.course.label:
            return self
        model = self.model_on(course)
        return replace(self, model=model, values=values_at(model, self.offsets))

    def waves_of(self, elevation: Series) -> TrackWaves:
        """From records on the instants of its sea."""
        return TrackWaves(elevation, self.period / INSTANTS_A_PERIOD)

    def in_waves(self, waves: TrackWaves) -> Callable[[Sequence[float]], Motion]:
        """As the model's, with `finer` instants for each of the waves'."""
        return self.model.in_waves(waves.refined(self.finer))

    def motion(self, waves: TrackWaves) -> Motion:
        """At the screen's own values."""
        return self.in_waves(waves)(self.values)

    def roll(self, elevation: Series) -> Series:
        return self.motion(self.waves_of(elevation)).roll

    def measured(self, motion: Motion) -> Series:
        """The series whose maximum is the response."""
        series = self.quantity.measured(motion, self.step, self.capsize_angle)
        if np.isnan(series.sum()):  # what blew up was past saving
            return np.nan_to_num(series, nan=self.limit)
        return series

    def largest(self, motion: Motion) -> Array:
        """The response of each ship."""
        return largest(self.measured(motion).T.astype(float), "max", self.limit)

    @property
    def finer(self) -> int:
        return refinement(self.model, self.period / INSTANTS_A_PERIOD)

    @property
    def step(self) -> float:
        """Between its instants, in s."""
        return self.period / INSTANTS_A_PERIOD / self.finer

    @cached_property
    def memory(self) -> float:
        """The time in which roll dies away to 1 / e, after a burst of waves or a heel."""
        natural = self.model.natural_period / self.period
        roll = self._free_roll().astype(float)
        swing = max(round(natural * INSTANTS_A_PERIOD * self.finer), 1)
        first, second = (np.sum(roll[n * swing : (n + 3) * swing] ** 2) for n in (0, 3))
        if not 0 < second < first:
            return min(
                natural / (2 * math.pi * max(self.model.damping_ratio, 1e-3)), _LONGEST_MEMORY
            )
        return min(6 * natural / math.log(first / second), _LONGEST_MEMORY)

    def _free_roll(self) -> Series:
        natural = self.model.natural_period / self.period
        burst, calm = (round(each * INSTANTS_A_PERIOD) for each in (3 + 4 * natural, 12 * natural))
        if ship := self.whole_ship:
            waves = TrackWaves(np.zeros((1, calm * self.finer), np.float32), self.step)
            return ship.in_waves(waves, min(_HEEL, self.capsize_angle / 2))(self.values).roll[0]
        wave = np.sin(2 * np.pi * np.arange(burst) / (natural * INSTANTS_A_PERIOD)) * taper(burst)
        record = np.pad(0.5 * self.typical_wave * wave, (0, calm)).astype(np.float32)
        return self.roll(record[None])[0, burst * self.finer :]

    @property
    def gap(self) -> float:
        """A peak is an event of its own if none is higher within this time."""
        swings = 2 * self.model.natural_period / self.period
        gap = min(max(self.memory, swings, _SHORTEST_GAP * self.wave), _LONGEST_GAP)
        return max(gap, _BETWEEN_BURSTS * swings / 2) if self.whole_ship else gap

    @property
    def warm_up(self) -> float:
        """From calm until the ship has forgotten its start."""
        growth = _GROWTH * self.model.natural_period / self.period if self.whole_ship else 0
        return RISE_PERIODS + max(_WARM_UP * self.memory, growth)

    def episode(self, event: float, longest_lead: float = math.inf) -> range:
        """The instants of the episode that leads up to an event at this time."""
        lead = max(min(RISE_PERIODS + _LEAD * self.memory, longest_lead), _SHORTEST_LEAD)
        first, last = (
            round(each * INSTANTS_A_PERIOD) for each in (event - lead, event + FOLLOWING)
        )
        return range(max(first, 0), last + 1)

    def lacking(self, time: float) -> float:
        """The share of an extreme roll that a ship lacks, this long after it set out from calm."""
        return math.exp(-2 * max(time - RISE_PERIODS / 2, 0) / self.memory)


def values_at(model: FastModel, offsets: Sequence[float]) -> tuple[float, ...]:
    return tuple(
        float(min(max(each.value + offset * each.spread, each.lower), each.upper))
        for offset, each in zip(offsets, model.parameters, strict=True)
    )
