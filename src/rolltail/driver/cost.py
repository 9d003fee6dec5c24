"""What the rest of a campaign's budget will cost."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from statistics import fmean

import numpy as np

from rolltail.constants import HOUR
from rolltail.driver.needs import decays_left
from rolltail.methods.episodes.timing import FOLLOWING
from rolltail.response.kind import Demand, Setup
from rolltail.response.waves import Group, IncidentWave, WaveRecord
from rolltail.store.allocation import missing_waves, parts_of
from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import ensemble_of
from rolltail.store.meshes import planned_meshes
from rolltail.store.rounds import finer_samples, first_round, of_this_sea
from rolltail.store.samples import FinishedSample
from rolltail.store.screenings import screenings_by_job, screenings_left, wave_jobs
from rolltail.waves.records import INSTANTS_A_PERIOD, instants_in

# Rough figures from the default campaign. A realization's cost goes as the square of the order.
_SECONDS_PER_POINT_AND_PERIOD = 1e-7
_SECONDS_PER_JOB = 2.0
# A whole ship's, on all of a field's tracks.
_SECONDS_A_PERIOD_IN_LONG_CRESTS, _SECONDS_A_PERIOD_IN_SHORT_CRESTS = 5e-3, 6e-3
# A climate screens each field in several seas.
_WITH_MANY_SEAS = 1.8
_BYTES_PER_VALUE, _BYTES_PER_RECORDED_VALUE = 4, 2
_BYTES_OF_AN_EPISODE, _BYTES_OF_A_SHORT_CRESTED_ONE = 6e5, 3e7
_BYTES_OF_REPORT = 4e6
_BYTES_A_CELL_OF_A_MESH = 120
# The sampler favours tall groups: their A over Hs, and L in peak wavelengths.
_TYPICAL_GROUP = 1.0, 1.5
_TYPICAL_LEAD = 20


@dataclass(frozen=True)
class Forecast:
    realizations: int
    wave_jobs: int
    screenings: int
    """Of a whole ship: the fields that it is run through, once for each course."""
    simulations: int
    rounds: int
    core_hours: float
    megabytes: float
    knows_simulator: bool
    finer_runs: int
    finer_core_hours: float
    """Those of the simulations that run an episode again on a finer mesh, and their part."""
    runs: dict[str, Demand]
    """What a typical one takes on each of the campaign's meshes, by preset."""


def forecast(campaign: Campaign, finished: Sequence[FinishedSample]) -> Forecast:
    """The work left if the whole budget is spent."""
    waves, sampling = campaign.config.waves, campaign.config.sampling
    chunks, ensemble = [span for _, span in missing_waves(campaign)], ensemble_of(campaign)
    unallocated = waves.realizations - sum(
        part.config.waves.realizations for part in parts_of(campaign)
    )
    realizations = sum(map(len, chunks)) + max(unallocated, 0)
    screenings = screenings_left(campaign)
    points = realizations * waves.wavelengths * waves.points_per_wavelength
    spent = len(of_this_sea(campaign, finished))
    simulations = max(sampling.budget - spent, 0)
    initial = max(first_round(campaign) - spent, 0)
    rounds = bool(initial) + math.ceil((simulations - initial) / sampling.batch)
    each_seconds, each_bytes = _one_sample(campaign, finished)
    finer = len(finer_samples(campaign)) - sum(each.result.choice.is_finer for each in finished)
    finer = min(max(finer, 0), simulations)
    runs = _typical_runs(campaign)
    other_meshes = _meshes_of_other_seas(campaign, simulations)
    usual = next(iter(runs.values()), None)
    finer_seconds = finer and finer * (each_seconds or 0) * finer_cost(campaign)
    field_seconds = _seconds_a_period(campaign) * max(*ensemble.times, ensemble.recorded)
    # An episode's field is solved again, which counts only where fields are large.
    fields = realizations + simulations * bool(campaign.sea.spreading)
    seconds = (
        fields * field_seconds * (_WITH_MANY_SEAS if campaign.climate else 1)
        + screenings * ensemble.recorded * _screening_a_period(campaign)
        + (simulations - finer) * (each_seconds or 0)
        + finer_seconds
        + _seconds_of_planned_meshes(campaign)
        + (other_meshes * usual.preparation if usual else 0)
        + (len(chunks) + simulations + 2 * rounds) * _SECONDS_PER_JOB
    )
    recorded = realizations * waves.wavelengths * INSTANTS_A_PERIOD * ensemble.recorded
    episode = _BYTES_OF_A_SHORT_CRESTED_ONE if campaign.sea.spreading else _BYTES_OF_AN_EPISODE
    size = (
        points * len(ensemble.times) * _BYTES_PER_VALUE
        + recorded * _BYTES_PER_RECORDED_VALUE
        + simulations * (each_bytes + episode * (campaign.unit == "episode"))
        + sum(run.cells for run in runs.values()) * _BYTES_A_CELL_OF_A_MESH
        + (other_meshes * usual.cells * _BYTES_A_CELL_OF_A_MESH if usual else 0)
        + _BYTES_OF_REPORT
    )
    known = each_seconds is not None
    return Forecast(
        realizations,
        len(chunks),
        screenings,
        simulations,
        rounds,
        seconds / HOUR,
        size / 1e6,
        known,
        finer,
        finer_seconds / HOUR,
        runs,
    )


