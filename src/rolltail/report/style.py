"""The look that all figures share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from rolltail.errors import RolltailError
from rolltail.formats.atomic import replacing

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)
GREY = "#555555"
SERIES = (SKY, ORANGE, GREEN, PURPLE, RED, BLUE)
ROLL = "Largest roll in a group, r (°)"
_FORMATS = (".png", ".svg", ".pdf")

Panel = Callable[[Axes], None]


def save(path: Path, *panels: Panel, width: float = 5.2, rows: int = 1) -> None:
    """Draw the panels row by row. `width` is that of each, in inches."""
    columns = len(panels) // rows
    figure = Figure(figsize=(width * columns, 3.8 * rows), layout="constrained")
    for axes, draw in zip(figure.subplots(rows, columns, squeeze=False).flat, panels, strict=True):
        axes.spines[["top", "right"]].set_visible(False)
        draw(axes)
    write(figure, path)


def write(figure: Figure, path: Path, dpi: int = 140) -> None:
    if layout := figure.get_layout_engine():  # left to savefig, it costs a second drawing
        figure.set_dpi(dpi)
        layout.execute(figure)
        figure.set_layout_engine(None)
    with replacing(path) as partial:
        figure.savefig(partial, dpi=dpi)


def check_picture_name(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise RolltailError(f"The plot's name, {path}, should end in {' or '.join(_FORMATS)}.")


def legend(axes: Axes, **options: Any) -> None:
    axes.legend(fontsize="small", framealpha=0.85, edgecolor="none", **options)


def legend_above(axes: Axes) -> None:
    """For panels that are full to their corners."""
    legend(
        axes, loc="lower left", bbox_to_anchor=(0, 1.02), ncols=4, borderaxespad=0, columnspacing=1
    )


def plain_log_x(axes: Axes) -> None:
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
