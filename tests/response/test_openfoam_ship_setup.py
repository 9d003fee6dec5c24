"""A whole hull's mesh, waves and restraints, against geometry and wave theory."""

import json
import re
import shutil
from dataclasses import replace

import numpy as np
import pytest
import raschii

from benchmarks.validate_cfd_ship_runs import calm
from rolltail.bundled import ROOT, SHIP_TEMPLATE
from rolltail.config.response import ResponseSection
from rolltail.errors import RolltailError
from rolltail.response.history import history_of
from rolltail.response.interface import Outcome
from rolltail.response.openfoam.ship import mesh as meshing
from rolltail.response.openfoam.ship.calibration import Calibration, calibration_from, decay_test
from rolltail.response.openfoam.ship.cutting import HULL, cut_cells
from rolltail.response.openfoam.ship.grid import Grid, plan_grid
from rolltail.response.openfoam.ship.steering import Plan
from rolltail.response.openfoam.ship.steering_plan import plan_steering
from rolltail.response.openfoam.ship.tank import ShipTank
from rolltail.response.openfoam.ship.template import case_variables, check_ship_template
from rolltail.response.waves import WaveRecord
from rolltail.sea.course import Course
from rolltail.sea.dispersion import GRAVITY
from rolltail.ship.damping import share_of_critical, viscous_damping
from rolltail.ship.lines import Lines
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.seakeeping import roll_mode
from rolltail.waves.records import Surface
from tests.response.openfoam_helpers import small_ship

PERIOD = 9.0
K0 = (2 * np.pi / PERIOD) ** 2 / GRAVITY
BOX = [(0, 0), (10, 0), (10, 12), (0, 12)]
SKEGS = [(0, 4), (3, 4), (4, 0), (8, 0), (10, 3), (10, 12), (0, 12)]
BULB = [(0, 0), (3, 1), (3, 3), (0, 4), (0, 8), (6, 12), (0, 12)]


def prism(*sections, trim=0.0):
    lines = Lines.of(
        np.linspace(-40, 40, 4 * len(sections)), [each for each in sections for _ in range(4)]
    )
    return LoadedHull(lines, 6.0, kg=6.0, gyradius=7.0, pitch_gyradius=20.0, trim=trim)


def tank_of(record, folder, hull=None, resolution=0.35):
    hull = replace(hull or small_ship(), sway_period=80.0)
    grid = Grid(hull, PERIOD, np.inf, resolution)
    return ShipTank(hull, grid, meshing.make_mesh(grid, folder), record, Calibration())


def test_a_boxs_mesh_has_its_volume_and_centre(tmp_path):
    report = meshing.make_mesh(Grid(prism(BOX), PERIOD, np.inf, 0.7), tmp_path)
    assert report.volume == pytest.approx(80 * 20 * 6, rel=0.01)
    assert report.enclosed_volume == pytest.approx(80 * 20 * 12, rel=0.02)
    assert report.lcb == pytest.approx(0, abs=1e-6)
    assert abs(report.gm_error) < 0.1
    assert report == meshing.read_report(tmp_path)


@pytest.mark.parametrize("seed", range(4))
def test_cells_are_closed_and_fill_the_tank_alike_to_both_sides(seed):
    rng = np.random.default_rng(seed)
    hull = prism(SKEGS, BOX, BULB, trim=rng.uniform(-2, 2)) if seed % 2 else small_ship()
    grid = Grid(hull, rng.uniform(6, 16), np.inf, rng.uniform(0.35, 0.6))
    mesh, points = cut_cells(grid.planes, hull)
    areas, centres, volumes, middles = mesh.geometry(points)
    for axis in areas.T:
        assert mesh.over_cells(axis, sign=-1) == pytest.approx(0, abs=1e-8)
    assert (mesh.owner[: len(mesh.neighbour)] < mesh.neighbour).all()
    assert volumes.min() > 0.1 * grid.cell.prod()
    hole = np.prod([np.ptp(each) for each in grid.planes]) - volumes.sum()
    assert hole == pytest.approx(hull.lines.volume, rel=0.15)
    port, starboard = (np.sort(volumes[side * middles[:, 0] > 0]) for side in (1, -1))
    assert port == pytest.approx(starboard)
    assert len(centres[mesh.patches[HULL]]) > 50


