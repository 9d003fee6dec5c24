"""Stand-in hulls of our own drawing, for a ship whose lines are not to hand.

Each is a family of waterlines. From either end to midships, a waterline's half-breadth is that
amidships times (1 - (1 - s)^p)^q, where s runs from 0 to 1: p makes it full, and q above 1 hollow.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.ship import outlines
from rolltail.ship.lines import Lines, spaced

VERSION = 1
"""Of the drawings. A change to any of them needs a new one, since samples rest on them."""

_STATIONS = 81
# Heights of the waterlines that are drawn: shares of the draft, and then 2 for the deck.
_LEVELS = (0.0, 0.3, 0.6, 0.8, 1.0, 1.4, 2.0)
# How much of a change in fullness each of them takes, so the deck keeps its shape.
_FILLING = (1.0, 1.0, 1.0, 0.9, 0.7, 0.45, 0.3)

_ByLevel = tuple[float, ...]


@dataclass(frozen=True)
class _End:
    reach: _ByLevel
    """Of each waterline from midships, over the length. Past the transom it is cut off."""
    fullness: _ByLevel
    hollow: _ByLevel


@dataclass(frozen=True)
class Form:
    block_coefficient: float
    """The usual one."""
    limits: tuple[float, float]
    bilge_radius: float
    """Over the beam."""
    transom: float
    """From midships, over the length."""
    stern: _End
    bow: _End
    bulb: tuple[float, float]
    """Its reach past the forward perpendicular over the length, and its width over the beam."""
    forecastle: tuple[float, float]
    """Its length over the ship's, and its height over the depth."""


FORMS: dict[str, Form] = {
    "container_ship": Form(
        block_coefficient=0.65,
        limits=(0.55, 0.75),
        bilge_radius=0.13,
        transom=0.52,
        stern=_End(
            reach=(0.45, 0.47, 0.465, 0.47, 0.51, 0.62, 0.68),
            fullness=(1.9, 2.4, 3.0, 4.0, 6.0, 6.5, 6.5),
            hollow=(3.0, 2.1, 1.7, 1.25, 0.7, 0.5, 0.45),
        ),
        bow=_End(
            reach=(0.47, 0.5, 0.5, 0.5, 0.5, 0.51, 0.53),
            fullness=(1.8, 2.4, 2.8, 3.1, 3.3, 3.7, 4.8),
            hollow=(2.2, 1.6, 1.5, 1.45, 1.35, 1.05, 0.75),
        ),
        bulb=(0.03, 0.15),
        forecastle=(0.12, 0.18),
    ),
    "supply_vessel": Form(
        block_coefficient=0.7,
        limits=(0.6, 0.78),
        bilge_radius=0.09,
        transom=0.51,
        stern=_End(
            reach=(0.27, 0.37, 0.47, 0.56, 0.7, 0.8, 0.8),
            fullness=(4.0, 5.0, 6.0, 6.0, 6.0, 6.0, 6.0),
            hollow=(0.7, 0.6, 0.5, 0.5, 0.5, 0.5, 0.5),
        ),
        bow=_End(
            reach=(0.45, 0.49, 0.495, 0.497, 0.5, 0.51, 0.53),
            fullness=(2.0, 2.5, 2.7, 2.8, 2.9, 3.1, 3.6),
            hollow=(1.7, 1.3, 1.15, 1.1, 1.0, 0.85, 0.7),
        ),
        bulb=(0.025, 0.13),
        forecastle=(0.35, 0.6),
    ),
    "tanker": Form(
        block_coefficient=0.82,
        limits=(0.72, 0.87),
        bilge_radius=0.045,
        transom=0.515,
        stern=_End(
            reach=(0.45, 0.475, 0.47, 0.485, 0.525, 0.54, 0.545),
            fullness=(2.9, 3.8, 4.3, 5.0, 5.6, 5.8, 5.8),
            hollow=(2.6, 1.9, 1.35, 0.95, 0.7, 0.6, 0.6),
        ),
        bow=_End(
            reach=(0.48, 0.505, 0.505, 0.502, 0.5, 0.503, 0.515),
            fullness=(4.5, 6.5, 7.5, 7.8, 8.0, 8.0, 8.0),
            hollow=(1.0, 0.7, 0.65, 0.65, 0.65, 0.62, 0.6),
        ),
        bulb=(0.022, 0.2),
        forecastle=(0.0, 0.0),
    ),
}


