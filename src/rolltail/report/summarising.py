"""Gathering a campaign's summary from its answer, its waves and its samples."""

import math
import platform
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib.metadata import version
from typing import Any

import xarray as xr

from rolltail.formats.digests import rounded
from rolltail.methods.interface import Answer
from rolltail.methods.stopping import why_unsettled
from rolltail.notes import Note
from rolltail.report import failure, phrases
from rolltail.report.summary import (
    Origin,
    SampleCounts,
    SeaFigures,
    ShipFigures,
    State,
    Summary,
)
from rolltail.report.wave_summary import summarise_waves
from rolltail.response.openfoam.accuracy import accuracy_warnings, unmeasured_mesh_warnings
from rolltail.risk.courses import CourseRisk, worst_of
from rolltail.risk.distribution_file import curve_in
from rolltail.risk.model_error import WithModelError, widened_course, with_model_error
from rolltail.sea.suitability import share_off_grid
from rolltail.store.allocation import all_chunks
from rolltail.store.campaign import Campaign, as_met
from rolltail.store.meshes import warnings_in_other_seas
from rolltail.store.provenance import now
from rolltail.store.reuse import edit_warnings
from rolltail.store.rounds import assessments, next_round, of_other_seas
from rolltail.store.samples import FinishedSample, on_courses
from rolltail.store.spending import spent
from rolltail.version import __version__

_PACKAGES = ("numpy", "scipy", "numba", "scikit-learn", "snakemake")


def summarise(campaign: Campaign, finished: Sequence[FinishedSample], answer: Answer) -> Summary:
    config = campaign.config
    waves, wave_warnings = summarise_waves(campaign)
    rounds = assessments(campaign, finished)
    reason = why_unsettled(rounds, config.sampling.tolerance)
    state: State = "budget_spent" if reason else "converged"
    if next_round(campaign) is not None:
        state, reason = "unfinished", "the campaign is unfinished"
    counts = _counts(campaign, finished)
    answer, courses = _with_typed_headings(campaign, answer), _courses(campaign, answer)
    wider = _with_model_error(campaign, answer, courses)
    return Summary(
        campaign=config.campaign,
        title=config.title,
        answer=_of_the_courses(campaign, courses) + _headline(campaign, answer, wider),
        state=state,
        converged=state == "converged",
        why_not_converged=reason,
        rounds=rounds,
        sea=_sea(campaign),
        hull=campaign.afloat,
        ship=_ship(campaign),
        waves=waves,
        samples=counts,
        risk=answer.risk,
        courses=courses,
        worst_course=worst_of(courses) if courses else 0,
        group_approximation=answer.group_check,
        episodes=answer.episodes,
        climate=answer.climate,
        with_model_error=wider,
        columns=campaign.columns,
        cost=spent(campaign, finished),
        provenance=_origin(campaign, finished),
        warnings=[
            *([] if state == "converged" else [phrases.verdict_of(state, counts, reason)]),
            *campaign.warnings,
            *([] if answer.climate else wave_warnings),
            *answer.warnings,
            *_uncounted_capsizes(campaign, answer),
            *_of_other_courses(campaign, finished),
            *edit_warnings(campaign, finished),
            *_accuracy_warnings(campaign, answer),
            *warnings_in_other_seas(campaign, (each.result.choice for each in finished)),
            *openfoam_warnings(finished),
        ],
    )


def _with_model_error(
    campaign: Campaign, answer: Answer, courses: Sequence[CourseRisk]
) -> WithModelError | None:
    if (spread := campaign.model.roll_error) is None:
        return None
    curve = curve_in(xr.load_dataset(campaign.files.pdf, engine="netcdf4"))
    wider = with_model_error(answer.risk, answer.climate, curve, spread, campaign.ship is not None)
    if len(courses) < 2 or answer.climate:
        return wider
    # The worst course's curve is at hand in full, so its figures are those of `risk`.
    curves = [curve if n == worst_of(courses) else c.curve or curve for n, c in enumerate(courses)]
    pairs = zip(courses, curves, strict=True)
    return replace(wider, courses=[widened_course(*pair, spread) for pair in pairs])


def _with_typed_headings(campaign: Campaign, answer: Answer) -> Answer:
    """A climate's method knows only those on which the waves are met."""
    if (long_term := answer.climate) is None:
        return answer
    typed = {as_met(each, campaign.sea).heading: each.heading for each in campaign.courses[::-1]}
    courses = [replace(each, heading=typed[each.heading]) for each in long_term.courses]
    limits = [replace(each, heading=typed[each.heading]) for each in long_term.limits]
    return replace(answer, climate=replace(long_term, courses=courses, limits=limits))


def _of_the_courses(campaign: Campaign, courses: Sequence[CourseRisk]) -> str:
    return f"{failure.headline(courses, worst_of(courses))} " if campaign.is_polar else ""


def _headline(campaign: Campaign, answer: Answer, wider: WithModelError | None) -> str:
    if wider is None:
        return phrases.headline(answer, phrases.unknown_error(campaign.model.users_own))
    shown = replace(answer, risk=wider.risk, climate=wider.in_climate(answer.climate))
    return phrases.headline(shown, phrases.known_error(wider.spread, campaign.ship is not None))


