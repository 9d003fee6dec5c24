"""A condition's fields as a whole ship meets them, along its track and its hull.

No file holds a whole field in time. It is read while it is solved, or solved again from its seed.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.in_wind import records_adrift
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import Screening, find_events_of
from rolltail.methods.episodes.short_crested import ShortCrested, Voyage, formation_of
from rolltail.response.fast import DirectionalModel, WholeShipModel
from rolltail.system.spool import spooled
from rolltail.waves.attempts import Stretches
from rolltail.waves.directional import AnyEnsemble, DirectionalEnsemble
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.episodes import Episode, episode_of, solved_again
from rolltail.waves.formation import Modes
from rolltail.waves.lanes import WIDTH
from rolltail.waves.records import (
    INSTANTS_A_PERIOD,
    REACH_IN_LENGTHS,
    REACH_IN_WAVES,
    TrackRecords,
    taper,
)
from rolltail.waves.tracks import FASTEST_TURN, MovingField, TrackWaves, moving_with

Field = Modes | Stretches
"""As a `FieldReader` is given it."""

# That the ships in a short-crested field may hold at once. If there are more, the field is spooled.
_BYTES_AT_ONCE = 120e6


class Fleet(NamedTuple):
    """Screens, in the condition, that differ only in their quantity."""

    condition: Condition
    screens: Sequence[Screen]


def events_in(
    ensemble: AnyEnsemble,
    realization: int,
    fleets: Sequence[Fleet],
    spacing: int = 1,
    field: Field | None = None,
) -> list[list[Screening]]:
    """Of each screen of each fleet in one field, or nothing if that fails at every attempt.

    Without the `field`, that is solved from its seed. A `spacing` over 1 halves the ships of a
    short-crested one.
    """
    recorded = fleets[0].condition.recorded
    if isinstance(ensemble, Ensemble):
        modes = ensemble.realize(realization, [], recorded).modes if field is None else field
        if not isinstance(modes, np.ndarray):
            return []
        return [
            find_events_of(each.screens, _records(each, ensemble, realization, modes), spacing)
            for each in fleets
        ]
    read = partial(_in_short_crests, ensemble, realization, fleets, spacing)
    if isinstance(field, Iterator):
        return read(field)
    return ensemble.follow(realization, recorded, read) or []


def under_way(
    ship: WholeShipModel, condition: Condition, ensemble: AnyEnsemble
) -> "UnderWay | ShortCrested":
    """What cuts the ship's episodes."""
    if isinstance(ensemble, Ensemble):
        return UnderWay(ship, condition, ensemble)
    assert isinstance(ship, DirectionalModel)
    return ShortCrested(ship, condition, ensemble)


def _in_short_crests(
    ensemble: DirectionalEnsemble,
    realization: int,
    fleets: Sequence[Fleet],
    spacing: int,
    field: Stretches,
) -> list[list[Screening]]:
    formation = formation_of(ensemble, spacing)
    stretches = (formation.by_class(stretch[:, 0]) for stretch in field)

    def voyage_of(fleet: Fleet) -> Voyage:
        return Voyage(fleet.screens, fleet.condition, ensemble, formation, realization)

    def through(stretches: Iterable[Modes], voyages: Sequence[Voyage]) -> list[list[Screening]]:
        for modes in stretches:
            for voyage in voyages:
                voyage.advance(modes)
        return [voyage.events() for voyage in voyages]

    voyages: Iterator[Voyage] = map(voyage_of, fleets)
    first = next(voyages)
    at_once, voyages = max(int(_BYTES_AT_ONCE / first.size), 1), chain([first], voyages)
    if len(fleets) <= at_once:
        return through(stretches, list(voyages))
    found: list[list[Screening]] = []
    with spooled(stretches) as again:
        while len(found) < len(fleets):
            found += through(again(), list(islice(voyages, at_once)))
    return found


def _records(fleet: Fleet, ensemble: Ensemble, realization: int, modes: Modes) -> TrackRecords:
    if ship := fleet.screens[0].whole_ship:
        return UnderWay(ship, fleet.condition, ensemble).records(realization, modes)
    return records_adrift(fleet.condition, ensemble, realization, modes)


class UnderWay:
    """In long-crested fields. `ensemble` is the condition's, and is scaled to its sea."""

    def __init__(self, model: WholeShipModel, condition: Condition, ensemble: Ensemble) -> None:
        self._model, self._condition, self._ensemble = model, condition, ensemble
        self._height, self._length = condition.scale
        self._step = ensemble.period / INSTANTS_A_PERIOD
        self._course = condition.track_as_solved
        k = ensemble.wavenumber
        turn = np.abs(self._course.encounter(k, ensemble.depth)) * self._step
        self._is_met = (k > 0) & (turn < FASTEST_TURN[1])
        self._is_felt = self._is_met & (k < model.highest_wavenumber * self._length)
        self._trace = lru_cache(1)(partial(solved_again, ensemble, recorded=condition.recorded))

    def records(self, realization: int, modes: Modes) -> TrackRecords:
        """From the elevation's modes, (instant, mode), on as many tracks as are run at once."""
        spacing = math.ceil(self._ensemble.tracks / WIDTH)
        starts = self._starts(range(0, self._ensemble.tracks, spacing))
        met = self._waves(modes, self._is_met, starts)
        assert isinstance(met.around, MovingField)
        felt = self._is_felt[self._is_met]
        around = MovingField(met.around.k[felt], met.around.modes.compress(felt, -1), starts)
        return TrackRecords(np.array([realization]), met.elevation[None], around, spacing)

    def leading_up(self, realization: int, track: int, episodes: Sequence[range]) -> TrackWaves:
        """A ship for each of some episodes on one track, which end together."""
        modes = self._trace(realization)[:, 0]
        waves = self._waves(modes[: episodes[0].stop], self._is_felt, self._starts([track]))
        assert isinstance(waves.around, MovingField)
        shares = np.array([np.pad(taper(len(each)), (each.start, 0)) for each in episodes], "f4")
        around = replace(waves.around, modes=waves.around.modes * shares[..., None])
        return TrackWaves(waves.elevation * shares, waves.step, around)

    def episode(self, realization: int, track: int, instants: range) -> Episode:
        """Its x moves with the ship."""
        ensemble, first = self._ensemble, instants.start
        trace = self._trace(realization)[first : instants.stop] * self._is_met
        moving = moving_with(trace, ensemble.wavenumber, self._course, self._step, first)
        a_wavelength = ensemble.length / ensemble.tracks
        reach = max(
            REACH_IN_WAVES * a_wavelength, REACH_IN_LENGTHS * self._model.length / self._length
        )
        points = math.ceil(reach / ensemble.length * ensemble.points)
        return episode_of(ensemble, moving, track, points).scaled(self._height, self._length)

    def _starts(self, tracks: Sequence[int]) -> Array:
        return np.array(tracks) * (self._ensemble.length / self._ensemble.tracks * self._length)

    def _waves(self, modes: Modes, chosen: NDArray[np.bool_], starts: Array) -> TrackWaves:
        k = self._ensemble.wavenumber[chosen]
        amplitudes = modes.compress(chosen, axis=1)[None]
        amplitudes *= np.float32(2 * self._height)
        step = self._step * math.sqrt(self._length)
        return TrackWaves.of_modes(
            k / self._length, amplitudes, step, self._condition.track, starts
        )
