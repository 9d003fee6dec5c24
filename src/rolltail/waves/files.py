"""Chunks of the wave ensemble: computed by the ranks of one job, and read back in batches."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from time import process_time
from typing import TYPE_CHECKING, Any, Protocol

import netCDF4
import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array, batches
from rolltail.errors import RolltailError
from rolltail.formats import atomic
from rolltail.sea.spectrum import Sea
from rolltail.system.ranks import OneRank, World, shared_out
from rolltail.system.tally import part_of, tally
from rolltail.waves.realization import FieldStatus, Realization
from rolltail.waves.records import INSTANTS_A_PERIOD, TrackRecords, instants_in
from rolltail.waves.settings import WaveFile, WaveSettings

if TYPE_CHECKING:
    from rolltail.waves.attempts import Attempts

# The most elevations that are gathered from the ranks, or read from a file, at once.
_VALUES_AT_ONCE = 2**21
_RECORDED_AT_ONCE = 2**19
# Of the records' 16 bits, in units of Hs.
_RANGE = np.array([-5.0, 5.0])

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
_RECORDED = {FieldStatus.COMPLETED: 1, FieldStatus.RETRIED: 2}
_DIAGNOSTICS = {"energy_loss": "f8", "steepest_slope": "f8", "status": "i1"}


@dataclass(frozen=True, eq=False)
class Fields:
    """A batch at one time, a row a realization. Those that failed are only named, in `failed`."""

    realization: NDArray[np.int64]
    eta: Array
    """(realization, point), in m, at every `dx` metres."""
    energy_loss: Array
    steepest_slope: Array
    status: NDArray[np.int8]
    failed: NDArray[np.int64]
    dx: float


class FieldReader(Protocol):
    """Takes what it needs of each whole field while that is solved, since no file keeps one."""

    def read(self, ensemble: Any, realization: int, modes: Any) -> Any:
        """On the rank that solved it. An `Ensemble` gives the elevation's modes, (instant, mode).

        A `DirectionalEnsemble` gives their stretches, once an attempt, as its `follow` does.
        """

    def collect(self, reading: Any) -> None:
        """On rank 0, in the realizations' order."""


def write_chunk(
    path: Path,
    *,
    sea: Sea,
    waves: WaveSettings,
    seed: int,
    times: Sequence[float],
    realizations: range,
    recorded: float = 0,
    world: World | None = None,
    reader: FieldReader | None = None,
) -> None:
    """Store the fields at `times`, and `recorded` periods on each track. Every rank calls this."""
    # Readers should not wait for the compiler.
    from rolltail.waves.directional import ensemble_for

    started, world = process_time(), world or OneRank()
    ensemble, times = ensemble_for(sea, waves, seed), sorted(set(times))
    values = ensemble.points * len(times) + ensemble.tracks * instants_in(recorded)
    each = max(_VALUES_AT_ONCE // (values * world.size), 1)

    def realize(number: int) -> tuple[Realization, Any]:
        tally("waves", part_of(path), number - realizations.start, len(realizations))
        read = partial(reader.read, ensemble, number) if reader else lambda _: None
        return ensemble.realize_and_read(number, times, recorded, read)

    results = shared_out(world, realize, realizations, each)
    if world.rank > 0:
        list(results)  # takes this rank's share, and is given nothing
        world.gather(process_time() - started)
        return
    with atomic.replacing(path) as draft, netCDF4.Dataset(draft, "w") as file:
        _lay_out(file, ensemble, times, realizations)
        if recorded:
            _lay_out_records(file, ensemble, recorded, sea.hs)
        for row, (result, reading) in enumerate(results):
            if reader and reading:
                reader.collect(reading)
            for name in ("eta", *_DIAGNOSTICS):
                file[name][row] = getattr(result, name)
            if result.records is not None:
                file["berth_elevation"][row] = result.records.clip(*_RANGE * sea.hs)
                file["recorded"][row] = _RECORDED[result.records_status]
        seconds = sum(world.gather(process_time() - started))
        file.setncatts({"k0": sea.k0, "tp": sea.tp, "cpu_seconds": seconds})


def read_records(source: WaveFile) -> Iterator[TrackRecords]:
    """In batches, leaving out the realizations that failed at every attempt."""
    with _open_chunk(source.path) as file:
        elevation = file["berth_elevation"]
        _, rows = _locate(file, source, float(file["time"][0]))
        for batch in batches(rows, max(_RECORDED_AT_ONCE // math.prod(elevation.shape[1:]), 1)):
            wanted = slice(batch[0], batch[-1] + 1, rows.step)
            whole = file["recorded"][wanted] > 0
            if whole.any():
                scaled = elevation[wanted][whole] * source.height
                yield TrackRecords(file["realization"][wanted][whole], scaled)


def count_unsound_records(files: Sequence[WaveFile]) -> tuple[int, int]:
    """Of the realizations, how many were recorded by a later attempt, and how many by none."""
    flags = []
    for source in files:
        with _open_chunk(source.path) as file:
            _, rows = _locate(file, source, float(file["time"][0]))
            flags += file["recorded"][rows.start : rows.stop].tolist()
    return flags.count(_RECORDED[FieldStatus.RETRIED]), flags.count(0)


def read_fields(files: Sequence[WaveFile], time: float) -> Iterator[Fields]:
    """The fields at a stored time (peak periods), in the order of `files`."""
    for wanted in files:
        with _open_chunk(wanted.path) as file:
            column, rows = _locate(file, wanted, time)
            for batch in batches(rows, _VALUES_AT_ONCE // len(file["x"])):
                fields = _read_batch(file, slice(batch[0], batch[-1] + 1, rows.step), column)
                yield replace(fields, eta=fields.eta * wanted.height, dx=fields.dx * wanted.length)


def _lay_out(
    file: netCDF4.Dataset, ensemble: "Attempts", times: Sequence[float], realizations: range
) -> None:
    coordinates = {
        "realization": np.array(realizations, np.int64),
        "time": np.array(times, float),
        "x": ensemble.spacing * np.arange(ensemble.points),
    }
    for name, values in coordinates.items():
        file.createDimension(name, len(values))
        file.createVariable(name, values.dtype, (name,))[:] = values
    file.createVariable("eta", "f4", tuple(coordinates))
    for name, kind in _DIAGNOSTICS.items():
        file.createVariable(name, kind, ("realization", "time"))
    for name, attributes in DESCRIPTIONS.items():
        file[name].setncatts(attributes)


def _lay_out_records(
    file: netCDF4.Dataset, ensemble: "Attempts", recorded: float, hs: float
) -> None:
    file.createDimension("berth", ensemble.tracks)
    file.createDimension("instant", instants_in(recorded))
    elevation = file.createVariable("berth_elevation", "i2", ("realization", "berth", "instant"))
    elevation.setncatts(
        {
            "units": "m",
            "long_name": f"elevation at each peak wavelength, {INSTANTS_A_PERIOD} times a period",
            "scale_factor": np.float32(_RANGE[1] * hs / 32_000),
        }
    )
    flag = file.createVariable("recorded", "i1", ("realization",))
    flag.setncatts({"units": "1", "long_name": "0 if the realization failed, 2 if it was retried"})
    flag[:] = 0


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
        **{name: file[name][rows, column][usable] for name in _DIAGNOSTICS},
    )
