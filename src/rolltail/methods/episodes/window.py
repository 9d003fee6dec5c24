"""The time in which events are counted: all of it if the sea is steady, else about one time."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri, stdtrit

from rolltail.arrays import Array
from rolltail.constants import HOUR
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import Screening
from rolltail.methods.episodes.timing import COUNTED_ABOUT, counting_end
from rolltail.risk.tail import with_modelled_tail
from rolltail.waves.settings import WaveSettings

# By then the waves are fully nonlinear.
_WAVES_READY = 10
_SHORTEST_STRETCH = 4
_STRETCHES_OF_A_WHOLE_SHIP = 3
# The sea is not steady if its extreme moves by more than this over the window, and by more than
# this many standard errors.
_MOST_DRIFT, _SURE = 0.08, 2.0
# The mean of this power of the peaks follows their extreme, and varies smoothly.
_POWER = 10
_RESAMPLES = 200
_TOP_FIELDS = 20
_MANY_FIELDS = 50


@dataclass(frozen=True, eq=False)
class CountingWindow(Events):
    """The events from `start` to `end`, in peak periods."""

    screening: Screening
    period: float
    start: int
    end: int

    @cached_property
    def rows(self) -> NDArray[np.intp]:
        """Their rows in the screening."""
        return np.flatnonzero(
            (self.screening.time >= self.start) & (self.screening.time < self.end)
        )

    @cached_property
    def scores(self) -> Array:
        return self.screening.scores[self.rows]

    @cached_property
    def weight(self) -> Array:
        return self.screening.weight[self.rows]

    @cached_property
    def field(self) -> NDArray[np.intp]:
        return self.screening.field[self.rows]

    @cached_property
    def field_hours(self) -> Array:
        """That each field's ships spent afloat."""
        periods = self.screening.afloat[:, self.start : self.end].sum(axis=1, dtype=float)
        return periods * self.period / HOUR

    @property
    def hours(self) -> float:
        return float(self.field_hours.sum())

    @property
    def hs(self) -> float:
        """Of the waves that the ships met."""
        return 4 * math.sqrt(self.screening.variance[:, self.start : self.end].mean(dtype=float))

    @cached_property
    def places(self) -> Array:
        screening = self.screening
        return np.column_stack([screening.realization, screening.track, screening.time])[self.rows]

    def resampled(self, rng: np.random.Generator) -> Array:
        """By a bootstrap, in which a field's tracks go together."""
        fields = len(self.field_hours)
        drawn = np.bincount(rng.integers(fields, size=fields_drawn(fields)), minlength=fields)
        return self.weight * drawn[self.field] / max(float(drawn @ self.field_hours), 1e-9)

    def with_tail(self, curves: Array, levels: Array) -> Array:
        hours = self.hours / self.cluster_size()
        return np.array([with_modelled_tail(row * hours, levels) for row in curves]) / hours

    def cluster_size(self) -> float:
        """How many tracks see one and the same high event, in the fields with the highest."""
        fields = len(np.unique(self.field[self._highest]))
        return float(self.weight[self._highest].sum()) / fields if fields else 1.0

    def crowding(self, per_hour: Array) -> Array:
        if not len(self._highest):
            return np.ones_like(per_hour)
        return np.interp(per_hour * self.hours, *self._crowding_by_count)

    @cached_property
    def _highest(self) -> NDArray[np.intp]:
        """In falling order, for as long as they come from few fields."""
        order = np.argsort(-self.scores[:, 0])
        firsts = np.sort(np.unique(self.field[order], return_index=True)[1])
        fields = min(_TOP_FIELDS, len(firsts) // 4)
        return order[: firsts[fields] if fields else 0]

    @cached_property
    def _crowding_by_count(self) -> tuple[Array, Array]:
        """The variance of the count from field to field over its mean: 1 for events apart."""
        field, weight = self.field[self._highest], self.weight[self._highest]
        added = np.zeros(len(field))
        for each in np.unique(field):
            added[field == each] = np.diff(np.cumsum(weight[field == each]) ** 2, prepend=0)
        count = np.cumsum(weight)
        cluster = np.cumsum(added) / count - count / len(self.field_hours)
        return count, np.maximum(cluster / self.cluster_size(), 1)


def fields_drawn(fields: int) -> int:
    """Of few fields, so few that the interval of a mean is as wide as Student's."""
    if not 1 < fields < _MANY_FIELDS:
        return fields
    return max(round((fields - 1) * (ndtri(0.975) / stdtrit(fields - 1, 0.975)) ** 2), 1)


def stretches(screening: Screening, screen: Screen, waves: WaveSettings) -> list[CountingWindow]:
    """All the time that could be counted, in pieces. The last is about `waves.periods`."""
    end = counting_end(waves.periods)
    start = math.ceil(max(screen.warm_up, _WAVES_READY if waves.order > 1 else 0))
    start = min(start, end // 2 if screen.whole_ship else end - _SHORTEST_STRETCH)
    # A ship that seldom lasts that long is counted from its start, or nothing would be seen.
    if screening.afloat[:, start].sum() < screening.afloat[:, 0].sum() / 2:
        return [CountingWindow(screening, screen.period, 0, end)]
    edges = [*range(end, start + _SHORTEST_STRETCH - 1, -2 * COUNTED_ABOUT), start][::-1]
    if screen.whole_ship:  # whose voyages are long, and whose bursts of roll are too
        edges = np.linspace(start, end, _STRETCHES_OF_A_WHOLE_SHIP + 1).round().astype(int).tolist()
    return [CountingWindow(screening, screen.period, *ends) for ends in pairwise(edges)]


def choose_window(
    pieces: list[CountingWindow], waves: WaveSettings, is_whole_ship: bool = False
) -> CountingWindow:
    """All of them if the roll is steady, else the last. A whole ship's counts whole if it falls."""
    if is_whole_ship:
        steady = drift_over(pieces) <= 0
    else:
        steady = waves.order == 1 or not drift_over(pieces)
    return replace(pieces[-1], start=pieces[0].start) if steady else pieces[-1]


def drift_over(pieces: list[CountingWindow]) -> float:
    """Of the extreme over the pieces, as a share. It is 0 unless it is both large and sure."""
    fields, peaks = (
        len(pieces[0].field_hours),
        np.concatenate([each.scores[:, 0] for each in pieces]),
    )
    if len(pieces) == 1 or not peaks.any():
        return 0.0
    # The few highest would make the noise of the comparison.
    highest = np.sort(peaks)[-min(len(peaks), fields // 4 + 1)]
    sums = [
        np.bincount(
            each.field, each.weight * np.clip(each.scores[:, 0] / highest, 0, 1) ** _POWER, fields
        )
        for each in pieces
    ]
    drawn = np.random.default_rng(0).multinomial(fields, np.full(fields, 1 / fields), _RESAMPLES)
    drawn = np.vstack([np.ones(fields), drawn])
    hours = drawn @ np.transpose([each.field_hours for each in pieces])
    levels = np.log((drawn @ np.transpose(sums) + 1e-30) / (hours + 1e-30)) / _POWER
    middles = np.array([(each.start + each.end) / 2 for each in pieces])
    drift = np.polyfit(middles, levels.T, 1)[0] * np.ptp(middles)
    return float(drift[0]) if abs(drift[0]) >= max(_MOST_DRIFT, _SURE * drift.std()) else 0.0
