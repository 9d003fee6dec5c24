"""The `response` section: what gives the roll in one wave group."""

import difflib
import re
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from rolltail.config.openfoam import OpenFoamSection
from rolltail.config.section import Section
from rolltail.methods.groups.samples import SamplerSettings
from rolltail.response.command import PLACEHOLDERS, Command
from rolltail.response.interface import Measure
from rolltail.response.roll_equation import RollEquation

# A morphing mesh gives out not far beyond this roll.
_OPENFOAM_CAPSIZE_ANGLE = 40.0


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


class ResponseSection(Section):
    """What gives the roll in one wave group."""

    model: Literal["roll_equation", "openfoam", "command"] = "roll_equation"
    """The paper's roll equation, interFoam on `hull`, or a simulator of your own."""
    measure: Measure = "max_abs"
    """The largest roll to either side, or (`max`, the paper's) to the positive side only."""
    capsize_angle: float = Field(SamplerSettings.capsize_angle, gt=0, le=180)
    """A run that rolls this far has capsized, in degrees. With `openfoam` the default is 40."""
    command: list[str] = Field(default_factory=list)
    """Your simulator and its arguments, run in the sample's folder without a shell.
    `{amplitude}`, `{length}` and `{depth}` become metres, and `{k0}` the carrier wavenumber in
    1/m. The last line printed is the roll in degrees, or the word `capsized`."""
    time_limit: float | None = Field(None, gt=0, le=1e8)
    """Seconds after which `command` is stopped and its sample has failed; null for no limit."""
    roll_equation: RollEquationSection = RollEquationSection()
    """Coefficients, for `model: roll_equation`."""
    openfoam: OpenFoamSection = OpenFoamSection()
    """The case and how to run it, for `model: openfoam`."""

    @model_validator(mode="before")
    @classmethod
    def _capsize_angle_follows_the_model(cls, keys: Any) -> Any:
        if isinstance(keys, dict) and keys.get("model") == "openfoam":
            return {"capsize_angle": _OPENFOAM_CAPSIZE_ANGLE, **keys}
        return keys

    @model_validator(mode="after")
    def _command_is_usable(self) -> Self:
        if self.model == "command" and not self.command:
            raise ValueError(
                "response.model is command, so give response.command, "
                'such as [python, ship.py, "{amplitude}", "{length}"]'
            )
        for name in re.findall(r"\{(\w+)\}", " ".join(self.command)):
            meant = difflib.get_close_matches(name.lower(), PLACEHOLDERS, 1, 0.8)
            if meant and name not in PLACEHOLDERS:
                raise ValueError(f"response.command has {{{name}}}: write {{{meant[0]}}}")
        return self


def roll_equation_model(section: ResponseSection) -> RollEquation:
    return RollEquation(
        **section.roll_equation.model_dump(),
        measure=section.measure,
        capsize_angle=section.capsize_angle,
    )


def command_model(section: ResponseSection) -> Command:
    return Command(tuple(section.command), section.capsize_angle, section.time_limit)
