"""A hull's small free roll, with the added mass and the waves of its own frequency."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rolltail.errors import RolltailError
from rolltail.hull.cross_section import CrossSection
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.sea.dispersion import GRAVITY, wavenumber

# A decay has a complex frequency, at which the panel method is continued from these real ones.
_NEARBY = np.linspace(0.85, 1.15, 5)
_CENTRED = 0.005
_ROUNDS = 30


@dataclass(frozen=True)
class RollMode:
    period: float
    wave_damping: float
    """The share of critical damping that the radiated waves give."""
    critical: float
    """The linear damping that adds one to that share, per metre and over the water's density."""


@lru_cache
def roll_mode(hull: CrossSection, depth: float = math.inf) -> RollMode:
    """The hull sways as it rolls, freely or on its spring."""
    own = hull.area * hull.gyradius**2
    omega = complex(2 * np.pi / hydrostatics(hull).roll_period)
    for _ in range(_ROUNDS):
        centre, added = omega.real, _added_inertia(hull, omega.real, depth)
        omega, slope = _free_frequency(hull, own, added, omega)
        if abs(omega.real / centre - 1) < _CENTRED:
            break
        omega = complex(np.clip(omega.real, _NEARBY[0] * centre, _NEARBY[-1] * centre))
    share = max(0.0, -omega.imag / abs(omega))
    return RollMode(2 * np.pi / omega.real, share, 1 / abs((1 / slope).real))


def natural_period(hull: CrossSection, depth: float = math.inf) -> float:
    """In s, in `depth` m of water."""
    return roll_mode(hull, depth).period


def gyradius_for(hull: CrossSection, period: float, depth: float = math.inf) -> float:
    """The gyradius (m) with which the hull's decay has this period (s), in `depth` m of water."""
    if hull.gm <= 0:
        hydrostatics(hull)  # which refuses it
    omega = complex(2 * np.pi / period)
    size = max(hull.beam, hull.depth)
    least, most = hull.area * (np.array([0.0501, 0.999]) * size) ** 2
    own = _restoring(hull) / omega.real**2
    if own >= least:  # else even the dry hull is too slow, and the panel method may overflow
        added = _added_inertia(hull, omega.real, depth)
        for _ in range(_ROUNDS):
            own = (_restoring(hull) / omega**2 - added(omega)).real
            free, _ = _free_frequency(hull, float(np.clip(own, least, most)), added, omega)
            omega = complex(omega.real, max(free.imag, -0.5 * omega.real))
    if not least <= own <= most:
        usual = natural_period(CrossSection(hull.offsets, hull.draft, hull.kg, 0.38 * size), depth)
        raise no_such_loading(period, hull.gm, usual)
    # Rounded, so that a stored hull does not depend on one machine's last digits.
    return float(f"{np.sqrt(own / hull.area):.5g}")


def no_such_loading(period: float, gm: float, usual: float) -> RolltailError:
    return RolltailError(
        f"hull.roll_period is {period:g} s, which no loading gives this hull with a GM of "
        f"{gm:.3g} m; about {usual:.3g} s is usual. Give the period of a whole roll, to one side, "
        "the other and back, and check hull.kg or hull.gm."
    )


def _restoring(hull: CrossSection) -> float:
    return GRAVITY * hull.area * hull.gm


def _added_inertia(hull: CrossSection, centre: float, depth: float) -> Callable[[complex], complex]:
    """Near one frequency, with the waves' damping as its imaginary part."""
    from rolltail.hull import seakeeping  # SciPy loads slowly

    radiation = seakeeping.solve(hull, wavenumber(centre * _NEARBY, depth), depth).radiation
    fitted = np.polyfit(_NEARBY - 1, radiation[:, ::2, ::2].reshape(-1, 4), 3)
    spring = seakeeping.stiffness(hull)[0]

    def at(omega: complex) -> complex:
        sway, sway_by_roll, roll_by_sway, roll = np.vander([omega / centre - 1], 4)[0] @ fitted
        return roll - sway_by_roll * roll_by_sway / (hull.area + sway - spring / omega**2)

    return at


def _free_frequency(
    hull: CrossSection, own: float, added: Callable[[complex], complex], omega: complex
) -> tuple[complex, complex]:
    """Where inertia balances the restoring moment, by Newton's method; and the moment's slope."""

    def moment(at: complex) -> complex:
        return at**2 * (own + added(at)) - _restoring(hull)

    for _ in range(_ROUNDS):
        slope = (moment(omega * 1.0001) - moment(omega * 0.9999)) / (2e-4 * omega)
        step = moment(omega) / slope
        if abs(step) < 1e-9 * abs(omega):
            break
        omega -= step * min(1.0, 0.1 * abs(omega / step))
    return complex(omega), complex(slope)
