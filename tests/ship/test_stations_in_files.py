"""Tables of offsets, and the files of WAMIT, GHS and PDStrip."""

import numpy as np
import pytest

from rolltail import Ship
from rolltail.errors import RolltailError
from tests.ship.hulls import ship_file
from tests.ship.meshes import wigley_breadth

X = np.linspace(-50, 50, 11)
Z = np.append(np.linspace(0, 6.25, 21), 10)
VOLUME, KM = 4 / 9 * 6250, 5 / 8 * 6.25 + 3 / 35 * 100 / 6.25
FOOT = 0.3048


def listed(heading, row):
    rows = (row(n, x, wigley_breadth(x, z), z) for n, x in enumerate(X) for z in Z)
    return "\n".join([heading, *rows])


def blocks(title):
    return "y z\n" + "\n".join(
        "\n".join([title(n, x), *(f"{wigley_breadth(x, z):.4f} {z}" for z in Z)])
        for n, x in enumerate(X)
    )


def grid(corner, label):
    rows = ([label(n, x), *(f"{y:.4f}" for y in wigley_breadth(x, Z))] for n, x in enumerate(X))
    return "\n".join(",".join(row) for row in [[corner, *(f"WL {z} m" for z in Z)], *rows])


def across():
    rows = ([str(z), *(f"{y:.4f}" for y in wigley_breadth(X, z))] for z in Z)
    return "\n".join(",".join(row) for row in [["height", *(f"x={x:g}" for x in X)], *rows])


TABLES = {
    "x, y and z": (listed("x,y,z", lambda n, x, y, z: f"{x},{y:.4f},{z}"), None),
    "in mm": (
        listed(
            "Station;x (mm);Height (mm);Half-breadth (mm)",
            lambda n, x, y, z: f"{n};{x * 1e3:.0f};{z * 1e3:.1f};{y * 1e3:.1f}".replace(".", ","),
        ),
        None,
    ),
    "numbered": (listed("station,y,z", lambda n, x, y, z: f"{2 * n},{y:.4f},{z}"), 100),
    "blocks with x": (blocks(lambda n, x: f"Station {n}, x = {x:g} m"), None),
    "numbered blocks": (blocks(lambda n, x: f"Station {n}"), 100),
    "a grid by x": (grid("x", lambda n, x: f"{x:g}"), None),
    "a grid with x too": (grid("station,x (m)", lambda n, x: f"{n},{x:g}"), None),
    "a grid from AP to FP": (grid("station", lambda n, x: {0: "AP", 10: "FP"}.get(n, str(n))), 100),
    "a grid with x across": (across(), None),
}


def written(folder, text, name="hull.csv"):
    (folder / name).write_text(text)
    return folder / name


@pytest.mark.parametrize(("text", "length"), TABLES.values(), ids=TABLES)
def test_eleven_stations_of_a_table_give_wigleys_hull(tmp_path, text, length):
    ship = Ship(offsets=written(tmp_path, text), length=length, draft=6.25, kg=4)
    assert ship.volume == pytest.approx(VOLUME, rel=0.003)
    assert ship.km == pytest.approx(KM, abs=0.01)


@pytest.mark.parametrize("fp", [8, 16, 25])
def test_an_fp_after_an_unusual_number_of_stations_is_not_guessed(tmp_path, fp):
    rows = (f"{name},5,5" for name in ["AP", *range(1, fp), "FP"])
    path = written(tmp_path, "\n".join(["station,WL 0 m,WL 9 m", *rows]))
    with pytest.raises(RolltailError, match="station 'FP' lies is in doubt"):
        Ship(offsets=path, length=100, draft=5, kg=3)


@pytest.mark.filterwarnings("error")
def test_an_overhang_may_reach_only_the_highest_waterline(tmp_path):
    text = "x,WL 0 m,WL 5 m,WL 9 m\n0,-,-,5\n0.01,5,5,5\n99.99,5,5,5\n100,-,-,5"
    ship = Ship(offsets=written(tmp_path, text), draft=5, kg=3)
    assert ship.volume == pytest.approx(100 * 10 * 5, rel=0.001)


