"""From an event to the episode that is simulated, and to its waves."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from rolltail.methods.condition import FAMILY_STRIDE, Condition
from rolltail.methods.episodes.in_wind import wind_in_episode
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.short_crested import ShortCrested
from rolltail.methods.episodes.timing import FOLLOWING
from rolltail.methods.episodes.under_way import UnderWay, under_way
from rolltail.methods.episodes.voyages import screen_in
from rolltail.methods.interface import EpisodeChoice
from rolltail.methods.study import Study
from rolltail.sea.wind import WindRecord
from rolltail.waves.directional import ensemble_for
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.episodes import cut_episode
from rolltail.waves.record_file import write_record
from rolltail.waves.records import INSTANTS_A_PERIOD

# Of the event's roll: what an episode may miss it by.
_ALIKE = 0.02

Place = tuple[int, int, float]
"""An event's realization, track, and time in peak periods."""


class Episodes:
    """Those that can be cut from a study's fields."""

    def __init__(self, study: Study, guess: Callable[[], Screen]) -> None:
        self._study, self._guess = study, guess
        self._under_way = lru_cache(maxsize=1)(self._under_way_in)

    def choice_at(
        self, condition: Condition, screen: Screen, place: Place, reason: str
    ) -> EpisodeChoice:
        realization, track, periods = place
        screen = screen_in(screen, condition)
        instants = screen.episode(periods, self._study.ship.longest_lead)
        if screen.whole_ship:
            instants = self._long_enough(instants, condition, screen, place)
        hs, tp = self._label(condition)
        return EpisodeChoice(
            sea=self._study.sea_id,
            ensemble=condition.ensemble_id,
            realization=realization,
            berth=track,
            periods=periods,
            first_instant=instants[0],
            last_instant=instants[-1],
            reason=reason,
            hs=hs,
            tp=tp,
            heading=condition.course.heading,
            speed=condition.course.speed,
        )

    def place_of(self, choice: EpisodeChoice) -> Place | None:
        """As the events give it. None if it is in none of the study's fields."""
        if (condition := self._condition_of(choice)) is None:
            return None
        return choice.realization + condition.family * FAMILY_STRIDE, choice.berth, choice.periods

    def write(self, choice: EpisodeChoice, path: Path) -> None:
        condition = self._condition_of(choice)
        assert condition, "only the campaign's own episodes are cut"
        instants = range(choice.first_instant, choice.last_instant + 1)
        field, track = choice.realization, choice.berth
        if self._guess().whole_ship:
            episode = self._under_way(condition).episode(field, track, instants)
        else:
            ensemble = Ensemble(condition.solved_in, self._study.waves, condition.seed)
            episode = cut_episode(
                ensemble, field, track, instants, condition.recorded, condition.track_as_solved
            )
            episode = episode.scaled(*condition.scale)
        wind = wind_in_episode(screen_in(self._guess(), condition), field, track, instants)
        around = episode.around, condition.course, wind
        write_record(path, episode.time, episode.elevation, condition.sea.depth, *around)

    def _long_enough(
        self, usual: range, condition: Condition, screen: Screen, place: Place
    ) -> range:
        """Parametric roll may have grown for far longer than a ship takes to forget a wave.

        So the lead is doubled until the screen rolls at the event as it did on its whole voyage.
        """
        realization, track, periods = place
        longest = (self._study.ship.longest_lead + FOLLOWING) * INSTANTS_A_PERIOD
        doublings = range(math.ceil(math.log2(usual.stop / len(usual))) + 1)
        tried = [range(max(usual.stop - len(usual) * 2**n, 0), usual.stop) for n in doublings]
        waves = self._under_way(condition).leading_up(realization, track, tried)
        winds = [wind_in_episode(screen, realization, track, each) for each in tried]
        waves = replace(waves, wind=WindRecord.of_ships(winds))
        before = round((periods - 1) * INSTANTS_A_PERIOD * screen.finer)
        peaks = screen.measured(screen.motion(waves))[:, max(before, 0) :].max(axis=1)
        is_lost = peaks >= np.float32(screen.limit)
        is_alike = (np.abs(peaks - peaks[-1]) <= _ALIKE * peaks[-1]) & (is_lost == is_lost[-1])
        enough = int(is_alike.argmax())
        return [usual, *(each for each in tried[: enough + 1] if len(each) <= longest)][-1]

    def _under_way_in(self, condition: Condition) -> UnderWay | ShortCrested:
        ship = self._guess().on(condition.course).whole_ship
        assert ship
        ensemble = ensemble_for(condition.solved_in, self._study.waves, condition.seed)
        return under_way(ship, condition, ensemble)

    def _label(self, condition: Condition) -> tuple[float | None, float | None]:
        return (condition.state.hs, condition.state.tp) if self._study.climate else (None, None)

    def _condition_of(self, choice: EpisodeChoice) -> Condition | None:
        ours = (each for each in self._study.conditions if each.ensemble_id == choice.ensemble)
        label = (choice.hs, choice.tp), choice.course.label
        return next((c for c in ours if (self._label(c), c.course.label) == label), None)
