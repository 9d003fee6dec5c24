from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.ndimage import maximum_filter1d

from rolltail.config.waves import WavesSection
from rolltail.methods.episodes import screening
from rolltail.methods.episodes.clusters import cluster_in, usual_cluster
from rolltail.methods.episodes.peaks import find_peaks
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import find_events, join
from rolltail.methods.episodes.window import choose_window, stretches
from rolltail.response.roll_equation import RollEquation
from rolltail.waves.records import TrackRecords
from tests.methods.episodes.toys import SEA, fields, guess

RECORDS = fields()


def window_of(records, screen=None, waves=None):
    screen, waves = screen or guess(), waves or WavesSection()
    return choose_window(stretches(find_events(screen, records), screen, waves), waves)


@given(seed=st.integers(0, 1000), gap=st.integers(1, 60))
def test_events_are_the_maxima_of_scipys_running_filter(seed, gap):
    roll = np.random.default_rng(seed).random((3, 200)).astype(np.float32)
    expected = np.nonzero((maximum_filter1d(roll, 2 * gap + 1, mode="nearest") == roll)[:, 1:-1])
    ship, instant, _ = find_peaks(roll, gap, 90)
    np.testing.assert_array_equal([ship, instant - 1], expected)


def test_the_kept_events_stand_for_all_and_do_not_depend_on_the_split(monkeypatch):
    monkeypatch.setattr(screening, "_ALL_KEPT", np.array([200, 20, 20, 20]))
    whole = find_events(guess(), RECORDS)
    parts = np.array_split(np.arange(60), [7, 8, 40])
    joined = join(
        find_events(guess(), TrackRecords(rows, RECORDS.elevation[rows])) for rows in parts
    )
    np.testing.assert_array_equal(joined.time, whole.time)
    np.testing.assert_array_equal(joined.weight, whole.weight)
    events = whole.counts[0].sum()
    assert len(whole.time) < events / 3
    standard_error = np.sqrt(whole.weight @ (whole.weight - 1))
    assert whole.weight.sum() == pytest.approx(events, abs=3 * standard_error)
    assert (whole.weight[np.argsort(-whole.roll)[:150]] == 1).all()


def test_a_steady_sea_is_counted_throughout_and_a_growing_one_about_its_time():
    steady = window_of(RECORDS)
    assert steady.start < 15 and steady.end == 55
    assert steady.hours == pytest.approx(960 * (55 - steady.start) * 13 / 3600)
    assert steady.hs == pytest.approx(6, rel=0.02)
    growth = np.linspace(0.8, 1.1, 929, dtype=np.float32)
    growing = window_of(replace(RECORDS, elevation=RECORDS.elevation * growth))
    assert (growing.start, growing.end) == (45, 55)
    assert growing.hs == pytest.approx(6 * growth[800], rel=0.03)


def test_tracks_that_see_the_same_waves_count_as_one():
    copied = replace(RECORDS, elevation=RECORDS.elevation[:, :4].repeat(4, axis=1))
    assert window_of(copied).cluster_size() == pytest.approx(
        4 * window_of(RECORDS).cluster_size(), rel=0.3
    )


def test_too_few_fields_take_the_cluster_of_the_others_or_else_all_their_tracks():
    few = window_of(TrackRecords(RECORDS.realization[:3], RECORDS.elevation[:3]))
    many = window_of(RECORDS)
    assert cluster_in(few, usual_cluster([few])) == RECORDS.elevation.shape[1]
    usual = usual_cluster([few, many])
    assert cluster_in(few, usual) == cluster_in(many, usual) == pytest.approx(many.cluster_size())
    assert cluster_in(many, usual / 2) == many.cluster_size() < cluster_in(many, 2 * usual)


@pytest.mark.parametrize("damping", [0.02, 0.05, 0.15])
def test_the_memory_and_the_lead_follow_the_damping(damping):
    omega = 2 * np.pi / SEA.tp
    ship = RollEquation(2 * damping * omega, 0, omega**2, 0, 0, 1e-3)
    screen = Screen.guess(ship, SEA, "max_abs", 90)
    assert screen.memory == pytest.approx(1 / (2 * np.pi * damping), rel=0.05)
    assert screen.lacking(len(screen.episode(50)) / 16 - 3) < 0.005


def test_a_capsized_ship_is_one_event_and_is_counted_no_longer():
    screen = Screen.guess(RollEquation(capsize_angle=5.5), SEA, "max_abs", 5.5)
    window = window_of(
        TrackRecords(np.arange(8), RECORDS.elevation[:8]), screen, WavesSection(order=1)
    )
    afloat = window.screening.afloat.sum(axis=0)
    lost = np.count_nonzero(window.screening.roll >= 5.5)
    assert 10 < lost < 120
    assert afloat[0] - afloat[-1] == pytest.approx(lost, abs=2)
    assert window.hours < 0.98 * 128 * (window.end - window.start) * 13 / 3600
