"""The panel of lateral acceleration."""

import numpy as np
from matplotlib.axes import Axes

from rolltail.constants import HOUR
from rolltail.report.acceleration import exposure_of
from rolltail.report.style import BLUE, RED, legend
from rolltail.risk.figures import AccelerationRisk

_LEAST_PERCENT = 0.1


def chance(risk: AccelerationRisk, axes: Axes) -> None:
    curve = risk.curve
    levels = np.array(curve.levels)
    estimate, lower, upper = (
        -100 * np.expm1(-np.array(rates) * risk.exposure / HOUR)
        for rates in (curve.per_hour, curve.lower, curve.upper)
    )
    axes.semilogy(levels, estimate, color=BLUE, label="estimate")
    axes.fill_between(levels, lower, upper, color=BLUE, alpha=0.22, lw=0, label="95% interval")
    asked = [(row.level, 100 * row.probability.value) for row in risk.levels]
    axes.plot(*np.transpose(asked), "o", color=RED, markersize=5, label="your levels")
    end = min(1.2 * np.max(levels[estimate > _LEAST_PERCENT], initial=levels[1]), levels[-1])
    axes.set(xlim=(0, end), ylim=(_LEAST_PERCENT, 130))
    axes.set_xlabel(f"Acceleration across the deck, {risk.height:g} m above the keel (m/s²)")
    axes.set_ylabel(f"Chance of passing it in {exposure_of(risk)}")
    axes.yaxis.set_major_formatter("{x:g}%")
    legend(axes, loc="lower left")
