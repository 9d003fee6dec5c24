"""Which wave realizations are on disk, and how the rest are shared among jobs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rolltail.store.campaign import Campaign
from rolltail.store.fingerprint import rounded
from rolltail.store.records import Record, digest, read_receipt, read_record, write_record

_SMALLEST_CHUNK = 100
_MOST_CHUNKS = 200
# A spectrum is known by its variance between these multiples of k0.
_EDGES = np.array([0, 0.5, 0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.1, 1.25, 1.5, 2, 3, 5, 8])


@dataclass(frozen=True)
class Chunk:
    path: Path
    realizations: range
    """Those of the file's realizations that the campaign uses."""
    receipt: Record


@dataclass(frozen=True)
class Store:
    """The folder of one ensemble. Other physics gets another folder, so no chunk is ever lost."""

    folder: Path
    physics: Record
    times: list[float]

    def create(self) -> None:
        write_record(self.folder / "ensemble.json", {"physics": self.physics, "times": self.times})

    def path(self, realizations: range) -> Path:
        return self.folder / f"{label(realizations)}.nc"

    def receipt(self, realizations: range) -> Record | None:
        path = self.path(realizations).with_suffix(".json")
        return read_receipt(path, self.folder.name, self.folder)

    def chunks(self, realizations: int) -> list[Chunk]:
        """The whole chunks, in order, cut so that no realization counts twice."""
        spans = (unlabel(path.stem) for path in self.folder.glob("[0-9]*-*[0-9].json"))
        found, reached = [], 0
        for span in sorted(spans, key=lambda span: span.start):
            used = range(max(span.start, reached), min(span.stop, realizations))
            if used and (receipt := self.receipt(span)):
                found.append(Chunk(self.path(span), used, receipt))
                reached = used.stop
        return found


def wave_store(campaign: Campaign) -> Store:
    """A stored ensemble of the same physics that kept the times wanted, or else a new one."""
    physics, times = _physics(campaign), list(campaign.config.waves.times)
    for path in sorted(campaign.files.waves.glob("*/ensemble.json"), key=_most_chunks_first):
        stored = read_record(path)
        if stored and stored["physics"] == physics and set(times) <= set(stored["times"]):
            return Store(path.parent, physics, stored["times"])
    return Store(campaign.files.waves / digest([physics, times]), physics, times)


def finished_chunks(campaign: Campaign) -> list[Chunk]:
    return wave_store(campaign).chunks(campaign.config.waves.realizations)


def missing_chunks(campaign: Campaign) -> list[range]:
    waves = campaign.config.waves
    size = waves.chunk_size or max(_SMALLEST_CHUNK, math.ceil(waves.realizations / _MOST_CHUNKS))
    return [
        gap[start : start + size]
        for gap in _gaps(finished_chunks(campaign), waves.realizations)
        for start in range(0, len(gap), size)
    ]


def label(span: range) -> str:
    return f"{span.start}-{span.stop - 1}"


def unlabel(text: str) -> range:
    first, last = text.split("-")
    return range(int(first), int(last) + 1)


def _gaps(chunks: list[Chunk], realizations: int) -> Iterator[range]:
    reached = 0
    for chunk in chunks:
        yield range(reached, chunk.realizations.start)
        reached = chunk.realizations.stop
    yield range(reached, realizations)


def _most_chunks_first(description: Path) -> tuple[int, Path]:
    return -len(list(description.parent.glob("[0-9]*.nc"))), description


def _physics(campaign: Campaign) -> Record:
    sea = campaign.sea
    shares = sea.variance_between(_EDGES * sea.k0) / sea.variance
    return {
        "seed": campaign.config.seed,
        "hs": rounded(sea.hs),
        "k0": rounded(sea.k0),
        "depth": rounded(sea.depth),
        "spectrum": np.round(shares, 6).tolist(),
        **campaign.config.waves.physics(),
    }
