"""A section's motion in small, deep-water waves by potential theory, as a check on the CFD.

Source panels with the free surface's Green function. Amplitudes multiply exp(-i omega t), and
the modes are sway, heave and anticlockwise roll about the centre of gravity.
"""

from dataclasses import replace

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import exp1

from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.panels import Panels
from rolltail.hull.shape import Hull
from rolltail.response.incident import superpose
from rolltail.response.openfoam import initial
from rolltail.response.openfoam.tank import Tank
from rolltail.sea.dispersion import GRAVITY, angular_frequency

# In carrier wavenumbers. A group of a wavelength or more has nothing outside it.
_BAND = (0.3, 2.0)


def response(hull: Hull, k: float, spring_period: float = np.inf) -> np.ndarray:
    """Sway (m), heave (m) and roll (rad) in the wave exp(i k x) of 1 m amplitude."""
    panels, omega = Panels(hull.sides()[0], hull.kg - hull.draft), angular_frequency(k, np.inf)
    incident = -1j * GRAVITY / omega * np.exp(1j * k * panels.points.conj())
    wanted = np.column_stack(
        [-1j * omega * panels.modes, -1j * k * panels.normal.conj() * incident]
    )
    potential, outflow = _influence(panels, k)
    scattered = potential @ np.linalg.solve(outflow, wanted)
    scattered[:, 3] += incident
    forces = -1j * omega * (panels.modes.T * panels.lengths) @ scattered

    statics = hydrostatics(hull)
    area = hull.area
    inertia = area * np.array([1, 1, hull.gyradius**2])
    spring = area * (2 * np.pi / spring_period) ** 2
    waterline = 2 * hull.sides()[0][-1, 0]
    stiffness = np.array([spring, GRAVITY * waterline, GRAVITY * area * statics.gm])
    return np.linalg.solve(np.diag(stiffness - omega**2 * inertia) - forces[:, :3], forces[:, 3])


def motion(tank: Tank, times: np.ndarray) -> dict[str, np.ndarray]:
    """Heave (m) and roll (degrees, to leeward) as the tank's own starting group passes."""
    # In so long a tank, the roll left by the group's last lap has died away.
    k, amplitudes = initial.modes(replace(tank, downstream=200 * tank.wavelength))
    knots = tank.group.k0 * np.linspace(*_BAND, 70)
    transfer = CubicSpline(knots, [response(tank.hull, at, tank.spring_period) for at in knots])
    inside = (knots[0] < k) & (k < knots[-1])
    _, heave, roll = superpose(
        amplitudes[inside, None] * transfer(k[inside]), k[inside], np.inf, times
    ).T
    return {"heave": heave, "roll": -np.degrees(roll)}


def _influence(panels: Panels, k: float) -> tuple[np.ndarray, np.ndarray]:
    """Potential and outflow at each panel, from a unit source on each that makes waves."""
    # The waves' part is smooth, so each panel's middle stands for it.
    from_image = panels.points[:, None] - panels.points.conj()
    z = k * (from_image.imag + 1j * abs(from_image.real))
    local, far = np.exp(z) * (exp1(z) + 1j * np.pi), np.pi * np.exp(z)
    normal = panels.normal[:, None]
    slope = k * (1j * np.sign(from_image.real) * normal.real + normal.imag)
    weight = -2 * panels.lengths
    return (
        panels.potential + weight * (local.real + 1j * far.real),
        panels.outflow + weight * (((local - 1 / z) * slope).real + 1j * (far * slope).real),
    )
