"""Which seas of a climate share their wave fields.

In deep water, seas of one shape and steepness are scale models of each other. A sea takes the
fields of the nearest of a few steepnesses, stretched to its period and raised to its height.
"""

import math
from dataclasses import dataclass

from rolltail.sea.climate import SeaState
from rolltail.sea.dispersion import wavenumber_of_period
from rolltail.sea.suitability import steepest_at

# Up to the steepest sea that can exist. k0 Hs / 2 is then within 0.01 of the sea's own, and so
# are the bound waves, as a share of the free ones.
STEEPNESSES = 11
# Past this k0 times depth, even waves of twice the peak period do not feel the bottom.
_DEEP = 4 * math.pi
_PERIOD_IN_DEEP_WATER = 10.0


@dataclass(frozen=True)
class Family:
    """The sea in which the fields are solved."""

    hs: float
    tp: float
    depth: float


def share_of_steepest(state: SeaState, depth: float) -> float:
    """Over 1, the sea is too steep to exist."""
    k0 = wavenumber_of_period(state.tp, depth)
    return k0 * state.hs / 2 / steepest_at(k0, depth)


def family_of(state: SeaState, depth: float, *, keeps_shape: bool, gentler: int = 0) -> Family:
    """`gentler` is in steps of steepness. Unless it `keeps_shape`, a spectrum serves one sea."""
    share = share_of_steepest(state, depth)
    if not keeps_shape and share <= 1 and not gentler:
        return Family(state.hs, state.tp, depth)
    tp = state.tp
    if keeps_shape and wavenumber_of_period(tp, depth) * depth > _DEEP:
        tp, depth = _PERIOD_IN_DEEP_WATER, math.inf
    step = max(min(int(share * STEEPNESSES), STEEPNESSES - 1) - gentler, 0)
    k0 = wavenumber_of_period(tp, depth)
    hs = (step + 0.5) / STEEPNESSES * steepest_at(k0, depth) * 2 / k0
    return Family(float(f"{hs:.4g}"), tp, depth)
