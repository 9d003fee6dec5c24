"""Running the screen on every track, and keeping a sample of its events that does not grow.

The highest events by any score are all kept. Of the rest, each is kept with a chance that falls
with its rank, and stands for the others by its weight. The choice depends on the event alone and
on counts that only grow, so it is the same however the ensemble is split.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, reduce
from pathlib import Path
from typing import Any, Self
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.formats.atomic import replacing
from rolltail.methods.episodes.in_wind import wind_on_voyages
from rolltail.methods.episodes.peaks import INDICATORS, find_indicators, find_peaks
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.timing import FOLLOWING
from rolltail.response.fast import Motion, Series
from rolltail.waves.records import INSTANTS_A_PERIOD, TrackRecords, taper

# By the screen's roll, and by each indicator.
_ALL_KEPT = np.array([1500] + [150] * len(INDICATORS))
# Scores are counted in bins of this share, from this lowest one.
_BINS, _BIN_SHARE, _LOWEST = 1500, 0.012, 1e-4
_BY_FIELD = "screened", "afloat", "variance", "over_stated"


@dataclass(frozen=True, eq=False)
class Screening:
    """The events that were kept, a row each, and what each field's ships met in each period."""

    realization: NDArray[np.int64]
    track: NDArray[np.int32]
    time: Array
    """In peak periods."""
    scores: Array
    """The screen's roll in degrees, then the indicators."""
    counts: NDArray[np.int64]
    """Of all events, kept or not, by score and bin."""
    screened: NDArray[np.int64]
    """The realizations, in order."""
    afloat: NDArray[np.float32]
    """Ships, by realization and period."""
    variance: NDArray[np.float32]
    """Of the elevation that they met, likewise."""
    over_stated: NDArray[np.float32]
    """Likewise, the variance of the waves that roll them, over the stated sea's. In a long-crested
    sea it has no periods, since the fields' own records tell."""

    @property
    def roll(self) -> Array:
        return self.scores[:, 0]

    @cached_property
    def weight(self) -> Array:
        """How many events each stands for."""
        as_high = np.cumsum(self.counts[:, ::-1], axis=1)[:, ::-1]
        rank = np.take_along_axis(as_high.T, _bins(self.scores), axis=0)
        return np.maximum((rank / _ALL_KEPT).min(axis=1), 1)

    @cached_property
    def field(self) -> NDArray[np.intp]:
        """Each event's place in `screened`."""
        return np.searchsorted(self.screened, self.realization)

    def joined(self, later: "Screening") -> "Screening":
        columns: dict[str, Any] = {
            each.name: np.concatenate([getattr(self, each.name), getattr(later, each.name)])
            for each in fields(self)
        }
        return replace(Screening(**columns), counts=self.counts + later.counts)._thinned()

    def within(self, realizations: range) -> "Screening":
        """The counts stay, since the events were kept by them."""
        events, whole = (np.isin(each, realizations) for each in (self.realization, self.screened))
        kept: dict[str, Any] = {
            each.name: getattr(self, each.name)[whole if each.name in _BY_FIELD else events]
            for each in fields(self)
            if each.name != "counts"
        }
        return replace(self, **kept)

    def save(self, path: Path) -> None:
        arrays: dict[str, Any] = {each.name: getattr(self, each.name) for each in fields(self)}
        with replacing(path) as partial:
            np.savez(partial, **arrays)

    @classmethod
    def load(cls, path: Path) -> Self | None:
        try:
            with np.load(path) as stored:
                columns: dict[str, Any] = dict(stored)
                columns.setdefault("over_stated", np.zeros((len(stored["screened"]), 0), "f4"))
                return cls(**columns)
        except (OSError, BadZipFile, ValueError, TypeError, KeyError, EOFError):
            return None

    def _thinned(self) -> "Screening":
        kept = _lot(self.realization, self.track, self.time) * self.weight < 1
        names = "realization", "track", "time", "scores"
        return replace(self, **{name: getattr(self, name)[kept] for name in names})


