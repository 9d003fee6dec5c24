"""Ikeda's parts of the viscous roll damping of a section at rest, rolling about its centre of mass.

Each is the linear coefficient that takes as much energy from a roll of this frequency (rad/s) and
amplitude (rad), per metre of length and over the water's density: m^4/s, in the shape of
`amplitude`. Symbols are those of the method, whose numbers were fitted to forced-roll tests.

The code is checked against Ikeda's measurements and another library
(docs/reference/checks/hull.md), not against the papers named below, which are in Japanese. The
method is set out in English by Himeno (1981) and the ITTC (2011): see docs/theory/damping.md.
"""

from typing import Protocol

import numpy as np

from rolltail.arrays import Array

LINEARISED = 8 / (3 * np.pi)
"""A moment of rate * |rate| takes as much energy as this times the largest rate, times rate."""

PUBLISHED_SHARPNESS = 1.65e5
"""How fast the eddies of a sharp corner go as it is rounded, by (1 - area coefficient) squared."""
SHARPNESS = PUBLISHED_SHARPNESS * (0.003 / 0.00137) ** 2
"""The same, tuned on Ikeda's box B as it was built. He lists its area coefficient as 0.997, which
his constant fits, but its bilge radius gives 0.99863."""

# Kinematic, of sea water at 15 °C, in m2/s.
_VISCOSITY = 1.19e-6


class Section(Protocol):
    """In m and m2. `kg` is the height of the axis above this section's own keel."""

    @property
    def waterline_beam(self) -> float: ...
    @property
    def draft(self) -> float: ...
    @property
    def area(self) -> float: ...
    @property
    def kg(self) -> float: ...
    @property
    def bilge_keel(self) -> float: ...


def friction(hull: Section, omega: float, amplitude: Array) -> Array:
    """Skin friction on an equivalent cylinder.

    Kato (J. Soc. Nav. Arch. Japan 102, 1958).
    """
    sigma = _fullness(hull)
    girth = 1.7 * hull.draft + sigma * hull.waterline_beam
    radius = abs((0.887 + 0.145 * sigma) * girth - 2 * (hull.draft - hull.kg)) / np.pi
    turbulence = 0.00814 * ((radius * amplitude) ** 2 * omega / _VISCOSITY) ** 0.386
    return 0.787 * girth * radius**2 * np.sqrt(omega * _VISCOSITY) * (1 + turbulence)


def eddies(hull: Section, omega: float, amplitude: Array, sharpness: float = SHARPNESS) -> Array:
    """The suction of the eddies that the bare hull sheds at its bilges, or at its keel.

    Ikeda, Himeno and Tanaka, "On eddy making component of roll damping force on naked hull" (J.
    Soc. Nav. Arch. Japan 142, 1977).
    """
    sigma = _fullness(hull)
    reach, speed_up = _flow_at_the_corner(hull)
    gamma = speed_up * (1 + 4 * np.exp(-sharpness * (1 - sigma) ** 2))
    pressure = 0.5 * (0.87 * np.exp(-gamma) - 4 * np.exp(-0.187 * gamma) + 3)
    f1 = 0.5 * (1 + np.tanh(20 * (sigma - 0.7)))
    f2 = 0.5 * (1 - np.cos(np.pi * sigma))
    f2 -= 1.5 * (1 - np.exp(-5 * (1 - sigma))) * np.sin(np.pi * sigma) ** 2
    bilge = f1 * _bilge_radius(hull)
    levers = (hull.draft - bilge) * (hull.kg - bilge) + f2 * (hull.waterline_beam / 2 - bilge) ** 2
    return LINEARISED * omega * amplitude * 0.5 * reach**2 * max(pressure, 0) * max(levers, 0)


def keel_drag(hull: Section, omega: float, amplitude: Array) -> Array:
    """The force on the two bilge keels themselves.

    Ikeda, Himeno and Tanaka (J. Kansai Soc. Nav. Arch. 161, 1976).
    """
    arm, speed_up = _flow_at_the_keels(hull)
    drag = _drag_coefficient(hull, amplitude)
    return LINEARISED * omega * amplitude * speed_up**2 * arm**3 * hull.bilge_keel * drag