@pytest.mark.parametrize("above_the_floor", [0.1, 0.3])
def test_no_cell_under_a_flat_stern_reaches_out_of_still_waters_row(above_the_floor):
    row = Grid(prism(BOX), PERIOD, np.inf, 0.6).cell[1]
    bottom = 6 + (above_the_floor - 0.5) * row
    hull = prism([(0, bottom), (10, bottom), (10, 12), (0, 12)], BOX, BOX)
    mesh, points = cut_cells(Grid(hull, PERIOD, np.inf, 0.6).planes, hull)
    height = abs(mesh.on_faces(points)[:, 1]) / row
    inside, outside = (mesh.over_cells(each) > 0 for each in (height < 0.499, height > 0.501))
    assert inside.any() and not (inside & outside).any()


def test_the_water_under_a_tilted_plane_is_exact():
    planes = tuple(np.array([-3.0, -1, 0, 0.5, 3]) for _ in range(3))
    mesh, points = cut_cells(planes, None)
    water = mesh.water_fraction(points, points @ (0.2, 1, -0.3) - 0.7)
    assert water @ mesh.geometry(points)[2] == pytest.approx(6 * 6 * 3.7)
    assert {0.0, 1.0} < set(water)


def test_a_mesh_that_misses_the_hull_is_refused_and_not_kept(tmp_path):
    fins = [(0, 5.5), (4.1, 5.5), (4.1, 0), (5.9, 0), (5.9, 5.5), (10, 5.5), (10, 12), (0, 12)]
    with pytest.raises(RolltailError, match=r"displaces \d+% less.*response.openfoam.preset"):
        meshing.make_mesh(Grid(prism(fins), 14.0, np.inf, 0.65), tmp_path)
    assert not any(tmp_path.iterdir())


def test_cells_follow_a_short_resonant_wave_and_one_that_is_lost_is_warned_of(tmp_path):
    stiff = replace(small_ship(), kg=small_ship().km - 4)
    resonant = GRAVITY * roll_mode(stiff).period ** 2 / (2 * np.pi)
    x = Grid(stiff, 13.0, np.inf, 1.0).planes[0]
    assert np.diff(x[abs(x) < 50]).max() < resonant / 24

    template = shutil.copytree(SHIP_TEMPLATE, tmp_path / "template")
    (template / "system/rolltailDict").write_text("cellsABeam 5; tankDesign 2;")
    response = ResponseSection(model="openfoam")

    def warned(period, template=SHIP_TEMPLATE):
        setup = response.setup(None, np.inf, template, period, stiff)
        return " ".join(response.kind.episode_warnings(setup))

    assert not warned(13.0)
    assert "too short beside the sea's peak" in warned(18.0)
    assert "span only 14 cells" in warned(13.0, template)
    (template / "system/rolltailDict").write_text("cellsABeam 10;")
    assert "from rolltail 0.6.0" in warned(13.0, template)


def test_shallow_water_is_refused():
    with pytest.raises(RolltailError, match=r"sea.depth is 20 m.*at least 26 m"):
        plan_grid(prism(BOX), PERIOD, 20.0, "coarse", SHIP_TEMPLATE)


def test_the_flow_under_a_steep_oblique_wave_is_the_stream_functions(tmp_path):
    wave = raschii.FentonWave(0.45 / K0, 4 / K0, 2 * np.pi / K0, N=10, g=GRAVITY)
    course, time = Course(140, 4.0), np.arange(12) * PERIOD / 16
    x = np.arange(-128, 128) * wave.length / 32
    met = x + (course.speed_with_waves - wave.c) * time[:, None]
    height = wave.surface_elevation(met.ravel()) - wave.depth
    fine = np.linspace(0, wave.length, 2001)
    top = wave.surface_elevation(fine)
    u, w = np.array(
        [wave.velocity(*at, all_points_wet=True).ravel() for at in zip(fine, top, strict=True)]
    ).T
    along = (
        np.append(0, np.cumsum((u[1:] + u[:-1]) * np.diff(fine) + (w[1:] + w[:-1]) * np.diff(top)))
        / 2
    )
    potential = np.interp(met % wave.length, fine, along - along[-1] * fine / wave.length)
    surface = Surface(x, height.reshape(met.shape), potential)
    record = WaveRecord(time, surface.at_ship, np.inf, None, surface, course)
    incident = replace(
        plan_steering(tank_of(record, tmp_path, resolution=0.7), False).incident, lead=0
    )

    places = np.random.default_rng(1).uniform((-60, 0, -90), (60, 0.15 * wave.length, 90), (60, 3))
    flow, moment = incident.at(3.0), 3.0
    with_waves = places[:, 2] * course.ahead + places[:, 0] * course.abeam
    with_waves += (course.speed_with_waves - wave.c) * moment
    elevation = wave.surface_elevation(with_waves) - wave.depth
    assert flow.elevation(places) == pytest.approx(elevation, abs=0.01 * wave.height)
    places[:, 1] = elevation - places[:, 1] ** 2 / (0.15 * wave.length)
    pairs = zip(with_waves, places[:, 1] + wave.depth, strict=True)
    u, w = np.array([wave.velocity(*at, all_points_wet=True).ravel() for at in pairs]).T
    expected = np.column_stack([u * course.abeam, w, u * course.ahead - course.speed])
    assert flow.velocity(places) == pytest.approx(expected, abs=0.04 * abs(u).max())


