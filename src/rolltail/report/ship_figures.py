"""A whole ship: its lines, its stability in calm water and in waves, and its RAOs by heading."""

from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from rolltail.arrays import Array
from rolltail.report import style
from rolltail.report.hull_figures import HULL_FIGURE, mark_centres
from rolltail.report.ship_summary import ShipSummary
from rolltail.report.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY
from rolltail.sea.course import Course
from rolltail.sea.dispersion import wavenumber
from rolltail.ship.rao import motions
from rolltail.ship.seakeeping import MODES, roll_mode
from rolltail.ship.stability import wave_along

_HEADINGS = {0: GREY, 45: GREEN, 90: BLUE, 135: ORANGE, 180: PURPLE}
_STATIONS, _WATERLINES = 21, 6
_LINEARIZED_AT = 5.0
"""Degrees of roll."""
# Of the wave's own frequency. Strip theory fails where the ship keeps pace with the wave.
_SLOWEST_SHOWN = 0.25


def save_ship(summary: ShipSummary, folder: Path) -> Path:
    shape = (partial(draw, summary) for draw in (_body_plan, _profile, _lever, _gm))
    responses = _responses(summary)
    raos = (partial(draw, summary, *responses) for draw in (_roll, _heave_and_pitch))
    style.save(folder / HULL_FIGURE, *shape, *raos, rows=3)
    return folder / HULL_FIGURE


def _body_plan(summary: ShipSummary, axes: Axes) -> None:
    hull = summary.hull
    x = np.array(hull.lines.x)
    wanted = np.append(np.linspace(-0.5, 0.5, _STATIONS) * hull.length, x[[0, -1]])
    for index in np.unique(np.abs(x[:, None] - wanted).argmin(axis=0)):
        y, z = hull.lines.halves[index].T
        axes.plot(np.copysign(y, x[index]), z, color=GREY, linewidth=0.6)
    axes.axhline(hull.draft, color=BLUE, linewidth=0.8)
    mark_centres(axes, hull.km, hull.kg, hull.kb)
    axes.set(xlabel="Half-breadth (m): stern to the left, bow to the right")
    axes.set_ylabel("Height above the keel (m)")
    axes.set_aspect("equal", adjustable="datalim")
    style.legend_above(axes)


def _profile(summary: ShipSummary, axes: Axes) -> None:
    """With the waterlines of one side beneath it."""
    hull, lines = summary.hull, summary.hull.lines
    x = np.array(lines.x)
    low, high = np.transpose([(half[:, 1].min(), half[:, 1].max()) for half in lines.halves])
    axes.fill_between(x, low, high, facecolor=SKY, alpha=0.3, edgecolor=GREY, label="watertight")
    axes.plot(x, hull.draft_at(x), color=BLUE, linewidth=0.8, label="still water")
    centreline = low.min() - 0.1 * hull.depth
    for height in np.linspace(0.05, 0.9, _WATERLINES) * hull.depth:
        axes.plot(x, centreline - lines.half_breadths(height), color=GREY, linewidth=0.5)
    axes.plot(x, centreline - lines.half_breadths(hull.draft_at(x)), color=BLUE, linewidth=0.8)
    axes.set_yticks([tick for tick in axes.get_yticks() if 0 <= tick <= high.max()])
    axes.set(xlabel="Forward of midships (m)", ylabel="Waterlines; height (m)")
    style.legend_above(axes)


def _lever(summary: ShipSummary, axes: Axes) -> None:
    hull, heel = summary.hull, summary.heel
    axes.axhline(0, color=GREY, linewidth=0.5)
    axes.plot(heel, summary.lever, color=BLUE, label="calm")
    for name, crest, colour in ("on a crest", 0.0, ORANGE), ("in a trough", hull.length / 2, GREEN):
        lever = hull.gz(heel, wave_along(hull, summary.wave_height, crest))
        axes.plot(heel, lever, color=colour, linewidth=1, label=name)
    if summary.capsize_angle <= heel[-1]:
        axes.axvline(summary.capsize_angle, color=RED, ls="--", linewidth=1, label="capsized")
    axes.set(xlabel="Heel (°)", ylabel="Righting lever, GZ (m)", xlim=(0, heel[-1]))
    style.legend_above(axes)


def _gm(summary: ShipSummary, axes: Axes) -> None:
    axes.axhline(0, color=GREY, linewidth=0.5)
    axes.axhline(summary.hull.gm, color=BLUE, label="calm")
    label = f"on a wave {summary.wave_height:.2g} m high"
    axes.plot(summary.crests, summary.gm, color=ORANGE, label=label)
    axes.set(xlabel="Crest forward of midships (m)", ylabel="GM (m)", xlim=summary.crests[[0, -1]])
    style.legend_above(axes)


def _responses(summary: ShipSummary) -> tuple[Array, Array, dict[int, Array]]:
    """Periods in s, their wavenumbers, and by heading the amplitudes (period, mode) in m or rad."""
    hull, sea = summary.hull, summary.sea
    natural = roll_mode(hull, summary.speed, sea.depth).period
    longest = 1.3 * max(natural, 1.5 * sea.tp)
    periods = np.union1d(np.linspace(0.1, 1, 300) * longest, np.linspace(0.95, 1.05, 41) * natural)
    k, found = wavenumber(2 * np.pi / periods, sea.depth), {}
    for heading in _HEADINGS:
        course = Course(heading, summary.speed)
        found[heading] = np.abs(motions(hull, k, course, sea.depth, _LINEARIZED_AT))
        keeps_pace = np.abs(course.encounter(k, sea.depth)) < _SLOWEST_SHOWN * 2 * np.pi / periods
        found[heading][keeps_pace] = np.nan
    return periods, k, found


def _roll(
    summary: ShipSummary, periods: Array, _: Array, amplitudes: dict[int, Array], axes: Axes
) -> None:
    rolls = {each: np.degrees(amplitudes[each][:, MODES.index("roll")]) for each in (45, 90, 135)}
    for heading, roll in rolls.items():
        axes.plot(periods, roll, color=_HEADINGS[heading], label=f"{heading}°")
    density = np.interp(1 / periods, *summary.sea.over_frequency(), left=0, right=0)
    shape = 0.8 * np.nanmax([*rolls.values()]) * density / max(density.max(), 1e-300)
    axes.fill_between(periods, shape, color=SKY, alpha=0.35, linewidth=0, label="wave spectrum")
    axes.set(xlabel=_period_label(summary), ylabel="Roll for a metre of wave (°)", ylim=(0, None))
    style.legend_above(axes)


def _heave_and_pitch(
    summary: ShipSummary, periods: Array, k: Array, amplitudes: dict[int, Array], axes: Axes
) -> None:
    for heading, colour in _HEADINGS.items():
        heave, pitch = (amplitudes[heading][:, MODES.index(mode)] for mode in ("heave", "pitch"))
        axes.plot(periods, heave, color=colour, linewidth=1, label=f"{heading}°")
        axes.plot(periods, pitch / k, "--", color=colour, linewidth=1)
    axes.set(xlabel=_period_label(summary), ylim=(0, None))
    axes.set_ylabel("Heave / amplitude; dashed, pitch / slope")
    style.legend(axes, loc="lower right")


def _period_label(summary: ShipSummary) -> str:
    speed = f"at {summary.speed:.3g} m/s" if summary.speed else "at rest"
    return f"Wave period (s), with the ship {speed}"
