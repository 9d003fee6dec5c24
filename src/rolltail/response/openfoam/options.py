"""How a case is to be made and run."""

from dataclasses import dataclass
from pathlib import Path

from rolltail.response.openfoam.installation import Installation, find
from rolltail.response.openfoam.tank import Preset


@dataclass(frozen=True)
class OpenFoamOptions:
    """The config's `response.openfoam` section, which explains each."""

    preset: Preset
    finer_runs: int
    longest_lead: float
    template: Path
    ranks: int
    launcher: list[str]
    setup: str
    container: list[str]
    keep_fields: bool
    mesh: Path | None = None
    """The folder of a whole hull's mesh, if a campaign has made it."""

    def installation(self) -> Installation:
        """The OpenFOAM that these lead to, with its `version`; else a RolltailError."""
        return find(self.setup, self.container, self.launcher, self.ranks)
