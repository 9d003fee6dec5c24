"""A condition's short-crested fields as whole ships meet them, a stretch of instants at a time.

The tracks start from a square lattice, about two peak wavelengths apart, and are numbered along x
first.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from copy import copy
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from rolltail.methods.condition import Condition
from rolltail.methods.episodes import resonance
from rolltail.methods.episodes.in_wind import wind_on_voyages
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import Screening, events_of_motion
from rolltail.response.fast import DirectionalModel, Motion
from rolltail.response.stepping import fading
from rolltail.sea.dispersion import angular_frequency
from rolltail.system.spool import spooled
from rolltail.waves.attempts import Reading, Stretches
from rolltail.waves.directional import DirectionalEnsemble
from rolltail.waves.episodes import Episode, fails_here
from rolltail.waves.files import count_unsound_records
from rolltail.waves.formation import Formation, Modes, Turning
from rolltail.waves.patch import Patch
from rolltail.waves.records import (
    INSTANTS_A_PERIOD,
    TrackRecords,
    instants_in,
    taper,
    tracks_a_side,
)
from rolltail.waves.sector_keeping import STRETCH
from rolltail.waves.settings import files_within
from rolltail.waves.tracks import FASTEST_TURN, Felt, TrackWaves

# Of an episode's surface past the ship's ends, in peak wavelengths.
_MARGIN = 1.6
# In short seas it reaches so many ship's lengths, for the corners of a beamy hull's CFD tank.
_LEAST_REACH = 1.4
# In peak wavenumbers. An episode holds the waves up to this, and all that the ship feels.
_SHORTEST_KEPT = 5
# Of the variance: what bound waves may put into modes that the stated sea leaves empty.
_BOUND = 0.01
# The series that come before the model's own.
_ELEVATION, _KEPT, _BANDS, _OWN = 0, 1, slice(2, 4), slice(4, None)


class _Spooled(NamedTuple):
    """A realization on a track up to an instant, so that its episode need not solve it again."""

    voyage: tuple[int, int, int]
    again: Callable[[], Iterator[Modes]]
    stack: ExitStack


def formation_of(ensemble: DirectionalEnsemble, spacing: int) -> Formation:
    """Of all tracks, or at a `spacing` over 1 of every second one along x."""
    rows = tracks_a_side(ensemble.tracks)
    columns = rows if spacing == 1 else rows // 2
    return Formation(ensemble.kx, ensemble.ky, ensemble.length, rows, columns)


class ShortCrested:
    """`ensemble` is the condition's, whose fields it scales to the condition's sea."""

    def __init__(
        self, model: DirectionalModel, condition: Condition, ensemble: DirectionalEnsemble
    ) -> None:
        self.model, self.condition, self._ensemble = model, condition, ensemble
        height, self._length = condition.scale
        self._kx, self._ky = ensemble.kx / self._length, ensemble.ky / self._length
        self.step = ensemble.period * math.sqrt(self._length) / INSTANTS_A_PERIOD
        k, (along, across) = np.hypot(self._kx, self._ky), condition.track.velocity
        self.rate = (self._kx * along + self._ky * across) * self.step
        """(mode,): the radians by which the ship's way turns each in an instant."""
        turn = np.abs(angular_frequency(k, model.depth) * self.step - self.rate)
        self._gain = 2 * height * fading(turn, *FASTEST_TURN)
        self._is_kept = k <= max(model.highest_wavenumber, _SHORTEST_KEPT * condition.sea.k0)
        self._last: _Spooled | None = None

    def narrowed(self) -> Self:
        """With a model that has only the series which this sea fills."""
        anywhere = np.maximum(np.hypot(self._kx, self._ky), self.condition.sea.k0) ** -3.0
        stated = self._ensemble.variance
        variance = stated / stated.sum() + _BOUND * anywhere / anywhere.sum()
        narrow = copy(self)
        narrow.model = self.model.narrowed(self._kx, self._ky, variance)
        return narrow

    def transfer(self) -> Modes:
        """(mode, series): from the ensemble's modes to the elevation at a ship, the part of it
        that episodes keep, its two bands of `resonance`, and the model's series."""
        bands = resonance.direction_gains(self._kx, self._ky, self.condition.course)
        first = np.vstack([np.ones_like(self._gain), self._is_kept, bands]).T
        transfer = np.hstack([first, self.model.transfer(self._kx, self._ky)], dtype=np.complex64)
        transfer *= self._gain.astype(np.float32)[:, None]
        return transfer

    def leading_up(self, realization: int, track: int, episodes: Sequence[range]) -> TrackWaves:
        """A ship for each of some episodes on one track, which end together."""
        transfer, end = self.transfer(), episodes[0].stop

        def read(field: Stretches) -> NDArray[np.float32]:
            self._last = None
            stack = ExitStack()  # its file closes once nothing refers to it
            again = stack.enter_context(spooled(self._about(field, track, end)))
            self._last = _Spooled((realization, track, end), again, stack)
            return np.concatenate([(modes[:, 0] @ transfer).real for modes in again()])[:end]

        series = self._solved_again(realization, read)
        shares = np.array([np.pad(taper(len(each)), (each.start, 0)) for each in episodes], "f4")
        felt = Felt(series[:, _OWN, None] * shares.T[:, None])
        return TrackWaves(series[:, _KEPT] * shares, self.step, felt)

    def episode(self, realization: int, track: int, instants: range) -> Episode:
        """Its axes move with the ship."""
        kept, side = self._is_kept & (self._gain > 0), self._ensemble.length * self._length
        margin = _MARGIN * side / self._ensemble.tracks
        reach = max(self.model.length / 2 + margin, _LEAST_REACH * self.model.length)
        patch = Patch(self._kx[kept], self._ky[kept], side, reach)

        def cut(stretches: Iterable[Modes]) -> NDArray[np.float32]:
            fields = np.empty((2, len(instants), len(patch.axis), len(patch.axis)), np.float32)
            gain, first, done = self._gain[kept].astype(np.float32), 0, 0
            for modes in stretches:
                if len(within := modes[max(instants.start - first, 0) : instants.stop - first]):
                    for whole, part in zip(fields, within.swapaxes(0, 1), strict=True):
                        whole[done : done + len(part)] = patch.summed(part.compress(kept, 1) * gain)
                first, done = first + len(modes), done + len(within)
            return fields

        last, self._last = self._last, None
        if last and last.voyage == (realization, track, instants.stop):
            with last.stack:
                fields = cut(last.again())
        else:
            fields = self._solved_again(
                realization, lambda field: cut(self._about(field, track, instants.stop))
            )
        fields *= taper(len(instants)).astype(np.float32)[:, None, None]
        fields[1] *= math.sqrt(self._length)
        time = self.step * np.arange(len(instants), dtype=float)
        return Episode(time, patch.axis, fields[0], fields[1], patch.axis)

    def _solved_again(self, realization: int, read: Callable[[Stretches], Reading]) -> Reading:
        """Only a field that was retried must be solved to its end, to know the attempt."""
        files = files_within(self.condition.unscaled, range(realization, realization + 1))
        to_the_end = not files or any(count_unsound_records(files))
        recorded = self.condition.recorded
        reading = self._ensemble.follow(
            realization, recorded, read, potential=True, to_the_end=to_the_end
        )
        if reading is None:
            raise fails_here(realization)
        return reading

    def _about(self, field: Stretches, track: int, end: int) -> Iterator[Modes]:
        """The stretches that reach the instant `end`, with this track's ship at their origin."""
        ensemble, a_side, first = self._ensemble, tracks_a_side(self._ensemble.tracks), 0
        y, x = np.multiply(divmod(track, a_side), ensemble.length / a_side)
        start = np.exp(1j * (ensemble.kx * x + ensemble.ky * y)).astype(np.complex64)
        turning = Turning(self.rate)
        for modes in field:
            yield turning.turned(modes * start, first)
            if (first := first + len(modes)) >= end:
                return


