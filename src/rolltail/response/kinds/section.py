"""The section model as the registry knows it."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import JsonValue

from rolltail.hull.shape import Hull
from rolltail.response.interface import Measure, SectionRelease
from rolltail.response.kind import ModelKind, Setup
from rolltail.response.mooring import moored

if TYPE_CHECKING:
    from rolltail.response.section.model import SectionShip

STEEP_WAVES_KEY, DECK_WATER_KEY = "section.steep_waves", "section.deck_water"


class SectionKind(ModelKind):
    hull_use = "floated"
    is_cheap = True
    # Against CFD's three-hour extreme, 0.139 rms over six pairs: docs/reference/checks/cfd.md;
    # times 1.25, by Student's t, for their being so few.
    roll_error = 0.17

    def build(self, setup: Setup) -> "SectionShip":
        """From any model's setup that has a hull."""
        assert setup.hull
        hull = moored(setup.hull, setup.wave_period)
        return _built(hull, setup.depth, setup.capsize_angle, setup.measure, setup.section_release)

    def as_fast_model(self, setup: Setup) -> "SectionShip":
        return self.build(setup)

    def takes_a_heel(self, setup: Setup) -> bool:
        return True

    def physics(self, setup: Setup) -> Mapping[str, JsonValue]:
        release = setup.section_release
        forces = {STEEP_WAVES_KEY: release != "0.4.0", DECK_WATER_KEY: release is None}
        return {key: True for key, is_felt in forces.items() if is_felt}

    def warnings(self, setup: Setup) -> Iterator[str]:
        if setup.section_release == "0.4.0":
            yield (
                "This campaign keeps the section model of release 0.4.0, which can roll twice as "
                "far as CFD in a steep wave. For the mended one, give `campaign` a new name."
            )

    def find(self, setup: Setup, folder: Path) -> str:
        return "the built-in section model"

    def check_water(self, hull: Hull, depth: float) -> None:
        from rolltail.hull.seakeeping import check_clearance  # SciPy is slow to load

        check_clearance(hull.draft, depth)


@lru_cache(maxsize=2)
def _built(
    hull: Hull, depth: float, capsize_angle: float, measure: Measure, release: SectionRelease
) -> "SectionShip":
    """Every sample of a round needs it, and takes less time than building it does."""
    from rolltail.response.section.model import SectionShip  # the compiler is slow to load

    return SectionShip(hull, depth, capsize_angle, measure, release)
