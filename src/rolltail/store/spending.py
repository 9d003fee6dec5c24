"""What a campaign's finished jobs have cost."""

from collections.abc import Sequence
from dataclasses import dataclass

from rolltail.constants import HOUR
from rolltail.response.openfoam.progress import CASE, solver_cpu_seconds
from rolltail.store.allocation import all_chunks
from rolltail.store.campaign import Campaign
from rolltail.store.samples import FinishedSample
from rolltail.store.screenings import ScreeningCost, cost_path


@dataclass(frozen=True)
class Spending:
    wave_cpu_hours: float
    sample_cpu_hours: float
    """With the decays that calibrate their meshes."""


def spent(campaign: Campaign, finished: Sequence[FinishedSample]) -> Spending:
    chunks = all_chunks(campaign)
    later = (ScreeningCost.read(cost_path(chunk.file.path)) for chunk in chunks)
    waves = sum(each.cpu_seconds for each in [*(c.receipt for c in chunks), *filter(None, later)])
    own = (sample.result for sample in finished if not sample.result.imported_from)
    samples = sum(result.provenance.cpu_seconds for result in own)
    decays = (case.parent for case in campaign.files.meshes.glob(f"*/*/{CASE}"))
    return Spending(waves / HOUR, (samples + sum(map(solver_cpu_seconds, decays))) / HOUR)
