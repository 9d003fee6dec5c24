"""The 95% band about a curve of rates."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from rolltail.arrays import Array
from rolltail.constants import HOUR
from rolltail.report.style import BLUE
from rolltail.risk.figures import Curve
from rolltail.risk.model_error import factors, widened_curve


def draw_band(
    axes: Axes, curve: Curve, spread: float | None, shown: Callable[[Array], Array]
) -> None:
    """`shown` turns rates an hour into what is plotted. `spread` is the model's error, if known."""

    def fill(band: Curve, alpha: float, label: str) -> None:
        lower, upper = shown(np.array(band.lower)), shown(np.array(band.upper))
        axes.fill_between(band.levels, lower, upper, color=BLUE, alpha=alpha, lw=0, label=label)

    if spread is None:
        fill(curve, 0.22, "95% interval")
    else:
        fill(widened_curve(curve, spread), 0.14, "95% interval")
        fill(curve, 0.3, "from counting alone")


def percent_in(exposure: float, per_hour: Array) -> Array:
    """The chance of one event or more in so many seconds."""
    return -100 * np.expm1(-per_hour * exposure / HOUR)


def room_for(spread: float | None) -> float:
    """How many times as far as the estimate an axis should reach, to show the band."""
    return 1.2 * factors(spread or 0.0)[1]
