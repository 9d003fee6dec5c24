"""Finished wave fields in which a whole ship has yet to be run, as on a course that was added."""

from collections import Counter
from pathlib import Path

from rolltail.methods.episodes.kept import Due, Kept
from rolltail.store.allocation import missing_waves, parts_of, screenings_to_come
from rolltail.store.campaign import Campaign
from rolltail.store.course_passes import fields_after_this_pass
from rolltail.store.ensembles import (
    StoredEnsemble,
    ensemble_of,
    finished_chunks,
    missing_chunks,
    parse_span,
)
from rolltail.store.provenance import Provenance
from rolltail.store.records import Record
from rolltail.store.study import whole_study
from rolltail.waves.settings import WaveFile


class ScreeningCost(Record, Provenance):
    """Of all the jobs that have screened one chunk after it was written."""

    KIND = "screening_cost"


def cost_path(chunk: Path) -> Path:
    return chunk.with_name(f"screened-{chunk.stem}.json")


def unscreened_chunks(campaign: Campaign) -> set[Path]:
    """A section's screen reads the records, which takes too little time to need a job."""
    return {each.piece.file.path for each in _due(campaign)}


def screenings_by_job(campaign: Campaign) -> Counter[Path]:
    """By its chunk: the times that each wave job of this pass runs a whole ship through a field."""

    def with_the_missing(part: Campaign) -> list[WaveFile]:
        missing = (WaveFile(ensemble_of(part).path(span), span) for span in missing_chunks(part))
        files = [*(each.file for each in finished_chunks(part)), *missing]
        return sorted(files, key=lambda file: file.realizations.start)

    counts: Counter[Path] = Counter()
    for each in Kept(whole_study(campaign, with_the_missing)).due():
        counts[each.piece.file.path] += len(each.piece.file.realizations) * (not each.other)
    return counts


def screenings_left(campaign: Campaign) -> int:
    """About the times that a whole ship has still to be run through a field, in all passes."""
    if campaign.ship is None:
        return 0
    later = fields_after_this_pass(campaign) if campaign.is_polar else screenings_to_come(campaign)
    return screenings_by_job(campaign).total() + later


def _due(campaign: Campaign) -> list[Due]:
    if campaign.ship is None:
        return []
    study = whole_study(campaign, lambda part: [each.file for each in finished_chunks(part)])
    return Kept(study).due()


def wave_jobs(campaign: Campaign) -> list[tuple[StoredEnsemble, range]]:
    """The chunks that are to be solved, or solved again to be screened."""
    ensembles = {each.folder: each for each in map(ensemble_of, parts_of(campaign))}
    chunks = sorted(unscreened_chunks(campaign))
    return [(ensembles[c.parent], parse_span(c.stem)) for c in chunks] + missing_waves(campaign)