def test_short_crested_waves_that_run_any_way_are_linear_theorys(tmp_path):
    course, time = Course(60, 3.0), np.arange(10) * PERIOD / 16
    k = K0 * np.array([[1.0, 0.4], [-0.9, 0.2], [0.1, -1.3]])
    size = np.hypot(*k.T)
    omega = np.sqrt(GRAVITY * size)
    met = omega - k @ (course.speed_with_waves, course.speed_across_waves)
    axis = np.arange(-48, 48) * 2 * np.pi / K0 / 16
    waves = 0.05 * np.exp(
        1j
        * (
            k[:, 0] * axis[:, None]
            + k[:, 1] * axis[:, None, None]
            - met * time[:, None, None, None]
        )
    )
    surface = Surface(axis, waves.real.sum(axis=-1), waves.imag @ (GRAVITY / omega), axis)
    record = WaveRecord(time, surface.at_ship, np.inf, None, surface, course)
    plan_steering(tank_of(record, tmp_path, resolution=0.7), False).save(_case(tmp_path))
    flow = replace(Plan.load(tmp_path).incident, lead=0).at(2.0)

    places = np.random.default_rng(2).uniform((-60, -20, -90), (60, -0.2, 90), (50, 3))
    forward, port = course.in_ship_axes(*k.T)
    here = 0.05 * np.exp(1j * (places[:, :1] * port + places[:, 2:] * forward - met * 2.0))
    assert flow.elevation(places) == pytest.approx(here.real.sum(axis=1), abs=0.002)
    here *= omega * np.exp(size * places[:, 1:2])
    expected = np.column_stack(
        [here.real @ (port / size), here.imag.sum(axis=1), here.real @ (forward / size) - 3]
    )
    assert flow.velocity(places) == pytest.approx(expected, abs=0.003)


def test_the_first_design_of_tank_has_no_push_and_its_stored_plan_still_loads(tmp_path):
    tank = tank_of(calm(30), tmp_path)
    plan_steering(tank, False).save(_case(tmp_path))
    assert Plan.load(tmp_path).push.gain(3.0).max() > 0
    plan_steering(replace(tank, grid=replace(tank.grid, design=1)), False).save(tmp_path)
    assert Plan.load(tmp_path).push is None


def test_waves_that_do_not_tell_the_tanks_flow_are_refused(tmp_path):
    time = np.arange(64.0)
    record = WaveRecord(time, np.sin(0.7 * time), np.inf, course=Course(30, 5.0))
    with pytest.raises(RolltailError, match="does not tell the waves along the hull"):
        plan_steering(tank_of(record, tmp_path), False)
    narrow = Surface(np.linspace(-50, 50, 9), *np.ones((2, 64, 9)))
    with pytest.raises(RolltailError, match=r"known from x = -50 to 50 m.*wider surface"):
        plan_steering(tank_of(replace(record, surface=narrow), tmp_path), False)


def test_keels_add_their_own_damping_and_a_bare_hull_gets_none(tmp_path):
    bare, keeled = small_ship(), replace(small_ship(), bilge_keel=0.5)
    tank = tank_of(calm(30), tmp_path, keeled)
    none = plan_steering(tank_of(calm(30), tmp_path, bare), False).holding
    assert none.linear_damping == none.quadratic_damping == 0
    added = plan_steering(tank, False).holding
    whole, own = (viscous_damping(replace(each, sway_period=80.0)).total for each in (keeled, bare))
    dry_inertia = keeled.volume * keeled.gyradius**2
    expected = (whole.quadratic - own.quadratic) / dry_inertia
    assert added.quadratic_damping / added.roll_inertia == pytest.approx(expected)


