"""The samples on disk: a folder each, holding a proposal and, once finished, a result."""

from dataclasses import dataclass
from itertools import count
from pathlib import Path

from rolltail.errors import RolltailError
from rolltail.methods.groups.samples import Sample
from rolltail.store.layout import Layout
from rolltail.store.records import Record, read_record

PROPOSAL = "proposal.json"
RESULT = "result.json"
HISTORY = "history.nc"


@dataclass(frozen=True)
class Entry:
    """One sample. A result repeats its proposal, so `record` is whichever is the later."""

    number: int
    folder: Path
    record: Record

    @property
    def status(self) -> str:
        return str(self.record.get("status", "proposed"))

    @property
    def finished(self) -> bool:
        return "status" in self.record

    @property
    def gave_a_response(self) -> bool:
        return self.status in ("completed", "capsized")

    @property
    def failed_at_start(self) -> bool:
        """Such a failure may be the machine's, and says nothing of the ship."""
        return self.status == "failed" and not self.record["largest_roll"]

    @property
    def round(self) -> range:
        """The samples that were proposed together with this one."""
        first, last = self.record["round"]
        return range(first, last + 1)

    @property
    def log(self) -> Path:
        return self.folder / (self.record.get("log") or RESULT)

    @property
    def sample(self) -> Sample:
        record = self.record
        value = record["response"] if self.status == "completed" else record["largest_roll"]
        return Sample(record["amplitude"], record["length"], record["status"], value)

    def __str__(self) -> str:
        group = f"A {self.record['amplitude']:.3g} m, L {self.record['length']:.0f} m"
        return f"sample {self.number} ({group})"


def read_entry(files: Layout, number: int) -> Entry | None:
    folder = files.sample(number)
    record = read_record(folder / RESULT) or read_record(folder / PROPOSAL)
    if record is None and any(not path.name.startswith(".") for path in folder.glob("*")):
        # What is there may belong to another group than the one we would now propose.
        raise RolltailError(
            f"{folder / PROPOSAL} is missing or damaged. Restore it, or move {folder} away to "
            "have that sample proposed again."
        )
    return Entry(number, folder, record) if record else None


def read_entries(files: Layout) -> list[Entry]:
    names = (path.name for path in files.samples.glob("[1-9]*"))
    numbers = sorted(int(name) for name in names if name.isdecimal())
    return [entry for number in numbers if (entry := read_entry(files, number))]


def finished_entries(files: Layout) -> list[Entry]:
    return [entry for entry in read_entries(files) if entry.finished]


def times_set_aside(files: Layout, entry: Entry) -> int:
    return next(n for n in count() if not (files.set_aside / f"{entry.number}.{n + 1}").exists())


def set_aside(files: Layout, entry: Entry) -> None:
    """Take a sample out of the campaign, keeping its files."""
    files.set_aside.mkdir(exist_ok=True)
    entry.folder.rename(files.set_aside / f"{entry.number}.{times_set_aside(files, entry) + 1}")
