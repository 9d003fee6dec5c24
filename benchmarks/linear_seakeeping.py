"""A section's motion in a tank's group by potential theory in deep water, to check the CFD."""

from dataclasses import replace

import numpy as np

from rolltail.hull import seakeeping
from rolltail.response.incident import superpose
from rolltail.response.openfoam import initial
from rolltail.response.openfoam.tank import GroupTank

# In carrier wavenumbers. A group of a wavelength or more has nothing outside it.
_BAND = (0.3, 2.0)


def motion(tank: GroupTank, times: np.ndarray) -> dict[str, np.ndarray]:
    """Heave (m) and roll (degrees, to leeward) as the tank's own starting group passes."""
    # In so long a tank, the roll left by the group's last lap has died away.
    k, amplitudes = initial.modes(replace(tank, downstream=200 * tank.wavelength))
    inside = (_BAND[0] < k / tank.group.k0) & (k / tank.group.k0 < _BAND[1])
    hull = replace(tank.hull, sway_period=tank.spring_period)
    transfer = seakeeping.motions(hull, seakeeping.tabulated(hull, k[inside], np.inf))
    _, heave, roll = superpose(amplitudes[inside, None] * transfer, k[inside], np.inf, times).T
    return {"heave": heave, "roll": np.degrees(roll)}