def join(screenings: Iterable[Screening]) -> Screening | None:
    remaining = iter(screenings)
    first = next(remaining, None)
    return first and reduce(Screening.joined, remaining, first)


def find_events(screen: Screen, records: TrackRecords, spacing: int = 1) -> Screening:
    """On every track, or on those so many apart."""
    return find_events_of([screen], records, spacing)[0]


def find_events_of(
    screens: Sequence[Screen], records: TrackRecords, spacing: int
) -> list[Screening]:
    """For screens that differ only in their quantity, and so share one motion.

    A whole ship is run on all the tracks that it is given, since fewer would cost as much.
    """
    if not records.around:
        records = replace(records, elevation=records.elevation[:, ::spacing], spacing=spacing)
    elevation = records.elevation.reshape(-1, records.elevation.shape[-1])
    tracks = range(0, records.elevation.shape[1] * records.spacing, records.spacing)
    wind = wind_on_voyages(screens[0], records.realization.tolist(), tracks)
    waves = replace(screens[0].waves_of(elevation), around=records.around, wind=wind)
    waves = waves.scaled(taper(elevation.shape[1]))
    return events_of_motion(screens, records, waves.elevation, screens[0].motion(waves))


def events_of_motion(
    screens: Sequence[Screen], records: TrackRecords, elevation: Series, motion: Motion
) -> list[Screening]:
    """The indicators are those of `elevation`, which has a row a ship."""
    return [_events(each, records, elevation, each.measured(motion)) for each in screens]


def _events(screen: Screen, records: TrackRecords, elevation: Series, roll: Series) -> Screening:
    """`elevation` and `roll`, or whatever else the screen measures, have a row a ship."""
    met = records.elevation
    count, tracks, instants = met.shape
    a_period = INSTANTS_A_PERIOD * screen.finer
    ship, instant, peak = find_peaks(roll, round(screen.gap * a_period), screen.limit)
    time = instant / a_period
    ends = np.minimum((time + FOLLOWING) * INSTANTS_A_PERIOD, instants).astype(np.int32)
    # Events lie about two gaps apart, so these spans add up to the voyage.
    span = round(2 * screen.gap * INSTANTS_A_PERIOD)
    scores = np.column_stack([peak, find_indicators(elevation, ship, ends, span, screen.wave)])

    periods = instants // INSTANTS_A_PERIOD
    lost = np.full(len(roll), np.inf)
    lost[ship[peak >= screen.limit]] = time[peak >= screen.limit]
    afloat = np.clip(lost[:, None] - np.arange(periods), 0, 1).reshape(count, tracks, periods)
    squares = np.einsum("rbt,rbt->rt", met, met) / tracks
    return Screening(
        realization=records.realization[ship // tracks],
        track=ship % tracks * records.spacing,
        time=time,
        scores=scores,
        counts=np.array([np.bincount(row, minlength=_BINS) for row in _bins(scores).T]),
        screened=records.realization,
        afloat=afloat.sum(axis=1).astype(np.float32),
        variance=squares[:, : periods * INSTANTS_A_PERIOD].reshape(count, periods, -1).mean(axis=2),
        over_stated=np.zeros((count, 0), np.float32),
    )._thinned()


def _bins(scores: Array) -> NDArray[np.intp]:
    steps = np.log(np.maximum(scores / _LOWEST, 1).astype(np.float32)) / _BIN_SHARE
    return np.minimum(steps, _BINS - 1).astype(np.intp)


def _lot(realization: NDArray[np.int64], track: NDArray[np.int32], time: Array) -> Array:
    """A number between 0 and 1 for each event, which looks random: SplitMix64's finaliser."""
    mixed = ((realization << 32) + (track.astype(np.int64) << 16) + time.astype(np.int64)).astype(
        np.uint64
    )
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        mixed = (mixed ^ (mixed >> np.uint64(shift))) * np.uint64(factor)
    return mixed / 2.0**64
