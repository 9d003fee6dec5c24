"""One case on disk: setting it up, and bringing it to a state that the solver can start from."""

import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from rolltail.arrays import Array
from rolltail.formats import atomic
from rolltail.response.openfoam import cell_order, fields, flow, initial, writes
from rolltail.response.openfoam.motion import (
    TIME_ROUNDING,
    forget_motion,
    join_stretches,
    read_motion,
)
from rolltail.response.openfoam.programs import Crash, Programs, probe_disk
from rolltail.response.openfoam.record_tank import RecordTank
from rolltail.response.openfoam.steering_plan import needs_steering, plan_steering
from rolltail.response.openfoam.tank import GroupTank, Tank
from rolltail.response.openfoam.template import case_variables, foam_list, render

# Written last, so it also says that the case is whole.
_PARAVIEW_FILE = "case.foam"
_DECOMPOSED = ".decomposed"
_MESH_FILES = ("boundary", "faces", "neighbour", "owner", "points")


@dataclass(frozen=True)
class Case:
    """Every method may be killed at any point, and called again."""

    path: Path
    tank: Tank
    template: Path
    programs: Programs
    safer: bool

    @property
    def ranks(self) -> int:
        return self.programs.installation.ranks

    def set_up(self) -> None:
        """Fill the template, mesh it and put the water in, unless that has been done."""
        if (self.path / _PARAVIEW_FILE).exists():
            return
        shutil.rmtree(self.path, ignore_errors=True)
        self._fill()
        self.programs.run(self.path, "blockMesh")
        self._check_mesh("blockMesh")
        if isinstance(self.tank, RecordTank) and (self.path / cell_order.DICTIONARY).exists():
            self._pair_cells()
        self.programs.run(self.path, "topoSet")
        self._check_written("topoSet", [self.path / "constant/polyMesh/cellZones"])
        water, velocity = _start(self.tank, fields.cell_corners(self.path))
        self._fill(
            initial_alpha=_field("scalar", water), initial_velocity=_field("vector", velocity)
        )
        if needs_steering(self.tank):
            plan_steering(self.tank, self.safer).save(self.path)
        (self.path / _PARAVIEW_FILE).touch()

    def extend(self, end_time: float) -> None:
        self._fill("system/controlDict", end_time=end_time)

    def rewind(self) -> int:
        """Go back to the last whole write that the motion record reaches; give the ranks to use.

        decomposePar loses a mesh's motion, so a run that has begun is never split anew. It keeps
        its ranks, or goes on with one if there are no longer enough.
        """
        self._drop_unfinished_decomposition()
        recorded = read_motion(self.path).end * (1 + TIME_ROUNDING)
        writes.remove_after(self.path, recorded)
        start = writes.latest_time(self.path)
        writes.remove_after(self.path, start)
        forget_motion(self.path, since=start)
        join_stretches(self.path)
        if not start or len(writes.processors(self.path)) > self.ranks:
            self.gather()
        if not start and self.ranks > 1:
            self._decompose()
        return max(1, len(writes.processors(self.path)))

    def gather(self) -> None:
        """Join the ranks' whole writes into the case itself, and remove the ranks' folders."""
        self._drop_unfinished_decomposition()
        if not writes.processors(self.path):
            return
        if times := writes.complete_times(self.path):
            self.programs.run(self.path, "reconstructPar", "-time", ",".join(times))
            joined = [path for time in times for path in writes.restart_files(self.path / time)]
            self._check_written("reconstructPar", joined)
        (self.path / _DECOMPOSED).unlink()
        self._drop_unfinished_decomposition()

    def _pair_cells(self) -> None:
        centres = fields.cell_corners(self.path).mean(axis=1)
        order = cell_order.paired_order(self.tank, centres)
        cell_order.write_labels(self.path / cell_order.ORDER, order)
        dictionary = str(self.path / cell_order.DICTIONARY)
        options = "-overwrite", "-constant", "-noZero", "-dict", dictionary
        self.programs.run(self.path, "renumberMesh", *options)
        self._check_mesh("renumberMesh")

    def _decompose(self) -> None:
        if isinstance(self.tank, RecordTank):
            ranks = cell_order.paired_ranks(len(fields.cell_corners(self.path)), self.ranks)
            cell_order.write_labels(self.path / cell_order.RANKS, ranks)
        self._fill("system/decomposeParDict")
        self.programs.run(self.path, "decomposePar")
        self._check_written("decomposePar", filter(Path.is_file, self.path.glob("processor*/**/*")))
        (self.path / _DECOMPOSED).touch()

    def _drop_unfinished_decomposition(self) -> None:
        if not (self.path / _DECOMPOSED).exists():
            for part in writes.processors(self.path):
                shutil.rmtree(part)

    def _fill(self, only: str | None = None, **changes: Any) -> None:
        variables = case_variables(self.tank, ranks=self.ranks, safer=self.safer) | changes
        for name, text in render(self.template, variables).items():
            if only in (None, name):
                atomic.write_text(self.path / name, text)
                if text.startswith("#!"):
                    (self.path / name).chmod(0o755)

    def _check_mesh(self, program: str) -> None:
        self._check_written(program, [self.path / "constant/polyMesh" / n for n in _MESH_FILES])

    def _check_written(self, program: str, paths: Iterable[Path]) -> None:
        for path in paths:
            if not writes.is_closed(path):
                probe_disk(self.path)
                raise Crash(program, f"left no whole {path.relative_to(self.path)}")


def _start(tank: Tank, corners: Array) -> tuple[Array, Array]:
    if isinstance(tank, GroupTank):
        return initial.water_fraction(tank, corners), initial.velocity(tank, corners.mean(axis=1))
    return flow.water_fraction(np.zeros_like, corners), np.zeros((len(corners), 3))


def _field(kind: str, values: Array) -> str:
    rows = "\n".join(map(foam_list, values.tolist()))
    return f"nonuniform List<{kind}>\n{len(values)}\n(\n{rows}\n)"
