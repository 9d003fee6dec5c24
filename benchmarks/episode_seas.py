"""The seas of the episode benchmark, computed once and kept under build/."""

from pathlib import Path

import numpy as np

from rolltail import jonswap, read_sea
from rolltail.config.waves import WavesSection
from rolltail.sea.parametric import gaussian
from rolltail.sea.spectrum import Sea
from rolltail.waves.files import read_records, write_chunk
from rolltail.waves.records import BerthRecords
from rolltail.waves.settings import WaveFile

ROOT = Path(__file__).resolve().parents[1]
CACHE = ROOT / "build" / "episode-seas"
STORM = ROOT.parent / "shared" / "data" / "ndbc_2018_swden.txt"
WAVES = WavesSection(amplitudes="rayleigh", snapshots=[])
RECORDED = 58
SEAS = {
    "JONSWAP": lambda: jonswap(hs=6, tp=13),
    "Bretschneider": lambda: jonswap(hs=7, tp=12, gamma=1),
    "NDBC storm": lambda: read_sea(STORM, time="2018-01-18 12:40"),
    "paper's": gaussian,
}


def stored(name: str, realizations: int) -> tuple[Sea, Path]:
    sea, path, indices = SEAS[name](), CACHE / f"{name}-{realizations}.nc", range(realizations)
    if not path.exists():
        write_chunk(
            path, sea=sea, waves=WAVES, seed=0, times=[50], realizations=indices, recorded=RECORDED
        )
    return sea, path


def records_of(name: str, realizations: int) -> BerthRecords:
    batches = list(read_records(WaveFile(stored(name, realizations)[1], range(realizations))))
    return BerthRecords(
        np.concatenate([batch.realization for batch in batches]),
        np.concatenate([batch.elevation for batch in batches]),
    )
