"""The compiled loops of the solver: the nonlinear terms, and one Runge-Kutta step.

They share a file because numba renews a cached function only when its own file changes.
A spectrum is two rows, real and imaginary. A state is two spectra, of eta and of phi.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import uintp
from numpy.typing import NDArray

from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.compiling import call_c, entry, inner

# In single or double precision, as the tolerance asks.
Buffer = NDArray[Any]

# The Dormand-Prince 5(4) pair. The last row of weights gives the error.
NODES = np.array([0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1])
WEIGHTS = np.array(
    [
        [0, 0, 0, 0, 0, 0, 0],
        [1 / 5, 0, 0, 0, 0, 0, 0],
        [3 / 40, 9 / 40, 0, 0, 0, 0, 0],
        [44 / 45, -56 / 15, 32 / 9, 0, 0, 0, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84, 0],
        [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40],
    ]
)
STAGES = len(NODES)

# Rows of Workspace.fields.
PACKED, ETA_X, PHI_X, DERIVATIVE, ETA_T, PHI_T = range(6)
FIELDS = 6


class Workspace(NamedTuple):
    """Tables and scratch for the nonlinear terms, on the padded grid. Rows count from order 1."""

    execute: int
    forward: int
    backward: int
    twiddle: Buffer  # cosine and sine of each mode's phase across one grid step
    wavenumber: Buffer
    vertical: Buffer  # row l: what l derivatives in z multiply a mode by
    spectra: Buffer  # the one to be differentiated, and its derivative
    fields: Buffer
    powers: Buffer  # row l: eta^l / l!
    potentials: Buffer  # row m: the potential of order m + 1, at z = 0
    velocities: Buffer  # row m: the surface's vertical velocity, of order m + 1


@inner
def _to_grid(work: Workspace, band: int, field: Buffer) -> None:
    """Transform the first `band` modes of spectra[1] to a real field.

    A complex transform of half the length does it, with even and odd points as the two parts.
    FFTW's own real transform is slower, as it does not know that the other modes are zero.
    """
    real, imag = work.spectra[1, 0], work.spectra[1, 1]
    cos, sin, packed = work.twiddle[0], work.twiddle[1], work.fields[PACKED]
    half = len(field) // 2
    real[band:] = 0
    imag[band:] = 0
    for k in range(half):
        mirror = uintp(half - k)
        odd_real, odd_imag = real[k] - real[mirror], imag[k] + imag[mirror]
        packed[2 * k] = real[k] + real[mirror] - odd_real * sin[k] - odd_imag * cos[k]
        packed[2 * k + 1] = imag[k] - imag[mirror] + odd_real * cos[k] - odd_imag * sin[k]
    call_c(work.execute, work.backward, packed.ctypes.data, field.ctypes.data)


@inner
def _to_modes(work: Workspace, field: Buffer, band: int) -> None:
    """The reverse of _to_grid, into spectra[0]."""
    real, imag = work.spectra[0, 0], work.spectra[0, 1]
    cos, sin, packed = work.twiddle[0], work.twiddle[1], work.fields[PACKED]
    call_c(work.execute, work.forward, field.ctypes.data, packed.ctypes.data)
    points = len(field)
    scale = field.dtype.type(0.5 / points)
    real[0], imag[0] = (packed[0] + packed[1]) / points, 0
    for k in range(1, band):
        mirror = uintp(points - 2 * k)
        a, b = packed[uintp(2 * k)], packed[uintp(2 * k + 1)]
        c, d = packed[mirror], packed[mirror + uintp(1)]
        at = uintp(k)
        real[at] = scale * (a + c + (b + d) * cos[at] - (a - c) * sin[at])
        imag[at] = scale * (b - d - (a - c) * cos[at] - (b + d) * sin[at])


@inner
def _z_derivative(work: Workspace, times: int, band: int, field: Buffer) -> None:
    factor = work.vertical[times]
    for part in range(2):
        source, target = work.spectra[0, part], work.spectra[1, part]
        for k in range(band):
            target[k] = factor[k] * source[k]
    _to_grid(work, band, field)


@inner
def _load_with_slope(work: Workspace, spectrum: Buffer, slope: Buffer) -> None:
    """Put a spectrum in spectra[0], and its derivative in x on the grid."""
    modes, wavenumber = spectrum.shape[1], work.wavenumber
    for part in range(2):
        source, copy, turned = spectrum[part], work.spectra[0, part], work.spectra[1, 1 - part]
        sign = slope.dtype.type(1 - 2 * part)
        for k in range(modes):
            copy[k] = source[k]
            turned[k] = sign * wavenumber[k] * copy[k]
    _to_grid(work, modes, slope)


@inner
def _add_product(total: Buffer, scale: float, first: Buffer, second: Buffer, fresh: bool) -> None:
    factor = total.dtype.type(scale)
    if fresh:
        for j in range(len(total)):
            total[j] = factor * first[j] * second[j]
    else:
        for j in range(len(total)):
            total[j] += factor * first[j] * second[j]


@inner
def _expand(work: Workspace, modes: int) -> None:
    """Potentials and velocities, order by order, from phi in spectra[0].

    The last potential's share of the last velocity is left out: it needs no trip to the grid.
    """
    order, powers = len(work.powers), work.powers
    for m in range(order - 1):
        fresh = m == 0
        # Higher modes are empty, or cannot come back to those that are kept.
        band = min(min(m + 1, order - m) * (modes - 1) + 1, powers.shape[1] // 2)
        if not fresh:
            _to_modes(work, work.potentials[m], band)
        for times in range(1, order - m + 1):
            first = fresh and times == 1
            derivative = work.velocities[0] if first else work.fields[DERIVATIVE]
            _z_derivative(work, times, band, derivative)
            if not first:
                velocity = work.velocities[m + times - 1]
                _add_product(velocity, 1.0, powers[times - 1], derivative, fresh)
            if m + times < order:
                _add_product(work.potentials[m + times], -1.0, powers[times], derivative, fresh)


@inner
def _surface_conditions(work: Workspace) -> None:
    """eta_t and phi_t on the grid, with every product cut at the same order (West's form)."""
    order, w, fields = len(work.powers), work.velocities, work.fields
    eta_x, phi_x, eta_t, phi_t = fields[ETA_X], fields[PHI_X], fields[ETA_T], fields[PHI_T]
    half, first, second = eta_t.dtype.type(0.5), w[0], w[1]
    for j in range(len(eta_t)):
        eta_t[j] = second[j] - eta_x[j] * phi_x[j]
        phi_t[j] = half * (first[j] * first[j] - phi_x[j] * phi_x[j])
    for m in range(2, order):
        velocity, lower = w[m], w[m - 2]
        for j in range(len(eta_t)):
            eta_t[j] += velocity[j] + eta_x[j] * eta_x[j] * lower[j]
        for i in range((m + 1) // 2):
            _add_product(phi_t, 0.5 if 2 * i == m - 1 else 1.0, w[i], w[m - 1 - i], False)
        for i in range((m - 1) // 2):
            a, b, share = w[i], w[m - 3 - i], eta_t.dtype.type(0.5 if 2 * i == m - 3 else 1.0)
            for j in range(len(eta_t)):
                phi_t[j] += share * eta_x[j] * eta_x[j] * a[j] * b[j]


@entry
def nonlinear_terms(work: Workspace, state: Buffer, rate: Buffer) -> None:
    """Fill `rate` with the time derivative of `state`, less its linear part."""
    order, modes, powers = len(work.powers), state.shape[2], work.powers
    _load_with_slope(work, state[0], work.fields[ETA_X])
    if order == 1:
        rate[:] = 0
        return
    _z_derivative(work, np.int64(0), modes, powers[1])
    for power in range(2, order):
        _add_product(powers[power], 1 / power, powers[power - 1], powers[1], power > 0)
    _load_with_slope(work, state[1], work.fields[PHI_X])
    _expand(work, modes)
    _surface_conditions(work)
    for variable in range(2):
        _to_modes(work, work.fields[ETA_T + variable], modes)
        for part in range(2):
            source, target = work.spectra[0, part], rate[variable, part]
            for k in range(modes):
                target[k] = source[k]
    _to_modes(work, work.potentials[order - 1], modes)
    for part in range(2):
        source, target, factor = work.spectra[0, part], rate[0, part], work.vertical[1]
        for k in range(modes):
            target[k] += factor[k] * source[k]
    rate[0, 0, 0] = 0  # mass is conserved exactly, so whatever is here is rounding


@inner
def _propagate(matrix: Buffer, scale: float, source: Buffer, target: Buffer) -> None:
    """Apply each mode's linear solution: rows are the diagonal, then the upper and lower terms."""
    diagonal, upper, lower = matrix[0], matrix[1], matrix[2]
    for part in range(2):
        eta, phi, new_eta, new_phi = (
            source[0, part],
            source[1, part],
            target[0, part],
            target[1, part],
        )
        for k in range(len(eta)):
            a, b = scale * eta[k], scale * phi[k]
            new_eta[k] = diagonal[k] * a + upper[k] * b
            new_phi[k] = diagonal[k] * b + lower[k] * a


@inner
def _combine(
    row: int, size: float, start: float, state: Buffer, rates: Buffer, total: Buffer
) -> None:
    """total = start * state + size * the sum of the rates, weighted by a row of WEIGHTS."""
    flat, base = total.reshape(-1), state.reshape(-1)
    w, r = WEIGHTS[row], rates.reshape(STAGES, -1)
    # One pass for all. A stage not yet reached has no weight, but may hold NaN, so is not read.
    a, b, c = r[0], r[min(1, row - 1)], r[min(2, row - 1)]
    d, e, f, g = r[min(3, row - 1)], r[min(4, row - 1)], r[min(5, row - 1)], r[row - 1]
    w0, w1, w2, w3, w4, w5, w6 = w[0], w[1], w[2], w[3], w[4], w[5], w[6]
    for j in range(len(flat)):
        early = w0 * a[j] + w1 * b[j] + w2 * c[j]
        flat[j] = start * base[j] + size * (early + w3 * d[j] + w4 * e[j] + w5 * f[j] + w6 * g[j])


@inner
def _linear_energy(weights: Buffer, state: Buffer) -> float:
    total = 0.0
    for variable in range(2):
        weight, real, imag = weights[variable], state[variable, 0], state[variable, 1]
        for k in range(len(weight)):
            total += weight[k] * (real[k] * real[k] + imag[k] * imag[k])
    return total


@inner
def _energy(weights: Buffer, point: Buffer) -> float:
    """The Hamiltonian over rho g: the mean of (eta^2 + phi eta_t / g) / 2."""
    total, phi, eta_t = 0.0, point[0, 1].reshape(-1), point[1, 0].reshape(-1)
    for j in range(len(phi)):
        total += phi[j] * eta_t[j]
    return _linear_energy(weights, point[0]) + total / GRAVITY


@inner
def _largest(field: Buffer, floor: float) -> float:
    """The largest magnitude, or `floor`. Counting vectorises, and most steps set no record."""
    over, largest = 0, field.dtype.type(floor)
    for j in range(len(field)):
        over += abs(field[j]) > largest
    if over:
        for j in range(len(field)):
            largest = max(largest, abs(field[j]))
    return largest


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
    """One step, with the linear part solved exactly (Lawson's integrating factor).

    `old` and `new` each hold a state and its nonlinear terms. `linear[stage]` holds the linear
    solution to a stage's time and back, and `ramp[stage]` the strength of the nonlinear terms.
    Returns the step's error (m), the energy (m2), and the steepest slope, if that passes `slope`.
    """
    rates, total = scratch[:STAGES], scratch[STAGES]
    for stage in range(STAGES):
        if stage > 0:
            _combine(stage, size, 1.0, old[0], rates, total)
            _propagate(linear[stage, 0], 1.0, total, new[0])
            nonlinear_terms(work, new[0], new[1])
        _propagate(linear[stage, 1], ramp[stage], new[1] if stage else old[1], rates[stage])
    _combine(np.int64(STAGES), size, 0.0, old[0], rates, total)
    _propagate(linear[STAGES - 1, 0], 1.0, total, rates[0])
    error = np.sqrt(_linear_energy(weights, rates[0]))
    return error, _energy(weights, new), _largest(work.fields[ETA_X], slope)