def test_numbered_stations_need_a_length(tmp_path):
    with pytest.raises(RolltailError, match=r"hull\.length.*hull\.station"):
        Ship(offsets=written(tmp_path, TABLES["numbered"][0]), draft=6.25, kg=4)


@pytest.mark.parametrize(("size", "said"), [(1 / FOOT, "may be in feet"), (1000, "hull.scale")])
def test_a_length_that_spaces_the_stations_does_not_vouch_for_the_unit(tmp_path, size, said):
    text = listed("station,y,z", lambda n, x, y, z: f"{n},{y * size:.4f},{z * size:.4f}")
    with pytest.raises(RolltailError, match=said):
        Ship(offsets=written(tmp_path, text), length=100, draft=6.25, kg=4)


def test_an_x_that_is_no_number_is_not_passed_over(tmp_path):
    text = listed("station,x,y,z", lambda n, x, y, z: f"{n},{x or 'n/a'},{y:.4f},{z}")
    with pytest.raises(RolltailError, match="line 112"):
        Ship(offsets=written(tmp_path, text), length=100, draft=6.25, kg=4)


def test_the_few_stations_of_a_barge_are_joined_by_flat_plates(tmp_path):
    bottoms = {0: 4, 10: 0, 70: 0, 80: 4}
    rows = (f"{x},{y},{z}" for x, low in bottoms.items() for y, z in ((0, low), (10, low), (10, 6)))
    ship = Ship(offsets=written(tmp_path, "\n".join(["x,y,z", *rows])), draft=2, kg=4)
    assert ship.volume == pytest.approx(20 * 2 * 65, rel=0.002)


def pdstrip(is_symmetric):
    lines = [f"{len(X)} {'T' if is_symmetric else '.false.'} 6.25"]
    for x in X:
        z = Z[:-1] if is_symmetric else np.append(Z[-2:0:-1], Z[:-1])
        y = wigley_breadth(x, z) * np.where(np.arange(len(z)) < len(z) - 21, -1, 1)
        lines += [f"{x} {len(z)} 0", " ".join(map(str, y)), " ".join(map(str, z - 6.25))]
    return "\n".join(lines)


@pytest.mark.parametrize("is_symmetric", [True, False])
def test_pdstrip_gives_wigleys_hull(tmp_path, is_symmetric):
    ship = Ship(written(tmp_path, pdstrip(is_symmetric), "geomet.out"), draft=6.25, depth=10, kg=4)
    assert (ship.volume, ship.km) == pytest.approx((VOLUME, KM), rel=0.003)


def ghs(*bodies):
    """Boxes, each (aft, fore, half-breadth, bottom, top) in feet, with effectiveness and part."""
    lines = ["A barge", "\\ a comment", "P:M"]
    for n, ((aft, fore, y, low, top), _, _) in enumerate(bodies):
        section = [f"0.,{low}", f"{y},{low},0", f"{y},{top},0,0.,DK", f"0.,{top}"]
        lines += ["*", f"s{n}", "2", f"{aft},4", *section, f"{fore},4", *section, "0.,0.,0."]
    for n, (_, effectiveness, kind) in enumerate(bodies):
        lines += ["**", f"C{n}.C", "0", str(effectiveness), "0.,0.,0.", f"s{n}"]
        lines += ["***", f"P{n}", "SEA WATER", str(kind), "1.025", "0.,0.,0.", "1", f"C{n}.C"]
    return "\n".join([*lines, "****"])


