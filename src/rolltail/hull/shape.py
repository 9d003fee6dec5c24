"""A hull section, symmetric about its centre plane. Lengths are in metres."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError

Offsets = tuple[tuple[float, float], ...]
SEA_WATER = 1025.0
FRESH_WATER = 1000.0
_BILGE_POINTS = 17


@dataclass(frozen=True, init=False)
class Hull:
    """A section with a flat, watertight deck, described as under `hull` in a config:

        Hull(beam=32, depth=19, draft=11, gm=1.2, roll_period=24)

    `offsets` take the place of `beam`, `depth` and `bilge_radius`. They are (half-breadth, height
    above the keel), from the keel to the deck's edge.
    """

    offsets: Offsets
    draft: float
    kg: float
    """Height of the centre of gravity above the keel."""
    gyradius: float
    """Roll radius of gyration about the centre of gravity, without added mass."""
    sway_period: float | None = None
    """Period of the hull's own mass on the spring that holds it against drift, in s."""
    density: float = SEA_WATER
    """Of the water, in kg/m^3."""
    bilge_keel: float = 0.0
    """How far each bilge keel stands out from the shell."""
    bilge_keel_span: float = 1.0
    """The share of the ship's length that has bilge keels."""
    damping: float | None = None
    """Share of critical damping in a small decay, that of the radiated waves included."""
    quadratic_damping: float | None = None
    """Roll deceleration over the square of the roll rate, in 1/rad."""

    def __init__(
        self,
        offsets: Iterable[Sequence[float]] | None = None,
        draft: float | None = None,
        kg: float | None = None,
        gyradius: float | None = None,
        *,
        beam: float | None = None,
        depth: float | None = None,
        bilge_radius: float = 0.0,
        gm: float | None = None,
        roll_period: float | None = None,
        sway_period: float | None = None,
        density: float = SEA_WATER,
        bilge_keel: float = 0.0,
        bilge_keel_span: float = 1.0,
        damping: float | None = None,
        quadratic_damping: float | None = None,
    ) -> None:
        _check_one_of(offsets=offsets, beam=beam)
        _check_one_of(offsets=offsets, depth=depth)
        _check_one_of(draft=draft)
        _check_one_of(kg=kg, gm=gm)
        _check_one_of(gyradius=gyradius, roll_period=roll_period)
        _check_positive(beam=beam, depth=depth, draft=draft, kg=kg, gm=gm, gyradius=gyradius)
        _check_positive(roll_period=roll_period, sway_period=sway_period, density=density)
        extras = {
            "bilge_keel": bilge_keel,
            "bilge_keel_span": bilge_keel_span,
            "damping": damping,
            "quadratic_damping": quadratic_damping,
        }
        _check_positive(bilge_radius=bilge_radius or None)
        _check_positive(**{key: value for key, value in extras.items() if value})
        if offsets is None:
            assert beam and depth
            offsets = box_offsets(beam, depth, bilge_radius)
        elif bilge_radius:
            _check_one_of(offsets=offsets, bilge_radius=bilge_radius)
        # Past the guard of a frozen class.
        vars(self).update(
            extras,
            offsets=_checked(offsets),
            draft=draft,
            kg=kg,
            gyradius=gyradius,
            sway_period=sway_period,
            density=density,
        )
        if self.draft >= self.depth:
            raise RolltailError(
                f"hull.draft is {self.draft:g} m, but the hull is only {self.depth:g} m from keel "
                "to deck, so it would sink. Lessen hull.draft."
            )
        if gm is not None:
            if gm >= self.km:
                raise RolltailError(
                    f"hull.gm is {gm:g} m, but the metacentre is only {self.km:.3g} m above the "
                    "keel, which would put the centre of gravity under the hull. Lessen hull.gm."
                )
            vars(self)["kg"] = self.km - gm
        if roll_period is not None:
            from rolltail.hull.resonance import gyradius_for

            vars(self)["gyradius"] = gyradius_for(replace(self, gyradius=1.0), roll_period)

    @property
    def beam(self) -> float:
        return 2 * max(half_breadth for half_breadth, _ in self.offsets)

    @property
    def depth(self) -> float:
        return self.offsets[-1][1]

    @property
    def freeboard(self) -> float:
        return self.depth - self.draft

    @cached_property
    def area(self) -> float:
        """Of the section under water, in m^2."""
        return float(self._wet_triangles().sum())

    @cached_property
    def kb(self) -> float:
        height = self.sides()[0][:, 1]
        moment = float(self._wet_triangles() @ (height[:-1] + height[1:]))
        return self.draft + moment / (3 * self.area)

    @cached_property
    def waterline_beam(self) -> float:
        return 2 * float(self.sides()[0][-1, 0])

    @property
    def km(self) -> float:
        return self.kb + self.waterline_beam**3 / (12 * self.area)

    @property
    def gm(self) -> float:
        return self.km - self.kg

    @property
    def roll_period(self) -> float:
        """Of a small roll in deep water, in s."""
        from rolltail.hull.resonance import natural_period

        return natural_period(self)

    def sides(self) -> tuple[Array, Array]:
        """Half the outline, as (x, height above still water): keel to waterline, and on to deck."""
        points = np.array(self.offsets) - (0.0, self.draft)
        first_dry = int(np.argmax(points[:, 1] >= 0))
        low, high = points[first_dry - 1], points[first_dry]
        waterline = (np.interp(0.0, (low[1], high[1]), (low[0], high[0])), 0.0)
        wet = np.vstack([(0.0, -self.draft), points[:first_dry], waterline])
        return _without_repeats(wet), _without_repeats(np.vstack([waterline, points[first_dry:]]))

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"offsets": [list(point) for point in self.offsets]}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Hull":
        return cls(**stored)

    def _wet_triangles(self) -> Array:
        """Areas of a fan of triangles from the middle of the waterline, both sides together."""
        x, y = self.sides()[0].T
        return x[:-1] * y[1:] - x[1:] * y[:-1]