def test_a_calibration_finds_a_planted_damping_and_period_and_the_next_run_undoes_them(tmp_path):
    hull, record = decay_test(replace(small_ship(), sway_period=80.0), 0.0, np.inf)
    mode, time = roll_mode(hull), np.linspace(0, record.time[-1], 900)
    omega, false = 2 * np.pi / (0.95 * mode.period), 0.02
    ratio = share_of_critical(hull, 0.0) / 0.95 + false
    roll = 0.05 + record.heel * np.exp(-ratio * omega * time) * np.cos(omega * time)
    outcome = Outcome("completed", history=history_of(time, roll=roll))
    found = calibration_from(outcome, hull, record, tmp_path)
    assert found.period_error == pytest.approx(-0.05, abs=0.002)
    assert np.array(found.false_damping[1:]) == pytest.approx(0.85 * false, abs=0.005)
    assert found.false_damping[0] < 0
    found.save(tmp_path / "decay.json")
    assert Calibration.load(tmp_path / "decay.json") == found

    plain = tank_of(calm(30, heel=10), tmp_path)
    tank = replace(plain, calibration=found)
    with_added = mode.critical * mode.period / (4 * np.pi) * plain.mass / hull.volume
    lacking = tank.inertia[2] - plain.inertia[2]
    assert 0.95**2 * with_added + lacking == pytest.approx(with_added, rel=0.005)
    holding = plan_steering(tank, False).holding
    coefficients = [
        float(re.search(r"coeff (\S+);", each.restraints(0, None, 0))[1])
        for each in (holding, plan_steering(plain, False).holding)
    ]
    critical = 2 * with_added * tank.grid.scale**5 * holding.roll_frequency
    assert np.diff(coefficients)[0] / critical == pytest.approx(0.85 * false, abs=0.003)
    with pytest.raises(RolltailError, match="gave no answer: it crashed"):
        calibration_from(Outcome("failed", cause="it crashed"), hull, record, tmp_path)


def test_the_thrust_finds_a_steady_resistance_and_the_ship_keeps_its_place(tmp_path):
    holding = plan_steering(tank_of(calm(30, course=Course(180, 5.0)), tmp_path), False).holding
    resistance, state = 0.002 * holding.mass, tmp_path / "state"
    place = speed = thrust = 0.0
    for time in holding.interval * np.arange(1, 120):
        x, y, z = holding.centre
        state.write_text(
            f"\ncentreOfRotation ({x} {y} {z + place});\nvelocity (0 0 {speed});"
            "\nacceleration (0 0 -0.0015);"
        )
        thrust = holding.thrust(tmp_path, time, state)
        assert holding.thrust(tmp_path, time, state) == thrust  # as after a restart
        for _ in range(20):
            force = thrust - resistance - holding.springs[2] * place - holding.dampers[2] * speed
            speed += force / holding.mass * holding.interval / 20
            place += speed * holding.interval / 20
    assert thrust == pytest.approx(resistance, rel=0.01)
    assert abs(place) < 0.05 * resistance / holding.springs[2]
    assert len(json.loads((tmp_path / "thrust.json").read_text())) == 119


def test_the_manual_lists_every_variable_and_a_template_is_tried_with_them_all(tmp_path):
    names = set(case_variables(tank_of(calm(30), tmp_path), ranks=1, safer=False))
    table = (ROOT / "docs/reference/openfoam-ship-case.md").read_text().split("| Variable |")[1]
    rows = table.split("\n\n")[0].splitlines()[1:]
    assert names == {name for row in rows for name in re.findall(r"`(\w+)`", row.split("|")[1])}
    template = shutil.copytree(SHIP_TEMPLATE, tmp_path / "template")
    (template / "system/notes").write_text(" ".join(f"{{{{ {name} }}}}" for name in names))
    check_ship_template(template)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("constant/g", "gravity", "gravty", "Did you mean gravity"),
        ("system/rolltailDict", "10;", "2;", "`cellsABeam 10;`, or .* from 5 to 40"),
        ("system/controlDict", "binary;", "ascii;", "needs writeFormat binary"),
    ],
)
def test_an_unfit_template_is_refused(tmp_path, name, old, new, message):
    template = shutil.copytree(SHIP_TEMPLATE, tmp_path / "template")
    (template / name).write_text((template / name).read_text().replace(old, new))
    with pytest.raises(RolltailError, match=message):
        check_ship_template(template)


def _case(folder):
    (folder / "constant").mkdir()
    return folder