def shares_of_wave_jobs(campaign: Campaign) -> dict[tuple[str, range], float]:
    """By its ensemble and its fields: each one's share of the time that this pass takes."""
    screenings, solving = screenings_by_job(campaign), _seconds_a_period(campaign)
    seconds = {
        (ensemble.folder.name, span): len(span) * solving
        + screenings[ensemble.path(span)] * _screening_a_period(campaign)
        for ensemble, span in wave_jobs(campaign)
    }
    return {job: each / sum(seconds.values()) for job, each in seconds.items()}


def _screening_a_period(campaign: Campaign) -> float:
    if campaign.sea.spreading:
        return _SECONDS_A_PERIOD_IN_SHORT_CRESTS
    return _SECONDS_A_PERIOD_IN_LONG_CRESTS


def _seconds_a_period(campaign: Campaign) -> float:
    """Of one field. The solver carries no wave past its cutoff, however fine the grid."""
    waves = campaign.config.waves
    points = waves.wavelengths * min(2 * waves.breaking_cutoff, waves.points_per_wavelength)
    return (
        points ** (2 if campaign.sea.spreading else 1)
        * waves.order**2
        * _SECONDS_PER_POINT_AND_PERIOD
    )


def _one_sample(
    campaign: Campaign, finished: Sequence[FinishedSample]
) -> tuple[float | None, float]:
    waves = _typical_waves(campaign)
    costs = [campaign.model.cost(each, waves) for each in _on_each_course(campaign, campaign.setup)]
    measured = [
        each.result.provenance.cpu_seconds
        for each in finished
        if each.gave_a_response and not each.result.choice.is_finer
    ]
    seconds = measured or [each for each, _ in costs if each is not None]
    return fmean(seconds) if seconds else None, fmean(size for _, size in costs)


def _typical_runs(campaign: Campaign) -> dict[str, Demand]:
    """By preset, and on average over the courses. The campaign's own preset is the first."""
    duration, typical = (_typical_lead(campaign) + FOLLOWING) * campaign.sea.tp, {}
    for setup in planned_meshes(campaign).values():
        demands = (campaign.model.demand(x, duration) for x in _on_each_course(campaign, setup))
        runs = [astuple(run) for run in demands if run]
        cells, *others = map(fmean, zip(*runs, strict=True))
        typical[str(setup.openfoam.preset)] = Demand(round(cells), *others)
    return typical


def _on_each_course(campaign: Campaign, setup: Setup) -> list[Setup]:
    return [replace(setup, course=course) for course in campaign.courses_met]


def _seconds_of_planned_meshes(campaign: Campaign) -> float:
    meshes = planned_meshes(campaign).items()
    return sum(decay.core_seconds for mesh in meshes for decay in decays_left(campaign, *mesh))


def _meshes_of_other_seas(campaign: Campaign, simulations: int) -> int:
    """The most that a climate's samples prepare themselves: one for each period and speed."""
    if campaign.climate is None:
        return 0
    periods = {each.tp for each in campaign.climate.states}
    return min((len(periods) - 1) * len({x.speed for x in campaign.courses_met}), simulations)


def _typical_lead(campaign: Campaign) -> float:
    return min(campaign.model.longest_lead(campaign.setup), _TYPICAL_LEAD)


def finer_cost(campaign: Campaign) -> float:
    """Of a finer run, over that of another."""
    model, setup, waves = campaign.model, campaign.setup, _typical_waves(campaign)
    own, finer = (model.cost(each, waves)[0] for each in (setup, model.finer(setup)))
    return finer / own if own and finer else 1.0


def _typical_waves(campaign: Campaign) -> IncidentWave:
    sea, (amplitude, length) = campaign.sea, _TYPICAL_GROUP
    if campaign.unit == "group":
        return Group(amplitude * sea.hs, length * 2 * math.pi / sea.k0, sea.k0, sea.depth)
    instants = instants_in(_typical_lead(campaign) + FOLLOWING)
    periods = np.arange(instants) / INSTANTS_A_PERIOD
    return WaveRecord(periods * sea.tp, amplitude * sea.hs * np.sin(2 * np.pi * periods), sea.depth)