class Voyage:
    """A ship on each track of a formation, through one field. The screens share their motion."""

    def __init__(
        self,
        screens: Sequence[Screen],
        condition: Condition,
        ensemble: DirectionalEnsemble,
        formation: Formation,
        realization: int,
    ) -> None:
        ship = screens[0].whole_ship
        assert isinstance(ship, DirectionalModel)
        self._waves = waves = ShortCrested(ship, condition, ensemble).narrowed()
        self._screens, self._formation, self._realization = screens, formation, realization
        self._summing = formation.summing(waves.transfer(), waves.model.pairs, waves.rate)
        values, finer = screens[0].values, screens[0].finer
        rows, columns = formation.shape
        wind = wind_on_voyages(screens[0], [realization], range(0, rows**2, rows // columns))
        self._sailing = waves.model.set_out(values, formation.ships, waves.step, finer, wind)
        self._taper = taper(instants_in(waves.condition.recorded)).astype(np.float32)
        self._elevations: list[NDArray[np.float32]] = []
        self._motions: list[Motion] = []
        self._instant = 0

    @property
    def size(self) -> int:
        """The bytes that it holds by its end, nearly."""
        series = _OWN.start + 6 * self._screens[0].finer
        return self._summing.size(STRETCH) + self._taper.nbytes * self._formation.ships * series

    def advance(self, modes: Modes) -> None:
        """Through the next stretch of the elevation's modes, by the formation's classes."""
        series = self._summing.at_ships(modes, self._instant)
        shares = self._taper[self._instant : self._instant + len(series), None, None]
        self._elevations.append(series[:, : _OWN.start].copy())
        self._motions.append(self._sailing.advance(series[:, _OWN] * shares))
        self._instant += len(series)

    def events(self) -> list[Screening]:
        """Of each screen, once the field has ended."""
        waves, (rows, columns) = self._waves, self._formation.shape
        elevations = np.concatenate(self._elevations).transpose(1, 2, 0)
        motion = Motion.joined([*self._motions, self._sailing.finish()])
        met = elevations[None, _ELEVATION]
        records = TrackRecords(np.array([self._realization]), met, spacing=rows // columns)
        found = events_of_motion(self._screens, records, elevations[_KEPT] * self._taper, motion)

        roll_period, condition = waves.model.natural_period, waves.condition
        variance = resonance.variance_met(elevations[_BANDS], waves.step, roll_period)
        stated = resonance.variance_stated(condition.sea, condition.track, roll_period)
        by_period = variance[:-1].reshape(1, -1, INSTANTS_A_PERIOD).mean(axis=2)
        ratio = (by_period / max(stated, 1e-30)).astype(np.float32)
        return [replace(each, over_stated=ratio) for each in found]
