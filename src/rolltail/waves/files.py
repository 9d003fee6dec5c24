"""Chunks of the wave ensemble: computed by the ranks of one job, and read back in batches."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from time import process_time
from typing import TYPE_CHECKING, Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array, batches
from rolltail.errors import RolltailError
from rolltail.formats import atomic
from rolltail.sea.spectrum import Sea
from rolltail.waves.realization import FieldStatus, Realization
from rolltail.waves.settings import WaveFile, WaveSettings

if TYPE_CHECKING:
    from rolltail.waves.ensemble import Ensemble

# The most elevations that are gathered from the ranks, or read from a file, at once.
_VALUES_AT_ONCE = 2**21

DESCRIPTIONS: dict[str, dict[str, Any]] = {
    "realization": {"units": "1", "long_name": "index of the realization"},
    "time": {"units": "1", "long_name": "time in peak periods"},
    "x": {"units": "m", "long_name": "position"},
    "eta": {"units": "m", "long_name": "surface elevation"},
    "energy_loss": {"units": "1", "long_name": "share of the energy lost to breaking"},
    "steepest_slope": {"units": "1", "long_name": "steepest surface slope so far"},
    "status": {
        "units": "1",
        "long_name": "how the realization ended; a failed one holds zeros",
        "flag_values": np.array(list(FieldStatus), np.int8),
        "flag_meanings": " ".join(status.name.lower() for status in FieldStatus),
    },
}
_RECORDS = {"energy_loss": "f8", "steepest_slope": "f8", "status": "i1"}


@dataclass(frozen=True, eq=False)
class Fields:
    """A batch at one time, a row a realization. Those that failed are only named, in `failed`."""

    realization: NDArray[np.int64]
    eta: Array
    energy_loss: Array
    steepest_slope: Array
    status: NDArray[np.int8]
    failed: NDArray[np.int64]
    dx: float


def write_chunk(
    path: Path,
    *,
    sea: Sea,
    waves: WaveSettings,
    seed: int,
    times: Sequence[float],
    realizations: range,
    ranks: int,
) -> None:
    """Compute the realizations at `times` (peak periods) and store them. Every rank calls this."""
    from rolltail.waves.ensemble import Ensemble  # readers should not wait for the compiler

    started = process_time()
    world = _OneRank() if ranks == 1 else _mpi_world(ranks)
    try:
        ensemble, times = Ensemble(sea, waves, seed), sorted(set(times))
        results = _shared_out(world, ensemble, times, realizations)
        if world.rank == 0:
            with atomic.replacing(path) as partial, netCDF4.Dataset(partial, "w") as file:
                _lay_out(file, ensemble, times, realizations)
                for row, result in enumerate(results):
                    for name in ("eta", *_RECORDS):
                        file[name][row] = getattr(result, name)
                seconds = sum(world.gather(process_time() - started))
                file.setncatts({"k0": sea.k0, "tp": sea.tp, "cpu_seconds": seconds})
        else:
            list(results)  # takes this rank's share, and is given nothing
            world.gather(process_time() - started)
    except BaseException:
        if ranks > 1:  # or the other ranks would wait for this one for ever
            from mpi4py.run import set_abort_status

            set_abort_status(1)
        raise


def read_fields(files: Sequence[WaveFile], time: float) -> Iterator[Fields]:
    """The fields at a stored time (peak periods), in the order of `files`."""
    for wanted in files:
        with _open_chunk(wanted.path) as file:
            column, rows = _locate(file, wanted, time)
            for batch in batches(rows, _VALUES_AT_ONCE // len(file["x"])):
                yield _read_batch(file, slice(batch[0], batch[-1] + 1, rows.step), column)


class _OneRank:
    """Stands in for a communicator, so that one rank needs no MPI library."""

    rank, size = 0, 1

    def gather(self, value: Any) -> list[Any]:
        return [value]


def _mpi_world(ranks: int) -> Any:
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise RolltailError(
            f"a wave job was given {ranks} ranks, but mpi4py finds no MPI library: "
            "load your MPI module, or run on one rank"
        ) from error
    if MPI.COMM_WORLD.size != ranks:
        raise RolltailError(
            f"a wave job was given {ranks} ranks, but MPI joined {MPI.COMM_WORLD.size}: use the "
            f"launcher of the library that mpi4py loads ({MPI.get_vendor()[0]})"
        )
    return MPI.COMM_WORLD


def _shared_out(
    world: Any, ensemble: "Ensemble", times: Sequence[float], realizations: range
) -> Iterator[Realization]:
    """Deal the realizations to the ranks in turn. Rank 0 is given them all, in order."""
    each = max(_VALUES_AT_ONCE // (ensemble.points * len(times) * world.size), 1)
    for batch in batches(realizations, each * world.size):
        mine = [ensemble.realize(index, times) for index in batch[world.rank :: world.size]]
        hands = world.gather(mine)
        if world.rank == 0:
            yield from (hands[n % world.size][n // world.size] for n in range(len(batch)))


def _lay_out(
    file: netCDF4.Dataset, ensemble: "Ensemble", times: Sequence[float], realizations: range
) -> None:
    coordinates = {
        "realization": np.array(realizations, np.int64),
        "time": np.array(times, float),
        "x": ensemble.length / ensemble.points * np.arange(ensemble.points),
    }
    for name, values in coordinates.items():
        file.createDimension(name, len(values))
        file.createVariable(name, values.dtype, (name,))[:] = values
    file.createVariable("eta", "f4", tuple(coordinates))
    for name, kind in _RECORDS.items():
        file.createVariable(name, kind, ("realization", "time"))
    for name, attributes in DESCRIPTIONS.items():
        file[name].setncatts(attributes)


def _open_chunk(path: Path) -> netCDF4.Dataset:
    try:
        file = netCDF4.Dataset(path)
    except OSError as error:
        raise RolltailError(
            f"cannot read {path} ({error.strerror}): delete it and run again"
        ) from error
    file.set_auto_mask(False)
    return file


def _locate(file: netCDF4.Dataset, source: WaveFile, time: float) -> tuple[int, range]:
    """The column of the time and the rows of the realizations."""
    times, stored, wanted = file["time"][:].tolist(), file["realization"][:], source.realizations
    if time not in times or not np.isin(wanted, stored).all():
        raise RolltailError(
            f"{source.path} lacks realizations {wanted.start} to {wanted.stop - 1} "
            f"at {time:g} periods: delete it and run again"
        )
    return times.index(time), range(wanted.start - stored[0], wanted.stop - stored[0], wanted.step)


def _read_batch(file: netCDF4.Dataset, rows: slice, column: int) -> Fields:
    index = file["realization"][rows]
    usable = file["status"][rows, column] != FieldStatus.FAILED
    return Fields(
        realization=index[usable],
        eta=file["eta"][rows, column][usable].astype(float),
        failed=index[~usable],
        dx=float(file["x"][1]),
        **{name: file[name][rows, column][usable] for name in _RECORDS},
    )
