import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.validate_cfd_runs import FLUME_PERIODS, FLUME_SECTION
from rolltail import Hull
from rolltail.config.hull import HullSection
from rolltail.errors import RolltailError
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.panels import added_mass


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


def test_wedge_matches_the_triangle_formula():
    hull = Hull([(0, 0), (30, 30)], draft=20, kg=15, gyradius=20)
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
    assert FLUME_SECTION.roll_period == pytest.approx(FLUME_PERIODS["roll"], rel=0.005)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"kg": 20}, r"hull\.kg.*unstable.*GM = -3\.33 m"),
        ({"beam": 40, "depth": 40, "draft": 40, "kg": 10}, r"hull\.draft.*sink"),
        ({"gyradius": 0.36}, r"hull\.gyradius.*metres"),
        ({"bilge_radius": 21}, r"hull\.bilge_radius.*20 m at most"),
    ],
)
def test_a_hull_that_cannot_float_is_refused_with_the_reason(keys, message):
    with pytest.raises(RolltailError, match=message):
        HullSection(**keys).build()


SHIP = {"beam": 32, "depth": 19, "draft": 11, "gm": 1.2, "roll_period": 24}


def test_a_hull_is_made_as_a_config_describes_it():
    hull = Hull(**SHIP)
    assert hull == HullSection(**SHIP).build()
    assert hull.kg == pytest.approx(11 / 2 + 32**2 / (12 * 11) - 1.2)
    assert (hull.gm, hull.roll_period) == pytest.approx((1.2, 24), rel=1e-4)
    assert replace(hull, kg=hull.kg - 1).gm == pytest.approx(2.2)
    assert len({hull, Hull(**SHIP), replace(hull, bilge_keel=0.4)}) == 2


def test_a_hull_stored_by_release_0_2_loads():
    stored = {"offsets": [[20, 0], [20, 40]], "draft": 20, "kg": 10, "gyradius": 12.9}
    assert Hull.from_dict(stored) == HullSection().build()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"kg": 10}, "hull.kg or hull.gm, not both"),
        ({"roll_period": None}, "hull.gyradius or hull.roll_period"),
        ({"draft": None}, "Give hull.draft"),
        ({"beam": -32}, "hull.beam should be a number above 0"),
        ({"gm": "1.2"}, "hull.gm should be a number"),
        ({"damping": 5}, "For 5%, give 0.05"),
        ({"bilge_keel": 0.4, "bilge_keel_span": 30}, "For 30%, give 0.3"),
        ({"gm": 14}, "under the hull"),
        ({"roll_period": 4}, "no loading gives.*about 2[56]"),
        ({"roll_period": 150}, "no loading gives"),
        ({"beam": None, "depth": None, "offsets": [(16, 19), (16, 0)]}, "from the keel"),
        ({"beam": None, "depth": None, "offsets": "hull.csv"}, "pairs of"),
        ({"beam": None, "depth": None, "offsets": [(0, 0), (0, 12), (9, 19)]}, "displaces nothing"),
    ],
)
def test_a_hull_that_is_not_described_is_refused(changes, message):
    with pytest.raises(RolltailError, match=message):
        Hull(**SHIP | changes)


def test_the_public_hull_imports_nothing_heavier_than_numpy():
    code = "import sys, rolltail; rolltail.Hull; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"scipy", "pydantic", "numba"} & set(modules)
