"""The wind on the hull of a section's tank, and where it makes that hull drift."""

from dataclasses import dataclass

import numpy as np

from rolltail.arrays import Array
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.shape import Hull
from rolltail.sea.wind import CROSS_FLOW_DRAG, WindRecord


@dataclass(frozen=True, eq=False)
class WindLoad:
    """In SI units, for the mesh's slice of the hull. Each is a series in `time`, to leeward.

    The `force` is on the centre of gravity, and the `moment` about it. The mooring's anchor moves
    as the hull would in the wind alone, so that its spring holds only against the waves.
    """

    time: Array
    force: Array
    moment: Array
    anchor: Array
    anchor_speed: Array
    origin: Array
    """Of the record's x, which drifts steadily from the start. The anchor has joined it by the
    end, where an episode's event is."""

    def at(self, time: float, name: str) -> float:
        return float(np.interp(time, self.time, getattr(self, name)))


def wind_load(wind: WindRecord, hull: Hull, thickness: float) -> WindLoad:
    force, moment = wind.load_at(hull.kg - hull.draft / 2)
    mass = hull.density * hull.area * (1 + hydrostatics(hull).added_mass_ratios[0])
    drag = hull.density * CROSS_FLOW_DRAG / 2 * hull.draft
    speed = np.zeros(len(force))
    for n in range(len(force) - 1):
        before = speed[n]
        speed[n + 1] = (mass * before + wind.step * force[n]) / (
            mass + wind.step * drag * abs(before)
        )
    time, anchor = wind.step * np.arange(len(force), dtype=float), wind.step * np.cumsum(speed)
    origin = anchor[-1] + wind.drift * (time - time[-1])
    return WindLoad(time, force * thickness, moment * thickness, anchor, speed, origin)
