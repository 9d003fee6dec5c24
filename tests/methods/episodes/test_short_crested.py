"""What ships meet in a short-crested field, by a probe that reads the surface off its bow."""

from dataclasses import dataclass, replace
from unittest import mock

import numpy as np
import pytest

from rolltail import jonswap
from rolltail.config.waves import WavesSection
from rolltail.methods.episodes import short_crested, under_way
from rolltail.methods.episodes.choices import Episodes
from rolltail.methods.episodes.fitting import waves_in
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import Screening
from rolltail.methods.episodes.spectrum_met import amplitude_ratio, variance_ratios
from rolltail.methods.episodes.under_way import Fleet, events_in
from rolltail.methods.episodes.window import CountingWindow
from rolltail.methods.interface import Run
from rolltail.response.fast import Motion
from rolltail.sea.climate import SeaState
from rolltail.sea.course import Course
from rolltail.sea.spreading import cosine_power
from rolltail.waves.directional import DirectionalEnsemble
from rolltail.waves.record_file import read_course
from rolltail.waves.tracks import Felt
from tests.methods.studies import study_in

pytestmark = pytest.mark.slow  # the first to run compiles the solver

SOLVED, SEA = (
    replace(jonswap(hs=hs, tp=tp), spreading=cosine_power(2)) for hs, tp in [(2, 8), (5, 12)]
)
WAVES = WavesSection(order=1, wavelengths=8, points_per_wavelength=12, breaking_cutoff=6)
FORWARD, PORT, RECORDED = 70.0, 25.0, 40
COURSES = [Course(150, 8), Course(20, 9), Course(270, 0)]


@dataclass(frozen=True)
class Probe:
    """Its roll is the longer waves' surface at one place, in m."""

    course: Course
    natural_period, damping_ratio, parameters = 12.0, 0.2, ()
    length, highest_wavenumber, depth, pairs = 2 * FORWARD, 0.15, np.inf, 0

    def transfer(self, kx, ky):
        forward, port = self.course.in_ship_axes(kx, ky)
        place = np.exp(1j * (forward * FORWARD + port * PORT))
        return (place * np.exp(-(kx**2 + ky**2) / 0.05**2)).astype("c8")[:, None]

    def narrowed(self, *_):
        return self

    def set_out(self, _values, ships, *_):
        return Reading(ships)

    def in_waves(self, waves, heel=0.0):
        roll = waves.around.series[:, 0].T if isinstance(waves.around, Felt) else waves.elevation
        return lambda _values: Motion.of_roll(roll)


@dataclass
class Reading:
    ships: int

    def advance(self, series):
        return Motion.of_roll(series[:, 0].T)

    def finish(self):
        return Motion.of_roll(np.zeros((self.ships, 0), "f4"))


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return study_in(tmp_path_factory.mktemp("study"), sea=SEA, waves=WAVES)


@pytest.fixture(scope="module")
def ensemble(study):
    return DirectionalEnsemble(SOLVED, WAVES, study.conditions[0].seed)


def fleet(study, course, stated=SEA):
    """In a sea that is scaled from the one solved, as a climate's are."""
    state = SeaState(SEA.hs, SEA.tp, SEA.tp, 1)
    condition = replace(
        study.conditions[0],
        **{"state": state, "course": course, "sea": stated},
        **{"solved_in": SOLVED, "recorded": RECORDED},
    )
    return Fleet(condition, [Screen.guess(Probe(course), SEA, "max_abs", 90)])


@pytest.fixture(scope="module")
def screenings(study, ensemble):
    found = events_in(ensemble, 0, [fleet(study, course) for course in COURSES])
    return {course: each for course, (each,) in zip(COURSES, found, strict=True)}


