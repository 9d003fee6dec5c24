"""Panels of a climate: the rate past each angle, and the seas that it comes from."""

from collections.abc import Callable

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.patches import Rectangle

from rolltail.constants import HOUR, YEAR
from rolltail.report.bands import draw_band, room_for
from rolltail.report.style import BLUE, GREY, RED, legend, legend_above
from rolltail.risk.distribution_file import curve_in
from rolltail.risk.long_term import LongTerm, SeaRisk
from rolltail.sea.climate import PERIOD_LABELS

_TIMES_A_YEAR = 1e-3, 1e4
_LEAST_SHOWN = 0.002


def yearly_rate(answer: xr.Dataset, long_term: LongTerm, spread: float | None, axes: Axes) -> None:
    roll, rate = answer["response"].to_numpy(), answer["rate"].to_numpy() * YEAR / HOUR
    seen = answer["beyond_observed"].to_numpy() == 0
    draw_band(axes, curve_in(answer), spread, lambda per_hour: per_hour * YEAR / HOUR)
    axes.semilogy(roll[seen], rate[seen], color=BLUE, label="estimate")
    modelled = slice(max(seen.sum() - 1, 0), None)
    axes.semilogy(roll[modelled], rate[modelled], "--", color=BLUE, label="by the tail's model")
    for years, found in (1, long_term.one_year), (25, long_term.twenty_five_year):
        axes.plot(found.value, 1 / years, "o", color=RED, clip_on=False)
        right = found.value < 0.8 * roll[-1]
        axes.annotate(
            f"{years}-year roll",
            (found.value, 1 / years),
            (7 if right else -7, 4),
            textcoords="offset points",
            ha="left" if right else "right",
            size="small",
        )
    end = min(room_for(spread) * np.max(roll[rate > _TIMES_A_YEAR[0]], initial=roll[1]), roll[-1])
    axes.set(xlabel="Roll (°)", ylabel="Times a year that it is passed")
    axes.set(xlim=(0, end), ylim=(_TIMES_A_YEAR[0], max(_TIMES_A_YEAR[1], 10 * rate[-1])))
    legend(axes, loc="lower left")


def risk_map(long_term: LongTerm, share: Callable[[SeaRisk], float], name: str, axes: Axes) -> None:
    shares = np.array([share(sea) for sea in long_term.seas])
    shown = np.ma.masked_less(100 * shares, 100 * _LEAST_SHOWN)
    norm = Normalize(0, max(100 * shares.max(), 1))
    _table(long_term, shown, norm, "YlOrRd", f"Share of the rate past {name} (%)", axes)
    marks = {
        "worst sea": ("*", 200, [long_term.seas[shares.argmax()]] * bool(shares.any())),
        "simulated": ("o", 7, [sea for sea in long_term.seas if sea.runs]),
        "too steep": ("x", 14, [sea for sea in long_term.seas if sea.too_steep]),
    }
    for label, (marker, size, seas) in marks.items():
        if seas:
            place = [sea.period for sea in seas], [sea.hs for sea in seas]
            colour = "w" if label == "worst sea" else "k"
            edge = "k" if marker != "x" else None
            axes.scatter(*place, size, colour, marker=marker, edgecolors=edge, lw=0.7, label=label)
    legend_above(axes)


def time_map(long_term: LongTerm, axes: Axes) -> None:
    hours = np.array([sea.share_of_time for sea in long_term.seas]) * YEAR / HOUR
    _table(long_term, hours, LogNorm(), "Blues", "Hours a year in each sea", axes)


def fields_map(long_term: LongTerm, axes: Axes) -> None:
    hours = np.ma.masked_equal([sea.hours for sea in long_term.seas], 0)
    _table(long_term, hours, LogNorm(), "Greens", "Hours simulated in each sea", axes)


def _table(
    long_term: LongTerm, values: np.ndarray, norm: Normalize, colours: str, label: str, axes: Axes
) -> None:
    seas = long_term.seas
    width, height = _step([sea.period for sea in seas]), _step([sea.hs for sea in seas])
    boxes = [Rectangle((s.period - width / 2, s.hs - height / 2), width, height) for s in seas]
    cells = PatchCollection(boxes, cmap=colours, norm=norm, edgecolor=GREY, linewidth=0.15)
    cells.set_array(values)
    axes.add_collection(cells)
    axes.autoscale_view()
    axes.set(xlabel=f"{PERIOD_LABELS[long_term.period_name]} (s)", ylabel="Hs (m)")
    axes.figure.colorbar(cells, ax=axes, label=label)


def _step(values: list[float]) -> float:
    """Of a table's rows or columns."""
    steps = np.diff(np.unique(values))
    return float(steps.min()) if len(steps) else values[0] / 10
