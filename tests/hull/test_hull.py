import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from benchmarks.validate_cfd_runs import FLUME_PERIODS, FLUME_SECTION
from rolltail.config.hull import HullSection
from rolltail.errors import RolltailError
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.panels import added_mass
from rolltail.hull.shape import Hull


def from_table(tmp_path, text, **keys):
    path = tmp_path / "section.csv"
    path.write_text(text)
    return HullSection(offsets=path, **keys)


@given(beam=st.floats(0.2, 80), draft_ratio=st.floats(0.1, 0.8), kg_ratio=st.floats(0.1, 0.5))
def test_box_matches_the_wall_sided_formula(beam, draft_ratio, kg_ratio):
    draft = draft_ratio * beam
    kg = kg_ratio * draft
    hull = HullSection(beam=beam, depth=beam, draft=draft, kg=kg, gyradius=0.4 * beam).build()
    statics = hydrostatics(hull)
    assert statics.displacement == pytest.approx(1025 * beam * draft)
    assert statics.gm == pytest.approx(draft / 2 + beam**2 / (12 * draft) - kg)
    assert statics.roll_period > 2 * np.pi * hull.gyradius / np.sqrt(9.81 * statics.gm)
    assert Hull.from_dict(json.loads(json.dumps(hull.to_dict()))) == hull


def test_wedge_matches_the_triangle_formula(tmp_path):
    hull = from_table(tmp_path, "0,0\n30,30\n", draft=20, kg=15).build()
    assert hydrostatics(hull).kb == pytest.approx(40 / 3)
    assert hydrostatics(hull).gm == pytest.approx(40 / 3 + 40**3 / (12 * 400) - 15)


def test_semicircle_has_its_metacentre_at_the_centre_and_the_added_mass_of_theory():
    hull = HullSection(bilge_radius=20).build()
    assert hydrostatics(hull).gm == pytest.approx(20 - hull.kg, rel=5e-3)
    ratios = np.diag(added_mass(hull.sides()[0], centre_height=0.0)) / (np.pi * 20**2 / 2)
    assert ratios[:2] == pytest.approx([4 / np.pi**2, 1.0], rel=0.03)
    assert abs(ratios[2]) < 1e-3 * 20**2


def test_flume_section_has_the_measured_gm_and_roll_period():
    statics = hydrostatics(FLUME_SECTION)
    assert statics.gm == pytest.approx(0.0629, abs=1e-4)
    assert statics.roll_period == pytest.approx(FLUME_PERIODS["roll"], rel=0.03)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"kg": 20}, r"hull\.kg.*unstable.*GM = -3\.33 m"),
        ({"draft": 40}, r"hull\.draft.*sink"),
        ({"gyradius": 0.36}, r"hull\.gyradius.*metres"),
    ],
)
def test_a_hull_that_cannot_float_is_refused_with_the_reason(keys, message):
    with pytest.raises(RolltailError, match=message):
        HullSection(**keys).build()


@pytest.mark.parametrize("keys", [{"bilge_radius": 21}, {"offsets": "a.csv", "beam": 30}])
def test_contradictory_shapes_are_refused(keys):
    with pytest.raises(ValidationError, match=f"hull.{list(keys)[-1]}"):
        HullSection(**keys)


@pytest.mark.parametrize(
    "text",
    [
        "20,0\n20,40\n",
        "half_breadth,height\n0,0\n20,0\n20,20\n20,40\n0,40\n",
        "z (m);y (m)\n40,0;20,0\n0,0;20,0\n0,0;0,0\n",
        "y z\n0 40\n20 40\n20 0\n20 0\n",
    ],
)
def test_offsets_of_a_square_give_the_default_hull(tmp_path, text):
    square, default = (
        hydrostatics(from_table(tmp_path, text).build()),
        hydrostatics(HullSection().build()),
    )
    assert (square.gm, square.roll_period) == pytest.approx((default.gm, default.roll_period))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("y (mm),z (mm)\n200,0\n200,400\n", "is in mm"),
        ("20000,0\n20000,40000\n", "line 1.*metres"),
        ("-20,0\n20,40\n", "line 1.*negative"),
        ("20,0\n20,30\n20,25\n20,40\n", "line 3.*turns back"),
        ("20,-20\n20,20\n", "line 1.*from the keel"),
        ("20,0\n0,10\n20,40\n", "line 2.*is 0"),
        ("20,0\n10,0\n20,40\n", "line 2.*outward"),
        ("20,0\n", "1 rows"),
        ("10,0\n20,0\n", "sink"),
    ],
)
def test_bad_offsets_are_refused_by_line(tmp_path, text, message):
    with pytest.raises(RolltailError, match=message):
        from_table(tmp_path, text).build()


def test_physics_follows_the_content_of_the_offsets_and_not_their_path(tmp_path):
    (tmp_path / "moved").mkdir()
    physics = from_table(tmp_path, "20,0\n20,40\n").physics()
    assert from_table(tmp_path / "moved", "y;z\n20;0\n20;40\n").physics() == physics
    assert from_table(tmp_path, "19,0\n20,40\n").physics() != physics
