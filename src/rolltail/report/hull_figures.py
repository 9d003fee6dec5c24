"""The hull: its section, GZ curve, roll response and decay."""

from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from rolltail.hull.outline import mirrored
from rolltail.report import style
from rolltail.report.hull_summary import HullSummary
from rolltail.report.style import BLUE, GREY, ORANGE, RED, SKY

HULL_FIGURE = "hull.png"
_DECAY_HEEL, _DECAY_PERIODS, _SAMPLES_A_PERIOD = 10, 12, 40


def save_hull(summary: HullSummary, folder: Path) -> Path:
    panels = (partial(draw, summary) for draw in (_section, _lever, _response, _decay))
    style.save(folder / HULL_FIGURE, *panels, rows=2)
    return folder / HULL_FIGURE


def mark_centres(axes: Axes, km: float, kg: float, kb: float) -> None:
    centres = {
        "metacentre": (km, "^", ORANGE),
        "gravity": (kg, "o", RED),
        "buoyancy": (kb, "s", BLUE),
    }
    for name, (height, marker, colour) in centres.items():
        axes.plot(0, height, marker, color=colour, markersize=5, label=name)


def _section(summary: HullSummary, axes: Axes) -> None:
    hull = summary.ship.hull
    reach = 0.8 * max(hull.beam, hull.depth)
    axes.axhspan(-0.15 * hull.depth, hull.draft, color=SKY, alpha=0.25, linewidth=0)
    outline = mirrored(np.array([(0, 0), *hull.offsets]))
    axes.fill(*outline.T, facecolor="white", edgecolor=GREY)
    axes.axhline(hull.draft, color=BLUE, linewidth=0.6)
    mark_centres(axes, hull.km, hull.kg, hull.kb)
    axes.set(xlabel="Breadth (m)", ylabel="Height above the keel (m)", aspect="equal")
    axes.set(xlim=(-reach, reach), ylim=(-0.15 * hull.depth, 1.15 * max(hull.depth, hull.km)))
    style.legend_above(axes)


def _lever(summary: HullSummary, axes: Axes) -> None:
    gm, capsize = summary.ship.hull.gm, summary.ship.capsize_angle
    axes.axhline(0, color=GREY, linewidth=0.5)
    axes.plot(summary.heel, summary.lever, color=BLUE, label="GZ")
    axes.set_ylim(axes.get_ylim())
    axes.plot([0, np.degrees(1)], [0, gm], ":", color=GREY, label=f"GM {gm:.3g} m")
    if capsize <= summary.heel[-1]:
        axes.axvline(capsize, color=RED, linestyle="--", linewidth=1, label="counts as capsized")
    axes.set(xlabel="Heel (°)", ylabel="Righting lever (m)", xlim=(0, summary.heel[-1]))
    style.legend_above(axes)


def _response(summary: HullSummary, axes: Axes) -> None:
    frequency, top = summary.frequency, summary.response.max()
    axes.plot(frequency, summary.response, color=BLUE, label="hull")
    spectra = {
        "wave spectrum": (summary.spectrum, SKY),
        "roll spectrum": (summary.spectrum * summary.response**2, ORANGE),
    }
    for name, (density, colour) in spectra.items():
        shape = 0.8 * top * density / max(density.max(), 1e-300)
        axes.fill_between(frequency, shape, color=colour, alpha=0.35, linewidth=0, label=name)
    axes.set(xlabel="Frequency (Hz)", ylabel="Roll for a metre of wave (°)")
    axes.set(xlim=(0, frequency[-1]), ylim=(0, None))
    style.legend_above(axes)


def _decay(summary: HullSummary, axes: Axes) -> None:
    step = summary.ship.natural_period / _SAMPLES_A_PERIOD
    heel = min(_DECAY_HEEL, summary.vanishing_angle / 2, summary.ship.capsize_angle / 2)
    roll = summary.ship.decay(heel, step, _DECAY_PERIODS * _SAMPLES_A_PERIOD).roll
    axes.axhline(0, color=GREY, linewidth=0.5)
    axes.plot(step * np.arange(len(roll)), roll, color=BLUE)
    axes.set(xlabel="Time (s)", ylabel="Roll in calm water (°)", xlim=(0, step * len(roll)))
