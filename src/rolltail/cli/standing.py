"""Where a campaign stands. Only reads, so it is safe beside a running driver."""

from collections import Counter
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path

from rolltail.driver import orphans, ownership, pending, slurm
from rolltail.driver.halting import read_halt
from rolltail.errors import RolltailError
from rolltail.notes import labelled
from rolltail.report import phrases
from rolltail.report.summary import Summary
from rolltail.response.openfoam.progress import read_progress
from rolltail.store import locks
from rolltail.store.allocation import all_chunks, is_all_allocated
from rolltail.store.campaign import Campaign
from rolltail.store.freshness import answer_digest, groups_are_current, is_current
from rolltail.store.inherited import wanted_campaign
from rolltail.store.rounds import assessments, next_round, of_other_seas
from rolltail.store.samples import FinishedSample, StoredSample, only_finished, read_samples
from rolltail.store.screenings import wave_jobs
from rolltail.store.spending import spent

STATES = ("completed", "capsized", "failed", "running", "waiting")
_QUEUE_TIMEOUT = 1.0


@dataclass(frozen=True)
class Running:
    sample: int
    simulated: float | None
    end: float | None
    seconds_left: float | None


@dataclass(frozen=True)
class Failure:
    sample: int
    cause: str
    log: str
    mend: str


@dataclass(frozen=True)
class Standing:
    """As `rolltail status --json` prints it."""

    campaign: str
    folder: str
    stage: str
    driver: ownership.DriverRecord | None
    slurm_jobs: dict[str, str] | None
    slurm_hindrances: list[str]
    """Each unusual reason why SLURM does not take or start a job."""
    waves: dict[str, int]
    samples: dict[str, int]
    running: list[Running]
    failures: list[Failure]
    cpu_hours: float
    answer: str | None
    warnings: list[str]
    config_changed: bool


def read_standing(campaign: Campaign, config: Path) -> Standing:
    files, samples = campaign.files, read_samples(campaign.files)
    finished = only_finished(samples)
    running = [
        sample
        for sample in samples
        if not isinstance(sample, FinishedSample)
        and locks.is_held(files.lock(f"sample-{sample.number}"))
    ]
    counts = Counter[str](sample.status for sample in finished)
    counts.update(running=len(running), waiting=len(samples) - len(finished) - len(running))
    realizations = sum(len(chunk.file.realizations) for chunk in all_chunks(campaign))
    stage = _stage(campaign)
    answer, warnings = _answer(campaign, finished, stage)
    driver, jobs = ownership.running_driver(files), _queue(campaign)
    hindrances = list(orphans.hindrances(jobs or {}).values())
    if driver and (complaint := orphans.full_queue(files)):
        hindrances.append(pending.explain_full_queue(complaint))
    return Standing(
        campaign=campaign.config.campaign,
        folder=str(files.folder),
        stage=stage,
        driver=driver,
        slurm_jobs=None if jobs is None else {each: job.state for each, job in jobs.items()},
        slurm_hindrances=hindrances,
        waves={
            "finished": realizations,
            "wanted": max(campaign.config.waves.realizations, realizations),
        },
        samples={state: counts[state] for state in STATES}
        | {"budget": campaign.config.sampling.budget + of_other_seas(campaign, samples)},
        running=[_progress(sample) for sample in running],
        failures=[_failure(sample) for sample in finished if sample.status == "failed"],
        cpu_hours=sum(astuple(spent(campaign, finished))),
        answer=answer,
        warnings=labelled(warnings),
        config_changed=_config_has_changed(campaign, config),
    )


def _config_has_changed(stored: Campaign, config: Path) -> bool:
    """Whether a run would now give another answer than the stored campaign's, or be refused."""
    try:
        wanted = wanted_campaign([config], stored.files.folder.parents[1])
    except RolltailError:
        return True
    return answer_digest(wanted) != answer_digest(stored)


def _stage(campaign: Campaign) -> str:
    sampling_is_over = next_round(campaign) is None
    if sampling_is_over and is_current(campaign, "answer"):
        return "done"
    if wave_jobs(campaign) or not is_all_allocated(campaign):
        return "waves"
    if not groups_are_current(campaign):
        return "groups"
    if read_halt(campaign.files).at:
        return "halted"
    return "report" if sampling_is_over else "sampling"


def _queue(campaign: Campaign) -> dict[str, slurm.Listed] | None:
    with suppress(RolltailError):
        return orphans.queued_jobs(campaign.files, _QUEUE_TIMEOUT)
    return None


def _progress(sample: StoredSample) -> Running:
    reached, end, wall = read_progress(sample.folder) or (None, None, None)
    left = wall * (end - reached) / reached if reached and end and wall else None
    return Running(sample.number, reached, end, left)


def _failure(sample: FinishedSample) -> Failure:
    counted = (
        "The roll in waves like its own is unknown"
        if sample.failed_at_start
        else f"It counts as a roll of at least {sample.result.largest_roll:.1f}°"
    )
    source = " here and in the campaign that it came from" * bool(sample.result.imported_from)
    mend = f"{counted}. To retry, mend the cause, move {sample.folder} away{source}, and run again."
    if sample.was_given_up:
        mend = f"{counted}. The next run carries on with it."
    return Failure(sample.number, sample.result.cause, str(sample.log), mend)


def _answer(
    campaign: Campaign, finished: list[FinishedSample], stage: str
) -> tuple[str | None, list[str]]:
    if stage == "done" and (summary := Summary.read(campaign.files.summary)):
        return f"{summary.answer} {phrases.verdict(summary)}", phrases.other_warnings(summary)
    if not (fits := assessments(campaign, finished)):
        return None, campaign.warnings
    so_far = (
        f"From {fits[-1].count} samples, {phrases.tail_so_far(fits[-1])}. `rolltail report` gives "
        "the whole interval, which also allows for having few waves."
    )
    return so_far, campaign.warnings
