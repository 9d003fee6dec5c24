"""Checks of the method's shortcuts against brute force, with the roll equation."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

from rolltail.arrays import Array
from rolltail.config.response import roll_equation_model
from rolltail.config.root import Config
from rolltail.errors import RolltailError
from rolltail.formats.netcdf import variable, write_dataset
from rolltail.groups.density import GroupEnsemble
from rolltail.groups.envelope import free_waves
from rolltail.groups.scale_space import find_groups
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.shape import Hull
from rolltail.methods.groups.continuous import Events, events_at_sea, propagated, voyage_times
from rolltail.methods.groups.distribution import level_at
from rolltail.methods.groups.isolated import envelope_responses, gaussian_responses, true_envelopes
from rolltail.response.incident import carrier_period
from rolltail.response.roll_equation import RollEquation
from rolltail.risk.estimates import HOUR
from rolltail.sea.spectrum import Sea
from rolltail.waves.files import ChunkRows, build_ensemble, read_fields

TOLERANCE = 0.05
# An extreme is compared only at a level that this many events pass.
_EVENTS = 20
# Elevations, counted over ships and half steps: in the quick check, and in memory at once.
_QUICK_WORK, _BATCH_WORK = 4e7, 3e6
# Of a hull with sharp bilges, as a share of critical damping.
_HULL_DAMPING = 0.05
_SNAPSHOTS_PER_PERIOD = 16


def check_group_approximation(
    config: Config,
    sea: Sea,
    parts: Sequence[ChunkRows],
    ensemble: GroupEnsemble,
    hull: Hull | None = None,
) -> tuple[dict[str, Any], list[str]]:
    """Compare, on the same fields, isolated Gaussian groups with a ship in the continuous sea."""
    if hull is None:
        ship, name = roll_equation_model(config.response), "the campaign's roll equation"
    else:
        period = hydrostatics(hull).roll_period
        ship = _linear_ship(period, _HULL_DAMPING * 4 * math.pi / period)
        name = f"a linear ship with the hull's roll period and {_HULL_DAMPING:.0%} damping"
    check = _compare(ship, config, sea, parts, ensemble)
    if max(check["groups"], check["continuous"]) >= ship.capsize_angle:
        # Two capsizes agree on the angle, however far apart their rates are.
        ship, name = _linear_ship(ship.natural_period, ship.alpha1), f"{name}, made linear"
        check = _compare(ship, config, sea, parts, ensemble)
    error = check["error"]
    check |= {"ship": name, "passed": None if error is None else abs(error) <= TOLERANCE}
    if error is None:
        return check, ["The group approximation is unchecked: too few groups, or no roll in them."]
    subject = f"{name} (natural period {ship.natural_period:.3g} s)"
    return check, _poor_approximation(subject, error, check["exposure"])


def write_validation(
    config: Config,
    sea: Sea,
    parts: Sequence[ChunkRows],
    ensemble: GroupEnsemble,
    *,
    pdf_path: Path,
    path: Path,
) -> tuple[dict[str, Any], list[str]]:
    """Set the campaign's answer beside the paper's exact PDF and beside brute force."""
    if config.response.model != "roll_equation":
        raise RolltailError(
            f"validation runs thousands of ships, so it needs response.model: roll_equation, not "
            f"{config.response.model}. The report has a check with a ship tuned to the hull"
        )
    ship = roll_equation_model(config.response)
    answer = xr.load_dataset(pdf_path)
    levels, curve = answer["response"].to_numpy(), answer["exceedance"].to_numpy()
    exact = Events(_exact_responses(ship, config, sea, parts), _hours(ensemble))
    continuous = _in_evolving_sea(ship, config, sea, parts)
    hours = min(config.risk.exposure / HOUR, exact.hours / _EVENTS)
    ours = float(level_at(curve, levels, min(1 / (hours * ensemble.groups_per_hour), 1)))
    figures: dict[str, Any] = {"exposure": hours * HOUR, "hours": exact.hours, "campaign": ours}
    for name, events in (("exact", exact), ("continuous", continuous)):
        figures[name] = events.extreme(hours)
        figures[f"error_against_{name}"] = _error(ours, figures[name])
    write_dataset(path, _curves(levels, curve * ensemble.groups_per_hour, exact, continuous))
    error = figures["error_against_continuous"]
    return figures, _poor_approximation("this campaign", error or 0.0, figures["exposure"])


def _poor_approximation(subject: str, error: float, exposure: float) -> list[str]:
    if abs(error) <= TOLERANCE:
        return []
    return [
        f"The group approximation is poor here. For {subject}, isolated groups put the most "
        f"probable extreme in {exposure / HOUR:.2g} h {abs(error):.0%} too "
        f"{'high' if error > 0 else 'low'}, against the ship in the continuous sea. "
        "No interval includes this error."
    ]


def _linear_ship(period: float, alpha1: float) -> RollEquation:
    """So weakly forced that it never capsizes; only ratios of its rolls are used."""
    stiffness = (2 * math.pi / period) ** 2
    ship = RollEquation(alpha1, 0.0, stiffness, 0.0, 0.0, 1e-3 * stiffness)
    return replace(ship, heading=90.0, capsize_angle=180.0)


def _compare(
    ship: RollEquation,
    config: Config,
    sea: Sea,
    parts: Sequence[ChunkRows],
    ensemble: GroupEnsemble,
) -> dict[str, Any]:
    work = len(voyage_times(ship, carrier_period(sea.k0, sea.depth))) * config.waves.wavelengths
    fields = list(islice(_free_fields(config, sea, parts), math.ceil(_QUICK_WORK / work)))
    continuous = _in_linear_sea(ship, config, sea, iter(fields))
    theirs = np.isin(ensemble.realization, [index for index, _ in fields])
    groups = ensemble.amplitude[theirs], ensemble.length[theirs]
    peaks = gaussian_responses(ship, *groups, sea.k0, sea.depth) if theirs.any() else np.empty(0)
    isolated = Events(peaks, _hours(ensemble) * len(fields) / ensemble.realizations)
    hours = min(config.risk.exposure / HOUR, isolated.hours / _EVENTS)
    by_groups, by_force = isolated.extreme(hours), continuous.extreme(hours)
    return {
        "natural_period": ship.natural_period,
        "realizations": len(fields),
        "hours": isolated.hours,
        "exposure": hours * HOUR,
        "groups": by_groups,
        "continuous": by_force,
        # Among the commoner groups, a group and an event are not the same thing.
        "error": _error(by_groups, by_force) if len(peaks) >= 5 * _EVENTS else None,
    }


def _error(value: float, reference: float) -> float | None:
    return value / reference - 1 if reference > 0 else None


def _hours(ensemble: GroupEnsemble) -> float:
    return len(ensemble.amplitude) / ensemble.groups_per_hour


def _spacing(config: Config, sea: Sea) -> float:
    return 2 * math.pi / sea.k0 / config.waves.points_per_wavelength


def _free_fields(
    config: Config, sea: Sea, parts: Sequence[ChunkRows]
) -> Iterator[tuple[int, NDArray]]:
    for batch in read_fields(parts, config.waves.periods):
        for index, eta in zip(batch.realization, batch.eta, strict=True):
            yield int(index), free_waves(eta, dx=batch.dx, k0=sea.k0)


def _batches(items: Iterator[Any], work_each: int) -> Iterator[list[Any]]:
    while batch := list(islice(items, math.ceil(_BATCH_WORK / work_each))):
        yield batch


def _in_linear_sea(
    ship: RollEquation, config: Config, sea: Sea, fields: Iterator[tuple[int, NDArray]]
) -> Events:
    period = carrier_period(sea.k0, sea.depth)
    times, found = voyage_times(ship, period), []
    for batch in _batches(fields, len(times) * config.waves.wavelengths):
        signals = np.array([signal for _, signal in batch])
        elevation = propagated(signals, _spacing(config, sea), sea.k0, sea.depth, times)
        found.append(events_at_sea(ship, elevation, times, period))
    return Events.joined(found)


def _in_evolving_sea(
    ship: RollEquation, config: Config, sea: Sea, parts: Sequence[ChunkRows]
) -> Events:
    """Each realization is solved again, since only snapshots were kept."""
    period, waves = carrier_period(sea.k0, sea.depth), config.waves
    times = voyage_times(ship, period)
    periods = waves.periods + times / sea.tp
    if periods[0] < 0:  # the ships would have to sail before the sea began
        return _in_linear_sea(ship, config, sea, _free_fields(config, sea, parts))
    stored = np.linspace(
        periods[0], periods[-1], math.ceil(np.ptp(periods) * _SNAPSHOTS_PER_PERIOD)
    )
    solver, found = build_ensemble(sea, waves, config.seed), []
    indices = (int(i) for batch in read_fields(parts, waves.periods) for i in batch.realization)
    for batch in _batches(indices, len(times) * waves.wavelengths):
        runs = (solver.realize(index, stored.tolist()) for index in batch)
        berths = np.hstack([run.eta[:, :: waves.points_per_wavelength].copy() for run in runs])
        found.append(events_at_sea(ship, CubicSpline(stored, berths)(periods), times, period))
    return Events.joined(found)


def _exact_responses(
    ship: RollEquation, config: Config, sea: Sea, parts: Sequence[ChunkRows]
) -> Array:
    dx, found = _spacing(config, sea), []
    for batch in _batches(_free_fields(config, sea, parts), 1000 * config.waves.wavelengths):
        rows = []
        for _, signal in batch:
            groups = find_groups(np.abs(signal), dx=dx, k0=sea.k0)
            rows += list(true_envelopes(np.abs(signal), dx, sea.k0, groups.position, groups.length))
        if rows:
            found.append(envelope_responses(ship, np.array(rows), dx, sea.k0, sea.depth))
    return np.concatenate(found)


def _curves(levels: Array, campaign_rate: Array, exact: Events, continuous: Events) -> xr.Dataset:
    step = 2 * levels[1] * max(1, round(exact.peaks.max() / levels[1] / 120))
    highest = max(exact.peaks.max(), continuous.peaks.max(initial=0), levels[-1])
    wide = np.arange(math.ceil(highest / levels[1] - 1e-6) + 1) * levels[1]
    lower = np.maximum(wide - step / 2, 0)
    pdf = (exact.share_above(lower) - exact.share_above(wide + step / 2)) / (
        wide + step / 2 - lower
    )
    rates = {
        "campaign": np.interp(wide, levels, campaign_rate),
        "exact": exact.rate_above(wide),
        "continuous": continuous.rate_above(wide),
    }
    return xr.Dataset(
        {
            "response": variable("response", wide, "degree", "roll"),
            "exact_pdf": variable("response", pdf, "1/degree", "density over the true envelopes"),
            "exact_exceedance": variable(
                "response", exact.share_above(wide), "1", "share of true envelopes that pass"
            ),
            **{
                f"{name}_rate": variable("response", rate, "1/hour", f"{name} rate of exceedance")
                for name, rate in rates.items()
            },
        }
    )
