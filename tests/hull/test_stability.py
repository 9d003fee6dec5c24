import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from shapely import Polygon, affinity, box

from rolltail import Hull
from rolltail.hull.stability import righting_lever, vanishing_angle

SHIP = Hull(beam=32, depth=19, draft=11, bilge_radius=3, kg=12.5, gyradius=12)


def lever_by_shapely(hull, angle):
    outline = Polygon([*hull.offsets, *((-x, y) for x, y in reversed(hull.offsets))])
    area = outline.intersection(box(-999, -999, 999, hull.draft)).area
    heeled = affinity.rotate(outline, -angle, origin=(0, hull.kg))

    def wet(level):
        return heeled.intersection(box(-999, -999, 999, level))

    return wet(brentq(lambda level: wet(level).area - area, -99, 99, xtol=1e-12)).centroid.x


def test_a_box_follows_the_wall_sided_formula_until_its_deck_dips():
    hull = Hull(beam=20, depth=16, draft=8, gm=1.0, gyradius=7)
    angles = np.linspace(-38, 38, 21)
    heel, bm = np.radians(angles), 20**2 / (12 * 8)
    wall_sided = np.sin(heel) * (1.0 + bm / 2 * np.tan(heel) ** 2)
    assert righting_lever(hull, angles) == pytest.approx(wall_sided, abs=1e-9)


@given(
    half_breadths=st.lists(st.floats(2, 15), min_size=2, max_size=6),
    draft=st.floats(1, 11),
    angle=st.floats(-180, 180) | st.sampled_from([0.0, 90.0, 180.0]),
)
def test_any_section_at_any_heel_agrees_with_shapely(half_breadths, draft, angle):
    offsets = zip(half_breadths, np.linspace(0, 12, len(half_breadths)), strict=True)
    hull = Hull(offsets, draft, kg=5, gyradius=7)
    assert righting_lever(hull, angle) == pytest.approx(lever_by_shapely(hull, angle), abs=1e-7)


def test_stability_vanishes_where_shapely_says():
    expected = brentq(lambda angle: lever_by_shapely(SHIP, angle), 20, 90)
    assert vanishing_angle(SHIP) == pytest.approx(expected, abs=0.01)


def test_a_self_righting_hull_never_loses_its_stability():
    assert vanishing_angle(Hull(beam=40, depth=40, draft=20, kg=10, gyradius=12.9)) == 180
