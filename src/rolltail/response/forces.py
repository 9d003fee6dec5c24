"""The water's forces that the compiled section and ship share, over its density.

Each lane holds a ship.
"""

from typing import Any

import numpy as np

from rolltail.arrays import Array
from rolltail.response.stepping import Table, magnitude, single
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.compiling import inlined
from rolltail.waves.lanes import Lanes, any_less, every, if_less, load, store

Forces = tuple[Lanes, Lanes, Lanes]
"""Across, up and in roll."""

# A floor on the stretching of pressure, which only the trough of a wave past breaking reaches.
LEAST_STRETCH = 0.4


def pressure_weights(outline: Array) -> Array:
    """(force, point): across, up and in roll, of a metre of head at each point of a wet outline.

    The head is linear along each edge.
    """
    edges = np.diff(outline, axis=0)
    forces = np.zeros((len(outline), 3))
    for ends, third in (slice(None, -1), 1), (slice(1, None), 2):
        moment = -((outline[:-1] + third / 3 * edges) * edges).sum(axis=1)
        forces[ends] += GRAVITY / 2 * np.column_stack([-edges[:, 1], edges[:, 0], moment])
    return forces.T


def with_pressure_weights(outline: Array) -> Table:
    """As `pressure_forces` takes it: (point, x and y and then its three weights over gravity)."""
    return single(np.hstack([outline, pressure_weights(outline).T / GRAVITY]))


@inlined
def _overstated(outline: Table, point: int, before: Lanes, head: Lanes) -> Forces:
    """By the weights, on the edge that ends at this point, if the water's surface crosses it.

    They take the head to fall to 0 at the edge's dry end, and not at the surface.
    """
    wet_end = if_less(before, head, head, before)
    dry = if_less(before * head, 0, 1 - wet_end / magnitude(before - head), 0)
    # The load, and its first moment along the edge about the edge's end.
    push = wet_end * dry * 0.5
    lever = push * if_less(0, head, 2 - dry, 1 + dry) * (1 / 3)
    x, y = outline[point, 0], outline[point, 1]
    run, rise = x - outline[point - 1, 0], y - outline[point - 1, 1]
    moment = lever * (run * run + rise * rise) - push * (x * run + y * rise)
    return push * -rise, push * run, moment


def pressure_forces(head_at: Any) -> Any:
    """Compile the forces on a closed outline, over gravity, for one model's head in m.

    That is `head_at(water, across, up)`, at a place from the track and from still water. It is
    linear along each edge, and counts only where it is positive.
    """

    @inlined
    def forces(
        outline: Table, water: Any, level: Lanes, cosine: Lanes, sine: Lanes, heads: Table
    ) -> Forces:
        """Along the hull's own axes, whose origin is at the height `level`.

        `heads` has room for every point. As one loop, this would not fit the registers.
        """
        for point in range(len(outline) - 1):
            x, y = outline[point, 0], outline[point, 1]
            head = head_at(water, x * cosine + y * sine, level + y * cosine - x * sine)
            store(heads, point, head)
        store(heads, len(outline) - 1, load(heads, 0))
        across = up = moment = every(0)
        for point in range(len(outline)):
            head = if_less(0, load(heads, point), load(heads, point), 0)
            across += head * outline[point, 2]
            up += head * outline[point, 3]
            moment += head * outline[point, 4]
        for point in range(1, len(outline)):
            before, head = load(heads, point - 1), load(heads, point)
            if any_less(before * head, 0):
                side, lift, couple = _overstated(outline, point, before, head)
                across, up, moment = across - side, up - lift, moment - couple
        return across, up, moment

    return forces


@inlined
def stretched_head(immersion: Lanes, stretched: Lanes) -> Lanes:
    """s / (1 + p) at an immersion s, given s (1 + p). p is the dynamic head's mean gradient."""
    least = LEAST_STRETCH * immersion + 1e-20
    return immersion * immersion / if_less(stretched, least, least, stretched)


@inlined
def steep_excess(upward: Lanes) -> Lanes:
    """The share that a steep wave adds to the water's linear acceleration, by its upward part."""
    stretch = 1 - upward * (1 / GRAVITY)
    return 1 / if_less(stretch, LEAST_STRETCH, LEAST_STRETCH, stretch) - 1


@inlined
def bilge_forces(
    bilge: Table, speeds: tuple[Lanes, Lanes, Lanes], water: tuple[Lanes, Lanes], damping: Lanes
) -> Forces:
    """Each bilge sheds eddies by the water that passes it, whatever makes it pass.

    `bilge` is as `BilgeFlow.by_mode`, and `speeds` are the hull's in those modes. `water` is the
    waves' own speed at the port and the starboard bilge, in rad/s. `damping` is the quadratic one.
    """
    alike, opposed = speeds[0] * bilge[0] + speeds[2] * bilge[2], speeds[1] * bilge[1]
    port, starboard = alike + opposed - water[0], alike - opposed - water[1]
    port *= magnitude(port) * (-0.5 * damping)
    starboard *= magnitude(starboard) * (-0.5 * damping)
    both = port + starboard
    return both * bilge[0], (port - starboard) * bilge[1], both * bilge[2]