def _uncounted_capsizes(campaign: Campaign, answer: Answer) -> Iterator[str]:
    vanishing, risk = campaign.model.vanishing_angle(campaign.setup), answer.risk
    if vanishing < risk.capsize_angle and vanishing <= risk.largest_observed:
        yield (
            f"The ship rolls past {vanishing:g}°, where its stability vanishes, and so capsizes. "
            f"This campaign counts a capsize only from {risk.capsize_angle:g}°, as when it began: "
            f"add {vanishing:g} to risk.angles, and go by that row."
        )


def _of_other_courses(campaign: Campaign, finished: Sequence[FinishedSample]) -> Iterator[str]:
    if idle := len(finished) - len(on_courses(campaign.courses_met, finished)):
        yield Note(
            f"{idle} of the {len(finished)} samples are on a course that the config no longer "
            "has. They are kept, and left out of this answer and of sampling.budget."
        )


def _accuracy_warnings(campaign: Campaign, answer: Answer) -> Iterator[str]:
    if answer.episodes is None:
        yield from accuracy_warnings(campaign.fingerprint)
    elif answer.episodes.mesh_error is None:
        yield from unmeasured_mesh_warnings(campaign.fingerprint)


def _sea(campaign: Campaign) -> SeaFigures:
    sea = campaign.sea
    figures = ("hs", "tp", "k0", "depth", "bandwidth", "steepness")
    return SeaFigures(
        description=sea.description,
        **{name: rounded(getattr(sea, name)) for name in figures},
        share_off_grid=share_off_grid(sea, campaign.config.waves.band),
    )


def _ship(campaign: Campaign) -> ShipFigures | None:
    if (ship := campaign.ship) is None:
        return None
    from rolltail.ship.seakeeping import roll_mode  # only a whole ship needs its libraries

    period = roll_mode(ship, 0.0, campaign.config.depth_at_hull(campaign.sea.depth)).period
    sizes = ship.length, ship.waterline_beam, ship.draft, ship.mass / 1000, ship.kg, ship.gm
    return ShipFigures(*sizes, period, list(campaign.ship_account))


def _courses(campaign: Campaign, answer: Answer) -> list[CourseRisk]:
    """Without a hull, the course is not known. A climate's several are in its own figures."""
    if not (campaign.ship or campaign.hull) or (answer.climate and answer.climate.courses):
        return []
    found = dict(zip(campaign.courses_met, answer.courses, strict=False))
    courses = []
    for typed in campaign.courses:
        met = as_met(typed, campaign.sea)
        named: dict[str, Any] = {
            "heading": typed.heading,
            "speed": typed.speed,
            "heading_met": met.heading,
        }
        courses.append(CourseRisk(**(vars(found.get(met, answer.risk)) | named)))
    return courses


def _counts(campaign: Campaign, finished: Sequence[FinishedSample]) -> SampleCounts:
    counts = Counter(sample.status for sample in finished)
    return SampleCounts(
        completed=counts["completed"],
        capsized=counts["capsized"],
        failed=counts["failed"],
        total=len(finished),
        imported=sum(bool(sample.result.imported_from) for sample in finished),
        budget=campaign.config.sampling.budget + of_other_seas(campaign, finished),
    )


def _openfoam_releases(finished: Sequence[FinishedSample]) -> list[str]:
    ran = (sample.result.provenance for sample in finished if sample.gave_a_response)
    return sorted({getattr(provenance, "openfoam", "") for provenance in ran} - {""})


def _origin(campaign: Campaign, finished: Sequence[FinishedSample]) -> Origin:
    wave_jobs = (chunk.receipt.job_id for chunk in all_chunks(campaign))
    sample_jobs = (sample.result.provenance.job_id for sample in finished)
    return Origin(
        rolltail=__version__,
        written=now(),
        python=platform.python_version(),
        packages={name: version(name) for name in _PACKAGES},
        openfoam=_openfoam_releases(finished),
        seed=campaign.config.seed,
        job_ids={"waves": [*filter(None, wave_jobs)], "samples": [*filter(None, sample_jobs)]},
        fingerprint=campaign.fingerprint,
        config=campaign.config.model_dump(mode="json"),
    )


def openfoam_warnings(finished: Sequence[FinishedSample]) -> Iterator[str]:
    shortened = [
        length
        for sample in finished
        if (length := getattr(sample.result.provenance, "simulated_length", math.inf))
        < (sample.result.length or 0)
    ]
    if shortened:
        yield Note(
            f"{len(shortened)} of {len(finished)} groups were shortened to {shortened[0]:.3g} m to "
            "bound their cost. That raises the default hull's roll by up to 3%; it has not been "
            "measured for other hulls."
        )
    retried = [
        str(sample.number)
        for sample in finished
        if sample.gave_a_response and getattr(sample.result.provenance, "attempts", 1) > 1
    ]
    if retried:
        yield Note(
            "These samples crashed, and were run again with more damped numerics, which may "
            f"lower their roll: {', '.join(retried)}."
        )
    if len(releases := _openfoam_releases(finished)) > 1:
        yield Note(f"The samples come from different releases of OpenFOAM: {', '.join(releases)}.")