def keel_pressure(hull: Section, omega: float, amplitude: Array) -> Array:
    """The pressure on the shell ahead of the two bilge keels, and the suction behind them.

    Ikeda, Komatsu, Himeno and others (J. Kansai Soc. Nav. Arch. 165, 1977).
    """
    arm, speed_up = _flow_at_the_keels(hull)
    d, half_beam, radius = hull.draft, hull.waterline_beam / 2, _bilge_radius(hull)
    # The bilge's centre is this far below the axis, and out from it.
    down, out = hull.kg - radius, half_beam - radius

    # The suction is even along the wake, which covers half the bilge and then the flat.
    wake = 0.3 * np.pi * speed_up * arm * amplitude + 1.95 * hull.bilge_keel
    on_bilge = np.minimum(wake, np.pi / 4 * radius)
    on_flat = wake - on_bilge
    turned = np.sqrt(2) * radius * (1 - np.cos(on_bilge / radius)) if radius else 0.0
    behind = (down + out) * (on_flat + turned) - on_flat**2

    # The pressure falls evenly to nothing at the waterline, and at the centre line.
    side, bottom = d - 0.215 * radius, half_beam - 0.215 * radius
    shared = 0.414 * half_beam * d + 0.0651 * radius**2
    m5 = (shared - (0.382 * half_beam + 0.0106 * d) * radius) / (side * bottom)
    m6 = (shared - (0.382 * d + 0.0106 * half_beam) * radius) / (side * bottom)
    ahead = out**3 / (3 * bottom) + (d - radius) ** 2 * (2 * down - (d - hull.kg)) / (6 * side)
    ahead += radius * (down * m5 + out * m6)

    moment = behind * (_drag_coefficient(hull, amplitude) - 1.2) + 1.2 * ahead
    return LINEARISED * omega * amplitude * 0.5 * (speed_up * arm) ** 2 * np.maximum(moment, 0)


def has_nearly_sharp_bilges(hull: Section) -> bool:
    """Here the eddies grow severalfold with the last thousandths of the area coefficient."""
    return _fullness(hull) > 0.997


def _fullness(hull: Section) -> float:
    """The area coefficient. The method knows no section that is fuller than a box."""
    return min(hull.area / (hull.waterline_beam * hull.draft), 1.0)


def _bilge_radius(hull: Section) -> float:
    """Of the box with rounded bilges that has the same area."""
    missing = hull.waterline_beam * hull.draft * (1 - _fullness(hull))
    return min(np.sqrt(missing / (2 - np.pi / 2)), hull.draft, hull.waterline_beam / 2)


def _flow_at_the_corner(hull: Section) -> tuple[float, float]:
    """The furthest point from the axis, and the flow there over the mean flow.

    Both are of the Lewis form of the section below the axis.
    """
    h0 = hull.waterline_beam / (2 * hull.kg)
    sigma = 1 - (1 - _fullness(hull)) * hull.draft / hull.kg
    # A Lewis form much finer than this has loops.
    sigma = max(sigma, 0.3 * (2 - min(h0, 1 / h0)))
    skew = (h0 - 1) / (h0 + 1)
    c = 3 + 4 * sigma / np.pi + (1 - 4 * sigma / np.pi) * skew**2
    a3 = (3 - c + np.sqrt(9 - 2 * c)) / c
    a1 = skew * (1 + a3)
    scale = hull.waterline_beam / (2 * (1 + a1 + a3))

    bilge = 0.5 * np.arccos(np.clip(a1 * (1 + a3) / (4 * a3), -1, 1)) if a3 else 0.0
    turn = np.exp(1j * np.array([0.0, bilge]))
    reach = scale * abs(turn - a1 / turn + a3 / turn**3)
    z = turn[reach.argmax()]
    stretch = abs(1 + a1 / z**2 - 3 * a3 / z**4) ** 2
    flow = -2 * a3 * z**5 + a1 * (1 - a3) * z**3 + (6 * a3**2 + a1**2 * (1 + a3)) * z
    flow -= 3 * a1 * a3 * (1 + a3) / z
    mean = 2 * hull.kg * np.sqrt(h0 * sigma / np.pi)
    return reach.max(), (reach.max() + 2 * scale * abs(flow) / stretch) / mean


def _flow_at_the_keels(hull: Section) -> tuple[float, float]:
    """The distance from the axis to mid-bilge, and the flow there over the shell's own speed."""
    inset = (1 - np.sqrt(0.5)) * _bilge_radius(hull)
    arm = np.hypot(hull.waterline_beam / 2 - inset, hull.kg - inset)
    return arm, 1 + 0.3 * np.exp(-160 * (1 - _fullness(hull)))


def _drag_coefficient(hull: Section, amplitude: Array) -> Array:
    arm, speed_up = _flow_at_the_keels(hull)
    return 22.5 * hull.bilge_keel / (np.pi * speed_up * arm * amplitude) + 2.4
