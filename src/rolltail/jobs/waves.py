"""Start the ranks that compute one chunk, and vouch for their file.

In a chunk that is finished, they run a whole ship wherever it has not been run yet.
"""

import shlex
import sys
from functools import partial
from pathlib import Path
from time import process_time
from typing import TYPE_CHECKING

import netCDF4

from rolltail.errors import RolltailError
from rolltail.store import locks
from rolltail.store.allocation import part_named
from rolltail.store.campaign import Campaign, load
from rolltail.store.ensembles import WaveReceipt, ensemble_of, parse_span, span_label
from rolltail.store.receipts import sizes_of
from rolltail.store.screenings import ScreeningCost, cost_path, unscreened_chunks
from rolltail.store.study import whole_study
from rolltail.system import mpi
from rolltail.system.forking import on_forked_ranks, usable_cores
from rolltail.system.processes import end_quickly, tethered
from rolltail.system.ranks import World, joined
from rolltail.system.terminal import plain_errors, say
from rolltail.waves.files import write_chunk
from rolltail.waves.settings import WaveFile

if TYPE_CHECKING:
    from rolltail.methods.episodes.voyages import InAdvance


def run(campaign: Campaign, name: str, span: range, ranks: int, launcher: str) -> None:
    """`name` is the ensemble's."""
    ensemble = ensemble_of(part_named(campaign, name))
    path = ensemble.path(span)
    with locks.holding(campaign.files.lock(f"waves-{name}-{span_label(span)}")):
        ranks = min(ranks, len(span))
        if not ensemble.receipt(span):
            if _cpu_seconds(path) is None:
                ranks = _compute(campaign, name, span, ranks, launcher)
            WaveReceipt(
                made_from=ensemble.folder.name,
                sizes=sizes_of([path]),
                ranks=ranks,
                cpu_seconds=_cpu_seconds(path) or 0.0,
            ).write(path.with_suffix(".json"))
            say(f"Waves: realizations {span_label(span)} done on {ranks} rank{'s' * (ranks > 1)}.")
        if path in unscreened_chunks(campaign):
            _compute(campaign, name, span, ranks, launcher)
            say(f"Screening: realizations {span_label(span)} done.")


def _compute(campaign: Campaign, name: str, span: range, ranks: int, chosen: str) -> int:
    """Returns the number of ranks that were used."""
    launcher = []
    try:
        launcher = mpi.find_launcher(chosen) if ranks > 1 else []
    except mpi.NoMpi as lack:
        if ranks > (cores := usable_cores()):
            say(f"Waves: {lack}, so this job uses {cores} of its {ranks} cores.")
            ranks = cores
    if not launcher:
        on_forked_ranks(ranks, partial(_be_a_rank, campaign, name, span))
        return ranks
    arguments = [str(campaign.files.folder), name, span_label(span), str(ranks)]
    command = [*launcher, "-n", str(ranks), sys.executable, "-m", __name__, *arguments]
    with tethered(command, env=mpi.rank_environment()) as child:
        code = child.wait()
    path = ensemble_of(part_named(campaign, name)).path(span)
    if _cpu_seconds(path) is None or (code and path in unscreened_chunks(campaign)):
        raise RolltailError(
            f"`{shlex.join(launcher)}` ended with code {code} and left no waves. "
            "`rolltail doctor` checks the launcher."
        )
    return ranks


def _be_a_rank(campaign: Campaign, name: str, span: range, world: World) -> None:
    part = part_named(campaign, name)
    ensemble, config = ensemble_of(part), part.config
    chunk = WaveFile(ensemble.path(span), span)
    screening = _screening(campaign, part, chunk) if campaign.unit == "episode" else None
    if screening and _cpu_seconds(chunk.path) is not None:
        _screen_again(screening, chunk.path, world)
        return
    write_chunk(
        chunk.path,
        sea=part.sea,
        waves=config.waves,
        seed=config.seed,
        times=ensemble.times,
        realizations=span,
        recorded=ensemble.recorded,
        world=world,
        reader=screening,
    )
    if screening:
        screening.finish(world)


def _screen_again(screening: "InAdvance", chunk: Path, world: World) -> None:
    started = process_time()
    screening.solve_again(world)
    screening.finish(world)
    if (seconds := world.gather(process_time() - started)) is not None:
        earlier = ScreeningCost.read(cost_path(chunk))
        total = sum(seconds) + (earlier.cpu_seconds if earlier else 0)
        ScreeningCost(cpu_seconds=total).write(cost_path(chunk))


def _screening(campaign: Campaign, part: Campaign, chunk: WaveFile) -> "InAdvance":
    from rolltail.methods.episodes.voyages import InAdvance  # groups need none of it

    def files_of(other: Campaign) -> list[WaveFile]:
        return [chunk] if other.config.seed == part.config.seed else []

    return InAdvance(whole_study(campaign, files_of), chunk)


def _cpu_seconds(path: Path) -> float | None:
    """None unless the chunk is whole: HDF5 refuses to open a truncated file."""
    try:
        with netCDF4.Dataset(path) as file:
            return float(file.cpu_seconds)
    except (OSError, AttributeError):
        return None


if __name__ == "__main__":
    end_quickly()
    with plain_errors(), joined(int(sys.argv[4])) as everyone:
        _be_a_rank(load(Path(sys.argv[1])), sys.argv[2], parse_span(sys.argv[3]), everyone)
