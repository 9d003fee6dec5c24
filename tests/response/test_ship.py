"""The whole ship in time, against linear theory, statics, the section, Mathieu and model tests."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks import ship_cases as cases
from rolltail import Hull, Ship
from rolltail.errors import RolltailError
from rolltail.response.section.model import SectionShip
from rolltail.response.ship.model import ShipModel
from rolltail.sea.course import Course
from rolltail.sea.dispersion import angular_frequency
from rolltail.ship.rao import motions
from rolltail.ship.seakeeping import ROLL, gyradius_for
from rolltail.waves.tracks import TrackWaves
from tests.ship.hulls import dtmb5415, kcs, prism

pytestmark = pytest.mark.slow  # the first to run compiles the model


@cache
def frigate(course, depth=np.inf):
    hull = replace(dtmb5415(), damping=0.08, quadratic_damping=0.0, sway_period=45)
    return ShipModel(hull, course, depth, 90.0)


def irregular(course, hs, tp, tracks=1, periods=30):
    """A linear sea of Pierson and Moskowitz's shape, which rises over four periods."""
    omega = 2 * np.pi / tp * np.linspace(0.65, 2.4, 60)
    shape = np.exp(-0.625 * (2 * np.pi / tp / omega) ** 4) / omega**2.5
    amplitudes = shape * hs / np.sqrt(8 * shape @ shape)
    time = np.arange(24 * periods) * tp / 24
    phases = np.random.default_rng(3).uniform(0, 2 * np.pi, 60) - np.outer(time, omega)
    modes = amplitudes * np.exp(1j * phases)
    modes *= np.sin(np.pi / 2 * np.minimum(time / (4 * tp), 1))[:, None] ** 2
    return TrackWaves.of_modes(
        omega**2 / 9.81, modes[None], time[1], course, 97.0 * np.arange(tracks)
    )


@pytest.mark.parametrize(
    ("course", "depth"), [(Course(150, 8), np.inf), (Course(50, 4), np.inf), (Course(70), 20.0)]
)
def test_small_waves_move_the_ship_as_frequency_domain_theory_says(course, depth):
    model = frigate(course, depth)
    k = 2 * np.pi / np.array([90, 140, 200, 300])
    error = cases.first_harmonics(model, k, 0.01) - motions(model.hull, k, course, depth, 5)
    assert abs(error[:, :ROLL]).max() < 0.02
    # Roll is up to five times the slope.
    assert (abs(error[:, ROLL:]) < np.outer(k, [0.1, 0.02, 0.02])).all()


def test_a_trimmed_ship_in_calm_water_stays_still():
    hull = replace(dtmb5415(), trim=1.5)
    motion = ShipModel(hull, Course(180, 8), np.inf, 90).decay(0.0, 1.0, 200)
    assert max(abs(each).max() for each in motion.modes.values()) < 1e-3


def test_a_long_prism_in_a_steep_beam_sea_rolls_as_the_section_model():
    keys = {"bilge_keel": 0.3, "sway_period": 88}
    section = Hull(beam=20, depth=12, bilge_radius=2, draft=6, kg=6.5, gyradius=7, **keys)
    waves = irregular(Course(), 7.0, 11, tracks=32)
    model = SectionShip(section, np.inf, 90)
    theirs = model.in_waves(waves)([each.value for each in model.parameters])
    ours = ShipModel(prism(section, 300), Course(), np.inf, 90).motion(waves)
    assert abs(theirs.roll).max() > 12
    for mode in "roll", "heave":
        assert ours.modes[mode].std() == pytest.approx(theirs.modes[mode].std(), rel=0.05)


def test_a_record_of_elevation_stands_for_a_linear_field_unless_the_ship_runs_with_it():
    model = frigate(Course(150, 8))
    waves = irregular(model.course, 4.0, 10)
    whole, inferred = (model.motion(replace(waves, around=each)) for each in (waves.around, None))
    for mode, series in whole.modes.items():
        # The rise is no free wave, and the end hides the waves that are already at the bow.
        assert abs(inferred.modes[mode] - series)[:, 240:-48].max() < 0.04 * abs(series).max()
    with pytest.raises(RolltailError, match="a record of elevation does not tell"):
        frigate(Course(50, 4)).motion(replace(waves, around=None))


def test_a_ship_moves_alike_alone_and_in_a_fleet():
    model = frigate(Course(150, 8))
    fleet = irregular(model.course, 6.0, 10, tracks=35, periods=12)
    last = replace(fleet.around, places=fleet.around.places[-1:])
    alone = model.motion(TrackWaves(fleet.elevation[-1:], fleet.step, last))
    assert alone.roll[0] == pytest.approx(model.motion(fleet).roll[-1], abs=1e-3)


