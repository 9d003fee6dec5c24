"""The compiled loops of the solver in two dimensions: what differs from `kernels`.

The nonlinear terms take one sweep over the strips for each order. Sweep m finds the surface's
vertical velocity of order m + 1, and the potential of order m + 2. Both are series in eta of the
same fields: t + 1 derivatives in z of the potential of order m + 1 - t, at z = 0.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rolltail.waves.compiling import entry_using, generic, inlined, inner
from rolltail.waves.kernels import Buffer, lawson_step, surface_rates
from rolltail.waves.lanes import WIDTH, Lanes, if_less, load, store
from rolltail.waves.plane_fourier import (
    Line,
    blocks_to_grid,
    blocks_to_modes,
    gather,
    scatter,
    strip_to_grid,
    strip_to_modes,
)

entry = entry_using("kernels.py", "plane_fourier.py")

# Rows of Workspace.halves and .strips. What is found takes the place of what it is found from.
ETA_X, ETA_Y, PHI_X, PHI_Y, DERIVATIVES = range(5)
ETA, ETA_T, PHI_T, POTENTIAL = ETA_X, PHI_X, PHI_Y, DERIVATIVES
# Rows of Workspace.factors.
ALONG, ACROSS, VERTICAL = range(3)


class Workspace(NamedTuple):
    """Tables and scratch for the nonlinear terms, laid out as `plane_fourier` says."""

    along: Line
    across: Line
    cells: NDArray[np.int64]  # where in a spectrum each vector's worth of the state's modes lies
    to_rates: Buffer  # for the state's modes: 1, and a derivative in z; 0 for those not solved
    blocks: NDArray[np.int64]  # how many the potential of each order needs
    factors: Buffer  # row VERTICAL + l: what l derivatives in z multiply a mode by
    spectra: Buffer  # of eta, and of the potential of each order
    halves: Buffer  # fields that are transformed along y alone
    strips: Buffer
    kept: Buffer  # for every strip: eta, and the vertical velocity of each order but the last
    velocities: Buffer  # as in `kernels.Workspace`
    sums: Buffer
    steepest: Buffer  # lane by lane, the largest square of the slope


@inner
def _set_spectrum(spectrum: Buffer, cells: NDArray[np.int64], variable: Buffer) -> None:
    scatter((spectrum, cells, variable))
    first, rows = spectrum[0], spectrum.shape[1]
    for ky in range(1, rows // 2):  # at kx = 0, the state holds only ky > 0
        first[rows - ky, 0, 0], first[rows - ky, 1, 0] = first[ky, 0, 0], -first[ky, 1, 0]


@inlined
def _series(strips: Buffer, eta: Lanes, m: int, shift: int, at: int) -> Lanes:
    """The sum from t = 1 to m of eta^t shift! / (t + shift)! times the t-th of the derivatives."""
    rows, total = strips[0].size // WIDTH, 0.0 * eta
    for t in range(m, 0, -1):
        total = (total + load(strips, (DERIVATIVES + t) * rows + at)) * (eta * (1 / (t + shift)))
    return total


@inner
def _velocity_and_potential(strips: Buffer, kept: Buffer, m: int) -> None:
    rows = kept[0].size // WIDTH
    for at in range(rows):
        eta, first = load(kept, at), load(strips, DERIVATIVES * rows + at)
        store(kept, (m + 1) * rows + at, first + _series(strips, eta, m, 0, at))
        potential = -1.0 * eta * (first + _series(strips, eta, m, 1, at))
        store(strips, POTENTIAL * rows + at, potential)


@inner
def _surface_conditions(
    strips: Buffer, kept: Buffer, velocities: Buffer, sums: Buffer, steepest: Buffer
) -> None:
    last, rows, largest = len(kept) - 1, kept[0].size // WIDTH, load(steepest, 0)
    for at in range(rows):
        for m in range(last):
            store(velocities, m, load(kept, (m + 1) * rows + at))
        store(velocities, last, _series(strips, load(kept, at), last, 0, at))
        eta_x, eta_y = load(strips, ETA_X * rows + at), load(strips, ETA_Y * rows + at)
        phi_x, phi_y = load(strips, PHI_X * rows + at), load(strips, PHI_Y * rows + at)
        squared = eta_x * eta_x + eta_y * eta_y
        largest = if_less(largest, squared, squared, largest)
        if last > 0:
            carried, speed = eta_x * phi_x + eta_y * phi_y, phi_x * phi_x + phi_y * phi_y
            eta_t, phi_t = surface_rates(velocities, sums, -1.0 * carried, -1.0 * speed, squared)
            store(strips, ETA_T * rows + at, eta_t)
            store(strips, PHI_T * rows + at, phi_t)
    store(steepest, 0, largest)


@generic
def _nonlinear_terms(work: Workspace, state: Buffer, rate: Buffer) -> None:
    """Fill `rate` with the time derivative of `state`, less its linear part."""
    along, across, blocks, factors = work.along, work.across, work.blocks, work.factors
    spectra, halves, strips, kept = work.spectra, work.halves, work.strips, work.kept
    last, narrow = len(blocks) - 1, blocks[0]
    for variable in range(2):
        _set_spectrum(spectra[variable], work.cells, state[variable])
    work.steepest[:] = 0
    blocks_to_grid(across, spectra[0, :narrow], factors[VERTICAL], np.False_, halves[ETA])
    for m in range(last + 1):
        # The last potential's share of the last velocity needs no trip to the grid.
        first = int(m == last)
        for t in range(first, m + 1):
            potential, factor = spectra[1 + m - t, : blocks[m - t]], factors[VERTICAL + 1 + t]
            blocks_to_grid(across, potential, factor, np.False_, halves[DERIVATIVES + t])
        for row in range(DERIVATIVES * first):
            spectrum, factor = spectra[row // 2, :narrow], factors[row % 2]
            blocks_to_grid(across, spectrum, factor, np.True_, halves[row])
        for number in range(len(kept)):
            if m == 0:
                strip_to_grid(along, halves[ETA, :narrow], number, kept[number, 0])
            for t in range(first, m + 1):
                row = DERIVATIVES + t
                strip_to_grid(along, halves[row, : blocks[m - t]], number, strips[row])
            if m < last:
                _velocity_and_potential(strips, kept[number], m)
                strip_to_modes(along, strips[POTENTIAL], number, spectra[m + 2, : blocks[m + 1]])
            else:
                for row in range(DERIVATIVES):
                    strip_to_grid(along, halves[row, :narrow], number, strips[row])
                _surface_conditions(strips, kept[number], work.velocities, work.sums, work.steepest)
                for row in range(ETA_T, PHI_T + 1):
                    strip_to_modes(along, strips[row], number, halves[row, :narrow])
        if m < last:
            blocks_to_modes(across, spectra[m + 2, : blocks[m + 1]])
    rate[:] = 0
    if last > 0:
        gather((spectra[last + 1], work.cells, rate[0], work.to_rates[1]))
        for each in range(2):
            blocks_to_modes(across, halves[ETA_T + each, :narrow])
            gather((halves[ETA_T + each], work.cells, rate[each], work.to_rates[0]))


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
        _nonlinear_terms, work, weights, scratch, linear, ramp, size, old, new
    )
    for squared in work.steepest:
        slope = max(slope, np.sqrt(squared))
    return error, energy, slope
