"""The seas of the episode benchmark, computed once and kept under build/."""

from pathlib import Path

import numpy as np

from benchmarks.public_data import data_file
from benchmarks.stored_runs import folder_of_waves
from rolltail import jonswap, read_sea
from rolltail.config.meanings import Meanings
from rolltail.config.root import Config
from rolltail.config.waves import WavesSection
from rolltail.formats.digests import digest
from rolltail.sea.parametric import gaussian
from rolltail.sea.spectrum import Sea
from rolltail.store.unit import with_unit
from rolltail.waves.files import read_records, write_chunk
from rolltail.waves.records import TrackRecords
from rolltail.waves.settings import SOLVER_VERSION, WaveFile

CACHE = folder_of_waves("episode-seas")
STORM = "ndbc_2018_swden.txt"
RECORDED = 58
SEAS = {
    "JONSWAP": lambda: jonswap(hs=6, tp=13),
    "Bretschneider": lambda: jonswap(hs=7, tp=12, gamma=1),
    "NDBC storm": lambda: read_sea(data_file(STORM), time="2018-01-18 12:40"),
    "paper's": gaussian,
}


def default_waves(spectrum: str, **keys) -> WavesSection:
    """As a new campaign of episodes has them."""
    config = Config(sea={"spectrum": spectrum}, waves={"snapshots": [], **keys})
    return with_unit(config, "episode", Meanings.CURRENT).waves


def waves_of(name: str) -> WavesSection:
    return default_waves("gaussian" if name == "paper's" else "jonswap")


def physics_of(waves: WavesSection) -> str:
    """It changes with the wave solver's version and defaults."""
    return digest([SOLVER_VERSION, waves.physics()])


def label_of(name: str, realizations: int, seed: int) -> str:
    return f"{name}-{seed}-{realizations}-{physics_of(waves_of(name))}"


def stored(name: str, realizations: int, seed: int = 0) -> tuple[Sea, Path]:
    sea, path = SEAS[name](), CACHE / f"{label_of(name, realizations, seed)}.nc"
    if not path.exists():
        write_chunk(
            path,
            sea=sea,
            waves=waves_of(name),
            seed=seed,
            times=[50],
            realizations=range(realizations),
            recorded=RECORDED,
        )
    return sea, path


def records_of(name: str, realizations: int, seed: int) -> TrackRecords:
    batches = list(read_records(WaveFile(stored(name, realizations, seed)[1], range(realizations))))
    return TrackRecords(
        np.concatenate([batch.realization for batch in batches]),
        np.concatenate([batch.elevation for batch in batches]),
    )
