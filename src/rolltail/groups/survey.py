"""From the chunks of the wave ensemble to its groups and its statistics."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.constants import HOUR
from rolltail.errors import RolltailError
from rolltail.formats.netcdf import variable, write_dataset
from rolltail.groups.density import GroupDensity, GroupEnsemble
from rolltail.groups.detection import group_variables
from rolltail.groups.envelope import free_waves
from rolltail.groups.scale_space import HIGH_PEAK_OVER_HS, Groups, count_missed, find_groups
from rolltail.sea.dispersion import group_velocity
from rolltail.sea.spectrum import Sea
from rolltail.waves.elevation import elevation_statistics
from rolltail.waves.files import DESCRIPTIONS, Fields, read_fields
from rolltail.waves.realization import FieldStatus
from rolltail.waves.settings import WaveFile, WaveSettings

_RECORDS = ("realization", "energy_loss", "steepest_slope", "status")
_DESCRIPTIONS = DESCRIPTIONS | {
    "elevation": DESCRIPTIONS["eta"],
    "pdf": {"units": "1/m", "long_name": "probability density of surface elevation"},
    "hs": {"units": "m", "long_name": "four standard deviations of surface elevation"},
    "skewness": {"units": "1", "long_name": "skewness of surface elevation"},
    "kurtosis": {"units": "1", "long_name": "kurtosis of surface elevation"},
    "envelope": {"units": "m", "long_name": "envelope of the free waves"},
}


def write_groups(
    files: Sequence[WaveFile],
    *,
    sea: Sea,
    waves: WaveSettings,
    groups_path: Path,
    statistics_path: Path,
) -> None:
    survey = _Survey(sea)
    for batch in read_fields(files, waves.periods):
        survey.add(batch)
    if survey.example is None:
        raise RolltailError(_why_no_groups(survey, waves))
    for path, dataset in [
        (statistics_path, _statistics(survey, survey.example, files, waves)),
        (groups_path, _groups(survey, waves, len(survey.example.eta) * survey.example.dx)),
    ]:
        for name, each in dataset.variables.items():
            each.attrs = each.attrs or _DESCRIPTIONS[str(name)]
        write_dataset(path, dataset)


def read_ensemble(groups_path: Path) -> GroupEnsemble:
    groups = xr.load_dataset(groups_path, engine="netcdf4")
    return GroupEnsemble(
        amplitude=groups["amplitude"].values,
        length=groups["length"].values,
        realization=groups["realization"].values,
        realizations=int(groups.attrs["realizations"]),
        groups_per_hour=float(groups.attrs["groups_per_hour"]),
        k0=float(groups.attrs["k0"]),
        depth=float(groups.attrs["depth"]),
    )


def density_variables(density: GroupDensity) -> dict[str, xr.Variable]:
    """p(A, L), for a dataset."""
    grid = "amplitude", "length"
    return {
        "amplitude": variable("amplitude", density.amplitude, "m", "group amplitude"),
        "length": variable("length", density.length, "m", "group length"),
        "density": variable(grid, density.pdf, "1/m^2", "probability density of groups"),
    }


@dataclass(frozen=True, eq=False)
class _Example:
    realization: int
    amplitude: float
    dx: float
    eta: Array
    envelope: Array


@dataclass
class _Survey:
    """What is kept of the fields at the sampled time. The example holds the tallest group."""

    sea: Sea
    groups: dict[str, list[NDArray[Any]]] = field(default_factory=lambda: defaultdict(list))
    records: dict[str, list[NDArray[Any]]] = field(default_factory=lambda: defaultdict(list))
    used: int = 0
    failed: int = 0
    high_peaks: int = 0
    missed_peaks: int = 0
    example: _Example | None = None

    def add(self, batch: Fields) -> None:
        self.used += len(batch.realization)
        self.failed += len(batch.failed)
        failures = {"realization": batch.failed, "status": FieldStatus.FAILED}
        for name in _RECORDS:
            values = getattr(batch, name)
            self.records[name] += [
                values,
                np.full(len(batch.failed), failures.get(name, 0), values.dtype),
            ]
        found = [
            self._detect(int(index), eta, batch.dx)
            for index, eta in zip(batch.realization, batch.eta, strict=True)
        ]
        if found:
            for name in (column.name for column in fields(Groups)):
                self.groups[name].append(np.concatenate([getattr(each, name) for each in found]))
            counts = [len(each.amplitude) for each in found]
            self.groups["realization"].append(np.repeat(batch.realization, counts))

    def _detect(self, index: int, eta: Array, dx: float) -> Groups:
        envelope = np.abs(free_waves(eta, dx=dx, k0=self.sea.k0))
        groups = find_groups(envelope, dx=dx, k0=self.sea.k0)
        missed, peaks = count_missed(envelope, groups, dx=dx, above=HIGH_PEAK_OVER_HS * self.sea.hs)
        self.missed_peaks += missed
        self.high_peaks += peaks
        tallest = groups.amplitude.max(initial=0)
        if tallest > (self.example.amplitude if self.example else 0):
            self.example = _Example(index, tallest, dx, eta.copy(), envelope)
        return groups


def _why_no_groups(survey: _Survey, waves: WaveSettings) -> str:
    if survey.used:
        return (
            f"no wave group was found in {survey.used} fields. A spectrum that is narrower than "
            "the grid's step gives a regular wave: raise waves.wavelengths, or check `sea`"
        )
    return (
        f"all {survey.failed} wave realizations failed before {waves.periods:g} periods. The sea "
        f"(Hs {survey.sea.hs:.3g} m, Tp {survey.sea.tp:.3g} s) is too steep, or the water too "
        "shallow, for the wave solver: check `sea`, or set waves.order: 1 for a linear sea"
    )


def _groups(survey: _Survey, waves: WaveSettings, field_length: float) -> xr.Dataset:
    sea = survey.sea
    columns = {name: np.concatenate(pieces) for name, pieces in survey.groups.items()}
    realization = columns.pop("realization")
    distance = survey.used * field_length
    speed = float(group_velocity(sea.k0, sea.depth))
    return xr.Dataset(
        group_variables(Groups(**columns)) | {"realization": ("group", realization)},
        attrs={
            "groups_per_hour": len(realization) / distance * speed * HOUR,
            "realizations": survey.used,
            "periods": waves.periods,
            "k0": sea.k0,
            "depth": sea.depth,
            "hs": sea.hs,
        },
    )


def _statistics(
    survey: _Survey, example: _Example, files: Sequence[WaveFile], waves: WaveSettings
) -> xr.Dataset:
    at_times = [
        elevation_statistics((batch.eta for batch in read_fields(files, time)), survey.sea.hs)
        for time in waves.times
    ]
    return xr.Dataset(
        {
            "pdf": (("time", "elevation"), [each.pdf for each in at_times]),
            **{
                name: ("time", [getattr(each, name) for each in at_times])
                for name in ("hs", "skewness", "kurtosis")
            },
            **{name: ("realization", np.concatenate(survey.records[name])) for name in _RECORDS},
            "eta": ("x", example.eta),
            "envelope": ("x", example.envelope),
        },
        coords={
            "time": list(waves.times),
            "elevation": at_times[0].elevation,
            "x": example.dx * np.arange(len(example.eta)),
        },
        attrs={
            "example_realization": example.realization,
            "high_peaks": survey.high_peaks,
            "missed_peaks": survey.missed_peaks,
            "share_missed": survey.missed_peaks / max(survey.high_peaks, 1),
            "coarse_keys": " ".join(waves.coarse_keys(bool(survey.sea.spreading))),
            **({"short_crested": "each field is one line"} if survey.sea.spreading else {}),
        },
    ).sortby("realization")
