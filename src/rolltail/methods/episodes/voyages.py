"""Screening each condition's wave files. What the unfitted screen finds is kept beside them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import chain

from rolltail.errors import RolltailError
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.kept import Kept, Piece
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import Screening, find_events, find_events_of, join
from rolltail.methods.episodes.under_way import Field, Fleet, events_in
from rolltail.methods.study import Study
from rolltail.system.ranks import World, shared_out
from rolltail.system.tally import part_of, tally
from rolltail.waves.directional import AnyEnsemble, ensemble_for
from rolltail.waves.files import read_records
from rolltail.waves.records import TrackRecords
from rolltail.waves.settings import WaveFile, files_within

# Near tracks see the same groups, so a round loses little by taking only every so many.
SPACING = 4
# Many seas or courses can afford no more, and these tell nearly as much as all.
_SPACING_OF_MANY = 2
_TRACKS_A_ROUND = 6400
# Those of a whole ship, which must be solved again.
_LONG_FIELDS_A_ROUND, _SHORT_CRESTED_A_ROUND = 16, 8

_Found = tuple[int, Screening]
"""A piece's number among those that are due, and its events in some of its fields."""


def guessed_screen(study: Study) -> Screen:
    """On the study's first course."""
    build = cache(study.ship.build_screen)
    model, capsize_angle = build(study.conditions[0].course)
    screen = Screen.guess(model, study.sea, study.question.measure, capsize_angle)
    return replace(screen, model_on=lambda other: build(other)[0]) if screen.whole_ship else screen


def kept_screen(study: Study) -> Screen:
    """That whose events are kept on disk: the guess, unless a polar has fitted it."""
    guess, offsets = guessed_screen(study), study.ship.fit.offsets
    return guess.offset_by(offsets) if offsets else guess


def screen_in(screen: Screen, condition: Condition) -> Screen:
    there = screen.on(condition.course).in_sea(condition.state.hs, condition.state.tp)
    return replace(there, condition=condition)


