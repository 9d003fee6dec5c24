"""Finished wave fields in which a whole ship has yet to be run, as on a course that was added."""

from pathlib import Path

from rolltail.methods.episodes.kept import Due, Kept
from rolltail.store.allocation import missing_waves, parts_of
from rolltail.store.campaign import Campaign
from rolltail.store.course_passes import fields_after_this_pass, fields_by_course
from rolltail.store.ensembles import StoredEnsemble, ensemble_of, finished_chunks, parse_span
from rolltail.store.provenance import Provenance
from rolltail.store.records import Record
from rolltail.store.study import whole_study


class ScreeningCost(Record, Provenance):
    """Of all the jobs that have screened one chunk after it was written."""

    KIND = "screening_cost"


def cost_path(chunk: Path) -> Path:
    return chunk.with_name(f"screened-{chunk.stem}.json")


def unscreened_chunks(campaign: Campaign) -> set[Path]:
    """A section's screen reads the records, which takes too little time to need a job."""
    return {each.piece.file.path for each in _due(campaign)}


def screenings_left(campaign: Campaign) -> int:
    """The most times that a whole ship has still to be run through a field."""
    in_finished = sum(
        len(each.piece.file.realizations) for each in _due(campaign) if not each.other
    )
    if not campaign.is_polar:
        return in_finished + sum(len(span) for _, span in missing_waves(campaign))
    fields = fields_by_course(campaign)
    in_missing = sum(
        len(range(span.start, min(span.stop, each)))
        for _, span in missing_waves(campaign)
        for each in fields
    )
    return in_finished + in_missing + fields_after_this_pass(campaign)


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
