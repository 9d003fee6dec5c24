"""A picture of the hull and the free surface."""

from pathlib import Path

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from rolltail.formats import atomic
from rolltail.response.openfoam import fields, writes
from rolltail.response.openfoam.motion import read_motion
from rolltail.response.openfoam.tank import Tank

_AIR_TO_WATER = LinearSegmentedColormap.from_list("water", ["white", "#2b7bba"])
_HULL = "#4a4a4a"


def draw_snapshot(case: Path, tank: Tank, moment: float, path: Path) -> None:
    """Draw the write nearest a moment; nothing, if the solver got no write done."""
    for time in writes.nearest(writes.complete_times(case, [case]), moment):
        rows = read_motion(case).until(float(time) + tank.longest_step / 100).rows
        _, x, y, roll = rows[-1, :4] if len(rows) else np.zeros(4)
        reach = max(2.5 * tank.hull.beam, 1.5 * tank.hull.depth, 0.4 * tank.wavelength)
        reach = min(reach, tank.hull.beam / 2 + tank.morphing_distance)
        corners, water = fields.cell_corners(case, time), fields.water_fraction(case, time)
        colours = _AIR_TO_WATER(water.clip(0, 1))

        figure = Figure(figsize=(8, 4.2), layout="constrained")
        # The hull is the hole in the mesh, where the background shows.
        axes = figure.add_subplot(facecolor=_HULL)
        axes.add_collection(
            PolyCollection(
                list(corners),
                facecolors=colours,
                edgecolors=0.85 * colours[:, :3],
                linewidths=0.4,
            )
        )
        axes.plot(x, y, "o", color="white", markersize=3)
        axes.set(
            xlim=(-reach, reach),
            ylim=(max(-0.45 * reach, -tank.depth), min(0.45 * reach, tank.top)),
            aspect="equal",
            xlabel="x (m); the waves come from the left",
            ylabel="height above still water (m)",
            title=f"Roll {roll:.1f}\N{DEGREE SIGN} at t = {float(time):.4g} s",
        )
        with atomic.replacing(path) as partial:
            figure.savefig(partial, dpi=110)
