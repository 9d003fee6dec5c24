"""Finished wave fields in which a whole ship has yet to be run, as on a course that was added."""

from pathlib import Path

from rolltail.methods.episodes.kept import Kept
from rolltail.store.allocation import missing_waves, parts_of
from rolltail.store.campaign import Campaign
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
    if campaign.ship is None:
        return set()
    study = whole_study(campaign, lambda part: [each.file for each in finished_chunks(part)])
    return {each.piece.file.path for each in Kept(study).due()}


def wave_jobs(campaign: Campaign) -> list[tuple[StoredEnsemble, range]]:
    """The chunks that are to be solved, or solved again to be screened."""
    ensembles = {each.folder: each for each in map(ensemble_of, parts_of(campaign))}
    chunks = sorted(unscreened_chunks(campaign))
    return [(ensembles[c.parent], parse_span(c.stem)) for c in chunks] + missing_waves(campaign)
