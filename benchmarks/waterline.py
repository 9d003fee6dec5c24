"""How the water's rise along an upright hull swings its GM, which drives parametric roll."""

import numpy as np

from rolltail.ship.flotation import HeeledHull
from rolltail.ship.loaded import LoadedHull


def waterline_swing(hull: LoadedHull, phases: np.ndarray, rise: np.ndarray) -> list[str]:
    """Amplitudes (m) of `rise`, (phase, station), at stern, amidships and bow; and of GM."""
    wet = [HeeledHull(hull.lines).under(hull.draft + each) for each in rise]
    gm = [(w.spans @ w.inertias + w.volume * (w.centre[2] - hull.kg)) / hull.volume for w in wet]
    basis = np.column_stack([np.cos(phases), np.sin(phases), np.ones_like(phases)])
    *along, swing = np.hypot(*np.linalg.lstsq(basis, np.column_stack([rise, gm]))[0][:2])
    return [f"{each:.2f}" for each in (*np.interp((-90, 0, 90), hull.lines.x, along), swing)]
