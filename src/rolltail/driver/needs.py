"""The time and memory that a job on a large mesh should ask of SLURM."""

from dataclasses import replace

from rolltail.driver.tries import Needs
from rolltail.store.campaign import Campaign
from rolltail.store.meshes import planned_meshes, setup_of
from rolltail.store.samples import read_sample
from rolltail.waves.records import INSTANTS_A_PERIOD

# For a slower processor, ranks that wait for each other, and a rougher sea than the estimate's.
_TIME_MARGIN, _MEMORY_MARGIN = 3.0, 1.3
# Of Snakemake and the job's own Python.
_MB_A_JOB = 500
_MESHING_MB_A_CELL, _MESHING_SECONDS_A_CELL = 3e-3, 1e-4


def of_a_mesh(campaign: Campaign, name: str) -> Needs:
    run = campaign.model.demand(planned_meshes(campaign)[name], 0.0)
    assert run
    return _with_margins(run.cells * _MESHING_SECONDS_A_CELL, run.cells * _MESHING_MB_A_CELL)


def of_a_sample(campaign: Campaign, number: int, ranks: int) -> Needs:
    sample = read_sample(campaign.files, number)
    if sample is None or (episode := sample.proposal.episode) is None:
        return {}
    setup = setup_of(campaign, sample.proposal.choice)
    setup = replace(setup, openfoam=replace(setup.openfoam, ranks=ranks))
    periods = (episode.last_instant - episode.first_instant) / INSTANTS_A_PERIOD
    run = campaign.model.demand(setup, periods * (setup.wave_period or campaign.sea.tp))
    return _with_margins(run.core_seconds, run.memory / 1e6) if run else {}


def _with_margins(core_seconds: float, megabytes: float) -> Needs:
    memory = _MEMORY_MARGIN * (megabytes + _MB_A_JOB)
    return {"time": _TIME_MARGIN * core_seconds / 60, "memory": memory}
