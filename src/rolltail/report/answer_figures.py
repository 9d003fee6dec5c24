"""Panels of the answer: the distribution of roll, and its check by brute force."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from rolltail.report.style import BLUE, GREEN, GREY, ORANGE, RED, legend

_RAREST_SHOWN = 1e-6


def exceedance(answer: xr.Dataset, axes: Axes) -> None:
    _with_band(answer, "exceedance", axes)
    axes.fill_between(
        answer["response"],
        answer["exceedance_surrogate_lower"],
        answer["exceedance_surrogate_upper"],
        color=ORANGE,
        alpha=0.6,
        linewidth=0,
        label="the surrogate's part of it",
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
    if (beyond := roll[answer["beyond_observed"].values > 0]).size:
        shade: dict[str, Any] = {
            "facecolor": "none",
            "edgecolor": GREY,
            "hatch": "//",
            "alpha": 0.3,
        }
        axes.axvspan(beyond[0], end, linewidth=0, label="beyond the waves observed", **shade)
    axes.set(xlabel=f"Largest roll in each {answer.attrs['event']}, r (°)", xlim=(0, end))
