"""A picture of a spectrum."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from rolltail.errors import RolltailError
from rolltail.formats.text import printable
from rolltail.report.style import BLUE, RED, check_picture_name, write
from rolltail.sea import dispersion
from rolltail.sea.spectrum import Sea
from rolltail.sea.spreading import DIRECTIONS, STEP

# Of the peak's density.
_LEVELS = (0.01, 0.03, 0.1, 0.2, 0.4, 0.6, 0.8, 1.0)


def draw_spectrum(axes: Axes, sea: Sea, band: tuple[float, float]) -> None:
    """Draw density over frequency, shading what a grid of `band` times k0 leaves out."""
    frequency, density = sea.over_frequency()
    cutoff = float(dispersion.angular_frequency(band[1] * sea.k0, sea.depth)) / (2 * np.pi)
    end = min(frequency[-1], 2 * cutoff)
    axes.plot(frequency, density, color=BLUE)
    peak = f"Tp {sea.tp:.3g} s, Hs {sea.hs:.3g} m"
    axes.axvline(1 / sea.tp, color=RED, linestyle="--", linewidth=1, label=peak)
    if cutoff < end:
        outside = sea.share_outside(0, band[1] * sea.k0)
        label = f"beyond the wave grid: {outside:.2%} of the variance"
        axes.axvspan(cutoff, end, color="0.9", label=label)
    axes.set(xlabel="Frequency (Hz)", ylabel="Variance density (m²/Hz)", xlim=(0, end))
    axes.set_ylim(bottom=0)
    axes.legend(loc="upper right")


def draw_directions(axes: Axes, sea: Sea) -> None:
    """A short-crested sea's density, by direction and frequency."""
    assert sea.spreading
    frequency, density = sea.over_frequency()
    table = density[:, None] * sea.spreading.shares(sea.wavenumber) * np.radians(1) / STEP
    levels = table.max() * np.array(_LEVELS)
    table = table.clip(levels[0] / 2)
    filled = axes.contourf(
        np.degrees(DIRECTIONS), frequency, table, levels, cmap="Blues", norm=LogNorm(levels[0] / 2)
    )
    axes.figure.colorbar(filled, ax=axes, format="{x:.2g}", label="m²/Hz a degree")
    ticks, highest = np.arange(-180, 181, 90), frequency[table.max(axis=1) > levels[0]][-1]
    axes.set(xticks=ticks, xlim=(-180, 180), ylim=(0, 1.15 * highest), ylabel="Frequency (Hz)")
    axes.set_xlabel("Anticlockwise from the main direction (°)")
    if (main := sea.spreading.comes_from) is not None:
        compass = axes.secondary_xaxis("top")
        compass.set_xticks(ticks, [f"{round(main - each) % 360:03}" for each in ticks])
        compass.set_xlabel("Coming from (°)")


def save_spectrum(sea: Sea, band: tuple[float, float], path: Path) -> None:
    check_picture_name(path)
    figure = Figure(figsize=(12 if sea.spreading else 7, 4), layout="constrained")
    axes, *beside = figure.subplots(1, 2 if sea.spreading else 1, squeeze=False)[0]
    if beside:
        draw_directions(beside[0], sea)
    draw_spectrum(axes, sea, band)
    axes.set_title(printable(sea.description), parse_math=False)
    try:
        write(figure, path, dpi=150)
    except OSError as error:
        raise RolltailError(f"Cannot write {path}: {error.strerror}.") from None
