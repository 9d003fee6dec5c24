"""The compiled loops of the solver in two dimensions: what differs from `kernels`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rolltail.waves.compiling import entry_using, inner
from rolltail.waves.kernels import (
    ETA,
    ETA_X,
    PHI_X,
    POTENTIAL,
    Buffer,
    find_potential,
    largest_of,
    lawson_step,
    surface_rates,
)
from rolltail.waves.lanes import WIDTH, load, store
from rolltail.waves.plane_fourier import Plan, to_grid, to_modes

entry = entry_using("kernels.py", "plane_fourier.py")

# Further rows of Workspace.fields. The rates take the place of phi's gradient, to spare the cache.
ETA_Y, PHI_Y = 3, 4
ETA_T, PHI_T = PHI_X, PHI_Y
# Rows of Workspace.factors.
ALONG, ACROSS, VERTICAL = range(3)


class Workspace(NamedTuple):
    """As `kernels.Workspace`. Spectra and factors are in the blocks of `plane_fourier`."""

    plan: Plan
    shape: tuple[int, int, int, int]  # of a field
    cells: NDArray[np.int64]  # where in a spectrum each vector's worth of the state's modes lies
    live: Buffer  # 1 for each of the state's modes that is solved, else 0
    blocks: NDArray[np.int64]  # how many the potential of each order needs
    factors: Buffer
    given: Buffer  # the spectrum of eta or phi, which is zero outside the state's modes
    found: Buffer  # that of a product
    fields: Buffer
    derivatives: Buffer
    velocities: Buffer
    sums: Buffer


@inner
def _set_spectrum(work: Workspace, variable: Buffer) -> None:
    spectrum, lanes = work.given, work.shape[3]
    cells = spectrum.reshape(-1, 2, lanes)
    for part in range(2):
        source = variable[part].reshape(-1, lanes)
        for vector in range(len(source)):
            target, modes = cells[work.cells[vector], part], source[vector]
            for lane in range(lanes):
                target[lane] = modes[lane]
    first, rows = spectrum[0], spectrum.shape[1]
    for ky in range(1, rows // 2):  # at kx = 0, the state holds only ky > 0
        first[rows - ky, 0, 0], first[rows - ky, 1, 0] = first[ky, 0, 0], -first[ky, 1, 0]


@inner
def _add_modes(work: Workspace, field: Buffer, factor: Buffer, rate: Buffer) -> None:
    """Those of the field that are solved, each times its `factor`."""
    spectrum, lanes = work.found[: len(work.given)], work.shape[3]
    to_modes(work.plan, spectrum, field.reshape(work.shape))
    cells, factors = spectrum.reshape(-1, 2, lanes), factor.reshape(-1, lanes)
    live = work.live.reshape(-1, lanes)
    for part in range(2):
        target = rate[part].reshape(-1, lanes)
        for vector in range(len(target)):
            cell = work.cells[vector]
            modes, source, times, kept = (
                target[vector],
                cells[cell, part],
                factors[cell],
                live[vector],
            )
            for lane in range(lanes):
                modes[lane] += source[lane] * times[lane] * kept[lane]


@inner
def _to_grid(work: Workspace, spectrum: Buffer, factor: int, field: Buffer) -> None:
    is_horizontal = factor < VERTICAL
    to_grid(work.plan, spectrum, work.factors[factor], is_horizontal, field.reshape(work.shape))


@inner
def _surface_conditions(work: Workspace) -> None:
    fields = work.fields
    rows = fields.shape[1] // WIDTH
    for at in range(rows):
        eta_x, eta_y = load(fields, ETA_X * rows + at), load(fields, ETA_Y * rows + at)
        phi_x, phi_y = load(fields, PHI_X * rows + at), load(fields, PHI_Y * rows + at)
        eta_t, phi_t = surface_rates(
            work,
            load(fields, ETA * rows + at),
            -1.0 * (eta_x * phi_x + eta_y * phi_y),
            -1.0 * (phi_x * phi_x + phi_y * phi_y),
            eta_x * eta_x + eta_y * eta_y,
            at,
        )
        store(fields, ETA_T * rows + at, eta_t)
        store(fields, PHI_T * rows + at, phi_t)


@inner
def nonlinear_terms(work: Workspace, state: Buffer, rate: Buffer) -> None:
    """Fill `rate` with the time derivative of `state`, less its linear part."""
    order, fields, spectrum = len(work.derivatives), work.fields, work.given
    rate[:] = 0
    for variable in range(2):
        _set_spectrum(work, state[variable])
        for axis in range(2):
            _to_grid(work, spectrum, axis, fields[(ETA_Y if axis else ETA_X) + variable])
        if variable == 0:
            _to_grid(work, spectrum, np.int64(VERTICAL), fields[ETA])
    if order == 1:
        return
    for m in range(order - 1):
        if m > 0:
            spectrum = work.found[: work.blocks[m]]
            to_modes(work.plan, spectrum, fields[POTENTIAL].reshape(work.shape))
        for times in range(order - m):
            _to_grid(work, spectrum, VERTICAL + 1 + times, work.derivatives[m, times])
        find_potential(work.derivatives, fields, m + 1)
    # The last potential's share of the last velocity needs no trip to the grid.
    _add_modes(work, fields[POTENTIAL], work.factors[VERTICAL + 1], rate[0])
    _surface_conditions(work)
    _add_modes(work, fields[ETA_T], work.factors[VERTICAL], rate[0])
    _add_modes(work, fields[PHI_T], work.factors[VERTICAL], rate[1])


@inner
def _steepest_slope(fields: Buffer, floor: float) -> float:
    rows = fields.shape[1] // WIDTH
    for at in range(rows):
        eta_x, eta_y = load(fields, ETA_X * rows + at), load(fields, ETA_Y * rows + at)
        store(fields, ETA_X * rows + at, eta_x * eta_x + eta_y * eta_y)
    return max(np.sqrt(largest_of(fields[ETA_X], floor**2)), floor)


@entry
def step(
    work: Workspace,
    weights: Buffer,
    scratch: Buffer,
    linear: Buffer,
    ramp: Buffer,
    size: float,
    slope: float,
    old: Buffer,
    new: Buffer,
) -> tuple[float, float, float]:
    """As `kernels.step`."""
    error, energy = lawson_step(
        nonlinear_terms, work, weights, scratch, linear, ramp, size, old, new
    )
    return error, energy, _steepest_slope(work.fields, slope)
