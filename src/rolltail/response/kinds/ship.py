"""The whole ship's model as the registry knows it."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import JsonValue

from rolltail.response.interface import Measure
from rolltail.response.kind import ModelKind, Setup, Unit
from rolltail.response.mooring import moored_ship
from rolltail.sea.course import Course

if TYPE_CHECKING:
    from rolltail.response.ship.model import ShipModel
    from rolltail.ship.loaded import LoadedHull


class ShipKind(ModelKind):
    hull_use = "floated"
    hulls = ("whole",)
    is_cheap = True
    # The 95% upper limit of its rms error in ten episodes: docs/reference/checks/cfd-cluster.md.
    roll_error = 0.17

    def build(self, setup: Setup) -> "ShipModel":
        """From any model's setup that has a whole ship."""
        assert setup.ship
        ship = moored_ship(setup.ship, setup.wave_period) if setup.wave_period else setup.ship
        return _built(ship, setup.course, setup.depth, setup.capsize_angle, setup.measure)

    def as_fast_model(self, setup: Setup) -> "ShipModel":
        return self.build(setup)

    def takes_a_heel(self, setup: Setup) -> bool:
        return True

    def physics(self, setup: Setup) -> Mapping[str, JsonValue]:
        return {}

    def find(self, setup: Setup, folder: Path) -> str:
        return "the built-in model of a whole ship"

    def units(self, setup: Setup) -> tuple[Unit, ...]:
        return ("episode",)


def check_ship_clearance(ship: "LoadedHull", depth: float) -> None:
    """Refuse water that is too shallow for the model, as the ship or as a screen."""
    from rolltail.hull.seakeeping import check_clearance  # SciPy is slow to load
    from rolltail.ship.strips import strips_of

    check_clearance(strips_of(ship).draft, depth)


@lru_cache(maxsize=2)
def _built(
    ship: "LoadedHull", course: Course, depth: float, capsize_angle: float, measure: Measure
) -> "ShipModel":
    """It takes seconds, and every sample of a round needs it."""
    from rolltail.response.ship.model import ShipModel  # the compiler is slow to load

    return ShipModel(ship, course, depth, capsize_angle, measure)
