"""What an ensemble is asked for, and where it is kept. This loads no solver and no netCDF."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, Protocol

# Raise this with any change that moves a realization by more than the step's tolerance.
SOLVER_VERSION = 1


@dataclass(frozen=True)
class WaveFile:
    """Some or all of the realizations in the file of one wave job."""

    path: Path
    realizations: range
    height: float = 1.0
    length: float = 1.0
    """What the waves are scaled by as they are read, to serve another sea."""

    def within(self, wanted: range) -> "WaveFile":
        own = self.realizations
        shared = range(max(own.start, wanted.start), min(own.stop, wanted.stop))
        return replace(self, realizations=shared)


def files_within(files: Iterable[WaveFile], wanted: range) -> list[WaveFile]:
    return [part for file in files if (part := file.within(wanted)).realizations]


class WaveSettings(Protocol):
    """The config's `waves` section, which explains each."""

    @property
    def realizations(self) -> int: ...
    @property
    def wavelengths(self) -> int: ...
    @property
    def points_per_wavelength(self) -> int: ...
    @property
    def order(self) -> int: ...
    @property
    def amplitudes(self) -> Literal["fixed", "rayleigh"]: ...
    @property
    def tolerance(self) -> float: ...
    @property
    def breaking_cutoff(self) -> float: ...
    @property
    def keep_spectrum(self) -> bool: ...
    @property
    def periods(self) -> float: ...
    @property
    def times(self) -> tuple[float, ...]: ...
    @property
    def band(self) -> tuple[float, float]: ...

    def coarse_keys(self, is_short_crested: bool = False) -> list[str]: ...
