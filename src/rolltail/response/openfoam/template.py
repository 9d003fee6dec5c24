"""Filling a case template, and checking one before any job is queued."""

import difflib
import re
import shlex
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import jinja2
import jinja2.meta
import numpy as np

from rolltail.errors import RolltailError
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.shape import Hull, box_offsets
from rolltail.response.openfoam.accuracy import TEMPLATE_KEY
from rolltail.response.openfoam.design import tank_design
from rolltail.response.openfoam.mesh import cell_width_at_hull, plan_mesh
from rolltail.response.openfoam.record_tank import RecordTank
from rolltail.response.openfoam.tank import Tank, plan_tank
from rolltail.response.waves import Group
from rolltail.sea.dispersion import GRAVITY

AIR_DENSITY = 1.2
REQUIRED_FILES = (
    "0/U",
    "0/alpha.water",
    "0/p_rgh",
    "0/pointDisplacement",
    "constant/dynamicMeshDict",
    "system/controlDict",
    "system/decomposeParDict",
    "system/fvSchemes",
    "system/fvSolution",
    "system/topoSetDict",
)
# What reading and restarting a run depend on.
_REQUIRED_CONTROLS = {"startFrom": "latestTime", "stopAt": "endTime", "writeFormat": "binary"}
_LEFT_BY_A_RUN = re.compile(r"(processor\d+|postProcessing|[\d.]*[1-9][\d.]*)/")


def case_variables(tank: Tank, *, ranks: int, safer: bool) -> dict[str, Any]:
    """Every variable of a template. The starting fields are blank until there is a mesh."""
    hull, mesh = tank.hull, plan_mesh(tank)
    mass = floated_mass(hull) * mesh.thickness
    # The row on the sea bed takes up what reaches past it.
    reach = 1.25 if tank.is_shallow else 1
    forced = isinstance(tank, RecordTank)
    return {
        "gravity": GRAVITY,
        "water_density": hull.density,
        "air_density": AIR_DENSITY,
        "air_viscosity": 0.4 * (GRAVITY * cell_width_at_hull(tank) ** 3) ** 0.5,
        "wave_period": tank.wave_period,
        "wavelength": tank.wavelength,
        "beam": hull.beam,
        "mass": mass,
        "inertia": mass * hull.gyradius**2,
        "centre_of_gravity": hull.kg - hull.draft,
        "initial_heave_rate": tank.kick[0],
        "initial_roll_rate": tank.kick[1],
        "acceleration_relaxation": acceleration_relaxation(hull, safer),
        # A tank that moves with the hull has to move the spring's anchor, so it brings its own.
        "spring_stiffness": 0.0 if forced else mass * (2 * np.pi / tank.spring_period) ** 2,
        "inner_distance": hull.beam / (32 if tank.is_shallow else 8),
        "outer_distance": tank.morphing_distance * reach,
        "needed_distance": tank.needed_morphing * reach,
        "thickness": mesh.thickness,
        "vertices": mesh.vertices,
        "blocks": mesh.blocks,
        "edges": mesh.edges,
        "patches": mesh.patches,
        "end_time": tank.end_time,
        "max_delta_t": tank.longest_step,
        "write_interval": tank.write_interval,
        "ranks": ranks,
        "safer": safer,
        "forced": forced,
        "python": shlex.quote(sys.executable),
        "initial_alpha": "uniform 0",
        "initial_velocity": "uniform (0 0 0)",
    }


def acceleration_relaxation(hull: Hull, safer: bool) -> float:
    ratios = hydrostatics(hull).added_mass_ratios
    return relaxation_for(ratios[2], max(ratios), safer)


def relaxation_for(roll_ratio: float, largest_ratio: float, safer: bool) -> float:
    """Exact for roll, unless a mode would come near its stability limit of 2 / (1 + ratio).

    A ratio is a mode's added mass over its own.
    """
    return min(1 / (1 + roll_ratio), (1.4 if safer else 1.7) / (1 + largest_ratio))


def floated_mass(hull: Hull) -> float:
    """Per metre of length. The air buoys the hull too."""
    half_breadth, height = hull.sides()[1].T
    air = AIR_DENSITY * 2 * float(np.trapezoid(half_breadth, height))
    return hydrostatics(hull).displacement + air


