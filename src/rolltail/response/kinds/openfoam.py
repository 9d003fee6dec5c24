"""OpenFOAM as the registry knows it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from pydantic import JsonValue

from rolltail.formats.digests import digest_folder
from rolltail.hull.shape import Hull
from rolltail.response.interface import ResponseModel
from rolltail.response.kind import Demand, ModelKind, Setup
from rolltail.response.openfoam import cost
from rolltail.response.openfoam.accuracy import PRESET_KEY, TEMPLATE_KEY
from rolltail.response.openfoam.design import tank_design
from rolltail.response.openfoam.installation import check_case_path
from rolltail.response.openfoam.record_tank import record_tank, resonant_columns
from rolltail.response.openfoam.tank import (
    REFINEMENT,
    Preset,
    check_water_depth,
    group_spring_period,
    plan_tank,
)
from rolltail.response.waves import Group, IncidentWave

if TYPE_CHECKING:
    from rolltail.ship.loaded import LoadedHull

_FINER: dict[Preset, Preset] = {"coarse": "medium", "medium": "fine"}
_FEWEST_COLUMNS = 35


class OpenFoamKind(ModelKind):
    """A section or a whole hull, each in a tank of its own."""

    hull_use = "floated"
    hulls = ("section", "whole")
    capsize_angle = 40.0
    why_capsize_angle = "OpenFOAM's moving mesh gives out not far beyond"
    has_template = True
    resumes = True

    def build(self, setup: Setup) -> ResponseModel:
        # PyFoam and matplotlib load slowly.
        from rolltail.response.openfoam.model import OpenFoam
        from rolltail.response.openfoam.ship.model import ShipFoam

        options = setup.openfoam
        installation = options.installation()
        shared = (
            options.template.resolve(),
            options.preset,
            setup.measure,
            setup.capsize_angle,
            options.keep_fields,
            setup.wave_period,
        )
        if ship := setup.ship:
            course, depth = setup.course, setup.depth
            return ShipFoam(
                installation, ship, *shared, course=course, depth=depth, mesh=options.mesh
            )
        assert setup.hull
        return OpenFoam(installation, setup.hull, *shared)

    def physics(self, setup: Setup) -> Mapping[str, JsonValue]:
        options = setup.openfoam
        return {PRESET_KEY: options.preset, TEMPLATE_KEY: digest_folder(options.template)}

    def find(self, setup: Setup, folder: Path) -> str:
        check_case_path(folder)
        return f"OpenFOAM {setup.openfoam.installation().version}"

    def check_water(self, hull: Hull, depth: float) -> None:
        check_water_depth(hull, depth)

    def check_ship_water(self, ship: "LoadedHull", depth: float) -> None:
        from rolltail.response.openfoam.ship.grid import check_ship_depth

        check_ship_depth(ship, depth)

    def takes_a_heel(self, setup: Setup) -> bool:
        return setup.ship is not None

    def feels_the_peak_period(self, setup: Setup) -> bool:
        """A whole hull's mesh is sized by it."""
        return setup.ship is not None or super().feels_the_peak_period(setup)

    def mesh_name(self, setup: Setup) -> str | None:
        if setup.ship is None:
            return None
        from rolltail.response.kinds import openfoam_ship

        return openfoam_ship.mesh_name(setup)

    def prepare_mesh(self, setup: Setup) -> str:
        from rolltail.response.openfoam.ship.model import ShipFoam

        model = self.build(setup)
        assert isinstance(model, ShipFoam) and model.mesh
        report, decay = model.prepare(model.mesh)
        found = (
            f". In a decay at {model.course.speed:.3g} m/s its roll period is "
            f"{decay.period_error:+.1%} off, and it adds up to {max(decay.false_damping):.1%} of "
            "critical damping; both are taken off"
        )
        return (
            f"{report.cells:,} cells at the {model.preset} preset; its volume is "
            f"{report.volume_error:+.1%} and its GM {report.gm_error:+.2f} m off the hull's, which "
            f"the loading makes up for{found if any(decay.amplitudes) else ''}"
        )

    def demand(self, setup: Setup, duration: float) -> Demand | None:
        if setup.ship is None:
            return None
        from rolltail.response.kinds import openfoam_ship

        return openfoam_ship.demand(setup, duration)

    def cost(self, setup: Setup, typical: IncidentWave) -> tuple[float | None, float]:
        if not isinstance(typical, Group) and (run := self.demand(setup, np.ptp(typical.time))):
            return run.core_seconds, run.kept
        assert setup.hull
        options = setup.openfoam
        tank = (
            plan_tank(setup.hull, typical, options.preset)
            if isinstance(typical, Group)
            else record_tank(setup.hull, typical, options.preset, tank_design(options.template))
        )
        return cost.estimate(tank, options.keep_fields)

    def longest_lead(self, setup: Setup) -> float:
        return setup.openfoam.longest_lead

    def finer_runs(self, setup: Setup) -> int:
        return setup.openfoam.finer_runs if setup.openfoam.preset in _FINER else 0

    def finer(self, setup: Setup) -> Setup:
        preset = _FINER[setup.openfoam.preset]
        return replace(setup, openfoam=replace(setup.openfoam, preset=preset))

    def episode_warnings(self, setup: Setup) -> Iterator[str]:
        if setup.ship and setup.wave_period:
            from rolltail.response.kinds import openfoam_ship

            yield from openfoam_ship.tank_warnings(setup)
        if not (setup.hull and setup.wave_period):
            return
        if tank_design(setup.openfoam.template) == 1:
            yield (
                "This case template is from before rolltail 0.4.0. Rolls past about 20° often need "
                "its second attempt, which takes about a tenth off them. For the mended one, give "
                "`campaign` a new name, and leave out import_samples and "
                "response.openfoam.template."
            )
        preset = setup.openfoam.preset
        columns = resonant_columns(setup.hull, setup.wave_period, setup.depth) * REFINEMENT[preset]
        if preset != "rehearsal" and columns < _FEWEST_COLUMNS:
            yield (
                f"The waves that resonate with this hull are only {columns:.0f} cells long at the "
                f"{preset} preset, and need {_FEWEST_COLUMNS}. They lose height on their way to "
                "the hull, so its roll may be too low. Choose a finer response.openfoam.preset, "
                "or response.model: section."
            )

    def moored_in_groups(self, hull: Hull, wave_period: float) -> Hull:
        return replace(hull, sway_period=group_spring_period(hull, wave_period))

    def ranks(self, setup: Setup) -> int:
        return setup.openfoam.ranks

    def warnings(self, setup: Setup) -> Iterator[str]:
        if setup.openfoam.preset == "rehearsal":
            yield (
                "response.openfoam.preset is rehearsal, which is too coarse to give a usable roll."
            )
