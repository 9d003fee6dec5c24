"""The spring that holds a hull against drift in real waves, alike in every model."""

from dataclasses import replace
from typing import TYPE_CHECKING

from rolltail.hull.shape import Hull

if TYPE_CHECKING:
    from rolltail.ship.loaded import LoadedHull

# In peak periods, without `hull.sway_period`. Against free drift: docs/reference/checks/cfd.md.
_SWAY_PERIODS = 8


def moored(hull: Hull, wave_period: float | None) -> Hull:
    """With a drift spring. Where the sea is not known, the roll period stands for the waves'."""
    period = hull.sway_period or _SWAY_PERIODS * (wave_period or hull.roll_period)
    return replace(hull, sway_period=period)


def moored_ship(hull: "LoadedHull", wave_period: float) -> "LoadedHull":
    """With springs of that period on surge, sway and yaw."""
    return replace(hull, sway_period=hull.sway_period or _SWAY_PERIODS * wave_period)
