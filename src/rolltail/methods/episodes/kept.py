"""Where a screen's events are kept: beside the waves, a file for each condition and run of fields.

Importing this loads none of the method, so the driver can tell what is left to screen.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from rolltail.formats.digests import digest
from rolltail.methods.condition import Condition
from rolltail.methods.study import Study
from rolltail.response.quantity import Quantity
from rolltail.waves.settings import WaveFile, files_within


@dataclass(frozen=True)
class Piece:
    """Some fields of one wave file. A `path` that `is_kept` may hold further fields too."""

    file: WaveFile
    path: Path
    is_kept: bool


@dataclass(frozen=True, eq=False)
class Due:
    """The events of the roll, or of an `other` quantity, that a wave job has still to find."""

    condition: Condition
    other: Quantity | None
    piece: Piece


class Kept:
    """What was on disk when each folder was first looked at."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._listed: dict[Path, dict[str, list[range]]] = {}

    def pieces(
        self, condition: Condition, other: Quantity | None, file: WaveFile
    ) -> Iterator[Piece]:
        """Which make up the file's fields, in order."""
        name, folder = self._name(condition, other), file.path.parent

        def piece(span: range, used: range, is_kept: bool) -> Piece:
            path = folder / f"screened-{name}-{span[0]}-{span[-1]}.npz"
            return Piece(file.within(used), path, is_kept)

        reached, end = file.realizations.start, file.realizations.stop
        for span in sorted(self._spans(folder)[name], key=lambda span: (span.start, -span.stop)):
            if used := range(max(span.start, reached), min(span.stop, end)):
                if gap := range(reached, used.start):
                    yield piece(gap, gap, False)
                yield piece(span, used, True)
                reached = used.stop
        if gap := range(reached, end):
            yield piece(gap, gap, False)

    def due(self) -> list[Due]:
        """In the fields that each condition is allocated."""
        study = self._study
        # Elsewhere the further quantities come from a screen that is not kept, or other fields.
        is_final = (study.ship.is_the_screen or study.is_polar) and not study.climate
        is_final = is_final or study.sampling.is_sparse
        others = [None, *(quantity for quantity, _ in study.question.further if is_final)]
        return [
            Due(condition, other, piece)
            for condition in study.conditions
            for file in files_within(condition.files, range(condition.allocated))
            for other in others
            for piece in self.pieces(condition, other, file)
            if not piece.is_kept
        ]

    def _name(self, condition: Condition, other: Quantity | None) -> str:
        study, course = self._study, condition.course
        seas = [(sea.hs, round(sea.tp, 5)) for sea in (study.sea, condition.sea)]
        screen = study.ship.screen_id, study.ship.fit.offsets, repr(other)
        return digest([*screen, seas, float(course.heading), float(course.speed)])

    def _spans(self, folder: Path) -> dict[str, list[range]]:
        if folder not in self._listed:
            spans = self._listed[folder] = defaultdict(list)
            for path in folder.glob("screened-*-*-*.npz"):
                _, name, *ends = path.stem.split("-")
                if len(ends) == 2 and all(map(str.isdecimal, ends)):
                    spans[name].append(range(int(ends[0]), int(ends[1]) + 1))
        return self._listed[folder]
