"""What is done to one rank's part of a whole hull's case, after each write.

Away from the hull the flow is blended towards the undisturbed waves, which takes away those that
the hull makes. Nearer in, the water gets the push of `pushing.py`. A case, and its Allrun, start
this module beside each rank.
"""

from collections.abc import Mapping
from dataclasses import dataclass, is_dataclass
from dataclasses import fields as fields_of
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_type_hints

import numpy as np

from rolltail.arrays import Array
from rolltail.response.openfoam import coupling, fields, writes
from rolltail.response.openfoam.ship.holding import Holding
from rolltail.response.openfoam.ship.incident import Incident
from rolltail.response.openfoam.ship.polymesh import PolyMesh
from rolltail.response.openfoam.ship.pushing import Push
from rolltail.response.openfoam.ship.sides import Sides
from rolltail.response.openfoam.steering import STATE

PLAN = "constant/steering.npz"


@dataclass(frozen=True, eq=False)
class Plan:
    """Nothing is forced in the box `free`, and everything at the `sides`. Both are (2, 3), in m."""

    incident: Incident
    sides: Sides
    holding: Holding
    free: Array
    water_density: float
    air_density: float
    push: Push | None = None
    """The first design of the tank has none."""

    def weight(self, places: Array) -> Array:
        """It rises as a parabola towards each side, as in the section's tank."""
        kept = np.ones(len(places))
        for axis, planes in (0, self.sides.x), (2, self.sides.z):
            knots = planes[0], *self.free[:, axis], planes[-1]
            kept *= 1 - np.interp(places[:, axis], knots, (1, 0, 0, 1)) ** 2
        return 1 - kept

    def save(self, case: Path) -> None:
        np.savez(case / PLAN, **_flattened(self))

    @classmethod
    def load(cls, case: Path) -> "Plan":
        with np.load(case / PLAN) as file:
            plan: Plan = _rebuilt(cls, file)
        return plan


class ShipSteering:
    """A `coupling.PartSteering`. The weights go with the cells, and so follow the hull."""

    def __init__(self, case: Path, part: Path) -> None:
        self._case, self._part = case, part
        self._plan, self._mesh = plan, mesh = Plan.load(case), PolyMesh.read(part)
        self.densities = plan.water_density, plan.air_density
        self._rank = 0 if part == case else int(part.name.removeprefix("processor"))
        self._ranks = 1 if part == case else len(writes.processors(case))
        faces = mesh.on_faces(fields.points_in_space(part) / plan.sides.scale)
        self._of_faces, self._of_cells = plan.weight(faces), plan.weight(mesh.cell_middles(faces))
        self._instants_written: set[int] = set()
        plan.sides.begin(case, self._rank, self._ranks)

    def blend(self, time: str) -> Mapping[str, fields.Change]:
        plan, mesh, scale, now = self._plan, self._mesh, self._plan.sides.scale, float(time)
        flow = plan.incident.at(now)
        push = plan.incident.at(now, plan.push.gain(now)) if plan.push else None
        points = fields.points_in_space(self._part, time) / scale
        faces = mesh.on_faces(points)

        def towards_the_waves(places: Array, weight: Array, velocity: Array) -> Array:
            change, forced = np.zeros(places.shape), weight > 0
            velocity = np.broadcast_to(velocity, places.shape)[forced]
            change[forced] = weight[forced, None] * (
                flow.velocity(places[forced]) * scale - velocity
            )
            if push:
                change += (1 - weight[:, None]) * push.orbital_velocity(places) * scale
            return change

        def on_faces(patch: str | None, old: Array) -> Array:
            if patch and not _is_between_ranks(patch):
                return old
            some = mesh.patches[patch] if patch else slice(len(mesh.neighbour))
            return old + towards_the_waves(faces[some], self._of_faces[some], old)

        water, velocity = (
            fields.read_field(self._part / time / name, mesh.cells) for name in ("alpha.water", "U")
        )
        lacking = mesh.water_fraction(points, points[:, 1] - flow.elevation(points)) - water[:, 0]
        return {
            "alpha.water": self._added((self._of_cells * lacking)[:, None]),
            "U": self._added(towards_the_waves(mesh.cell_middles(faces), self._of_cells, velocity)),
            # On a moving mesh, interFoam takes its fluxes from the faces' velocities.
            "Uf": on_faces,
        }

    def restraints(self, time: str | None) -> str:
        """This comes before every stretch, and so also provides the flow at the sides."""
        case, plan, now = self._case, self._plan, float(time or 0)
        share = self._rank, self._ranks, self._instants_written
        plan.sides.write_ahead(case, plan.incident, now, *share)
        state = self._part / time / STATE if time else None
        # The first rank alone moves the hull.
        thrust = 0.0 if self._rank else plan.holding.thrust(case, now, state)
        return plan.holding.restraints(now, state, thrust)

    def _added(self, change: Array) -> fields.Change:
        def changed(patch: str | None, old: Array) -> Array:
            if patch is None:
                return old + change
            cells = self._mesh.owner[self._mesh.patches[patch]]
            return old + change[cells] if _is_between_ranks(patch) else old

        return changed


def _is_between_ranks(patch: str) -> bool:
    return patch.startswith("procBoundary")


def _flattened(content: Any, prefix: str = "") -> dict[str, Any]:
    if not is_dataclass(content):
        return {} if content is None else {prefix[1:]: content}
    names = (field.name for field in fields_of(content))
    parts = (_flattened(getattr(content, name), f"{prefix}.{name}") for name in names)
    return {key: value for part in parts for key, value in part.items()}


def _rebuilt(kind: Any, stored: Mapping[str, Array], prefix: str = "") -> Any:
    if isinstance(kind, UnionType):  # a part that a plan may lack
        is_there = any(key.startswith(f"{prefix[1:]}.") for key in stored)
        return _rebuilt(get_args(kind)[0], stored, prefix) if is_there else None
    if not (isinstance(kind, type) and is_dataclass(kind)):
        value = stored[prefix[1:]]
        return value if value.ndim else value.item()
    hints = get_type_hints(kind).items()
    return kind(**{name: _rebuilt(hint, stored, f"{prefix}.{name}") for name, hint in hints})


if __name__ == "__main__":
    coupling.serve(ShipSteering)
