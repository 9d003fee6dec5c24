"""The whole config of a campaign."""

import math
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import Field, field_validator

from rolltail.config.course import CourseSection
from rolltail.config.hull import DAMPING_KEYS, HullSection
from rolltail.config.response import ResponseSection
from rolltail.config.risk import RiskSection
from rolltail.config.sampling import SamplingSection
from rolltail.config.sea import SeaSection
from rolltail.config.section import Idle, Section
from rolltail.config.waves import WavesSection
from rolltail.config.wind import WindSection
from rolltail.formats.text import excerpt
from rolltail.hull.shape import Hull
from rolltail.response.mooring import moored, moored_ship
from rolltail.sea.spectrum import Sea
from rolltail.sea.wind import Wind

if TYPE_CHECKING:
    from rolltail.ship.loaded import LoadedHull


class Config(Section):
    """A rolltail campaign. Every key has a default, so a file holds only what differs."""

    campaign: str = Field("paper-roll", max_length=60)
    """Results go to `results/<campaign>/`. Letters, digits, `_`, `-` and `.`, starting with a
    letter or a digit."""
    title: str = Field("", max_length=500)
    """Free text that heads the report."""
    seed: int = Field(0, ge=0, lt=2**32)
    """Seed of the wave fields and of the choice of samples."""
    import_samples: list[Path] = Field([], max_length=100)
    """Results folders of other campaigns whose compatible samples are reused."""
    sea: SeaSection = Field(default_factory=SeaSection)
    wind: WindSection = Field(default_factory=WindSection)
    waves: WavesSection = Field(default_factory=WavesSection)
    hull: HullSection = Field(default_factory=HullSection)
    course: CourseSection = Field(default_factory=CourseSection)
    response: ResponseSection = Field(default_factory=ResponseSection)
    sampling: SamplingSection = Field(default_factory=SamplingSection)
    risk: RiskSection = Field(default_factory=RiskSection)

    @property
    def uses_hull(self) -> bool:
        """A model that can do without a hull is never given one that the user did not describe."""
        use = self.response.kind.hull_use
        return use == "floated" or (use == "optional" and self.hull != HullSection())

    def depth_at_hull(self, sea_depth: float) -> float:
        """The water in which the hull's roll period holds. A command has its own."""
        return sea_depth if self.response.kind.hull_use == "floated" else math.inf

    @property
    def has_a_whole_ship(self) -> bool:
        """This may read the hull's file."""
        return self.uses_hull and "whole" in self.response.kind.hulls and self.hull.is_whole

    def build_ship(self) -> "LoadedHull | None":
        if not self.has_a_whole_ship:
            return None
        ship = self.hull.ship().hull
        if not self.sea.climate:
            return ship
        from rolltail.ship.seakeeping import roll_mode  # SciPy is slow to load

        return moored_ship(ship, round(roll_mode(ship, 0.0, math.inf).period, 1))

    def build_hull(self, sea_depth: float) -> Hull | None:
        """The section, if that is what the model takes."""
        if not self.uses_hull or self.has_a_whole_ship:
            return None
        hull = self.hull.build(self.depth_at_hull(sea_depth))
        # One ship meets every sea of a climate, so its spring cannot follow their periods.
        return moored(hull, None) if self.sea.climate else hull

    @property
    def lopsided_key(self) -> str | None:
        """That by which waves from port have another answer than from starboard, in any sea."""
        keys = {
            "wind.direction": self.wind.blows and self.wind.direction % 180,
            "risk.acceleration.port": self.risk.acceleration.port,
            "response.measure": self.response.measure != "max_abs",
        }
        return next((key for key, is_so in keys.items() if is_so), None)

    def build_wind(self, sea: Sea, hull: "Hull | LoadedHull | None") -> Wind | None:
        """One that follows Hs leaves out a swell's."""
        return self.wind.build(self.sea.hs if self.sea.swell.hs else sea.hs, hull)

    def idle_keys(self) -> Iterator[Idle]:
        if self.wind.length and self.has_a_whole_ship:
            yield ("wind.length",), "a whole ship has its own"
        kind, reason = self.response.kind, f"response.model is {self.response.model}"
        if kind.hull_use == "none":
            mend = "For yours, set it to ship, section or openfoam"
            yield ("hull",), f"{reason}: the answer is for that equation's ship. {mend}"
        elif kind.hull_use == "optional":
            if self.uses_hull:
                yield ("response.screening",), "the ship is described under `hull`"
            if "episode" not in kind.units(self.response.setup()):  # else they reach the screen
                yield [f"hull.{key}" for key in (*DAMPING_KEYS, "sway_period", "density")], reason

    @property
    def needs_a_rough_period(self) -> bool:
        """Whether nothing is known of the ship, from which to make a screen."""
        response = self.response
        return not (response.kind.is_cheap or self.uses_hull or response.screening.roll_period)

    @field_validator("campaign")
    @classmethod
    def _is_one_plain_folder(cls, name: str) -> str:
        name = unicodedata.normalize("NFC", name)
        if not re.fullmatch(r"[^\W_][\w.-]*", name):
            raise ValueError(
                f"{excerpt(name)} cannot name a results folder. Use letters, digits, _, - and . "
                "only, starting with a letter or a digit; free text goes in title"
            )
        return name

    @field_validator("title")
    @classmethod
    def _is_one_line(cls, title: str) -> str:
        title = " ".join(title.split())
        if any(unicodedata.category(character) == "Cc" for character in title):
            raise ValueError(f"{excerpt(title)} holds a control character. Remove it")
        return title
