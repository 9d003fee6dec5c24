"""Evolve a wave field that the caller supplies."""

import math
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from rolltail.arrays import Array, finite_numbers
from rolltail.errors import RolltailError


def evolve(
    eta: ArrayLike,
    phi: ArrayLike,
    *,
    length: float,
    duration: float,
    order: int,
    depth: float = math.inf,
    tolerance: float = 1e-9,
) -> tuple[Array, Array]:
    """Surface elevation (m) and surface potential (m2/s) after `duration` seconds.

    Both are given at even steps over a periodic domain of `length` metres, and lose their Nyquist
    mode. There is no ramp and no dissipation: a field that breaks raises RolltailError.
    `tolerance` is the error allowed in one step, as a share of the field's root mean square.
    """
    # Imported here, so that importing the package does not load the compiler.
    from rolltail.waves.equations import Equations, to_fields
    from rolltail.waves.integrator import Integrator

    eta, phi = _checked_fields(eta, phi)
    _check_settings(length, duration, order, depth, tolerance)
    equations = Equations(length, depth, order, damping=np.zeros((len(eta) + 1) // 2))
    state = equations.to_state(eta, phi)
    energy = equations.linear_energy(state)
    frequency = np.average(equations.frequency, weights=energy if energy.any() else None)
    integrator = Integrator(equations, tolerance=tolerance, longest_step=np.pi / 2 / frequency)
    (final,) = integrator.run(state, [float(duration)])
    eta, phi = to_fields(final.state, len(eta))
    return eta, phi


def _checked_fields(given_eta: ArrayLike, given_phi: ArrayLike) -> tuple[Array, Array]:
    eta, phi = finite_numbers(given_eta), finite_numbers(given_phi)
    if eta is None or phi is None:
        raise RolltailError("eta and phi must be real, finite numbers everywhere")
    if eta.ndim != 1 or eta.shape != phi.shape or len(eta) < 4:
        raise RolltailError(
            "eta and phi must each be one row of the same 4 or more points, "
            f"not of shapes {eta.shape} and {phi.shape}"
        )
    return eta, phi


def _check_settings(
    length: float, duration: float, order: int, depth: float, tolerance: float
) -> None:
    for name, value, valid, wanted in [
        ("length", length, 0 < _real(length) < math.inf, "positive"),
        ("duration", duration, 0 <= _real(duration) < math.inf, "zero or more"),
        ("order", order, isinstance(order, Integral) and order >= 1, "a whole number from 1"),
        ("depth", depth, _real(depth) > 0, "positive, or inf for deep water"),
        ("tolerance", tolerance, 1e-14 <= _real(tolerance) <= 1e-2, "between 1e-14 and 0.01"),
    ]:
        if not valid:
            raise RolltailError(f"{name} must be {wanted}, not {value!r}")


def _real(value: float) -> float:
    """NaN, which is in no range, for anything but one real number."""
    try:
        number = np.asarray(value)
    except ValueError:  # rows of different lengths
        return math.nan
    return float(number) if number.dtype.kind in "iuf" and not number.ndim else math.nan
