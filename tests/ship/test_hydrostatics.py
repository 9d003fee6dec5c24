"""Flotation and stability, against theory and published figures."""

import json
from dataclasses import replace

import numpy as np
import pytest

from rolltail import Hull, Ship
from rolltail.errors import RolltailError
from rolltail.ship.deck import with_deck_at
from rolltail.ship.forms import FORMS
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.stability import gm_in_wave, vanishing_angle
from tests.manual import code_under
from tests.ship.hulls import dtmb5415, kcs, kvlcc2, prism, ship_file
from tests.ship.meshes import box, saved, wigley, wigley_breadth

CONTAINER_SHIP = {"form": "container_ship", "length": 230, "beam": 32.2, "depth": 19, "draft": 10.8}


@pytest.mark.parametrize(
    ("ship", "volume", "km"),
    [(kcs, 52_030, 14.92), (kvlcc2, 312_653, 24.33), (dtmb5415, 8424, 9.5)],
)
def test_volume_and_km_are_the_published_ones(ship, volume, km):
    assert ship().volume == pytest.approx(volume, rel=0.005)
    assert ship().km == pytest.approx(km, abs=0.05)


def test_wigleys_hull_has_its_exact_figures(tmp_path):
    ship = Ship(saved(tmp_path, wigley()), draft=6.25, kg=4)
    assert ship.volume == pytest.approx(4 / 9 * 100 * 10 * 6.25, rel=1e-3)
    assert ship.km == pytest.approx(5 / 8 * 6.25 + 3 / 35 * 10**2 / 6.25, abs=0.003)


def test_gm_in_a_wave_is_that_of_the_balanced_waterplane(tmp_path):
    """With a crest or a trough amidships the hull does not trim, and only its sinkage is sought."""
    hull = Ship(saved(tmp_path, wigley()), draft=5, kg=4).hull
    x, shares = np.linspace(-50, 50, 401), np.linspace(0, 1, 401)[:, None]

    def figures(surface):
        strips = 2 * wigley_breadth(x, shares * surface) * surface
        volume, moment = (
            np.trapezoid(np.trapezoid(each, shares, axis=0), x)
            for each in (strips, strips * shares * surface)
        )
        return volume, (moment + np.trapezoid(2 / 3 * wigley_breadth(x, surface) ** 3, x)) / volume

    for crest in (0, 50):
        wave = 2 * np.cos(2 * np.pi * (x - crest) / 100)
        volumes, km = np.transpose([figures(each + wave) for each in np.linspace(3.5, 6.5, 16)])
        expected = np.interp(hull.volume, volumes, km) - 4
        assert gm_in_wave(hull, 4, crest, 100) == pytest.approx([expected], abs=0.005)
        assert abs(expected - hull.gm) > 0.02


def test_a_prism_has_the_stability_of_its_section():
    section = Hull(beam=32, depth=19, draft=11, bilge_radius=3, gm=1.2, gyradius=12)
    hull, heels = prism(section, 200), np.arange(-30, 181, 15)
    assert hull.gz(heels) == pytest.approx(section.gz(heels), abs=1e-4)
    assert section.gz(vanishing_angle(hull)) == pytest.approx(0, abs=1e-3)


def test_a_trimmed_box_floats_where_its_displacement_puts_it(tmp_path):
    ship = Ship(saved(tmp_path, box(100, 20, 12)), displacement=10_250, trim=2, kg=6)
    hull = ship.hull
    assert (ship.draft, hull.draft_at(-50), hull.draft_at(50)) == pytest.approx((5, 6, 4), abs=1e-3)
    assert hull.lcb == pytest.approx(-2 * 100 / (12 * 5), abs=0.005)
    assert hull.kb == pytest.approx(2.5 + 2**2 / (24 * 5), abs=1e-3)
    assert hull.gz(0.01) / np.radians(0.01) == pytest.approx(hull.gm, abs=1e-3)


def test_a_hull_with_its_deck_awash_still_finds_its_trim():
    hull = dtmb5415()
    deep = replace(hull, lines=with_deck_at(hull.lines, 6.6)[0])
    heels = np.arange(0, 181, 10)
    assert deep.gz(heels) == pytest.approx(-deep.gz(-heels), abs=1e-6)
    assert deep.gz(180) == pytest.approx(0, abs=1e-6)