@pytest.mark.parametrize("course", COURSES)
def test_each_ship_meets_the_linear_field_where_it_has_got_to(ensemble, screenings, course):
    events, scale = screenings[course], SEA.k0 / SOLVED.k0
    inside = (events.time > 3) & (events.time < RECORDED - 2)
    assert set(events.track[inside]) == set(range(16))
    time, track = events.time[inside] * SEA.tp, events.track[inside]
    # As complex numbers. The waves go along the real axis, and the ships start 2 wavelengths apart.
    bow = np.exp(-1j * np.radians(course.heading))
    start = (track % 4 + 1j * (track // 4)) * 4 * np.pi / SEA.k0
    place = start + bow * (course.speed * time + FORWARD + 1j * PORT)
    k = scale * (ensemble.kx + 1j * ensemble.ky)
    phase = np.outer(place, k.conj()).real - np.outer(time, np.sqrt(9.81 * abs(k)))
    amplitudes = 2 * SEA.hs / SOLVED.hs * ensemble.linear_start(0) * np.exp(-(abs(k / 0.05) ** 2))
    # An event's peak lies between the instants.
    assert events.roll[inside] == pytest.approx(abs((np.exp(1j * phase) @ amplitudes).real), 0.05)


@pytest.mark.parametrize("course", COURSES)
def test_a_stored_episode_gives_the_roll_of_its_event(tmp_path, study, screenings, course):
    (condition, (screen,)), events = fleet(study, course), screenings[course]
    worst = np.where(events.time < RECORDED - 3, events.roll, 0).argmax()
    episodes = Episodes(replace(study, conditions=[condition]), lambda: screen)
    place = 0, int(events.track[worst]), float(events.time[worst])
    choice = episodes.choice_at(condition, screen, place, "worst")
    episodes.write(choice, tmp_path / "waves.nc")
    run = Run(choice, "completed", 1.0, tmp_path / "waves.nc", tmp_path / "none")
    observed = observe(run, SEA.tp, "", screen)
    replayed = screen.motion(waves_in([observed], screen))
    assert screen.largest(replayed)[0] == pytest.approx(events.roll[worst], rel=3e-3)
    assert read_course(run.waves) == course


@pytest.mark.parametrize(("track", "solved"), [(5, 1), (6, 2)])
def test_an_episode_is_cut_alike_from_what_its_lead_left_and_from_its_seed(
    study, ensemble, track, solved
):
    (condition, (screen,)), instants = fleet(study, COURSES[0]), range(150, 420)
    afresh = short_crested.ShortCrested(screen.model, condition, ensemble).episode(0, 5, instants)
    waves = short_crested.ShortCrested(screen.model, condition, ensemble)
    with mock.patch.object(ensemble, "follow", wraps=ensemble.follow) as follow:
        waves.leading_up(0, track, [instants])
        found = waves.episode(0, 5, instants)
    assert follow.call_count == solved
    assert (found.around.elevation == afresh.around.elevation).all()
    assert (found.around.potential == afresh.around.potential).all()


def test_a_ship_meets_the_same_in_any_company_and_in_a_spooled_field(
    study, ensemble, screenings, monkeypatch
):
    monkeypatch.setattr(under_way, "_BYTES_AT_ONCE", 0)
    fleets = [fleet(study, course) for course in COURSES[:2]]
    found = ensemble.follow(0, RECORDED, lambda field: events_in(ensemble, 0, fleets, 2, field))
    for course, (sparse,) in zip(COURSES[:2], found, strict=True):
        whole = screenings[course]
        assert sparse.afloat.sum() == whole.afloat.sum() / 2
        assert sparse.track.tolist() == whole.track[whole.track % 2 == 0].tolist()
        assert sparse.scores == pytest.approx(whole.scores[whole.track % 2 == 0], rel=1e-4)


def test_the_check_of_the_spectrum_sees_waves_that_come_from_the_wrong_side(study, ensemble):
    def met(stated):
        one = fleet(study, Course(180, 2), stated)
        ((events,),) = events_in(ensemble, 0, [one])
        window = CountingWindow(events, SEA.tp, 5, RECORDED - 5)
        return amplitude_ratio([variance_ratios(one.screens[0], stated, [], window)]).value

    assert met(SEA) == pytest.approx(1, abs=0.03)
    assert met(replace(SEA, spreading=cosine_power(30))) > 1.2


def test_events_that_an_earlier_release_kept_still_load(tmp_path, screenings):
    events = screenings[COURSES[0]]
    columns = {name: getattr(events, name) for name in events.__dataclass_fields__}
    del columns["over_stated"]
    np.savez(tmp_path / "old.npz", **columns)
    old = Screening.load(tmp_path / "old.npz")
    assert old.joined(old.within(range(0))).roll.tolist() == events.roll.tolist()
