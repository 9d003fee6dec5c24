"""Panels of the sampling: where the samples lie, and how far the surrogate can be believed."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.contour import ContourSet
from matplotlib.ticker import MaxNLocator

from rolltail.methods.stopping import Assessment
from rolltail.report import style
from rolltail.report.style import BLUE, GREY, ORANGE, RED, ROLL, SERIES, legend

_DECADES = 5


def samples_over_density(surrogate: xr.Dataset, initial: int, axes: Axes) -> None:
    group_density(surrogate, axes)
    _samples(surrogate, initial, axes)


def group_density(surrogate: xr.Dataset, axes: Axes) -> None:
    density = surrogate["density"].values
    decades = np.log10(np.where(density > 0, density, np.nan))
    top = np.ceil(np.nanmax(decades))
    filled = _over_groups(surrogate, decades, axes, np.arange(top - _DECADES, top + 0.1), "Greys")
    filled.set_alpha(0.55)
    axes.figure.colorbar(filled, label="p(A, L) (1/m²)", format="$10^{%d}$")


def response_surface(surrogate: xr.Dataset, initial: int, axes: Axes) -> None:
    roll = surrogate["mean"].where(surrogate["density"] > 0).values
    filled = _over_groups(surrogate, roll, axes, 10, "cividis")
    axes.figure.colorbar(filled, label="Roll by the surrogate (°)")
    _samples(surrogate, initial, axes)


def leave_one_out(surrogate: xr.Dataset, axes: Axes) -> None:
    simulated, predicted = surrogate["sample_value"].values, surrogate["loo_mean"].values
    axes.axline((0, 0), slope=1, color=GREY, linewidth=1, label="agreement")
    axes.vlines(simulated, surrogate["loo_lower"], surrogate["loo_upper"], color=BLUE)
    axes.plot(simulated, predicted, "o", color=BLUE, markersize=4, label="with its 95% interval")
    if "sample_screen" in surrogate:
        upright = np.isfinite(predicted)
        alone = simulated[upright], surrogate["sample_screen"].values[upright]
        axes.plot(*alone, "x", color=RED, markersize=5, label="by the screen alone")
    reach = 1.2 * max(simulated.max(), 1e-3)
    axes.set(xlabel="Simulated roll (°)", ylabel="Predicted from the other samples (°)")
    axes.set(xlim=(0, reach), ylim=(0, reach))
    legend(axes)


def pdf_history(surrogate: xr.Dataset, axes: Axes) -> None:
    history = surrogate["pdf_history"]
    counts = history["count"].values
    for count, colour in zip(counts, SERIES[-len(counts) :], strict=True):
        line = "-" if count == counts[-1] else "--"
        curve = history.sel(count=count)
        axes.semilogy(curve["response"], curve, line, color=colour, label=f"{count} samples")
    peak = max(float(history.max()), 1e-6)
    axes.set(xlabel=ROLL, ylabel="$p_n(r)$ (1/°)", ylim=(peak * 1e-5, peak * 3))
    legend(axes)


def tail_history(rounds: Sequence[Assessment], axes: Axes) -> None:
    count, level, lower, upper = _columns(rounds, "count", "level", "lower", "upper")
    name = (
        "Most probable largest roll"
        if any(each.of_extreme for each in rounds)
        else "Roll passed by 1 group in 10,000"
    )
    axes.vlines(
        count, lower, upper, color=ORANGE, linewidth=3, label="95% interval by the samples alone"
    )
    axes.plot(count, level, "o-", color=BLUE, markersize=4, label="estimate")
    axes.set(xlabel="Samples", ylabel=f"{name} (°)")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    legend(axes)


def q_history(rounds: Sequence[Assessment], axes: Axes) -> None:
    count, q, q_prime = _columns(rounds, "count", "q", "q_prime")
    twin = axes.twinx()
    twin.spines["top"].set_visible(False)
    for each, values, mark, colour, label in (
        (axes, q, "o-", BLUE, "Q (deg$^6$), circles"),
        (twin, q_prime, "s--", RED, "Q' (1/°), squares"),
    ):
        each.plot(count, values, mark, color=colour, fillstyle="none")
        each.set_yscale("log" if (values > 0).any() else "linear")
        each.set_ylabel(label, color=colour)
    axes.set_xlabel("Samples")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def roll_history(history: xr.Dataset, axes: Axes) -> None:
    axes.axhline(0, color=GREY, linewidth=0.5)
    axes.plot(history["time"], history["roll"], color=BLUE)
    axes.set(xlabel="Time (s)", ylabel="Roll (°)")


def _columns(rounds: Sequence[Assessment], *names: str) -> list[np.ndarray]:
    return [np.array([getattr(each, name) for each in rounds], dtype=float) for name in names]


def _over_groups(
    surrogate: xr.Dataset, values: np.ndarray, axes: Axes, levels: np.ndarray | int, colours: str
) -> ContourSet:
    length, amplitude = surrogate["length"].values, surrogate["amplitude"].values
    filled = axes.contourf(length, amplitude, values, levels=levels, cmap=colours)
    style.plain_log_x(axes)
    axes.set(xlabel="Group length, L (m)", ylabel="Group amplitude, A (m)")
    return filled


def _samples(surrogate: xr.Dataset, initial: int, axes: Axes) -> None:
    status = surrogate["sample_status"].values
    first = np.arange(len(status)) < initial
    kinds = {
        "initial": (first & (status == "completed"), "o", "white"),
        "sequential": (~first & (status == "completed"), "D", ORANGE),
        "capsized": (status == "capsized", "^", RED),
        "failed": (status == "failed", "X", style.PURPLE),
    }
    for label, (chosen, marker, colour) in kinds.items():
        if chosen.any():
            place = surrogate["sample_length"][chosen], surrogate["sample_amplitude"][chosen]
            axes.scatter(
                *place, 28, colour, marker=marker, edgecolors="k", label=label, clip_on=False
            )
    style.legend_above(axes)
