"""The radiated waves' force as a few damped oscillators that each mode's speed drives."""

from dataclasses import dataclass

import numpy as np

from rolltail.arrays import Array
from rolltail.hull import seakeeping
from rolltail.hull.green import Complex
from rolltail.hull.shape import Hull
from rolltail.sea.dispersion import GRAVITY

# In units of sqrt(g / size). Fixed poles keep the fit linear, and stable.
_POLES = np.geomspace(0.3, 3.2, 7) * np.exp(1j * np.radians(132))
# An error in roll counts against its stiffness and inertia, or at resonance this share of them.
_SHARPEST = 0.02


@dataclass(frozen=True, eq=False)
class Memory:
    """The force is -added_mass x'' - residues . z', where z' = pole z + x' for each mode and pole.

    `residues` has a row for each mode, pole, and real or imaginary part of z, and a column a force.
    """

    poles: Complex
    added_mass: Array
    residues: Array


def fit_memory(hull: Hull, depth: float) -> Memory:
    k = np.linspace(0.015, 1, 300) ** 2 * seakeeping.shortest_wave(hull)
    waves = seakeeping.tabulated(hull, k, depth)
    poles = _POLES * np.sqrt(GRAVITY / seakeeping.size(hull))
    one, other = (1 / (-1j * waves.omega[:, None] - each) for each in (poles, poles.conj()))
    parts = np.stack([(one + other) / 2, (one - other) / 2j], axis=-1).reshape(len(k), -1)
    terms = np.column_stack([np.ones(len(k)), parts])

    matrix = seakeeping.impedance(hull, waves)
    whole = waves.omega[:, None] ** 2 * seakeeping.inertia(hull) + seakeeping.stiffness(hull)
    resistance = abs(np.einsum("kii->ki", matrix))
    resistance[:, 2] = abs(seakeeping.free_roll(hull, waves))
    resistance = np.hypot(resistance, whole * (1, _SHARPEST, _SHARPEST))
    # Sway and roll share their weights, so that their errors cancel as their waves do.
    sway_and_roll, heave = (waves.omega**2 / resistance[:, mode] for mode in (2, 1))

    fitted = np.zeros((3, terms.shape[1], 3))
    radiation = (waves.radiation + waves.radiation.swapaxes(1, 2)) / 2
    for force, mode in (0, 0), (0, 2), (2, 0), (2, 2), (1, 1):
        weight = heave if mode == 1 else sway_and_roll
        rows, wanted = terms * weight[:, None], radiation[:, force, mode] * weight
        fitted[mode, :, force] = np.linalg.lstsq(
            np.vstack([rows.real, rows.imag]), np.concatenate([wanted.real, wanted.imag])
        )[0]
    return Memory(poles, fitted[:, 0], fitted[:, 1:].reshape(-1, 3))