def test_a_decay_under_way_has_the_period_and_the_damping_that_were_given():
    hull = replace(kcs(), damping=0.03, quadratic_damping=0.0)
    hull = replace(hull, gyradius=gyradius_for(hull, 23.6))
    roll = ShipModel(hull, Course(180, 6), np.inf, 60).decay(1.0, 0.1, 1200).roll
    period, damping = cases.decay_figures(roll, 0.1, 0.7)
    assert (period, damping) == (pytest.approx(23.6, rel=0.01), pytest.approx(0.03, rel=0.08))


def test_a_slow_large_roll_follows_the_gz_curve_and_past_its_end_the_ship_capsizes():
    """With so much inertia, heave and trim keep up, and no waves are made."""
    hull = replace(kcs(), gyradius=32.0, damping=0.0, quadratic_damping=0.0)
    model, heel = ShipModel(hull, Course(), np.inf, 80), np.radians(40)
    roll = model.decay(40, model.natural_period / 1000, 400).roll
    angle = heel * np.sin(np.linspace(0, np.pi / 2, 2001))
    lever = np.interp(angle, np.linspace(0, heel, 17), hull.gz(np.linspace(0, 40, 17)))
    work = np.cumsum((np.diff(angle) * (lever[1:] + lever[:-1]) / 2)[::-1])[::-1]
    speed = np.append(np.sqrt(2 * work / hull.gm), 0)
    quarter = (2 * np.diff(angle) / (speed[1:] + speed[:-1])).sum() / (2 * np.pi)
    assert np.argmax(roll < 0) / 1000 == pytest.approx(quarter, rel=0.03)
    assert hull.gz(55) < 0
    assert (model.decay(55, 1.0, 200).roll[100:] == 80).all()


def test_parametric_roll_begins_where_mathieus_equation_says():
    hull = replace(kcs(), damping=0.02, quadratic_damping=0.0)
    found = cases.parametric_roll(replace(hull, gyradius=gyradius_for(hull, 23.6)))
    assert found["threshold"] == pytest.approx(found["balanced"], rel=0.2)
    assert found["band"] == pytest.approx(found["Mathieu's band"], rel=0.2)


def test_kcs_heaves_and_pitches_at_speed_as_measured():
    lengths, measured, ours = cases.kcs_in_head_seas()
    # Strip theory overstates heave just past its resonance: docs/theory/ship.md reports that miss.
    limits = np.column_stack([np.where(lengths == 1.37, 0.18, 0.15), np.full(5, 0.15)])
    assert (abs(ours - measured) < limits).all()


@pytest.mark.parametrize("record", ["0kn_a", "15kn"])
def test_kvlcc2_decays_as_measured(record):
    (period, damping), ours = cases.kvlcc2_decay(record, 8)
    assert tuple(ours) == (pytest.approx(period, rel=0.03), pytest.approx(damping, rel=0.25))


def test_a_small_ship_in_a_storm_blows_up_at_no_bound_of_a_fit():
    size = {"length": 70, "beam": 17, "depth": 7.5, "draft": 5.5}
    hull = Ship(form="supply_vessel", **size, gm=1.5, bilge_keel=0.4).hull
    model, rng = ShipModel(hull, Course(60, 6), np.inf, 90), np.random.default_rng(0)
    motion = model.in_waves(irregular(model.course, 9.0, 9, tracks=32, periods=20))
    for _ in range(6):
        corner = [rng.choice([each.lower, each.upper]) for each in model.parameters]
        assert all(np.isfinite(each).all() for each in motion(corner).modes.values())


def test_waves_that_the_step_cannot_resolve_do_not_pass_for_slow_ones():
    model, k = frigate(Course(150, 8)), np.array([0.25])
    step = 2 * np.pi / (model.course.encounter(k, np.inf)[0] + 2 * np.pi / model.natural_period)
    modes = np.exp(-1j * angular_frequency(k, np.inf) * step * np.arange(100))[None, :, None]
    waves = TrackWaves.of_modes(k, modes, step, model.course, np.zeros(1))
    assert abs(model.motion(waves).roll).max() < 1e-3


def test_a_speed_at_which_strip_theory_fails_is_refused():
    with pytest.raises(RolltailError, match=r"Froude number of 1\.6.*Lessen course\.speed"):
        frigate(Course(180, 60))
