"""The compiled loops of the solver: the nonlinear terms, and one Runge-Kutta step.

They share a file because numba renews a cached function only when its own file changes.
A spectrum is two rows, real and imaginary. A state is two spectra, of eta and of phi.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.compiling import entry, generic, inlined, inner
from rolltail.waves.fourier import Plan, to_grid, to_modes
from rolltail.waves.lanes import WIDTH, Lanes, load, store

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

# Rows of Workspace.fields, and of Workspace.factors.
ETA, ETA_X, PHI_X, ETA_T, PHI_T, POTENTIAL = range(6)
FIELDS = 6
WAVENUMBER, SCALE, VERTICAL = range(3)


class Workspace(NamedTuple):
    """Tables and scratch for the nonlinear terms, on the padded grid. Rows count from order 1."""

    plan: Plan
    points: int
    factors: Buffer  # row VERTICAL + l: what l derivatives in z multiply a mode by
    spectrum: Buffer  # the one to be differentiated
    fields: Buffer
    derivatives: Buffer  # [m, l]: l + 1 derivatives in z of the potential of order m + 1, at z = 0
    velocities: Buffer  # at a few points, row m: the surface's vertical velocity, of order m + 1
    sums: Buffer  # at those points, row m: that velocity up to order m


# Each transform is written out wherever it is named, so these two name them once.
@inner
def _to_grid(plan: Plan, spectrum: Buffer, factor: Buffer, field: Buffer) -> None:
    to_grid(plan, spectrum, factor, field)


@inner
def _to_modes(plan: Plan, spectrum: Buffer, factor: Buffer, field: Buffer) -> None:
    to_modes(plan, spectrum, factor, field)


@inner
def _set_spectrum(spectrum: Buffer, real: Buffer, imag: Buffer, sign: float) -> None:
    """To sign * real + i * imag."""
    new_real, new_imag = spectrum[0], spectrum[1]
    for k in range(len(real)):
        new_real[k], new_imag[k] = sign * real[k], imag[k]


@inner
def _cut_spectrum(spectrum: Buffer, band: int) -> None:
    for part in range(2):
        rest = spectrum[part, band:]
        for k in range(len(rest)):
            rest[k] = 0


@inlined
def _taylor(derivatives: Buffer, eta: Lanes, m: int, lowest: int, at: int) -> Lanes:
    """The sum from l = `lowest` of eta^(l - lowest) / l! derivatives[m - l, l - lowest]."""
    order, rows = len(derivatives), derivatives.shape[2] // WIDTH
    row = (m - lowest) * rows + at
    total = load(derivatives, row)
    for power in range(m, lowest, -1):
        row += (order - 1) * rows
        total = total * (eta * (1 / power)) + load(derivatives, row)
    return total


@inner
def _find_potential(derivatives: Buffer, fields: Buffer, m: int) -> None:
    """That of order m + 1, which cancels what the lower ones add on the surface."""
    rows = fields.shape[1] // WIDTH
    for at in range(rows):
        eta = load(fields, ETA * rows + at)
        store(fields, POTENTIAL * rows + at, -1.0 * eta * _taylor(derivatives, eta, m, 1, at))


@inlined
def surface_rates(
    velocities: Buffer, sums: Buffer, eta_t: Lanes, phi_t: Lanes, squared: Lanes
) -> tuple[Lanes, Lanes]:
    """eta_t and phi_t at a few points, with every product cut at the same order (West's form).

    They come in as -grad eta . grad phi and -|grad phi|^2, and `squared` is |grad eta|^2.
    """
    order, total = len(velocities), load(sums, 0)
    for m in range(order):
        velocity = load(velocities, m)
        total += velocity
        store(sums, m + 1, total)
        if m > 0:
            eta_t += velocity
    for m in range(order - 1):
        others = load(sums, order - 1 - m) + squared * load(sums, max(order - 3 - m, 0))
        phi_t += load(velocities, m) * others
    return eta_t + squared * load(sums, order - 2), 0.5 * phi_t


@inner
def _surface_conditions(work: Workspace) -> None:
    fields = work.fields
    rows = fields.shape[1] // WIDTH
    for at in range(rows):
        eta, eta_x = load(fields, ETA * rows + at), load(fields, ETA_X * rows + at)
        phi_x = load(fields, PHI_X * rows + at)
        for m in range(len(work.derivatives)):
            store(work.velocities, m, _taylor(work.derivatives, eta, m, 0, at))
        eta_t, phi_t = surface_rates(
            work.velocities, work.sums, -1.0 * eta_x * phi_x, -1.0 * phi_x * phi_x, eta_x * eta_x
        )
        store(fields, ETA_T * rows + at, eta_t)
        store(fields, PHI_T * rows + at, phi_t)


@entry
def nonlinear_terms(work: Workspace, state: Buffer, rate: Buffer) -> None:
    """Fill `rate` with the time derivative of `state`, less its linear part."""
    order, modes, fields = len(work.derivatives), state.shape[2], work.fields
    plan, spectrum, factors = work.plan, work.spectrum, work.factors
    _cut_spectrum(spectrum, modes)
    for variable in range(2):
        real, imag = state[variable, 0], state[variable, 1]
        _set_spectrum(spectrum, imag, real, -1.0)
        _to_grid(plan, spectrum, factors[WAVENUMBER], fields[ETA_X + variable])
        _set_spectrum(spectrum, real, imag, 1.0)
        if variable == 0:
            _to_grid(plan, spectrum, factors[VERTICAL], fields[ETA])
    if order == 1:
        rate[:] = 0
        return
    for m in range(order - 1):
        # Higher modes are empty, or cannot come back to those that are kept.
        band = min(min(m + 1, order - m) * (modes - 1) + 1, work.points // 2)
        if m > 0:
            _to_modes(plan, spectrum, factors[SCALE], fields[POTENTIAL])
            _cut_spectrum(spectrum, band)
        for times in range(order - m):
            _to_grid(plan, spectrum, factors[VERTICAL + 1 + times], work.derivatives[m, times])
        _find_potential(work.derivatives, fields, m + 1)
    _surface_conditions(work)
    for variable in range(2):
        _to_modes(plan, spectrum, factors[SCALE], fields[ETA_T + variable])
        for part in range(2):
            source, target = spectrum[part], rate[variable, part]
            for k in range(modes):
                target[k] = source[k]
    # The last potential's share of the last velocity needs no trip to the grid.
    _to_modes(plan, spectrum, factors[SCALE], fields[POTENTIAL])
    for part in range(2):
        source, target, factor = spectrum[part], rate[0, part], factors[VERTICAL + 1]
        for k in range(modes):
            target[k] += factor[k] * source[k]
    rate[0, 0, 0] = 0  # mass is conserved exactly, so whatever is here is rounding


@inner
def _propagate(matrix: Buffer, scale: float, source: Buffer, target: Buffer) -> None:
    """Apply each mode's linear solution: rows are the diagonal, then the upper and lower terms."""
    diagonal, upper, lower = matrix[0], matrix[1], matrix[2]
    times = source.dtype.type(scale)
    for part in range(2):
        eta, phi, new_eta, new_phi = (
            source[0, part],
            source[1, part],
            target[0, part],
            target[1, part],
        )
        for k in range(len(eta)):
            a, b = times * eta[k], times * phi[k]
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
    number = total.dtype.type
    w0, w1, w2, w3 = number(w[0]), number(w[1]), number(w[2]), number(w[3])
    w4, w5, w6, kept, span = number(w[4]), number(w[5]), number(w[6]), number(start), number(size)
    for j in range(len(flat)):
        early = w0 * a[j] + w1 * b[j] + w2 * c[j]
        flat[j] = kept * base[j] + span * (early + w3 * d[j] + w4 * e[j] + w5 * f[j] + w6 * g[j])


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


@generic
def lawson_step(
    terms: Any,
    work: Any,
    weights: Buffer,
    scratch: Buffer,
    linear: Buffer,
    ramp: Buffer,
    size: float,
    old: Buffer,
    new: Buffer,
) -> tuple[float, float]:
    """One step, with the linear part solved exactly (Lawson's integrating factor).

    `old` and `new` each hold a state and its nonlinear `terms`. `linear[stage]` holds the linear
    solution to a stage's time and back, and `ramp[stage]` the strength of the nonlinear terms.
    Returns the step's error (m) and the energy (m2).
    """
    rates, total = scratch[:STAGES], scratch[STAGES]
    for stage in range(STAGES):
        if stage > 0:
            _combine(stage, size, 1.0, old[0], rates, total)
            _propagate(linear[stage, 0], 1.0, total, new[0])
            terms(work, new[0], new[1])
        _propagate(linear[stage, 1], ramp[stage], new[1] if stage else old[1], rates[stage])
    _combine(np.int64(STAGES), size, 0.0, old[0], rates, total)
    _propagate(linear[STAGES - 1, 0], 1.0, total, rates[0])
    return np.sqrt(_linear_energy(weights, rates[0])), _energy(weights, new)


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
    """What `lawson_step` returns, and the steepest slope, if that passes `slope`."""
    error, energy = lawson_step(
        nonlinear_terms, work, weights, scratch, linear, ramp, size, old, new
    )
    return error, energy, _largest(work.fields[ETA_X], slope)
