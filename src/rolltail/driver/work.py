"""What a campaign's files say of a job, whatever the scheduler says."""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, Protocol

from rolltail.driver import needs, orphans
from rolltail.driver.tries import Needs
from rolltail.store import locks, meshes
from rolltail.store.allocation import part_named
from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import ensemble_of, parse_span
from rolltail.store.layout import Layout
from rolltail.store.samples import (
    GIVEN_UP,
    RESULT,
    Result,
    SampleProvenance,
    finished_samples,
    read_sample,
)
from rolltail.store.screenings import unscreened_chunks
from rolltail.system.terminal import warn

_LAST_LOG = "last-try.log"
_LOCKS = {"waves": "waves-{ensemble}-{span}", "mesh": "mesh-{mesh}", "simulate": "sample-{sample}"}


class Work(Protocol):
    """A `job` is one of Snakemake's."""

    is_patient: ClassVar[bool]
    """Whether to wait for a job that SLURM will not take or start until something changes."""

    def note_submitting(self, job_name: str, clusters: Iterable[str], full_queue: str) -> None: ...

    def is_done(self, job: Any) -> bool: ...

    def is_running(self, job: Any) -> bool: ...

    def needs(self, job: Any) -> Needs:
        """Those that can be estimated."""

    def go_on_without(self, job: Any, cause: str, log: Path) -> bool:
        """Give up a job that has had all its tries, if the rest can do without it."""


@dataclass(frozen=True)
class CampaignWork:
    campaign: Campaign
    is_patient: ClassVar[bool] = True

    def note_submitting(self, job_name: str, clusters: Iterable[str], full_queue: str) -> None:
        orphans.note_submitting(self.campaign.files, job_name, clusters, full_queue)

    def is_done(self, job: Any) -> bool:
        with suppress(OSError):  # a network disk may fail for a moment
            if job.name == "waves":
                ensemble = ensemble_of(part_named(self.campaign, job.wildcards.ensemble))
                span = parse_span(job.wildcards.span)
                is_solved = ensemble.receipt(span) is not None
                return is_solved and ensemble.path(span) not in unscreened_chunks(self.campaign)
            if job.name == "mesh":
                return not meshes.lacking_speeds(self.campaign, job.wildcards.mesh)
            return bool(Result.read(self.campaign.files.sample(job.wildcards.sample) / RESULT))
        return False

    def is_running(self, job: Any) -> bool:
        name = _LOCKS[job.name].format(**job.wildcards_dict)
        return bool(locks.is_held(self.campaign.files.lock(name)))

    def needs(self, job: Any) -> Needs:
        ranks = int(job.resources.get("tasks") or 1)
        if job.name == "mesh":
            return needs.of_a_mesh(self.campaign, job.wildcards.mesh, ranks)
        if job.name == "simulate":
            return needs.of_a_sample(self.campaign, int(job.wildcards.sample), ranks)
        return {}

    def go_on_without(self, job: Any, cause: str, log: Path) -> bool:
        files = self.campaign.files
        if job.name != "simulate" or not (sample := read_sample(files, int(job.wildcards.sample))):
            return False
        with suppress(OSError):
            shutil.copyfile(log, sample.folder / _LAST_LOG)
        Result(
            **dict(sample.proposal),
            status="failed",
            response=None,
            largest_roll=0.0,
            cause=cause,
            log=_LAST_LOG if (sample.folder / _LAST_LOG).exists() else GIVEN_UP,
            provenance=SampleProvenance(cpu_seconds=0.0, job_id=None, command_files=[]),
        ).write(sample.folder / GIVEN_UP)
        warn(f"Going on without {sample}: {cause}.")
        return True


def given_up(files: Layout) -> Iterator[str]:
    """A line for each sample that this run went on without."""
    for sample in finished_samples(files):
        if sample.was_given_up:
            yield f"Sample {sample.number} did not finish: {sample.result.cause}."


def take_up_again(files: Layout) -> None:
    """Each run gives every unfinished sample new tries, from where it had got to."""
    for path in files.samples.glob(f"*/{GIVEN_UP}"):
        path.unlink()
