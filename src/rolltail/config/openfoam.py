"""The `response.openfoam` section: the case, and how to run it."""

from pathlib import Path
from typing import Any

from pydantic import Field

from rolltail.config.section import Section
from rolltail.hull.shape import Hull
from rolltail.response.interface import Group, Measure, ResponseModel
from rolltail.response.openfoam import cost
from rolltail.response.openfoam.installation import Installation, find
from rolltail.response.openfoam.tank import Preset, plan_tank


class OpenFoamSection(Section):
    """The interFoam case, and how to run it."""

    preset: Preset = "coarse"
    """Resolution. `medium` and `fine` each refine space and time by 1.4 and cost about three times
    more. `rehearsal` runs in seconds to try out a set-up; its roll is not to be used."""
    template: Path | None = None
    """Your own copy of the case template; null for the one that comes with rolltail."""
    ranks: int = Field(1, ge=1, le=64)
    """MPI ranks for each case."""
    launcher: list[str] = Field(default_factory=list)
    """The command that starts those ranks, to which `-n` and their number are added. Empty means
    `srun --mpi=pmix` inside a SLURM job, and otherwise OpenFOAM's `mpirun`."""
    setup: str = ""
    """A line for bash that loads OpenFOAM, such as `module load openfoam`."""
    container: list[str] = Field(default_factory=list)
    """A prefix for every OpenFOAM program, such as `[apptainer, exec, /images/openfoam.sif]`."""
    keep_fields: bool = False
    """Keep the flow eight times a wave period. Otherwise only the start and the flow nearest the
    largest roll stay."""

    def physics(self) -> dict[str, Any]:
        """The keys that determine the roll, but for the template's content."""
        return {"preset": self.preset}


def find_openfoam(section: OpenFoamSection) -> Installation:
    """The OpenFOAM that this section leads to, with its `version`; else a RolltailError."""
    return find(section.setup, section.container, section.launcher, section.ranks)


def estimate_cost(section: OpenFoamSection, hull: Hull, group: Group) -> tuple[float, int]:
    """Core seconds that one sample takes, and bytes that it leaves."""
    return cost.estimate(plan_tank(hull, group, section.preset), section.keep_fields)


def openfoam_model(
    section: OpenFoamSection, *, hull: Hull, template: Path, measure: Measure, capsize_angle: float
) -> ResponseModel:
    from rolltail.response.openfoam.model import OpenFoam

    return OpenFoam(
        find_openfoam(section),
        hull,
        template,
        section.preset,
        measure,
        capsize_angle,
        section.keep_fields,
    )
