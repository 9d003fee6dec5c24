"""The time and memory that a job on a large mesh should ask of SLURM."""

from rolltail.driver.tries import Needs
from rolltail.store.campaign import Campaign
from rolltail.store.meshes import in_a_job, lacking_speeds, planned_meshes, setup_of
from rolltail.store.samples import read_sample
from rolltail.waves.records import INSTANTS_A_PERIOD

# For a slower processor, ranks that wait for each other, and a rougher sea than the estimate's.
_TIME_MARGIN, _MEMORY_MARGIN = 3.0, 1.3
# Of Snakemake and the job's own Python.
_MB_A_JOB = 500


def of_a_mesh(campaign: Campaign, name: str, ranks: int) -> Needs:
    run = campaign.model.demand(in_a_job(campaign, planned_meshes(campaign)[name], ranks, []), 0.0)
    assert run
    return _with_margins(run.preparation * len(lacking_speeds(campaign, name)), run.memory)


def of_a_sample(campaign: Campaign, number: int, ranks: int) -> Needs:
    sample = read_sample(campaign.files, number)
    if sample is None or (episode := sample.proposal.episode) is None:
        return {}
    setup = in_a_job(campaign, setup_of(campaign, sample.proposal.choice), ranks, [])
    periods = (episode.last_instant - episode.first_instant) / INSTANTS_A_PERIOD
    run = campaign.model.demand(setup, periods * (setup.wave_period or campaign.sea.tp))
    return _with_margins(run.core_seconds, run.memory) if run else {}


def _with_margins(core_seconds: float, size: float) -> Needs:
    memory = _MEMORY_MARGIN * (size / 1e6 + _MB_A_JOB)
    return {"time": _TIME_MARGIN * core_seconds / 60, "memory": memory}
