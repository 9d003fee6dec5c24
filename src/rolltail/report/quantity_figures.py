"""The panel of a response other than the roll."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from rolltail.report.bands import draw_band, percent_in, room_for
from rolltail.report.quantity import exposure_of
from rolltail.report.style import BLUE, RED, legend
from rolltail.risk.figures import QuantityRisk

_LEAST_PERCENT = 0.1


def chance(risk: QuantityRisk, spread: float | None, axes: Axes) -> None:
    percent_of = partial(percent_in, risk.exposure)
    levels, estimate = np.array(risk.curve.levels), percent_of(np.array(risk.curve.per_hour))
    axes.semilogy(levels, estimate, color=BLUE, label="estimate")
    draw_band(axes, risk.curve, spread, percent_of)
    asked = [(row.level, 100 * row.probability.value) for row in risk.levels]
    axes.plot(*np.transpose(asked), "o", color=RED, markersize=5, label="your levels")
    # Capsizes pass every level, so the curve may end flat.
    falling = levels[estimate > max(_LEAST_PERCENT, estimate[-1])]
    end = min(room_for(spread) * np.max(falling, initial=max(asked)[0]), levels[-1])
    axes.set(xlim=(0, end), ylim=(_LEAST_PERCENT, 130))
    axes.set_xlabel(
        f"{', '.join(filter(None, [risk.name.capitalize(), risk.place]))} ({risk.unit})"
    )
    axes.set_ylabel(f"Chance of passing it in {exposure_of(risk)}")
    axes.yaxis.set_major_formatter("{x:g}%")
    legend(axes, loc="lower left")
