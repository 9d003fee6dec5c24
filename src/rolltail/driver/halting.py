"""Stopping a campaign whose samples keep failing, and carrying on afterwards."""

from itertools import groupby

from pydantic import Field

from rolltail.errors import RolltailError
from rolltail.store.layout import Layout
from rolltail.store.records import Record
from rolltail.store.samples import FinishedSample, finished_samples, set_aside, times_set_aside
from rolltail.system.terminal import say

MOST_IN_A_ROW = 3


class Halt(Record):
    KIND = "halt"

    accepted: int = 0
    """Failures up to this sample have had their halt."""
    at: list[int] = Field(default_factory=list)
    """The samples that the campaign is halted at."""


def read_halt(files: Layout) -> Halt:
    return Halt.read(files.state("halt")) or Halt()


def halt_on_streak(files: Layout, *, sampling_is_over: bool) -> None:
    finished, accepted = finished_samples(files), read_halt(files).accepted
    hopeless = sampling_is_over and not any(sample.gave_a_response for sample in finished)
    streak = finished if hopeless else _streak(finished, accepted)
    if len(streak) < MOST_IN_A_ROW and not hopeless:
        return
    Halt(accepted=accepted, at=[each.number for each in streak]).write(files.state("halt"))
    lines = "".join(f"\n  - {describe(sample)}" for sample in streak[-2 * MOST_IN_A_ROW :])
    raise RolltailError(
        f"The campaign stopped, since {len(streak)} samples failed in a row:{lines}\n"
        "Mend the cause, then give the same command. Samples that failed before any roll are "
        "tried again; the others stay failed."
    )


def resume_after_halt(files: Layout) -> None:
    """Running again is the user's word that the cause is mended, or is to be lived with."""
    halt = read_halt(files)
    if not halt.at:
        return
    finished = finished_samples(files)
    nothing_works = not any(sample.gave_a_response for sample in finished)
    halted = [sample for sample in finished if sample.number in halt.at]
    again = [
        sample
        for sample in halted
        if sample.failed_at_start and (nothing_works or not times_set_aside(files, sample))
    ]
    for sample in again:
        set_aside(files, sample)
    if again:
        say(f"Trying {len(again)} failed samples again; their files are now in {files.set_aside}.")
    accepted = halted[-1].number if halted and not again else halt.accepted
    Halt(accepted=accepted).write(files.state("halt"))


def describe(sample: FinishedSample) -> str:
    return f"{sample}: {sample.result.cause}. See {sample.log}"


def _streak(finished: list[FinishedSample], accepted: int) -> list[FinishedSample]:
    """The longest run of failures that the user has not been stopped for."""
    recent = (sample for sample in finished if sample.number > accepted)
    runs = groupby(recent, lambda sample: sample.status == "failed")
    return max((list(run) for failed, run in runs if failed), key=len, default=[])