class InAdvance:
    """The kept screen in one chunk, in the fields whose events some condition lacks.

    One that `needs_the_field` takes each as it is solved, as a `FieldReader`. Any other reads the
    chunk's records afterwards. Every rank has one of these.
    """

    def __init__(self, study: Study, chunk: WaveFile) -> None:
        self._study, self._chunk, self._due = study, chunk, Kept(study).due()
        kept = kept_screen(study)
        self._spacing = _closest_spacing(study)
        self._screens = [replace(screen_in(kept, d.condition), other=d.other) for d in self._due]
        self._takes_fields = any(each.needs_the_field for each in self._screens)
        self._found: dict[int, Screening] = {}

    def read(self, ensemble: AnyEnsemble, realization: int, field: Field | None) -> list[_Found]:
        """Without the `field`, that is solved again."""
        if not self._takes_fields:
            return []
        chunk, due = self._chunk.realizations, self._due_in(realization)
        tally("screening", part_of(self._chunk.path), realization - chunk.start, len(chunk))
        fleets = [Fleet(each, [self._screens[n] for n in numbers]) for each, numbers in due.items()]
        found = events_in(ensemble, realization, fleets, self._spacing, field) if fleets else []
        return list(zip(chain(*due.values()), chain(*found), strict=False))

    def collect(self, reading: Iterable[_Found]) -> None:
        for number, later in reading:
            earlier = self._found.get(number)
            self._found[number] = earlier.joined(later) if earlier else later

    def solve_again(self, world: World) -> None:
        """For a whole ship, in a chunk that an earlier job wrote."""
        first = self._study.conditions[0]
        ensemble = ensemble_for(first.solved_in, self._study.waves, first.seed)
        read = partial(self.read, ensemble, field=None)
        for reading in shared_out(world, read, filter(self._due_in, self._chunk.realizations), 1):
            self.collect(reading)

    def finish(self, world: World) -> None:
        """Once the chunk is written."""
        if not self._takes_fields:
            for reading in shared_out(world, lambda task: self._events(*task), self._batches(), 1):
                self.collect(reading)
        for number, due in enumerate(self._due if world.rank == 0 else ()):
            _keep(self._found.get(number), due.piece)

    def _due_in(self, realization: int) -> dict[Condition, list[int]]:
        """Each condition's pieces that hold the field."""
        numbers = defaultdict(list)
        for number, due in enumerate(self._due):
            if realization in due.piece.file.realizations:
                numbers[due.condition].append(number)
        return numbers

    def _events(self, numbers: Sequence[int], records: TrackRecords) -> list[_Found]:
        found = find_events_of([self._screens[each] for each in numbers], records, self._spacing)
        return list(zip(numbers, found, strict=True))

    def _batches(self) -> Iterator[tuple[list[int], TrackRecords]]:
        part, size = part_of(self._chunk.path), len(self._chunk.realizations)
        together = defaultdict(list)
        for number, due in enumerate(self._due):
            together[due.condition, due.piece.file].append(number)
        done, total = 0, sum(len(file.realizations) for _, file in together)
        for (_, file), numbers in together.items():
            for batch in read_records(file):
                tally("screening", part, size * done // total, size)
                yield numbers, batch
                done += len(batch.realization)
        tally("screening", part, size, size)


class Voyages:
    """One screen's events in one condition, over more and more of its fields.

    If it `is_stored`, the screen is the `kept_screen`, whose events are on disk.
    """

    def __init__(
        self,
        study: Study,
        condition: Condition,
        screen: Screen,
        *,
        is_stored: bool = False,
        spacing: int = 1,
    ) -> None:
        self._study, self._condition, self._is_stored = study, condition, is_stored
        self._given = screen
        self._spacing = max(spacing, _closest_spacing(study))
        self._screening: Screening | None = None
        self.fields = 0

    @cached_property
    def screen(self) -> Screen:
        """In the condition. Events that are kept need no model to be built for its course."""
        return screen_in(self._given, self._condition)

    def extend(self, fields: int, tallied: Sequence[int] = ()) -> Screening:
        """To the first so many. `tallied` holds the fields done before these, and those in all."""
        wanted = range(self.fields, fields)
        done, total = tallied or (0, len(wanted))
        for file in files_within(self._condition.files, wanted):
            parts = self._screening, self._of_file(file, done, total)
            self._screening, done = join(filter(None, parts)), done + len(file.realizations)
        self.fields = fields
        if self._screening is None:
            state = self._condition.state
            raise RolltailError(
                f"No wave field could be solved for Hs {state.hs:.3g} m and Tp {state.tp:.3g} s. "
                "The sea is too steep for the wave solver: check `sea`, or lower waves.periods or "
                "waves.order."
            )
        return self._screening

    def _of_file(self, file: WaveFile, done: int, total: int) -> Screening | None:
        if not self._is_stored:
            return self._screened(file, done, total)
        pieces = Kept(self._study).pieces(self._condition, self._given.other, file)
        return join(filter(None, (self._of_piece(each, done, total) for each in pieces)))

    def _of_piece(self, piece: Piece, done: int, total: int) -> Screening | None:
        if stored := Screening.load(piece.path):
            return stored.within(piece.file.realizations)
        screening = self._screened(piece.file, done, total)
        if not piece.is_kept:
            _keep(screening, piece)
        elif screening:  # the file is damaged, and its name may stand for further fields
            piece.path.unlink(missing_ok=True)
        return screening

    def _screened(self, file: WaveFile, done: int, total: int) -> Screening | None:
        screening = None
        tally("screening", "again", done, total)
        for later in self._events(file):
            screening, done = join(filter(None, (screening, later))), done + len(later.screened)
            tally("screening", "again", done, total)
        return screening

    def _events(self, file: WaveFile) -> Iterator[Screening]:
        condition, screen, spacing = self._condition, self.screen, self._spacing
        if not screen.needs_the_field:
            yield from (find_events(screen, batch, spacing) for batch in read_records(file))
            return
        ensemble = ensemble_for(condition.solved_in, self._study.waves, condition.seed)
        fleets = [Fleet(condition, [screen])]
        for realization in file.realizations:
            yield from chain(*events_in(ensemble, realization, fleets, spacing))


def fields_a_round(study: Study, screen: Screen) -> int:
    """Between runs, part of the ensemble serves."""
    if screen.whole_ship:
        most = _SHORT_CRESTED_A_ROUND if study.sea.spreading else _LONG_FIELDS_A_ROUND
        return min(most, study.waves.realizations)
    enough = math.ceil(_TRACKS_A_ROUND * SPACING / study.waves.wavelengths)
    return min(enough, study.waves.realizations)


def _closest_spacing(study: Study) -> int:
    return _SPACING_OF_MANY if study.climate or study.is_polar else 1


def _keep(screening: Screening | None, piece: Piece) -> None:
    """An empty file says that none of the fields could be solved, so that no job tries again."""
    if screening:
        screening.save(piece.path)
    else:
        piece.path.touch()
