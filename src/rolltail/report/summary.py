"""summary.json: the answer, how far to trust it, and where it came from."""

import math
import platform
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from importlib.metadata import version

from rolltail.driver.cost import spent
from rolltail.groups.survey import read_ensemble
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.jobs.context import provenance
from rolltail.jobs.groups import wave_parts
from rolltail.methods.groups.answer import write_answer
from rolltail.methods.groups.validation import check_group_approximation
from rolltail.methods.stopping import why_unsettled
from rolltail.report import phrases
from rolltail.report.wave_summary import wave_summary
from rolltail.sea.suitability import share_off_grid
from rolltail.store.campaign import Campaign
from rolltail.store.cfd_error import accuracy_warnings
from rolltail.store.command_files import edit_warnings
from rolltail.store.ensembles import finished_chunks
from rolltail.store.fingerprint import rounded
from rolltail.store.progress import assessments, next_round
from rolltail.store.records import Record, write_record
from rolltail.store.sample_table import write_table
from rolltail.store.samples import Entry

_PACKAGES = ("numpy", "scipy", "numba", "scikit-learn", "snakemake")


def write_summary(campaign: Campaign, finished: Sequence[Entry]) -> Record:
    """Write the summary and the files that it rests on, and return it."""
    config, sea, files = campaign.config, campaign.sea, campaign.files
    ensemble = read_ensemble(files.groups)
    samples = [entry.sample for entry in finished]
    waves, wave_warnings = wave_summary(files.groups, files.wave_statistics)
    risk, risk_warnings = write_answer(
        config, sea, samples, ensemble, pdf_path=files.pdf, surrogate_path=files.surrogate
    )
    check, check_warnings = check_group_approximation(
        config, sea, wave_parts(campaign), ensemble, campaign.hull
    )
    summary = {
        "campaign": config.campaign,
        "title": config.title,
        "answer": phrases.headline(risk, check),
        **_convergence(campaign, finished),
        "sea": _sea(campaign),
        "hull": asdict(hydrostatics(campaign.hull)) if campaign.hull else None,
        "waves": waves,
        "samples": _counts(campaign, finished),
        "risk": risk,
        "group_approximation": check,
        "cost": spent(campaign, finished),
        "provenance": _provenance(campaign, finished),
    }
    summary["warnings"] = [
        *([] if summary["converged"] else [phrases.verdict(summary)]),
        *campaign.warnings,
        *wave_warnings,
        *risk_warnings,
        *check_warnings,
        *edit_warnings(config, finished),
        *accuracy_warnings(campaign.fingerprint),
        *openfoam_warnings(finished),
    ]
    write_table(files.table, finished)
    write_record(files.summary, summary)
    return summary


def _convergence(campaign: Campaign, finished: Sequence[Entry]) -> Record:
    history = assessments(campaign, finished)
    reason = why_unsettled(history, campaign.config.sampling.tolerance)
    if next_round(campaign) is not None:
        state, reason = "unfinished", "the campaign is unfinished"
    else:
        state = "budget_spent" if reason else "converged"
    return {
        "state": state,
        "converged": state == "converged",
        "why_not_converged": reason,
        "rounds": [asdict(each) for each in history],
    }


def _sea(campaign: Campaign) -> Record:
    sea = campaign.sea
    figures = ("hs", "tp", "k0", "depth", "bandwidth", "steepness")
    return {
        "description": sea.description,
        **{name: rounded(getattr(sea, name)) for name in figures},
        "share_off_grid": share_off_grid(sea, campaign.config.waves.band),
    }


def _counts(campaign: Campaign, finished: Sequence[Entry]) -> Record:
    counts = Counter(entry.status for entry in finished)
    return {
        **{status: counts[status] for status in ("completed", "capsized", "failed")},
        "total": len(finished),
        "imported": sum("imported_from" in entry.record for entry in finished),
        "budget": campaign.config.sampling.budget,
    }


def _distinct(finished: Sequence[Entry], key: str) -> list[str]:
    found = (entry.record["provenance"].get(key) for entry in finished if entry.gave_a_response)
    return sorted({value for value in found if value})


def _provenance(campaign: Campaign, finished: Sequence[Entry]) -> Record:
    wave_jobs = (chunk.receipt["job_id"] for chunk in finished_chunks(campaign))
    sample_jobs = (entry.record["provenance"]["job_id"] for entry in finished)
    this = provenance()
    return {
        "rolltail": this["rolltail"],
        "written": this["finished"],
        "python": platform.python_version(),
        "packages": {name: version(name) for name in _PACKAGES},
        "openfoam": _distinct(finished, "openfoam"),
        "seed": campaign.config.seed,
        "job_ids": {"waves": [*filter(None, wave_jobs)], "samples": [*filter(None, sample_jobs)]},
        "fingerprint": campaign.fingerprint,
        "config": campaign.config.model_dump(mode="json"),
    }


def openfoam_warnings(finished: Sequence[Entry]) -> Iterator[str]:
    shortened = [
        length
        for entry in finished
        if (length := entry.record["provenance"].get("simulated_length", math.inf))
        < entry.record["length"]
    ]
    if shortened:
        yield (
            f"{len(shortened)} of {len(finished)} groups were shortened to {shortened[0]:.3g} m to "
            "bound their cost. That raises the default hull's roll by up to 3%; it has not been "
            "measured for other hulls."
        )
    retried = [
        str(entry.number)
        for entry in finished
        if entry.gave_a_response and entry.record["provenance"].get("attempts", 1) > 1
    ]
    if retried:
        yield (
            f"These samples only ran with the safer numerics, which may damp their roll: "
            f"{', '.join(retried)}."
        )
    if len(versions := _distinct(finished, "openfoam")) > 1:
        yield f"The samples come from different releases of OpenFOAM: {', '.join(versions)}."
