"""Panels of the method of episodes: where the samples lie, and how steady the sea is."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from rolltail.methods.interface import EpisodeFigures
from rolltail.report.style import BLUE, GREY, ORANGE, PURPLE, RED, legend, legend_above


def samples_among_events(surrogate: xr.Dataset, axes: Axes) -> None:
    events = surrogate["event_wave"], surrogate["event_roll"]
    axes.plot(*events, ".", color=GREY, alpha=0.25, markersize=3, label="events", rasterized=True)
    marks = {"completed": ("o", ORANGE), "capsized": ("^", RED), "failed": ("X", PURPLE)}
    for status, (marker, colour) in marks.items() if "sample_wave" in surrogate else ():
        if (chosen := surrogate["sample_status"].values == status).any():
            place = surrogate["sample_wave"][chosen], surrogate["sample_value"][chosen]
            axes.scatter(*place, 28, colour, marker=marker, edgecolors="k", label=status, zorder=3)
    axes.set(xlabel="Highest crest or deepest trough before it (m)", ylabel="Roll (°)")
    axes.set_ylim(bottom=0)
    legend_above(axes)


def run_and_screen(surrogate: xr.Dataset, axes: Axes) -> None:
    axes.plot(surrogate["time"], surrogate["run_roll"], color=BLUE, label="simulated")
    axes.plot(surrogate["time"], surrogate["screen_roll"], "--", color=RED, label="fitted screen")
    axes.set(xlabel="Time (s)", ylabel="Roll (°)")
    legend(axes, loc="upper left")


def histories(runs: Sequence[xr.Dataset], axes: Axes) -> None:
    """The first is the worst."""
    for number, run in reversed(list(enumerate(runs))):
        time, roll = run["time"].to_numpy(), run["roll"].to_numpy()
        peak = np.abs(roll).argmax()
        colour, width = (GREY, 0.6) if number else (BLUE, 1.6)
        axes.plot(time - time[peak], roll * np.sign(roll[peak]), color=colour, linewidth=width)
    axes.set(xlabel="Time from the largest roll (s)", ylabel="Roll, towards that side (°)")


def extreme_by_time(episodes: EpisodeFigures, axes: Axes) -> None:
    pieces = episodes.by_time
    axes.axvspan(
        episodes.start, episodes.end, color=ORANGE, alpha=0.2, linewidth=0, label="time that counts"
    )
    extremes = [each.extreme for each in pieces]
    starts, ends = [each.start for each in pieces], [each.end for each in pieces]
    axes.hlines(extremes, starts, ends, color=BLUE, linewidth=3, label="from that stretch alone")
    axes.set(
        xlabel="Time since the sea's start (peak periods)", ylabel="Most probable largest roll (°)"
    )
    axes.set(xlim=(0, episodes.end), ylim=(0, 1.2 * max([*extremes, 1e-3])))
    legend(axes, loc="lower left")
