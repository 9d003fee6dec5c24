"""Which wave realizations are on disk, and how the rest are shared among jobs."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from pydantic import JsonValue

from rolltail.arrays import batches
from rolltail.config.sea import sea_of
from rolltail.errors import RolltailError
from rolltail.formats.digests import digest, rounded
from rolltail.methods.episodes.timing import recorded_periods
from rolltail.sea.spectrum import Sea
from rolltail.sea.spreading import DIRECTIONS
from rolltail.store.campaign import Campaign
from rolltail.store.provenance import Provenance
from rolltail.store.receipts import Receipt
from rolltail.store.records import Record
from rolltail.waves.settings import SOLVER_VERSION, WaveFile

WavePhysics = dict[str, JsonValue]
"""All that determines a realization. What is younger than format 1 appears only if it matters."""

WIDTH = "width"

SMALLEST_CHUNK = 100
_MOST_CHUNKS = 200
# A spectrum is known by its variance between these multiples of k0, and also by its width if two
# of those bands hold more than this share.
_EDGES = np.array([0, 0.5, 0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.1, 1.25, 1.5, 2, 3, 5, 8])
_NARROW = 0.99
# Its directions are known by their harmonics between these.
_BANDS = np.array([0, 0.5, 0.8, 1.25, 2, 4, 64])


class EnsembleRecord(Record):
    KIND = "ensemble"

    physics: WavePhysics
    times: list[float]
    recorded: int = 0
    """The peak periods for which each track's elevation is kept."""


class WaveReceipt(Provenance, Receipt):
    KIND = "wave_receipt"

    ranks: int


@dataclass(frozen=True)
class FinishedChunk:
    """What one wave job left. `file` names only the realizations that the campaign uses."""

    file: WaveFile
    receipt: WaveReceipt


@dataclass(frozen=True)
class StoredEnsemble:
    """The folder of one ensemble. Other physics gets another folder, so no chunk is ever lost."""

    folder: Path
    physics: WavePhysics
    times: list[float]
    recorded: int

    def create(self) -> None:
        record = EnsembleRecord(physics=self.physics, times=self.times, recorded=self.recorded)
        record.write(self.folder / "ensemble.json")

    def path(self, realizations: range) -> Path:
        return self.folder / f"{span_label(realizations)}.nc"

    def receipt(self, realizations: range) -> WaveReceipt | None:
        path = self.path(realizations).with_suffix(".json")
        return WaveReceipt.if_valid(path, self.folder.name, self.folder)

    def chunks(self, realizations: int) -> list[FinishedChunk]:
        """The whole chunks, in order, cut so that no realization counts twice."""
        # A file manager's duplicate, such as "0-99 2.json", is no receipt.
        names = (path.stem for path in self.folder.glob("*.json"))
        spans = (parse_span(name) for name in names if re.fullmatch(r"\d+-\d+", name))
        found, reached = [], 0
        for span in sorted(spans, key=lambda span: span.start):
            used = range(max(span.start, reached), min(span.stop, realizations))
            if used and (receipt := self.receipt(span)):
                found.append(FinishedChunk(WaveFile(self.path(span), used), receipt))
                reached = used.stop
        return found


def stored_ensembles(campaign: Campaign) -> Iterator[StoredEnsemble]:
    """Of any physics, those with the most chunks first."""
    for path in sorted(campaign.files.waves.glob("*/ensemble.json"), key=_most_chunks_first):
        if record := EnsembleRecord.read(path):
            yield StoredEnsemble(path.parent, record.physics, record.times, record.recorded)


def ensemble_of(campaign: Campaign) -> StoredEnsemble:
    """A stored ensemble of the same physics that kept the times wanted, or else a new one."""
    physics, times = wave_physics(campaign), list(campaign.config.waves.times)
    recorded = recorded_periods(campaign.config.waves.periods) if campaign.unit == "episode" else 0
    for stored in stored_ensembles(campaign):
        if (
            stored.physics == physics
            and set(times) <= set(stored.times)
            and recorded <= stored.recorded
        ):
            return stored
    name = digest([physics, times, recorded] if recorded else [physics, times])
    return StoredEnsemble(campaign.files.waves / name, physics, times, recorded)


def finished_chunks(campaign: Campaign) -> list[FinishedChunk]:
    return ensemble_of(campaign).chunks(campaign.config.waves.realizations)


def missing_chunks(campaign: Campaign) -> list[range]:
    waves = campaign.config.waves
    size = waves.chunk_size or max(SMALLEST_CHUNK, math.ceil(waves.realizations / _MOST_CHUNKS))
    gaps = _gaps(finished_chunks(campaign), waves.realizations)
    return [range(each[0], each[-1] + 1) for gap in gaps for each in batches(gap, size)]


def wave_files(campaign: Campaign) -> list[WaveFile]:
    """The whole ensemble."""
    if missing := missing_chunks(campaign):
        raise RolltailError(
            f"Wave realizations {span_label(missing[0])} are missing from {campaign.files.waves}. "
            "Run the campaign to compute them."
        )
    return [chunk.file for chunk in finished_chunks(campaign)]


def wave_physics(campaign: Campaign) -> WavePhysics:
    sea = campaign.sea
    shares = sea.variance_between(_EDGES * sea.k0) / sea.variance
    return {
        "seed": campaign.config.seed,
        "hs": rounded(sea.hs),
        "k0": rounded(sea.k0),
        "depth": rounded(sea.depth),
        "spectrum": np.round(shares, 6).tolist(),
        **({WIDTH: _width(sea)} if np.sort(shares)[-2:].sum() > _NARROW else {}),
        **({"directions": _harmonics(sea)} if sea.spreading else {}),
        **({"solver": SOLVER_VERSION} if SOLVER_VERSION > 1 else {}),
        **campaign.config.waves.physics(),
    }


def sea_id(campaign: Campaign) -> str:
    """Alike for all ensembles of one sea and solver, and for all climates of one spectrum."""
    if campaign.climate:
        shape = sea_of(campaign.config.sea, hs=1, tp=10)
        return digest(["climate", sea_id(replace(campaign, sea=shape, climate=None))])
    return digest(wave_physics(campaign) | {"seed": None})


def span_label(span: range) -> str:
    return f"{span.start}-{span.stop - 1}"


def parse_span(label: str) -> range:
    first, last = label.split("-")
    return range(int(first), int(last) + 1)


def _width(sea: Sea) -> float:
    """The root mean square distance of the variance from k0, as a share of k0."""
    moment = np.trapezoid(sea.density * (sea.wavenumber / sea.k0 - 1) ** 2, sea.wavenumber)
    return float(f"{math.sqrt(moment / sea.variance):.6g}")


def _harmonics(sea: Sea) -> list[float]:
    """The first three of the directions, in each band of wavenumbers, as shares of the variance."""
    shares = sea.variance_by_direction(_BANDS * sea.k0) / sea.variance
    turns = np.outer(DIRECTIONS, [1, 2, 3])
    harmonics = shares @ np.hstack([np.cos(turns), np.sin(turns)])
    return (np.round(harmonics, 6) + 0.0).ravel().tolist()  # the sum turns -0.0 into 0.0


def _gaps(chunks: list[FinishedChunk], realizations: int) -> Iterator[range]:
    reached = 0
    for chunk in chunks:
        yield range(reached, chunk.file.realizations.start)
        reached = chunk.file.realizations.stop
    yield range(reached, realizations)


def _most_chunks_first(description: Path) -> tuple[int, Path]:
    return -len(list(description.parent.glob("[0-9]*.nc"))), description
