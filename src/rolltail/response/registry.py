"""Every response model, by its name in the config."""

from typing import Literal

from rolltail.response.command import CommandKind
from rolltail.response.kind import ModelKind
from rolltail.response.openfoam.kind import OpenFoamKind
from rolltail.response.roll_equation import RollEquationKind

ModelName = Literal["roll_equation", "openfoam", "command"]

MODELS: dict[ModelName, ModelKind] = {
    "roll_equation": RollEquationKind(),
    "openfoam": OpenFoamKind(),
    "command": CommandKind(),
}
