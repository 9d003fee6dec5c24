"""The wind that a condition's ships meet, and the waves of a section that drifts in it."""

from collections.abc import Sequence

import numpy as np

from rolltail.arrays import Array
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.screen import Screen
from rolltail.sea.wind import RISE, WindRecord
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.formation import Modes
from rolltail.waves.records import INSTANTS_A_PERIOD, TrackRecords, instants_in
from rolltail.waves.tracing import at_tracks
from rolltail.waves.tracks import moving_with


def wind_on_voyages(
    screen: Screen, realizations: Sequence[int], tracks: Sequence[int]
) -> WindRecord | None:
    """In the screen's condition, on each of these tracks of each field in turn."""
    if not (screen.condition and screen.condition.wind):
        return None
    ships = [(realization, track) for realization in realizations for track in tracks]
    return _from_calm(screen, _speeds(screen, ships))


def wind_in_episode(
    screen: Screen, realization: int, track: int, instants: range
) -> WindRecord | None:
    """With the gusts of that stretch of the voyage."""
    if not (screen.condition and screen.condition.wind):
        return None
    (speeds,) = _speeds(screen, [(realization, track)])
    return _from_calm(screen, speeds[instants.start : instants.stop])


def records_adrift(
    condition: Condition, ensemble: Ensemble, realization: int, modes: Modes
) -> TrackRecords:
    """From the elevation's modes, (instant, mode). A wave file's are of tracks that lie still."""
    step = ensemble.period / INSTANTS_A_PERIOD
    moving = moving_with(modes, ensemble.wavenumber, condition.track_as_solved, step)
    elevation = at_tracks(moving, ensemble.tracks) * np.float32(condition.scale[0])
    return TrackRecords(np.array([realization]), elevation[None])


def _speeds(screen: Screen, ships: Sequence[tuple[int, int]]) -> Array:
    condition = screen.condition
    assert condition and condition.wind
    seeds = [(condition.seed, *ship) for ship in ships]
    step, count = screen.period / INSTANTS_A_PERIOD, instants_in(condition.recorded)
    return condition.wind.speeds(condition.course, seeds, step, count)


def _from_calm(screen: Screen, speeds: Array) -> WindRecord:
    condition = screen.condition
    assert condition and condition.wind
    step, rise = screen.period / INSTANTS_A_PERIOD, RISE * screen.model.natural_period
    return condition.wind.record(condition.course, speeds, step, rise)