def foam_list(value: Any) -> str:
    """Nested sequences of numbers, in OpenFOAM's round brackets."""
    if isinstance(value, list | tuple):
        return f"({' '.join(map(foam_list, value))})"
    return f"{value:.12g}"


def render(template: Path, variables: dict[str, Any]) -> dict[str, str]:
    """The text of each file of the case, by its relative path."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template, followlinks=True),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
        # OpenFOAM has its own comments, and writes code as #{ ... #}.
        comment_start_string="{##",
        comment_end_string="##}",
    )
    environment.filters["foam"] = foam_list
    visible = environment.list_templates(filter_func=lambda name: "/." not in f"/{name}")
    return {name: _render_file(environment, template, name, variables) for name in visible}


def check_template(template: Path) -> None:
    """Refuse a section's template that could not be filled, or whose runs could not be read."""
    check_files(template, (*REQUIRED_FILES, "system/blockMeshDict"), "openfoam_case")
    tank_design(template)
    hull = Hull(box_offsets(40, 40, bilge_radius=2), draft=20, kg=10, gyradius=12.9)
    tank = plan_tank(hull, Group(8.0, 300.0, 0.018, np.inf), "coarse")
    check_filling(template, lambda safer: case_variables(tank, ranks=1, safer=safer))


def check_files(template: Path, names: Iterable[str], original: str) -> None:
    for name in names:
        if not (template / name).is_file():
            raise RolltailError(
                f"{TEMPLATE_KEY}: {template} has no {name}. Start from a whole copy of rolltail's "
                f"templates/{original}."
            )


def check_filling(template: Path, variables_of: Callable[[bool], dict[str, Any]]) -> None:
    """With the variables of the first attempt, and with those of the safer second."""
    for safer in (False, True):
        files = render(template, variables_of(safer))
        _check_controls(
            files["system/controlDict"], f"{TEMPLATE_KEY}: {template / 'system/controlDict'}"
        )
    if left := next(filter(_LEFT_BY_A_RUN.match, files), None):
        raise RolltailError(
            f"{TEMPLATE_KEY}: {template / left} is left from a run. Remove its folder."
        )


def _check_controls(text: str, place: str) -> None:
    from PyFoam.RunDictionary.ParsedParameterFile import FoamFileParser, PyFoamParserError

    try:
        controls = FoamFileParser(text).getData()
    except PyFoamParserError as error:
        raise RolltailError(f"{place} is not a dictionary: {error.descr}.") from None
    records = [
        (function.get("type"), function.get("angleFormat"))
        for function in dict(controls.get("functions", {})).values()
        if isinstance(function, dict)
    ]
    needs = {
        f"{key} {value};": controls.get(key) == value for key, value in _REQUIRED_CONTROLS.items()
    }
    needs |= {
        "endTime {{ end_time }};": isinstance(controls.get("endTime"), int | float),
        "writeCompression off;": not controls.get("writeCompression"),
        "one function of type sixDoFRigidBodyState, with angleFormat degrees;": (
            [record for record in records if "sixDoFRigidBodyState" in record]
            == [("sixDoFRigidBodyState", "degrees")]
        ),
    }
    for entry, present in needs.items():
        if not present:
            raise RolltailError(f"{place} needs {entry} so that runs can be read and restarted.")


def _render_file(
    environment: jinja2.Environment, template: Path, name: str, variables: dict[str, Any]
) -> str:
    place = f"{TEMPLATE_KEY}: {template / name}"
    try:
        tree = environment.parse((template / name).read_text(encoding="utf-8"))
        unknown = jinja2.meta.find_undeclared_variables(tree) - variables.keys()
        for node in tree.find_all(jinja2.nodes.Name):
            if node.name in unknown:
                meant = difflib.get_close_matches(node.name, variables, 1)
                mend = f"Did you mean {meant[0]}?" if meant else f"Use: {', '.join(variables)}."
                raise RolltailError(
                    f"{place}, line {node.lineno}: there is no variable {node.name}. {mend}"
                )
        return environment.from_string(tree).render(variables)
    except UnicodeDecodeError:
        raise RolltailError(f"{place} is not UTF-8 text. Save it as such, or remove it.") from None
    except jinja2.TemplateSyntaxError as error:
        raise RolltailError(f"{place}, line {error.lineno}: {error.message}") from None
    except (jinja2.TemplateError, ArithmeticError, TypeError, ValueError, OSError) as error:
        raise RolltailError(f"{place} cannot be filled in: {error}") from None
