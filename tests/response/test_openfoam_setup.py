"""The tank, its start, the template and the installation: all but the solve."""

import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.validate_cfd_runs import FLUME_SECTION, K0, SQUARE, edited_template, group_tank
from rolltail.bundled import CASE_TEMPLATE, ROOT
from rolltail.errors import RolltailError
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.shape import Hull, box_offsets
from rolltail.response.openfoam import fields, initial
from rolltail.response.openfoam.cost import estimate
from rolltail.response.openfoam.installation import check_case_path, find, release
from rolltail.response.openfoam.mesh import plan_mesh
from rolltail.response.openfoam.programs import exclusive
from rolltail.response.openfoam.section_case import SectionCase
from rolltail.response.openfoam.tank import plan_tank, saturation_length
from rolltail.response.openfoam.template import case_variables, check_template
from tests.response.openfoam_helpers import GROUP

SECTIONS = {
    "square": SQUARE,
    "semicircle": Hull(box_offsets(40, 40, 20), 20, 12, 14),
    "wedge": Hull(((0, 0), (22, 26)), 16, 12, 13),
    "barge": Hull(box_offsets(45, 10, 1), 5, 6, 15),
    "flared": Hull(((0, 0), (9, 0.8), (13, 3), (14.5, 9), (17, 19)), 10, 10, 11),
    "tumblehome": Hull(((12, 0), (16, 4), (16, 9), (11, 22)), 11, 9, 11),
}


@given(scale=st.floats(0.005, 2))
def test_a_model_gets_the_ships_tank_by_froude_scaling(scale):
    model = Hull(box_offsets(40 * scale, 40 * scale), 20 * scale, 10 * scale, 12.9 * scale)
    group = replace(GROUP, amplitude=6 * scale, length=200 * scale, k0=K0 / scale)
    small, full = plan_tank(model, group, "coarse"), plan_tank(SQUARE, GROUP, "coarse")
    assert plan_mesh(small).cells == plan_mesh(full).cells
    assert small.end_time == pytest.approx(full.end_time * scale**0.5)
    assert small.longest_step == pytest.approx(full.longest_step * scale**0.5, rel=0.01)
    small, full = (case_variables(tank, ranks=1, safer=False) for tank in (small, full))
    assert small["air_viscosity"] == pytest.approx(full["air_viscosity"] * scale**1.5)
    assert small["needed_distance"] == pytest.approx(full["needed_distance"] * scale)


def test_the_hulls_spring_and_water_reach_the_case():
    hull = replace(SQUARE, sway_period=100.0, density=1000.0)
    case = case_variables(plan_tank(hull, GROUP, "coarse"), ranks=1, safer=False)
    assert 2 * np.pi * (case["mass"] / case["spring_stiffness"]) ** 0.5 == pytest.approx(100)
    assert case["water_density"] == 1000
    assert case["mass"] / case["thickness"] == pytest.approx(1000 * 40 * 20, rel=0.002)


def test_each_preset_refines_space_and_time_by_the_same_ratio():
    tanks = [group_tank(8.1, 332.7, preset) for preset in ("coarse", "medium", "fine")]
    cells, steps = np.array([(plan_mesh(tank).cells, tank.longest_step) for tank in tanks]).T
    assert np.sqrt(cells[1:] / cells[:-1]) == pytest.approx(1.4, rel=0.03)
    assert steps[:-1] / steps[1:] == pytest.approx(1.4, rel=0.01)


def test_cost_stops_growing_with_length():
    def seconds(length):
        return estimate(plan_tank(SQUARE, replace(GROUP, length=length), "coarse"), False)[0]

    assert seconds(150) < seconds(333) < seconds(1000) == seconds(3000) < 4 * seconds(333)


@pytest.mark.parametrize("gyradius", [10, 12.9, 16, 18.5, 22])
def test_the_bound_on_length_keeps_a_linear_oscillators_peak(gyradius):
    hull = replace(SQUARE, gyradius=gyradius)
    natural = 2 * np.pi / hydrostatics(hull).roll_period

    def peak(length):
        k = K0 + np.linspace(-5, 5, 201) / length
        omega, weights = np.sqrt(9.81 * abs(k)), np.exp(-0.5 * ((k - K0) * length) ** 2)
        gain = weights / weights.sum() / (natural**2 - omega**2 - 0.1j * natural * omega)
        return abs(np.exp(-1j * np.outer(np.linspace(-1, 1, 201) * length / 6, omega)) @ gain).max()

    assert peak(saturation_length(hull, K0, np.inf)) == pytest.approx(peak(1e5), rel=0.025)


def test_water_too_shallow_for_the_mesh_is_refused():
    with pytest.raises(RolltailError, match=r"sea\.depth.*at least 40 m"):
        plan_tank(SQUARE, replace(GROUP, depth=39.0), "coarse")


@pytest.mark.parametrize("depth", [70.0, np.inf])
def test_a_long_group_starts_with_airy_velocities_and_the_hull_in_still_water(depth):
    tank = group_tank(1.0, 600)
    tank = plan_tank(SQUARE, replace(tank.group, depth=depth), "coarse")
    h, phase = tank.group.depth, np.array([0, np.pi / 2])
    points = np.column_stack([tank.group_centre + phase / K0, [-30, -30]])
    speed = np.sqrt(9.81 * K0 * np.tanh(K0 * h)) / np.sinh(K0 * h)
    u, v, _ = initial.velocity(tank, points).T
    assert u[0] == pytest.approx(speed * np.cosh(K0 * (h - 30)), rel=0.01)
    assert v[1] == pytest.approx(speed * np.sinh(K0 * (h - 30)), rel=0.02)
    assert abs(initial.elevation(tank, np.linspace(-20, 20, 9))).max() < 1e-12


