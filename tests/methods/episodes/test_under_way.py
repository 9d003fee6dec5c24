"""What a ship with a length meets, by a probe that reads the surface at its bow."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

from rolltail import jonswap
from rolltail.config.waves import WavesSection
from rolltail.methods.episodes.choices import Episodes
from rolltail.methods.episodes.fitting import waves_in
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import find_events
from rolltail.methods.episodes.under_way import UnderWay
from rolltail.methods.interface import Run
from rolltail.response.fast import Motion
from rolltail.sea.climate import SeaState
from rolltail.sea.course import Course
from rolltail.sea.dispersion import angular_frequency
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.record_file import read_course
from tests.methods.studies import study_in

SOLVED, SEA = jonswap(hs=2, tp=8), jonswap(hs=5, tp=12)
WAVES = WavesSection(order=1, wavelengths=16, amplitudes="rayleigh")
BOW, RECORDED = 70.0, 60
COURSES = [Course(150, 8), Course(20, 9), Course(90, 5)]


@dataclass(frozen=True)
class Probe:
    """Its roll is the surface at the bow; or the sum of its square, if it never `forgets`."""

    course: Course
    forgets: bool = True
    natural_period, damping_ratio, parameters = 12.0, 0.2, ()
    length, highest_wavenumber = 2 * BOW, 0.15

    def in_waves(self, waves, heel=0.0):
        if not waves.around:
            return lambda _values: Motion.of_roll(waves.elevation)
        k = waves.around.k
        transfer = np.exp(1j * k * BOW * self.course.ahead - (k / 0.06) ** 2)
        roll = waves.around.filtered(transfer[:, None])[:, 0].T
        return lambda _values: Motion.of_roll(roll if self.forgets else np.cumsum(roll**2, 1) / 99)


def voyage(folder, model, waves=WAVES):
    """In a sea that is scaled from the one solved, as a climate's are."""
    study = study_in(folder, sea=SEA, waves=waves)
    condition = replace(
        study.conditions[0],
        state=SeaState(SEA.hs, SEA.tp, SEA.tp, 1),
        course=model.course,
        solved_in=SOLVED,
        recorded=RECORDED,
    )
    ensemble = Ensemble(SOLVED, waves, condition.seed)
    records = UnderWay(model, condition, ensemble).records(
        0, ensemble.realize(0, [], RECORDED).modes
    )
    screen = Screen.guess(model, SEA, "max_abs", 90)
    return (
        screen,
        records,
        condition,
        Episodes(replace(study, conditions=[condition]), lambda: screen),
    )


@pytest.mark.parametrize("course", COURSES)
def test_a_ship_meets_the_linear_field_where_it_has_got_to(tmp_path, course):
    _, records, condition, _ = voyage(tmp_path, Probe(course))
    real, imaginary = Ensemble(SOLVED, WAVES, condition.seed).initial_state(0)[0]
    k, time = SEA.k0 / 16 * np.arange(len(real)), SEA.tp / 16 * np.arange(200)
    x = 3 * 2 * np.pi / SEA.k0 + course.speed * np.cos(np.radians(course.heading)) * time
    phase = np.outer(x, k) - np.outer(time, angular_frequency(k, np.inf))
    expected = (2 * SEA.hs / SOLVED.hs * (real + 1j * imaginary) * np.exp(1j * phase)).real.sum(1)
    assert np.std(records.elevation[0, 3, :200] - expected) < 0.15 * expected.std()
    # Breaking takes the shortest waves, and the time step holds none that are met very fast.
    long, around = np.exp(-((k / 0.06) ** 2)), records.around
    expected = (5 * long * (real + 1j * imaginary) * np.exp(1j * phase)).real.sum(1)
    found = around.filtered(np.exp(-((around.k[:, None] / 0.06) ** 2)))[:200, 0, 3]
    assert found == pytest.approx(expected, abs=2e-3)


def test_a_grid_finer_than_the_solver_uses_gives_the_same_voyage_and_episode(tmp_path):
    met = []
    for points in 32, 64:
        waves = WAVES.model_copy(update={"points_per_wavelength": points})
        model = Probe(COURSES[0])
        _, records, condition, _ = voyage(tmp_path, model, waves)
        cutter = UnderWay(model, condition, Ensemble(SOLVED, waves, condition.seed))
        met.append([*records.elevation[0, 3], *cutter.episode(0, 3, range(50, 200)).elevation])
    assert met[0] == pytest.approx(met[1], abs=1e-3) and np.std(met[0]) > 1


@pytest.mark.parametrize("course", COURSES)
def test_a_stored_episode_gives_the_roll_of_its_event(tmp_path, course):
    screen, records, condition, episodes = voyage(tmp_path, Probe(course))
    events = find_events(screen, records)
    worst = np.where(events.time < RECORDED - 3, events.roll, 0).argmax()
    place = 0, int(events.track[worst]), float(events.time[worst])
    choice = episodes.choice_at(condition, screen, place, "worst")
    episodes.write(choice, tmp_path / "waves.nc")
    run = Run(choice, "completed", 1.0, tmp_path / "waves.nc", tmp_path / "none")
    replayed = screen.motion(waves_in([observe(run, SEA.tp, "", screen)], screen))
    assert screen.largest(replayed)[0] == pytest.approx(events.roll[worst], rel=2e-3)
    assert read_course(run.waves) == course


@pytest.mark.parametrize("forgets", [True, False])
def test_an_episode_reaches_as_far_back_as_the_roll_does(tmp_path, forgets):
    screen, _, condition, episodes = voyage(tmp_path, Probe(COURSES[0], forgets))
    choice = episodes.choice_at(condition, screen, (0, 5, 55.0), "worst")
    assert choice.first_instant == (16 * (55 - 8) if forgets else 0)
