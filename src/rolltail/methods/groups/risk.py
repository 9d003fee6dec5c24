"""The answer to the user's question, what to buy next, and what to beware of."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from rolltail.groups.density import GroupEnsemble
from rolltail.methods.groups.distribution import TAIL, nearest_cells
from rolltail.methods.groups.surrogate import Surface, Surrogate
from rolltail.risk.curves import Curves
from rolltail.risk.estimates import angle_figures, chance_within, extreme_figures, level_figures

LEAVES_OUT = (
    "The error of the response model itself, such as the mesh error of CFD.",
    "The group approximation: each group is Gaussian, has one carrier wave and phase, and meets "
    "a ship at rest.",
    "The error of the wave model and of the spectrum, and any change of the sea in the exposure.",
    "Scatter of the simulator from run to run: the figures are those of the smooth fit.",
)
# Relative width of an interval that is no longer worth narrowing.
_NARROW = 0.02


def summarise(
    curves: Curves,
    surrogate: Surrogate,
    ensemble: GroupEnsemble,
    angles: Sequence[float],
    exposure: float,
) -> dict[str, Any]:
    surface = surrogate.surface()

    def passing(angle: float) -> dict[str, Any]:
        design = _design_group(surrogate, surface, min(angle, curves.capsize_angle))
        return {**angle_figures(curves, angle, exposure), "design_group": design}

    risk = {
        "exposure": exposure,
        "groups_per_hour": ensemble.groups_per_hour,
        "groups_observed": curves.groups_observed,
        "capsize_angle": curves.capsize_angle,
        "largest_observed": _largest_observed(surrogate, surface, ensemble, curves.capsize_angle),
        "angles": [passing(angle) for angle in sorted(set(angles))],
        "capsize": passing(curves.capsize_angle),
        "most_probable_extreme": extreme_figures(curves, 1.0, exposure),
        "one_percent_extreme": extreme_figures(curves, -math.log(0.99), exposure),
        "tail_level": level_figures(curves, lambda rate: np.full_like(rate, TAIL)),
        "unresolved": {
            "per_group": curves.unresolved,
            "probability": chance_within(curves.unresolved * ensemble.groups_per_hour, exposure),
        },
        "noise": math.sqrt(np.median([each.prior.noise_variance for each in surrogate.members])),
        "leaves_out": list(LEAVES_OUT),
    }
    return {**risk, "advice": _advice(risk, curves, ensemble)}


def _design_group(surrogate: Surrogate, surface: Surface, angle: float) -> dict[str, float] | None:
    """The peak of p(A, L) among the groups that pass the angle."""
    density = surrogate.density
    likelihood = density.pdf * ((surface.roll >= angle) | (surface.over_cliff > 0.5))
    if not likelihood.any():
        return None
    row, column = np.unravel_index(likelihood.argmax(), likelihood.shape)
    return {"amplitude": float(density.amplitude[row]), "length": float(density.length[column])}


def _largest_observed(
    surrogate: Surrogate, surface: Surface, ensemble: GroupEnsemble, capsize_angle: float
) -> float:
    roll = np.where(surface.over_cliff > 0.5, capsize_angle, surface.roll)
    cells = nearest_cells(surrogate.density, ensemble.amplitude, ensemble.length)
    return min(float(roll[cells].max()), capsize_angle)


def _advice(risk: dict[str, Any], curves: Curves, ensemble: GroupEnsemble) -> dict[str, str]:
    """Judged on the 1% extreme or, where that is a capsize, on the chance of capsize."""
    extreme = risk["one_percent_extreme"]
    if curves.unresolved > extreme["per_group"] / 10:
        text = "Failed samples hide part of the tail: mend their cause before anything else."
        return {"buy": "simulations", "text": text}
    capsizes = extreme["capsizes"]
    name = "the chance of capsize" if capsizes else "the 1% extreme"
    judged = risk["capsize"] if capsizes else extreme
    figures = judged["per_hour"] if capsizes else extreme
    width = math.inf if figures["upper"] is None else figures["upper"] - figures["lower"]
    narrow = width <= _NARROW * figures["value"]
    share = judged["share"]["surrogate"]
    if share > 0.5 and not narrow:
        text = (
            f"The surrogate causes {share:.0%} of the uncertainty of {name}: run more simulations "
            "(raise sampling.budget, and lower sampling.tolerance if the campaign converged)."
        )
        return {"buy": "simulations", "text": text}
    if narrow:
        text = f"The interval of {name} is within {_NARROW:.0%}; what it leaves out matters more."
        return {"buy": "nothing", "text": text}
    # Enough to halve the interval, and to observe the 1% extreme with some margin.
    wanted = ensemble.realizations * max(4, 1.5 * curves.rarest_observed / extreme["per_group"])
    text = (
        f"The finite ensemble limits {name} more than the surrogate does: compute more waves "
        f"(raise waves.realizations to about {float(f'{wanted:.2g}'):.0f}). The samples are kept."
    )
    return {"buy": "waves", "text": text}
