"""The case of a section's tank."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from rolltail.arrays import Array
from rolltail.response.interface import Measure
from rolltail.response.openfoam import cell_order, fields, flow, initial, verdict
from rolltail.response.openfoam.case import Case
from rolltail.response.openfoam.mesh import plan_mesh
from rolltail.response.openfoam.motion import Motion
from rolltail.response.openfoam.progress import read_end_time
from rolltail.response.openfoam.record_tank import RecordTank
from rolltail.response.openfoam.snapshot import draw_snapshot
from rolltail.response.openfoam.steering import is_steered, steer
from rolltail.response.openfoam.steering_plan import needs_steering, plan_steering
from rolltail.response.openfoam.tank import GroupTank, Tank
from rolltail.response.openfoam.template import case_variables, foam_list
from rolltail.response.openfoam.track import read_track
from rolltail.response.openfoam.verdict import Ending

_MESH_FILES = ("boundary", "faces", "neighbour", "owner", "points")


class SectionCase(Case[Tank]):
    def solve(self, ranks: int, should_stop: Callable[[], bool]) -> bool:
        if steered := is_steered(self.path):
            steer(self.path)
        self.programs.run(self.path, "interFoam", ranks=ranks, should_stop=should_stop)
        return steered

    def at_the_end(self, motion: Motion, measure: Measure) -> Ending | None:
        tank, end_time = self.tank, read_end_time(self.path)
        if not (isinstance(tank, GroupTank) and verdict.peaks_at_the_end(motion, tank, measure)):
            return super().at_the_end(motion, measure)
        if end_time >= tank.latest_end - tank.longest_step:
            cause = f"the roll was still growing when the tank ran out, at {end_time:.4g} s"
            return Ending("failed", motion.end, cause)
        later = min(end_time + 1.5 * tank.slowest_period, tank.latest_end)
        self._fill("system/controlDict", end_time=later)
        return None

    def first_false_jet(self) -> float | None:
        return verdict.first_false_jet(self.path, self.tank)

    def history(self, motion: Motion) -> xr.Dataset:
        tank, travel = self.tank, read_track(self.path).position(motion.time)
        start = tank.record.time[0] if isinstance(tank, RecordTank) else 0.0
        return motion.to_dataset(tank.hull.kg - tank.hull.draft, travel, start)

    def details(self) -> dict[str, object]:
        tank = self.tank
        of_a_group = {"simulated_length": tank.group.length} if isinstance(tank, GroupTank) else {}
        return {"cells": plan_mesh(tank).cells, **of_a_group}

    def draw(self, moment: float, path: Path) -> None:
        draw_snapshot(self.path, self.tank, moment, path)

    def _variables(self) -> dict[str, Any]:
        return case_variables(self.tank, ranks=self.ranks, safer=self.safer)

    def _build(self) -> None:
        self._fill()
        self.programs.run(self.path, "blockMesh")
        self._check_mesh("blockMesh")
        if isinstance(self.tank, RecordTank) and (self.path / cell_order.DICTIONARY).exists():
            self._pair_cells()
        self._make_zones()
        water, velocity = _start(self.tank, fields.cell_corners(self.path))
        self._fill(
            initial_alpha=_field("scalar", water), initial_velocity=_field("vector", velocity)
        )
        if needs_steering(self.tank):
            plan_steering(self.tank, self.safer).save(self.path)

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
        super()._decompose()

    def _check_mesh(self, program: str) -> None:
        self._check_written(program, [self.path / "constant/polyMesh" / n for n in _MESH_FILES])


def _start(tank: Tank, corners: Array) -> tuple[Array, Array]:
    if isinstance(tank, GroupTank):
        return initial.water_fraction(tank, corners), initial.velocity(tank, corners.mean(axis=1))
    return flow.water_fraction(np.zeros_like, corners), np.zeros((len(corners), 3))


def _field(kind: str, values: Array) -> str:
    rows = "\n".join(map(foam_list, values.tolist()))
    return f"nonuniform List<{kind}>\n{len(values)}\n(\n{rows}\n)"
