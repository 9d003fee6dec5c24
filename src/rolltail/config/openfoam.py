"""The `response.openfoam` section: the case, and how to run it."""

from collections.abc import Iterator
from pathlib import Path

from pydantic import Field

from rolltail import bundled
from rolltail.config.section import Idle, Section
from rolltail.response.openfoam.options import OpenFoamOptions
from rolltail.response.openfoam.tank import Preset


class OpenFoamSection(Section):
    """The interFoam case, and how to run it."""

    preset: Preset = "coarse"
    """Resolution. `medium` and `fine` each refine space and time by 1.4 and cost about three times
    more, or four with a whole hull. `rehearsal` runs in seconds to try out a set-up; its roll is
    not to be used."""
    finer_runs: int = Field(2, ge=0, le=4)
    """So many of the budget's samples run an earlier episode again at the next finer preset. The
    answer is corrected by the difference, and its intervals carry the mesh error that is left."""
    longest_lead: float = Field(20.0, ge=8, le=1000)
    """The most peak periods of an episode before its event. Less is cheaper, but widens a lightly
    damped ship's intervals, since only the screen then knows the roll that builds up earlier."""
    template: Path | None = None
    """Your own copy of the case template, which is one for a section and another for a whole hull;
    null for the one that comes with rolltail."""
    ranks: int = Field(1, ge=1, le=4096)
    """MPI ranks for each case. A whole hull's may span nodes."""
    launcher: list[str] = Field(default_factory=list)
    """The command that starts those ranks, to which `-n` and their number are added. Empty means
    `srun --mpi=pmix` inside a SLURM job, and otherwise OpenFOAM's `mpirun`. A section's episode
    starts its solver many times, so there `mpirun` on one node takes the place of `srun`."""
    setup: str = ""
    """A line for bash that loads OpenFOAM, such as `module load openfoam`."""
    container: list[str] = Field(default_factory=list)
    """A prefix for every OpenFOAM program, such as `[apptainer, exec, /images/openfoam.sif]`."""
    keep_fields: bool = False
    """Keep the flow five to eight times a wave period. Otherwise only the start and the flow
    nearest the largest roll stay."""

    def idle_keys(self) -> Iterator[Idle]:
        if self.ranks == 1:
            yield ("launcher",), "response.openfoam.ranks is 1"

    def options(self, template: Path | None = None, is_whole: bool = False) -> OpenFoamOptions:
        """`template` is the campaign's own copy, where it has one."""
        template = template or self.template or bundled.template_for(is_whole)
        return OpenFoamOptions(**self.model_dump(exclude={"template"}), template=template)
