"""OpenFOAM as the registry knows it."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from pydantic import JsonValue

from rolltail.formats.digests import digest_folder
from rolltail.hull.shape import Hull
from rolltail.response.interface import ResponseModel
from rolltail.response.kind import ModelKind, Setup, Unit
from rolltail.response.openfoam import cost
from rolltail.response.openfoam.accuracy import PRESET_KEY, TEMPLATE_KEY
from rolltail.response.openfoam.installation import check_case_path
from rolltail.response.openfoam.tank import check_water_depth, plan_tank
from rolltail.response.waves import Group


class OpenFoamKind(ModelKind):
    hull_use = "floated"
    capsize_angle = 40.0  # a morphing mesh gives out not far beyond
    has_template = True
    why_no_episodes = "response.model: openfoam runs only groups"
    takes_records = False

    def build(self, setup: Setup) -> ResponseModel:
        from rolltail.response.openfoam.model import OpenFoam  # PyFoam and matplotlib load slowly

        assert setup.hull
        options = setup.openfoam
        return OpenFoam(
            options.installation(),
            setup.hull,
            options.template.resolve(),
            options.preset,
            setup.measure,
            setup.capsize_angle,
            options.keep_fields,
        )

    def physics(self, setup: Setup) -> Mapping[str, JsonValue]:
        options = setup.openfoam
        return {PRESET_KEY: options.preset, TEMPLATE_KEY: digest_folder(options.template)}

    def find(self, setup: Setup, folder: Path) -> str:
        check_case_path(folder)
        return f"OpenFOAM {setup.openfoam.installation().version}"

    def check_water(self, hull: Hull, depth: float) -> None:
        check_water_depth(hull, depth)

    def cost(self, setup: Setup, typical: Group) -> tuple[float | None, float]:
        assert setup.hull
        options = setup.openfoam
        return cost.estimate(plan_tank(setup.hull, typical, options.preset), options.keep_fields)

    def units(self, setup: Setup) -> tuple[Unit, ...]:
        return ("group",)

    def ranks(self, setup: Setup) -> int:
        return setup.openfoam.ranks

    def warnings(self, setup: Setup) -> Iterator[str]:
        if setup.openfoam.preset == "rehearsal":
            yield (
                "response.openfoam.preset is rehearsal, which is too coarse to give a usable roll."
            )
