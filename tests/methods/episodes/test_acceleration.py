"""A hidden ship, unlike the hull described, against its own brute force."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.signal import resample

from rolltail.config.root import Config
from rolltail.formats.netcdf import write_dataset
from rolltail.methods.episodes.design import Chooser
from rolltail.methods.episodes.findings import findings_of
from rolltail.methods.episodes.further_quantities import further_risk, in_the_runs
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import find_events
from rolltail.methods.interface import EpisodeChoice, Run
from rolltail.response.acceleration import LateralAcceleration
from rolltail.response.history import history_of
from rolltail.response.quantity import Quantity
from rolltail.response.section.model import SectionShip
from rolltail.risk.quantity import quantity_risk, with_the_rolls_unknowns
from rolltail.risk.rates import Draws, Rates
from rolltail.sea.dispersion import GRAVITY
from rolltail.store.campaign import resolve
from rolltail.store.freshness import answer_digest, fit_digests
from rolltail.waves.record_file import write_record
from rolltail.waves.records import taper
from rolltail.waves.tracks import TrackWaves
from tests.methods.episodes import toys
from tests.methods.studies import changed, study_in
from tests.response.test_section import DAMPED

pytestmark = pytest.mark.slow

HEIGHT, FINER = 30.0, 8
FELT = LateralAcceleration(DAMPED.kg, HEIGHT)
HIDDEN = replace(DAMPED, gyradius=0.93 * DAMPED.gyradius, damping=0.08)


@cache
def ship(hull):
    return SectionShip(hull, np.inf, 90.0)


def hidden_motion(elevation, finer):
    padded = np.pad(elevation, [(0, 0), (0, 16)])
    fine = resample(padded, finer * padded.shape[1], axis=1)[:, : finer * elevation.shape[1]]
    model = ship(HIDDEN)
    motion = model.in_waves(TrackWaves(fine.astype("f4"), toys.STEP / finer))
    return motion([each.value for each in model.parameters])


def true_acceleration(motion, step):
    """From the path of the place itself."""
    heel, arm = np.radians(motion.roll.astype(float)), HEIGHT - HIDDEN.kg
    x, y = motion.sway + arm * np.sin(heel), motion.heave + arm * np.cos(heel)
    across, up = (np.diff(each, 2) / step**2 for each in (x, y))
    return abs((up + GRAVITY) * np.sin(heel[:, 1:-1]) - across * np.cos(heel[:, 1:-1]))


def simulate(folder, elevation, edit):
    folder.mkdir(parents=True)
    motion = hidden_motion(elevation[None], FINER)
    count = (len(elevation) - 1) * FINER + 1
    series = edit({name: each[0, :count].astype(float) for name, each in motion.modes.items()})
    write_dataset(folder / "history.nc", history_of(np.arange(count) * toys.STEP / FINER, **series))
    write_record(folder / "waves.nc", toys.STEP * np.arange(len(elevation)), elevation, np.inf)
    choice, roll = EpisodeChoice("", "", 0, 0, 0, 0, 0, ""), float(abs(series["roll"]).max())
    return Run(choice, "completed", roll, folder / "waves.nc", folder / "history.nc")


def answer(folder, records, count, edit=lambda series: series, quantity=FELT):
    study = changed(study_in(folder, sea=toys.SEA), is_the_screen=False)
    guess, rng = Screen.guess(ship(DAMPED), toys.SEA, "max_abs", 90.0), np.random.default_rng(0)

    def infer(observed):
        return Posterior.from_runs(
            guess, observed, lambda s: find_events(s, records), toys.WAVES, 90.0
        )

    unfitted, runs = infer([]), []
    for number, pick in enumerate(Chooser(unfitted, [], toys.EXPOSURE, rng).first(range(count))):
        field, track, time = unfitted.events.place_of(pick.event)
        instants = guess.episode(time)
        elevation = records.elevation[field, track, instants] * taper(len(instants))
        runs.append(simulate(folder / str(number + 1), elevation, edit))
    roll = infer([observe(run, toys.SEA.tp, run.choice.sea) for run in runs])
    roll = replace(
        roll, conditions=[replace(study.conditions[0], allocated=len(records.elevation))]
    )

    def events_of(screen, _levels):
        return replace(roll.events, screening=find_events(screen, records))

    study = replace(study, question=replace(study.question, further=[(quantity, [3.0])]))
    (known,) = in_the_runs(study, roll, runs)
    return further_risk(study, known, findings_of(roll, rng), events_of, rng)[0], known.warnings


def true_extreme(records):
    """The level passed once in the exposure, by ships that have settled."""
    elevation = records.elevation.reshape(-1, records.elevation.shape[-1])
    motion = hidden_motion(elevation * taper(elevation.shape[1]), 2)
    felt = true_acceleration(motion, toys.STEP / 2)[:, 2 * 16 * 12 : 2 * 16 * 55]
    passing = 1 - np.exp(-felt.shape[1] * toys.STEP / 2 / toys.EXPOSURE)
    return np.quantile(felt.max(axis=1), 1 - passing)


def test_the_answer_is_the_hidden_ships_despite_noise_in_its_histories(tmp_path):
    records, rng = toys.fields(count=40), np.random.default_rng(1)

    def noisy(series):
        return {name: each + rng.normal(0, 0.01, len(each)) for name, each in series.items()}

    risk, warnings = answer(tmp_path, records, 10, noisy)
    found, truth = risk.most_probable_extreme, true_extreme(records)
    assert found.value == pytest.approx(truth, rel=0.04)
    assert found.lower < truth < found.upper < 1.3 * found.lower
    assert (risk.runs, warnings) == (10, [])


class Heave(Quantity):
    """All that a further response takes."""

    key, name, unit, limit, needs = "heave", "heave", "m", 50.0, ("heave",)

    def read(self, motion, step):
        return motion.heave


def test_any_other_quantity_is_answered_alike(tmp_path):
    records = toys.fields(count=12)
    risk, _ = answer(tmp_path, records, 4, quantity=Heave())
    elevation = records.elevation.reshape(-1, records.elevation.shape[-1])
    heave = hidden_motion(elevation * taper(elevation.shape[1]), 1).heave[:, 16 * 12 : 16 * 55]
    truth = np.quantile(abs(heave).max(axis=1), np.exp(-heave.shape[1] * toys.STEP / toys.EXPOSURE))
    assert (risk.most_probable_extreme.value, risk.unit) == (pytest.approx(truth, rel=0.05), "m")


def test_histories_of_another_sign_or_without_heave_give_the_same_answer(tmp_path):
    def other(series):
        return {"roll": -series["roll"], "sway": series["sway"]}

    records = toys.fields(count=4)
    plain, _ = answer(tmp_path / "plain", records, 4)
    risk, warnings = answer(tmp_path / "other", records, 4, other)
    assert risk.most_probable_extreme.value == pytest.approx(
        plain.most_probable_extreme.value, rel=0.01
    )
    assert "no heave" in warnings[0]
    assert "roll runs against the screen's" in warnings[1]


def test_without_sway_there_is_no_answer(tmp_path):
    risk, warnings = answer(
        tmp_path, toys.fields(count=4), 2, lambda series: {"roll": series["roll"]}
    )
    assert risk is None
    assert "leaves out these samples: 1, 2" in warnings[0]


def test_asking_for_it_voids_no_fit_and_no_waves(tmp_path):
    hull = {"beam": 19, "depth": 8.5, "draft": 5.5, "gm": 2, "roll_period": 10.5, "damping": 0.05}
    plain, asked = (
        resolve(Config(hull=hull, response={"model": "section"}, risk=risk), tmp_path)
        for risk in ({}, {"acceleration": {"height": 18}})
    )
    run = Run(EpisodeChoice("", "", 0, 0, 0, 0, 0, ""), "completed", 5.0, tmp_path, tmp_path)
    finished = [SimpleNamespace(run=run, number=1, round=(1, 1))]
    assert fit_digests(asked, finished) == fit_digests(plain, finished)
    assert asked.fingerprint == plain.fingerprint
    assert answer_digest(asked) != answer_digest(plain)


def test_a_capsize_that_only_the_roll_foresees_passes_every_level():
    def rates(curve, capsize_angle):
        draws = Draws(np.array([curve] * 5), np.full(5, curve[0]))
        return Rates(np.array([0, 1, 2.0]), draws, draws, draws, draws, 0, 1e6, capsize_angle)

    felt = with_the_rolls_unknowns(rates([20, 1, 0], 30), rates([20, 5, 0.1], 2))
    rows = quantity_risk(felt, FELT, [1, 25], 3600, 0).levels
    assert [row.per_hour.value for row in rows] == pytest.approx([1, 0.1])
