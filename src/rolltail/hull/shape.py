"""A hull section as a user describes it. Lengths are in metres."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.hull.cross_section import SEA_WATER, CrossSection, Offsets
from rolltail.hull.outline import without_repeats
from rolltail.hull.resonance import gyradius_for, natural_period
from rolltail.hull.stability import checked_heels, righting_lever

if TYPE_CHECKING:
    import xarray as xr

USUAL_GYRADIUS = 0.38
"""Of the beam."""
USUAL_PITCH_GYRADIUS = 0.25
"""Of the length."""
SHORT_KEEL_SPAN = 0.25
"""Of the ship's length: the least that is usual, so that a guess errs towards more roll."""
_BILGE_POINTS = 17


@dataclass(frozen=True, init=False)
class Hull(CrossSection):
    """A section with a flat, watertight deck, described as under `hull` in a config:

        Hull(beam=32, depth=19, draft=11, gm=1.2, roll_period=24)

    `offsets` take the place of `beam`, `depth` and `bilge_radius`. They are (half-breadth, height
    above the keel), from the keel to the deck's edge. Unlike a config's, bilge keels run the whole
    length unless `bilge_keel_span` is given.
    """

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
        check_one_of(offsets=offsets, beam=beam)
        check_one_of(offsets=offsets, depth=depth)
        check_one_of(draft=draft)
        check_one_of(kg=kg, gm=gm)
        check_one_of(gyradius=gyradius, roll_period=roll_period)
        check_positive(beam=beam, depth=depth, draft=draft, kg=kg, gm=gm, gyradius=gyradius)
        check_positive(roll_period=roll_period, sway_period=sway_period, density=density)
        extras = {
            "bilge_keel": bilge_keel,
            "bilge_keel_span": bilge_keel_span,
            "damping": damping,
            "quadratic_damping": quadratic_damping,
        }
        check_positive(bilge_radius=bilge_radius or None)
        check_positive(**{key: value for key, value in extras.items() if value})
        check_shares(damping=damping, bilge_keel_span=bilge_keel_span)
        if offsets is None:
            assert beam and depth
            offsets = box_offsets(beam, depth, bilge_radius)
        elif bilge_radius:
            check_one_of(offsets=offsets, bilge_radius=bilge_radius)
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
        if not self.area > 0:
            raise RolltailError(
                f"hull.offsets have no breadth under the draft of {self.draft:g} m, so the hull "
                "displaces nothing. Check them and hull.draft."
            )
        if gm is not None:
            if gm >= self.km:
                raise RolltailError(
                    f"hull.gm is {gm:g} m, but the metacentre is only {self.km:.3g} m above the "
                    "keel, which would put the centre of gravity under the hull. Lessen hull.gm."
                )
            vars(self)["kg"] = self.km - gm
        if roll_period is not None:
            vars(self)["gyradius"] = gyradius_for(replace(self, gyradius=1.0), roll_period)

    @property
    def roll_period(self) -> float:
        """Of a small roll in deep water, in s."""
        return natural_period(self)

    def gz(self, degrees: ArrayLike) -> Array:
        """The righting lever in m at each heel, in the shape of `degrees`. The deck is tight."""
        return righting_lever(self, checked_heels(degrees))

    def rao(
        self,
        periods: ArrayLike,
        *,
        heading: float | str = 90,
        speed: float = 0,
        depth: float = np.inf,
        roll: float = 5,
    ) -> "xr.Dataset":
        """Sway, heave and roll for each metre of amplitude of regular waves of `periods` seconds.

        `depth` is the water's, in m. Damping is linearized at a `roll` of so many degrees.
        """
        from rolltail.hull.rao import section_rao  # xarray and SciPy are slow to load

        return section_rao(self, periods, heading, speed, depth, roll)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"offsets": [list(point) for point in self.offsets]}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Hull":
        return cls(**stored)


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
    points = without_repeats(np.vstack([bilge, (beam / 2, depth)]).round(9))
    return tuple((float(half_breadth), float(height)) for half_breadth, height in points)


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


def check_one_of(**values: object) -> None:
    given = sum(value is not None for value in values.values())
    if given != 1:
        keys = " or ".join(f"hull.{key}" for key in values)
        raise RolltailError(f"Give {keys}{', not both' if given else ''}.")


def check_positive(**values: float | None) -> None:
    for key, value in values.items():
        if value is not None and not (isinstance(value, Real) and 0 < value < np.inf):
            raise RolltailError(f"hull.{key} should be a number above 0, but is {value!r}.")


def check_shares(**values: float | None) -> None:
    for key, value in values.items():
        if value and value > 1:
            raise RolltailError(
                f"hull.{key} is {value:g}, but is a share, of 1 at most. For {value:g}%, give "
                f"{value / 100:g}."
            )