def test_ghs_adds_and_deducts_its_displacers_and_passes_over_its_tanks(tmp_path):
    hull, tank = ((0, 300, 30, 0, 30), 1, 1), ((100, 200, 20, 2, 20), 0.98, 4)
    skeg, notch = ((250, 300, 2, -5, 0), 1, 1), ((280, 300, 10, 0, 4), -1, 1)
    path = written(tmp_path, ghs(hull, tank, ((0, 50, 2, -5, 0), 1, 1), notch), "barge.gf")
    cubic_feet = 300 * 60 * 15 + 50 * 4 * 5 - 20 * 20 * 4
    assert Ship(path, draft=15 * FOOT, kg=4).volume == pytest.approx(cubic_feet * FOOT**3, rel=2e-4)
    aft_skeg = Ship(written(tmp_path, ghs(hull, skeg), "skeg.gf"), draft=15 * FOOT, kg=4)
    assert aft_skeg.hull.lcb < -0.1


def test_wamit_is_mirrored_and_in_the_unit_of_its_gravity(tmp_path):
    panels = [
        "0 0 -10  150 0 -10  150 30 -10  0 30 -10",
        "0 30 -10  150 30 -10\n150 30 0  0 30 0",
        "150 0 -10  150 0 0  150 30 0  150 30 -10",
    ]
    text = "\n".join(["A quarter of a box", "1 32.174 ULEN GRAV", "1 1 ISX ISY", "3", *panels])
    ship = Ship(written(tmp_path, text, "box.gdf"), draft=10 * FOOT, depth=6, kg=4)
    assert ship.volume == pytest.approx(300 * 60 * 10 * FOOT**3, rel=1e-3)


def test_the_public_wamit_tanker_displaces_what_its_panels_do():
    corners = np.loadtxt(ship_file("tanker.gdf"), skiprows=4).reshape(-1, 4, 3)
    fans = np.concatenate([corners[:, :3], corners[:, [0, 2, 3]]])
    ship = Ship(ship_file("tanker.gdf"), draft=10, depth=20, gm=5)
    assert ship.volume == pytest.approx(abs(np.linalg.det(fans).sum()) / 3, rel=0.002)


@pytest.mark.parametrize(
    ("name", "keys", "length", "beam"),
    [
        ("hull_30fr.gf", {"draft": 6}, 100, 20),
        ("pdstrip_geomet.out", {"draft": 0.96, "depth": 2}, 18, 3.265),
    ],
)
def test_the_public_files_of_stations_have_their_sizes(name, keys, length, beam):
    ship = Ship(ship_file(name), gm=1, **keys)
    assert (ship.hull.lines.length, ship.hull.beam) == pytest.approx((length, beam), rel=1e-3)
    assert ship.shape.warnings == ()


@pytest.mark.parametrize("name", ["hull_30fr.gf", "pdstrip_geomet.out", "tanker.gdf"])
def test_a_damaged_file_is_refused_with_its_place(tmp_path, name):
    lines = ship_file(name).read_text().splitlines()
    with pytest.raises(RolltailError, match="ends before"):
        Ship(written(tmp_path, "\n".join(lines[:40]), name), draft=1, gm=1)
    with pytest.raises(RolltailError, match="line 21"):
        Ship(written(tmp_path, "\n".join([*lines[:20], "?", *lines[20:]]), name), draft=1, gm=1)


@pytest.mark.parametrize(("heading", "sides"), [("half_breadth", 1), ("full_breadth", 2)])
def test_a_table_in_feet_that_names_no_unit_is_not_taken_for_metres(tmp_path, heading, sides):
    path, sizes = tmp_path / "hull.csv", np.array([1, sides, 1]) / FOOT
    path.write_text(
        listed(f"x,{heading},z", lambda n, *xyz: ",".join(map(str, (xyz * sizes).round(4))))
    )
    with pytest.raises(RolltailError, match="may be in feet"):
        Ship(offsets=path, draft=6.25, kg=4)
    assert Ship(offsets=path, beam=10, draft=6.25, kg=4).volume == pytest.approx(VOLUME, rel=0.01)
