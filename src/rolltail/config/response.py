"""The `response` section: what gives the roll in one sample's waves."""

import difflib
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from pydantic import Field, model_validator

from rolltail.config.openfoam import OpenFoamSection
from rolltail.config.section import Idle, Section
from rolltail.hull.shape import Hull
from rolltail.response.command import PLACEHOLDERS
from rolltail.response.interface import Measure
from rolltail.response.kind import ModelKind, Setup
from rolltail.response.registry import MODELS, ModelName
from rolltail.response.roll_equation import RollEquation
from rolltail.sea.course import BEAM_ON, Course

if TYPE_CHECKING:
    from rolltail.ship.loaded import LoadedHull


class RollEquationSection(Section):
    """The paper's roll equation, with roll in radians. The defaults are the paper's."""

    alpha1: float = Field(RollEquation.alpha1, ge=0, le=100)
    """Linear damping, in 1/s."""
    alpha2: float = Field(RollEquation.alpha2, ge=0, le=1000)
    """Cubic damping, in s."""
    beta1: float = Field(RollEquation.beta1, ge=1e-4, le=400)
    """Linear restoring, the square of the natural frequency, in 1/s^2."""
    beta2: float = Field(RollEquation.beta2, ge=-1000, le=1000)
    """Cubic restoring, in 1/s^2. Below zero, stability vanishes at sqrt(-beta1/beta2) radians."""
    epsilon1: float = Field(RollEquation.epsilon1, ge=-1000, le=1000)
    """Parametric excitation, in 1/(m s^2)."""
    epsilon2: float = Field(RollEquation.epsilon2, ge=-1000, le=1000)
    """Direct excitation, in 1/(m s^2)."""
    heading: float = Field(RollEquation.heading, ge=0, le=180)
    """Angle between ship and waves, in degrees; 90 is a beam sea."""

    def idle_keys(self) -> Iterator[Idle]:
        idle = {0: ["epsilon2"], 90: ["epsilon1"], 180: ["epsilon2"]}
        for heading, keys in idle.items():
            if self.heading == heading:
                yield keys, f"the heading is {heading}°"


class ScreeningSection(Section):
    """What is known of the ship behind a `command`, if `hull` does not describe it."""

    roll_period: float | None = Field(None, ge=0.3, le=200)
    """Its natural period of roll, in s. A guess within 20% is enough."""


class ResponseSection(Section):
    """What gives the roll in one sample's waves."""

    model: ModelName = "roll_equation"
    """The paper's roll equation, the fast model of a whole `ship` or of a `section`, interFoam
    on either, or a simulator of your own. Left out, it is the model whose keys are given; a hull
    alone means its fast model."""
    measure: Measure = "max_abs"
    """The largest roll to either side, or (`max`, the paper's) to the positive side only."""
    capsize_angle: float = Field(ModelKind.capsize_angle, gt=0, le=180)
    """A roll past this is a capsize, in degrees. So is one past the angle at which the ship's
    stability vanishes, if that is less. With `openfoam` the default is 40."""
    command: list[str] = Field(default_factory=list)
    """Your simulator and its arguments, run in the sample's folder without a shell.
    `{waves}` becomes a netCDF file of the waves at the ship. `{amplitude}`, `{length}` and
    `{depth}` become metres, and `{k0}` the carrier wavenumber in 1/m. The last line printed is the
    roll in degrees, or the word `capsized`. It may leave its motion in `history.csv`."""
    time_limit: float | None = Field(None, gt=0, le=1e8)
    """Seconds after which `command` is stopped and its sample has failed; null for no limit."""
    screening: ScreeningSection = ScreeningSection()
    """For `model: command`."""
    roll_equation: RollEquationSection = RollEquationSection()
    """Coefficients, for `model: roll_equation`."""
    openfoam: OpenFoamSection = OpenFoamSection()
    """The case and how to run it, for `model: openfoam`."""

    @model_validator(mode="before")
    @classmethod
    def _capsize_angle_follows_the_model(cls, keys: Any) -> Any:
        if isinstance(keys, dict) and keys.get("model") in list(MODELS):
            return {"capsize_angle": MODELS[keys["model"]].capsize_angle, **keys}
        return keys

    @model_validator(mode="after")
    def _command_is_usable(self) -> Self:
        if self.model == "command" and not self.command:
            raise ValueError(
                "response.model is command, so give response.command, "
                'such as [python, ship.py, "{waves}"]'
            )
        if any("\0" in word for word in self.command):
            raise ValueError(
                "response.command holds \\0, which no program can be given. Put 'single quotes' "
                "around text with a backslash"
            )
        for name in re.findall(r"\{(\w+)\}", " ".join(self.command)):
            meant = difflib.get_close_matches(name.lower(), PLACEHOLDERS, 1, 0.8)
            if meant and name not in PLACEHOLDERS:
                raise ValueError(f"response.command has {{{name}}}: write {{{meant[0]}}}")
        return self

    def idle_keys(self) -> Iterator[Idle]:
        others: list[str] = [name for name in MODELS if name != self.model]
        if self.model != "command":
            others += ["time_limit", "screening"]
        elif "episode" not in self.kind.units(self.setup()):  # else the screen follows it
            yield ("measure",), "the command prints its own largest roll"
        yield others, f"response.model is {self.model}"

    @property
    def kind(self) -> ModelKind:
        return MODELS[self.model]

    def setup(
        self,
        hull: Hull | None = None,
        depth: float = math.inf,
        template: Path | None = None,
        wave_period: float | None = None,
        ship: "LoadedHull | None" = None,
        course: Course = BEAM_ON,
    ) -> Setup:
        """Every model, screen and figure takes its capsize angle from here."""
        setup = Setup(
            measure=self.measure,
            capsize_angle=self.capsize_angle,
            depth=depth,
            hull=hull,
            coefficients=self.roll_equation.model_dump(),
            command=tuple(self.command),
            time_limit=self.time_limit,
            openfoam=self.openfoam.options(template, ship is not None),
            wave_period=wave_period,
            ship=ship,
            course=course,
            rough_period=self.screening.roll_period,
        )
        vanishing = self.kind.vanishing_angle(setup)
        return replace(setup, capsize_angle=min(self.capsize_angle, vanishing))