@pytest.mark.slow
@pytest.mark.needs("openfoam")
@pytest.mark.parametrize("hull", [*SECTIONS.values(), FLUME_SECTION], ids=[*SECTIONS, "flume"])
def test_checkmesh_accepts_the_mesh_and_its_hole_is_the_hulls_displacement(tmp_path, hull):
    tank = plan_tank(
        hull, replace(GROUP, amplitude=0, length=hull.beam, k0=0.8 / hull.beam), "coarse"
    )
    case = tmp_path / "case"
    with exclusive(find(), tmp_path) as programs:
        SectionCase(case, tank, CASE_TEMPLATE, programs, safer=False).set_up()
        programs.run(case, "checkMesh")
    assert "Mesh OK" in (case / "log.checkMesh").read_text()

    corners = fields.cell_corners(case)
    assert len(corners) == plan_mesh(tank).cells
    x, y = corners.transpose(2, 0, 1)
    areas = abs((x * np.roll(y, 1, axis=1) - y * np.roll(x, 1, axis=1)).sum(axis=1)) / 2
    water = initial.water_fraction(tank, corners)
    assert set(water) == {0, 1}
    hole = (tank.upstream + tank.downstream) * tank.group.depth - areas @ water
    assert hole == pytest.approx(hydrostatics(hull).displacement / 1025, rel=0.01)


def test_the_manual_lists_every_template_variable():
    check_template(CASE_TEMPLATE)
    manual = (
        (ROOT / "docs/reference/openfoam-case.md")
        .read_text()
        .split("| Variable |")[1]
        .split("\n\n")[0]
    )
    listed = {
        name
        for row in manual.splitlines()[1:]
        for name in re.findall(r"`(\w+)`", row.split("|")[1])
    }
    assert listed == set(case_variables(group_tank(8, 300), ranks=1, safer=False))


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            "constant/g",
            "gravity",
            "gravty",
            r"constant/g, line 10: .* gravty\. Did you mean gravity",
        ),
        (
            "constant/g",
            "{{ gravity }}",
            "{% if ranks > 4 %}{{ moon }}{% endif %}",
            "no variable moon",
        ),
        ("constant/g", "gravity }}", "gravity }", "constant/g, line 10"),
        ("constant/g", "gravity", "patches.keel", "constant/g cannot be filled.*keel"),
        ("system/controlDict", "binary", "ascii", "writeFormat binary"),
        ("system/controlDict", "latestTime", "startTime", "startFrom latestTime"),
        ("system/controlDict", "degrees", "radians", "angleFormat degrees"),
        (
            "system/controlDict",
            "runTimeModifiable no",
            "writeCompression on",
            "writeCompression off",
        ),
        ("system/controlDict", "degrees;\n    }", "degrees;", "controlDict is not a dictionary"),
    ],
)
def test_a_faulty_template_is_refused_by_file(tmp_path, name, old, new, message):
    with pytest.raises(RolltailError, match=message):
        check_template(edited_template(tmp_path, name, old, new))


def test_a_folder_that_is_no_template_is_refused(tmp_path):
    with pytest.raises(RolltailError, match="has no 0/U"):
        check_template(tmp_path)


@pytest.mark.parametrize(
    ("banner", "message"),
    [
        ("Using: OpenFOAM-11 (see https://openfoam.org)\nBuild: 11-e1fc8c682ae6", "Foundation"),
        ("Usage: interFoam [-parallel]\nUsing: foam-extend-4.1", "foam-extend"),
        ("Using: OpenFOAM-v1806 (see www.OpenFOAM.com)", "v1806"),
        ("Usage: interFoam", "unknown version"),
    ],
)
def test_other_forks_are_refused_by_name(banner, message):
    with pytest.raises(RolltailError, match=f"is from [^:]*{message}"):
        release(banner)


def test_a_recent_release_is_accepted():
    assert release("Using: OpenFOAM-v2412 (2412) - visit www.openfoam.com\nBuild: _b8cf") == "v2412"


def test_a_missing_openfoam_names_the_ways_to_load_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RolltailError, match=r"did not start.*response\.openfoam\.setup"):
        find()


@pytest.mark.needs("openfoam")
def test_a_setup_line_or_a_container_prefix_finds_a_hidden_openfoam(monkeypatch, tmp_path):
    usual = find()
    loaded = {key: usual.environment(tmp_path)[key] for key in ("PATH", "WM_PROJECT_DIR")}
    (tmp_path / "bash").symlink_to(shutil.which("bash"))
    prefix = [shutil.which("env"), *(f"{key}={value}" for key, value in loaded.items())]
    exports = subprocess.list2cmdline(prefix[1:])
    (tmp_path / "bashrc").write_text(f"[ $# = 0 ] && export {exports}\n")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("WM_PROJECT_DIR", raising=False)
    assert find(setup=f"source {tmp_path}/bashrc").version == usual.version
    with pytest.raises(RolltailError, match="No such file"):
        find(setup=f"source {tmp_path}/mistyped", container=prefix)
    assert find(container=prefix).version == usual.version
    with pytest.raises(RolltailError, match=r"mpirun is not on the PATH"):
        find(container=prefix, launcher=["mpirun"], ranks=2)


def test_a_path_with_a_space_is_refused_with_the_mend(tmp_path):
    check_case_path(tmp_path / "skrog-ø_1.2")
    with pytest.raises(RolltailError, match=r"a space.*--directory"):
        check_case_path(tmp_path / "my ship" / "results")
