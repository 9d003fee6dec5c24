"""A case with a known answer, by which the compiled solver is checked before it is trusted.

In low waves the nonlinear terms are those of second order (Craig and Sulem, 1993):
eta_t = -div(eta grad phi) - G (eta G phi), and phi_t = ((G phi)^2 - |grad phi|^2) / 2, where G is
k tanh(k depth). They are worked out here with NumPy's transform, not ours.
"""

import numpy as np

from rolltail.arrays import Array
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.equations import Equations

# Height times the last wavenumber. The terms of higher order are about this share of the second's.
_STEEPNESS = 1e-4
_ALLOWED = 2e-3


def low_waves(equations: Equations) -> Array:
    """A state with a wave in every mode, so that each part of the transform is used."""
    state = np.random.default_rng(0).normal(size=(2, 2, equations.modes)) * equations.is_live
    last = abs(equations.wave_vector).max() + 2 * np.pi / equations.length
    state[0] *= _STEEPNESS / (last * equations.modes**0.5)
    return state


def are_its_terms(terms: Array, equations: Equations) -> bool:
    """Whether these are the nonlinear terms of `low_waves`."""
    if equations.modes < 3:  # a single wave's products fall on no mode that is kept
        return True
    state, live = low_waves(equations), equations.is_live
    eta, phi = state[:, 0] + 1j * state[:, 1]
    along, upwards = 1j * equations.wave_vector, equations.frequency**2 / GRAVITY
    surface, w, *u = equations.to_grid(np.array([eta, upwards * phi, *along * phi]), finer=2)
    products = [surface * w, w**2, np.square(u).sum(axis=0), *surface * u]
    lift, w_squared, u_squared, *flux = equations.to_modes(np.array(products))
    # By variable, term and mode. The terms may cancel, so the error is held against their size.
    parts = np.array(
        [[-(along * flux).sum(axis=0), -upwards * lift], [w_squared / 2, -u_squared / 2]]
    )
    expected = parts.sum(axis=1) * (equations.order > 1)
    error = abs(terms[:, 0] + 1j * terms[:, 1] - expected)[:, live].max(axis=1)
    return bool((error <= _ALLOWED * abs(parts[..., live]).max(axis=(1, 2))).all())
