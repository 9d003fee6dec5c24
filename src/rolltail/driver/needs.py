"""The time, memory and disk that a job on a large mesh should ask of SLURM."""

from dataclasses import replace

from rolltail.driver.tries import Needs
from rolltail.response.kind import Demand, Setup
from rolltail.store.campaign import Campaign
from rolltail.store.meshes import in_a_job, lacking_speeds, planned_meshes, setup_of
from rolltail.store.samples import read_sample
from rolltail.waves.records import INSTANTS_A_PERIOD

# For a slower processor, ranks that wait for each other, and a rougher sea than the estimate's.
_TIME_MARGIN, _SIZE_MARGIN = 3.0, 1.3
# Of Snakemake and the job's own Python.
_MB_A_JOB = 500


def of_a_mesh(campaign: Campaign, name: str, ranks: int) -> Needs:
    setup = in_a_job(campaign, planned_meshes(campaign)[name], ranks, [])
    return _with_margins(decays_left(campaign, name, setup))


def of_a_sample(campaign: Campaign, number: int, ranks: int) -> Needs:
    sample = read_sample(campaign.files, number)
    if sample is None or (episode := sample.proposal.episode) is None:
        return {}
    setup = in_a_job(campaign, setup_of(campaign, sample.proposal.choice), ranks, [])
    periods = (episode.last_instant - episode.first_instant) / INSTANTS_A_PERIOD
    run = campaign.model.demand(setup, periods * (setup.wave_period or campaign.sea.tp))
    if run is None:
        return {}
    has_its_mesh = campaign.model.mesh_name(setup) in planned_meshes(campaign)
    return _with_margins([run] if has_its_mesh else [_decay(campaign, setup), run])


def decays_left(campaign: Campaign, name: str, setup: Setup) -> list[Demand]:
    """Those that a mesh lacks, one for each speed. A faster stream takes shorter steps."""
    courses = (replace(setup.course, speed=speed) for speed in lacking_speeds(campaign, name))
    return [_decay(campaign, replace(setup, course=course)) for course in courses]


def _decay(campaign: Campaign, setup: Setup) -> Demand:
    run = campaign.model.demand(setup, 0.0)
    assert run
    return replace(run, core_seconds=run.preparation)


def _with_margins(runs: list[Demand]) -> Needs:
    """Of runs that take turns in one job."""
    memory = max((run.memory for run in runs), default=0) / 1e6 + _MB_A_JOB
    passing = max((run.disk - run.kept for run in runs), default=0)
    return {
        "time": _TIME_MARGIN * sum(run.core_seconds for run in runs) / 60,
        "memory": _SIZE_MARGIN * memory,
        "disk": _SIZE_MARGIN * (passing + sum(run.kept for run in runs)) / 1e6,
    }