@lru_cache(maxsize=8)
def stand_in(
    name: str, length: float, beam: float, depth: float, draft: float, block: float | None = None
) -> Lines:
    """`length` is between perpendiculars, and the block coefficient is on it at this draft."""
    form = FORMS[name]
    block = block or form.block_coefficient
    if not form.limits[0] <= block <= form.limits[1]:
        raise RolltailError(
            f"hull.block_coefficient is {block:g}, but the {name} is drawn for {form.limits[0]:g} "
            f"to {form.limits[1]:g}. Choose another hull.form, or give the ship's own lines."
        )
    if not (2.5 <= length / beam <= 12 and 1.5 <= beam / draft <= 8 and draft < depth <= 5 * draft):
        raise RolltailError(
            f"hull.form cannot be drawn {length:g} m long, {beam:g} m wide and {depth:g} m deep, "
            f"with a draft of {draft:g} m. It takes a length of 2.5 to 12 beams, a beam of 1.5 to "
            "8 drafts, and a depth of 1 to 5 drafts."
        )
    fore = max(form.bow.reach[-1], 0.5 + form.bulb[0])
    x = spaced(-form.transom, fore, _STATIONS)
    break_of_deck = 0.5 - form.forecastle[0]
    decks = depth * (1 + form.forecastle[1] * np.clip((x - break_of_deck) / 0.04, 0, 1))
    wet = draft * (1 - np.cos(np.linspace(0, np.pi, 41))) / 2

    def breadths(heights: Array, filling: float) -> Array:
        """Half-breadths, (station, height)."""
        levels = np.interp(heights, (0, draft, depth), (0, 1, 2))
        radius = min(form.bilge_radius * beam, 0.7 * draft)
        bilge = radius - np.sqrt(radius**2 - (radius - heights).clip(0) ** 2)
        shares = np.where(
            x[:, None] < 0,
            _waterlines(form.stern, -x, levels, filling),
            _waterlines(form.bow, x, levels, filling),
        )
        return np.maximum((beam / 2 - bilge) * shares, beam / 2 * _bulb(form, x, heights / draft))

    def excess(filling: float) -> float:
        areas = 2 * np.trapezoid(breadths(wet, filling), wet)
        return np.trapezoid(areas, x) / (beam * draft) - block

    heights = np.concatenate([wet, np.linspace(draft, depth, 17)[1:]])
    every = breadths(heights, brentq(excess, -2, 3, xtol=1e-12))
    halves = []
    for half_breadths, deck in zip(every, decks, strict=True):
        # A forecastle's sides are upright.
        sides = np.append(half_breadths, half_breadths[-1])[:, None].repeat(2, axis=1)
        halves.append(outlines.from_breadths(np.append(heights, deck), sides))
    return Lines.of(x * length, halves)


def _waterlines(end: _End, x: Array, levels: Array, filling: float) -> Array:
    reach, fullness, hollow, weight = PchipInterpolator(
        _LEVELS, [end.reach, end.fullness, end.hollow, _FILLING], axis=1
    )(levels)
    from_midships = (x[:, None] / reach).clip(0, 1)
    return (1 - from_midships ** (fullness * np.exp(weight * filling))) ** hollow


def _bulb(form: Form, x: Array, levels: Array) -> Array:
    """An ellipsoid, whose middle is a little aft of the forward perpendicular and half way down."""
    reach, width = form.bulb
    along = (x[:, None] - 0.48) / np.where(x[:, None] > 0.48, reach + 0.02, 0.2)
    return width * np.sqrt((1 - along**2 - ((levels - 0.48) / 0.42) ** 2).clip(0))
