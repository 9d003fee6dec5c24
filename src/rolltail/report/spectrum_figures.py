"""A picture of a spectrum."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rolltail.errors import RolltailError
from rolltail.formats import atomic
from rolltail.formats.text import printable
from rolltail.report.style import BLUE, RED, check_picture_name
from rolltail.sea import dispersion
from rolltail.sea.spectrum import Sea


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


def save_spectrum(sea: Sea, band: tuple[float, float], path: Path) -> None:
    check_picture_name(path)
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    draw_spectrum(axes, sea, band)
    axes.set_title(printable(sea.description), parse_math=False)
    try:
        with atomic.replacing(path) as partial:
            figure.savefig(partial, dpi=150)
    except OSError as error:
        raise RolltailError(f"Cannot write {path}: {error.strerror}.") from None
