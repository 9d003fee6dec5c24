"""What an ensemble is asked for, and where it is kept. This loads no solver and no netCDF."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Protocol

# Raise this with any change that moves a realization by more than the step's tolerance.
SOLVER_VERSION = 1


@dataclass(frozen=True)
class WaveFile:
    """Some or all of the realizations in the file of one wave job."""

    path: Path
    realizations: range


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
    def periods(self) -> float: ...
    @property
    def times(self) -> tuple[float, ...]: ...
    @property
    def band(self) -> tuple[float, float]: ...

    def coarse_keys(self) -> list[str]: ...
