"""Every response model, by its name in the config."""

from typing import Literal

from rolltail.response.command import CommandKind
from rolltail.response.kind import ModelKind
from rolltail.response.openfoam.kind import OpenFoamKind
from rolltail.response.roll_equation import RollEquationKind
from rolltail.response.section.kind import SectionKind

ModelName = Literal["roll_equation", "section", "openfoam", "command"]

MODELS: dict[ModelName, ModelKind] = {
    "roll_equation": RollEquationKind(),
    "section": SectionKind(),
    "openfoam": OpenFoamKind(),
    "command": CommandKind(),
}
