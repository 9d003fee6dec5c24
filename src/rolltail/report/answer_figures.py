"""Panels of the answer: the distribution of roll, and its check by brute force."""

from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from rolltail.report.bands import draw_band, percent_in, room_for
from rolltail.report.phrases import duration
from rolltail.report.style import BLUE, GREEN, GREY, ORANGE, RED, legend
from rolltail.risk.distribution_file import curve_in
from rolltail.risk.figures import Risk

_RAREST_SHOWN = 1e-6
_LEAST_PERCENT = 0.1


def chance(answer: xr.Dataset, risk: Risk, spread: float | None, axes: Axes) -> None:
    percent_of = partial(percent_in, risk.exposure)
    roll, estimate = answer["response"].values, percent_of(answer["rate"].values)
    axes.semilogy(roll, estimate, color=BLUE, label="estimate")
    draw_band(axes, curve_in(answer), spread, percent_of)
    marks = {
        "most probable largest roll": (risk.most_probable_extreme, -100 * np.expm1(-1), "o"),
        "1% chance": (risk.one_percent_extreme, 1, "s"),
    }
    for label, (extreme, percent, marker) in marks.items():
        if not extreme.capsizes:
            axes.plot(extreme.value, percent, marker, color=RED, markersize=5, label=label)
    end = min(room_for(spread) * np.max(roll[estimate > _LEAST_PERCENT], initial=roll[1]), roll[-1])
    _hatch_extrapolated(answer, end, axes)
    axes.set(xlabel="Roll (°)", ylabel=f"Chance of passing it in {duration(risk.exposure)}")
    axes.set(xlim=(0, end), ylim=(_LEAST_PERCENT, 130))
    axes.yaxis.set_major_formatter("{x:g}%")
    legend(axes, loc="lower left")


def exceedance(answer: xr.Dataset, axes: Axes) -> None:
    _with_band(answer, "exceedance", axes)
    axes.fill_between(
        answer["response"],
        answer["exceedance_surrogate_lower"],
        answer["exceedance_surrogate_upper"],
        color=ORANGE,
        alpha=0.6,
        linewidth=0,
        label="its part from having few samples",
    )
    axes.set(
        ylabel=f"Share of {answer.attrs['event']}s that roll past r", ylim=(_RAREST_SHOWN, 1.5)
    )
    rate = float(answer.attrs["events_per_hour"])
    per_hour = axes.secondary_yaxis(
        "right", functions=(lambda p: np.multiply(p, rate), lambda n: np.divide(n, rate))
    )
    per_hour.set_ylabel("Times an hour (1/h)")
    legend(axes, loc="lower left")


def pdf(answer: xr.Dataset, axes: Axes) -> None:
    _with_band(answer, "pdf", axes)
    peak = max(float(answer["pdf"].max()), _RAREST_SHOWN)
    axes.set(ylabel="Probability density, p(r) (1/°)", ylim=(peak * 1e-5, peak * 3))
    legend(axes, loc="lower center")


def validation(check: xr.Dataset, axes: Axes) -> None:
    curves = {
        "campaign": ("the campaign", BLUE, "-"),
        "exact": ("every group's true envelope", GREEN, "--"),
        "continuous": ("the ship in the continuous sea", RED, ":"),
    }
    for name, (label, colour, line) in curves.items():
        rate = check[f"{name}_rate"]
        axes.semilogy(check["response"], rate.where(rate > 0), line, color=colour, label=label)
    axes.set(xlabel="Roll, r (°)", ylabel="Times an hour that roll passes r (1/h)")
    axes.set_ylim(bottom=1e-4)
    legend(axes)


def _with_band(answer: xr.Dataset, name: str, axes: Axes) -> None:
    roll = answer["response"].values
    axes.semilogy(roll, answer[name], color=BLUE, label="estimate")
    axes.fill_between(
        roll,
        answer[f"{name}_lower"],
        answer[f"{name}_upper"],
        color=BLUE,
        alpha=0.22,
        linewidth=0,
        label="95% interval",
    )
    reached = roll[answer["exceedance"].values > _RAREST_SHOWN]
    end = min(1.15 * np.max(reached, initial=roll[1]), roll[-1])
    _hatch_extrapolated(answer, end, axes)
    axes.set(xlabel=f"Largest roll in each {answer.attrs['event']}, r (°)", xlim=(0, end))


def _hatch_extrapolated(answer: xr.Dataset, end: float, axes: Axes) -> None:
    beyond = answer["response"].values[answer["beyond_observed"].values > 0]
    if beyond.size and beyond[0] < end:
        shade: dict[str, Any] = {"facecolor": "none", "edgecolor": GREY, "hatch": "//"}
        axes.axvspan(beyond[0], end, linewidth=0, alpha=0.3, label="extrapolated", **shade)
