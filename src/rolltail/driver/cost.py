"""What a campaign has cost, and what the rest of its budget will."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from rolltail.config.openfoam import estimate_cost
from rolltail.response.interface import Group
from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import finished_chunks, missing_chunks, wave_store
from rolltail.store.records import Record
from rolltail.store.samples import Entry

HOUR = 3600
# Rough figures from the default campaign. A realization's cost goes as the square of the order.
_SECONDS_PER_POINT_AND_PERIOD = 2.5e-7
_SECONDS_PER_JOB = 2.0
_BYTES_PER_VALUE = 4
_BYTES_PER_SMALL_SAMPLE = 5e4
_BYTES_OF_REPORT = 4e6
# The sampler favours tall groups: their A over Hs, and L in peak wavelengths.
_TYPICAL_GROUP = 1.0, 1.5


@dataclass(frozen=True)
class Forecast:
    realizations: int
    wave_jobs: int
    simulations: int
    rounds: int
    core_hours: float
    megabytes: float
    knows_simulator: bool


def spent(campaign: Campaign, finished: Sequence[Entry]) -> Record:
    waves = sum(chunk.receipt["cpu_seconds"] for chunk in finished_chunks(campaign))
    samples = sum(_seconds(entry) for entry in finished if "imported_from" not in entry.record)
    return {"wave_cpu_hours": waves / HOUR, "sample_cpu_hours": samples / HOUR}


def forecast(campaign: Campaign, finished: Sequence[Entry]) -> Forecast:
    """The work left if the whole budget is spent."""
    waves, sampling = campaign.config.waves, campaign.config.sampling
    chunks, times = missing_chunks(campaign), wave_store(campaign).times
    realizations = sum(map(len, chunks))
    points = realizations * waves.wavelengths * waves.points_per_wavelength
    simulations = max(sampling.budget - len(finished), 0)
    initial = max(sampling.initial - len(finished), 0)
    rounds = bool(initial) + math.ceil((simulations - initial) / sampling.batch)
    each_seconds, each_bytes = _one_sample(campaign, finished)
    seconds = (
        points * max(times) * waves.order**2 * _SECONDS_PER_POINT_AND_PERIOD
        + simulations * (each_seconds or 0)
        + (len(chunks) + simulations + 2 * rounds) * _SECONDS_PER_JOB
    )
    size = points * len(times) * _BYTES_PER_VALUE + simulations * each_bytes + _BYTES_OF_REPORT
    known = each_seconds is not None
    return Forecast(
        realizations, len(chunks), simulations, rounds, seconds / HOUR, size / 1e6, known
    )


def _one_sample(campaign: Campaign, finished: Sequence[Entry]) -> tuple[float | None, float]:
    response, sea = campaign.config.response, campaign.sea
    seconds: float | None = None if response.model == "command" else 0.0
    size = _BYTES_PER_SMALL_SAMPLE
    if response.model == "openfoam" and campaign.hull:
        amplitude, length = _TYPICAL_GROUP
        group = Group(amplitude * sea.hs, length * 2 * math.pi / sea.k0, sea.k0, sea.depth)
        seconds, size = estimate_cost(response.openfoam, campaign.hull, group)
    measured = [_seconds(entry) for entry in finished if entry.gave_a_response]
    return fmean(measured) if measured else seconds, size


def _seconds(entry: Entry) -> float:
    return float(entry.record["provenance"]["cpu_seconds"])