def test_depth_cuts_a_hull_off_or_raises_its_sides(tmp_path):
    for drawn in (5, 14):
        ship = Ship(saved(tmp_path, box(100, 20, drawn), f"{drawn}.stl"), draft=5, depth=9, kg=6)
        section = Hull(beam=20, depth=9, draft=5, kg=6, gyradius=8)
        assert ship.gz([20, 40, 60]) == pytest.approx(section.gz([20, 40, 60]), abs=1e-4)
        assert "watertight up to 9 m" in " ".join(ship.notes)


def test_gz_is_near_another_codes_curve():
    heel, lever = np.loadtxt(ship_file("dtmb5415_gz.csv"), delimiter=",", skiprows=2).T
    ship = Ship(ship_file("dtmb5415.stl"), displacement=8635, kg=7.555)
    assert ship.gz(heel) == pytest.approx(lever, abs=0.035)


def test_a_stored_hull_comes_back_equal():
    hull = Ship(**CONTAINER_SHIP, gm=1.2, trim=0.5, damping=0.05).hull
    stored = LoadedHull.from_dict(json.loads(json.dumps(hull.to_dict())))
    assert (stored, hash(stored)) == (hull, hash(hull))


@pytest.mark.parametrize("name", FORMS)
def test_a_stand_in_has_the_dimensions_that_it_was_given_and_says_what_it_is(name):
    for block in FORMS[name].limits:
        ship = Ship(**CONTAINER_SHIP | {"form": name}, block_coefficient=block, gm=1)
        assert ship.volume == pytest.approx(block * 230 * 32.2 * 10.8, rel=0.002)
        assert (ship.hull.beam, ship.hull.depth) == pytest.approx((32.2, 19), rel=1e-3)
        assert ship.hull.length == pytest.approx(230, rel=0.025)
        assert "stand-in" in ship.notes[0]


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"kg": 16}, "unstable upright"),
        ({"gm": 20}, "Lessen hull.gm"),
        ({"gm": 1, "kg": 9}, "not both"),
        ({"gm": 1, "depth": None}, "Give hull.depth"),
        ({"gm": 1, "length": 23}, "2.5 to 12 beams"),
        ({"gm": 1, "block_coefficient": 0.9}, "drawn for 0.55 to 0.75"),
        ({"gm": 1, "pitch_gyradius": 0.25}, "0.25 L is usual"),
        ({"gm": 1, "trim": 40}, "hull.trim"),
        ({"gm": 1, "scale": 2}, "hull.scale has no effect"),
        ({"gm": "1"}, "should be a number"),
    ],
)
def test_a_loading_that_cannot_be_is_refused(keys, said):
    with pytest.raises(RolltailError, match=said):
        Ship(**CONTAINER_SHIP | keys)


def test_the_manuals_example_gives_the_figures_beside_it():
    code, names = code_under("reference/library.md", "Ship"), {}
    exec(code, names)
    shown = [line.split("  # ") for line in code.splitlines() if "  # " in line]
    assert len(shown) == 3
    for call, figures in shown:
        assert list(eval(call, names)) == pytest.approx(eval(figures), rel=1e-3, abs=0.02)


def test_the_rao_peaks_at_the_roll_period_and_follows_long_waves():
    ship = Ship(**CONTAINER_SHIP, gm=2, roll_period=18, damping=0.03)
    roll = ship.rao([16, 17, 18, 19, 20], heading="beam")["roll"]
    assert roll.idxmax() == 18
    ahead = ship.rao(60, heading="head")
    assert (ahead["heave"].item(), ahead["roll"].item()) == pytest.approx((1, 0), abs=0.02)
    with pytest.raises(RolltailError, match="heading"):
        ship.rao(10, heading="north")


@pytest.mark.parametrize("typed", [{"damping": 5}, {"bilge_keel_span": 30}, {"pitch_gyradius": 0}])
def test_a_percentage_for_a_share_or_a_gyradius_of_0_is_refused(typed):
    with pytest.raises(RolltailError, match=f"hull.{next(iter(typed))} is"):
        Ship(form="container_ship", length=230, beam=32.2, depth=19, draft=10.8, gm=1.2, **typed)


def test_a_form_asks_for_a_draft_in_place_of_a_displacement():
    with pytest.raises(RolltailError, match=r"hull\.draft in place of hull\.displacement"):
        Ship(form="tanker", length=320, beam=58, depth=30, displacement=3e5, gm=5)
