"""The samples on disk: a folder each, holding a proposal and, once finished, a result."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import count
from pathlib import Path
from typing import Self, TypeVar

from pydantic import ConfigDict, model_validator

from rolltail.errors import RolltailError
from rolltail.methods.interface import Choice, EpisodeChoice, GroupChoice, Run
from rolltail.response.command import WAVES
from rolltail.response.interface import Status
from rolltail.sea.course import Course
from rolltail.store.command_files import CommandFile
from rolltail.store.fingerprint import Fingerprint
from rolltail.store.layout import Layout
from rolltail.store.provenance import Provenance
from rolltail.store.records import Record

PROPOSAL = "proposal.json"
RESULT = "result.json"
# Stands in for the result of a sample that has had all its tries, until the next run.
GIVEN_UP = "given-up.json"
HISTORY = "history.nc"

_Sample = TypeVar("_Sample", bound="StoredSample")


class Proposal(Record):
    KIND = "proposal"

    amplitude: float | None = None
    length: float | None = None
    episode: EpisodeChoice | None = None
    round: tuple[int, int]
    """The first and the last of the samples that were proposed together."""
    fingerprint: Fingerprint

    @classmethod
    def of(cls, choice: Choice, numbers: range, fingerprint: Fingerprint) -> "Proposal":
        span = numbers[0], numbers[-1]
        if isinstance(choice, EpisodeChoice):
            return cls(episode=choice, round=span, fingerprint=fingerprint)
        return cls(**asdict(choice), round=span, fingerprint=fingerprint)

    @model_validator(mode="after")
    def _has_a_choice(self) -> Self:
        if not (self.episode or (self.amplitude and self.length)):
            raise ValueError("it has neither an episode, nor an amplitude and a length")
        return self

    @property
    def choice(self) -> Choice:
        return self.episode or GroupChoice(self.amplitude or 0.0, self.length or 0.0)


class SampleProvenance(Provenance):
    """Its further keys are the response model's `Outcome.details`."""

    model_config = ConfigDict(extra="allow")

    command_files: list[CommandFile]


class Result(Proposal):
    """It repeats the proposal, so it stands alone."""

    KIND = "result"

    status: Status
    response: float | None
    largest_roll: float
    cause: str
    log: str | None
    provenance: SampleProvenance
    imported_from: str | None = None


@dataclass(frozen=True)
class StoredSample:
    number: int
    folder: Path
    proposal: Proposal

    @property
    def round(self) -> range:
        first, last = self.proposal.round
        return range(first, last + 1)

    @property
    def waves(self) -> Path:
        return self.folder / WAVES

    def __str__(self) -> str:
        return f"sample {self.number} ({self.proposal.choice})"


@dataclass(frozen=True)
class FinishedSample(StoredSample):
    result: Result

    @property
    def status(self) -> Status:
        return self.result.status

    @property
    def gave_a_response(self) -> bool:
        return self.status != "failed"

    @property
    def failed_at_start(self) -> bool:
        """Such a failure may be the machine's, and says nothing of the ship."""
        return self.status == "failed" and not self.result.largest_roll

    @property
    def was_given_up(self) -> bool:
        return self.status == "failed" and self.result == Result.read(self.folder / GIVEN_UP)

    @property
    def log(self) -> Path:
        return self.folder / (self.result.log or RESULT)

    @property
    def run(self) -> Run:
        result = self.result
        value = result.largest_roll if result.response is None else result.response
        return Run(result.choice, result.status, value, self.waves, self.folder / HISTORY)


def read_sample(files: Layout, number: int) -> StoredSample | None:
    folder = files.sample(number)
    if result := Result.read(folder / RESULT) or Result.read(folder / GIVEN_UP):
        return FinishedSample(number, folder, result, result)
    if proposal := Proposal.read(folder / PROPOSAL):
        return StoredSample(number, folder, proposal)
    # An episode's waves are written before its proposal.
    if any(not path.name.startswith(".") and path.name != WAVES for path in folder.glob("*")):
        # What is there may belong to other waves than those we would now propose.
        raise RolltailError(
            f"{folder / PROPOSAL} is missing or damaged. Restore it, or move {folder} away to "
            "have that sample proposed again."
        )
    return None


def read_samples(files: Layout) -> list[StoredSample]:
    names = (path.name for path in files.samples.glob("[1-9]*"))
    numbers = sorted(int(name) for name in names if name.isdecimal())
    return [sample for number in numbers if (sample := read_sample(files, number))]


def finished_samples(files: Layout) -> list[FinishedSample]:
    return only_finished(read_samples(files))


def only_finished(samples: list[StoredSample]) -> list[FinishedSample]:
    return [sample for sample in samples if isinstance(sample, FinishedSample)]


def on_courses(courses: Sequence[Course], samples: Sequence[_Sample]) -> list[_Sample]:
    """The others are kept, and count again once their course is asked for."""
    labels = {each.label for each in courses}
    return [each for each in samples if each.proposal.choice.course.label in labels]


def times_set_aside(files: Layout, sample: StoredSample) -> int:
    return next(n for n in count() if not (files.set_aside / f"{sample.number}.{n + 1}").exists())


def set_aside(files: Layout, sample: StoredSample) -> None:
    """Take a sample out of the campaign, keeping its files."""
    files.set_aside.mkdir(exist_ok=True)
    sample.folder.rename(files.set_aside / f"{sample.number}.{times_set_aside(files, sample) + 1}")
