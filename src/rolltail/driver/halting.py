"""Stopping a campaign whose samples keep failing, and carrying on afterwards."""

from itertools import groupby

from rolltail.errors import RolltailError
from rolltail.store.layout import Layout
from rolltail.store.records import read_record, write_record
from rolltail.store.samples import Entry, finished_entries, set_aside, times_set_aside
from rolltail.system.terminal import say

MOST_IN_A_ROW = 3


def halt_on_streak(files: Layout, *, sampling_is_over: bool) -> None:
    finished = finished_entries(files)
    accepted = (read_record(files.state("halt")) or {}).get("accepted", 0)
    hopeless = sampling_is_over and not any(entry.gave_a_response for entry in finished)
    streak = finished if hopeless else _streak(finished, accepted)
    if len(streak) < MOST_IN_A_ROW and not hopeless:
        return
    write_record(files.state("halt"), {"accepted": accepted, "at": [e.number for e in streak]})
    lines = "".join(f"\n  - {describe(entry)}" for entry in streak[-2 * MOST_IN_A_ROW :])
    raise RolltailError(
        f"The campaign stopped, since {len(streak)} samples failed in a row:{lines}\n"
        "Mend the cause, then give the same command. Samples that failed before any roll are "
        "tried again; the others count as lower bounds."
    )


def resume_after_halt(files: Layout) -> None:
    """Running again is the user's word that the cause is mended, or is to be lived with."""
    halt = read_record(files.state("halt"))
    if not halt or not halt["at"]:
        return
    finished = finished_entries(files)
    nothing_works = not any(entry.gave_a_response for entry in finished)
    halted = [entry for entry in finished if entry.number in halt["at"]]
    again = [
        entry
        for entry in halted
        if entry.failed_at_start and (nothing_works or not times_set_aside(files, entry))
    ]
    for entry in again:
        set_aside(files, entry)
    if again:
        say(f"Trying {len(again)} failed samples again; their files are now in {files.set_aside}.")
    accepted = halted[-1].number if halted and not again else halt["accepted"]
    write_record(files.state("halt"), {"accepted": accepted, "at": []})


def describe(entry: Entry) -> str:
    return f"{entry}: {entry.record['cause']}. See {entry.log}"


def _streak(finished: list[Entry], accepted: int) -> list[Entry]:
    """The longest run of failures that the user has not been stopped for."""
    recent = (entry for entry in finished if entry.number > accepted)
    runs = groupby(recent, lambda entry: entry.status == "failed")
    return max((list(run) for failed, run in runs if failed), key=len, default=[])