def box_offsets(beam: float, depth: float, bilge_radius: float = 0.0) -> Offsets:
    """A rectangle whose lower corners are quarter circles."""
    if bilge_radius > (most := min(beam / 2, depth)):
        raise RolltailError(
            f"hull.bilge_radius is {bilge_radius:g} m, but this hull.beam and hull.depth "
            f"leave room for {most:g} m at most."
        )
    angle = np.linspace(0, np.pi / 2, _BILGE_POINTS)
    bilge = np.column_stack(
        [beam / 2 - bilge_radius * (1 - np.sin(angle)), bilge_radius * (1 - np.cos(angle))]
    )
    # Rounded, so that a stored hull does not depend on the last bit of a machine's sine.
    points = _without_repeats(np.vstack([bilge, (beam / 2, depth)]).round(9))
    return tuple((float(half_breadth), float(height)) for half_breadth, height in points)


def girth(line: Array) -> Array:
    """Distance along a line from its first point to each of its points."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])


def subdivide(line: Array, pieces: int) -> Array:
    """Split a line into about so many even pieces, keeping its corners."""
    along = girth(line)
    counts = np.ceil(np.diff(along) / along[-1] * pieces - 1e-9).astype(int).clip(1)
    starts = [
        np.linspace(start, end, count, endpoint=False)
        for start, end, count in zip(line[:-1], line[1:], counts, strict=True)
    ]
    return np.vstack([*starts, line[-1]])


def _without_repeats(line: Array) -> Array:
    moved = np.diff(girth(line)) > 1e-9 * np.abs(line).max()
    return line[np.concatenate([[True], moved])]


def _checked(offsets: Iterable[Sequence[float]]) -> Offsets:
    try:
        points = tuple((float(half_breadth), float(height)) for half_breadth, height in offsets)
        x, y = np.transpose(points)
    except (TypeError, ValueError):
        x = y = np.zeros(1)
    rises = y[0] == 0 < y[-1] < np.inf and (np.diff(y) >= 0).all()
    if not (rises and x.min() >= 0 and 0 < x.max() < np.inf):
        raise RolltailError(
            "hull.offsets should be pairs of half-breadth and height, from the keel at height 0 "
            "up to the deck's edge."
        )
    return points


def _check_one_of(**values: object) -> None:
    given = sum(value is not None for value in values.values())
    if given != 1:
        keys = " or ".join(f"hull.{key}" for key in values)
        raise RolltailError(f"Give {keys}{', not both' if given else ''}.")


def _check_positive(**values: float | None) -> None:
    for key, value in values.items():
        if value is not None and not (isinstance(value, Real) and 0 < value < np.inf):
            raise RolltailError(f"hull.{key} should be a number above 0, but is {value!r}.")
