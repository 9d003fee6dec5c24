"""Whole campaigns in memory, against three-hour maxima of long Gaussian records."""

from dataclasses import replace

import numpy as np
import pytest

from rolltail.methods.episodes.assessment import assess
from rolltail.methods.episodes.design import Chooser
from rolltail.methods.episodes.fitting import Observation, fit_screen
from rolltail.methods.episodes.method import EpisodeMethod
from rolltail.methods.episodes.posterior import expected_roll
from rolltail.methods.episodes.rates import draw_rates
from rolltail.risk.estimates import angle_risk, extreme
from rolltail.sea.parametric import gaussian
from rolltail.waves.files import write_chunk
from rolltail.waves.records import taper
from rolltail.waves.settings import WaveFile
from tests.methods.episodes.toys import (
    EXPOSURE,
    STEP,
    campaign,
    fields,
    gaussian_records,
    guess,
    infer,
    linear_ship,
    true_extreme,
)
from tests.methods.studies import study_in

RECORDS = fields()
SHIP = linear_ship()


def largest(elevation):
    return np.abs(SHIP(elevation)).max(axis=-1)


def by_steepness(elevation):
    """Nothing that an oscillator has."""
    return 1.5 * np.abs(np.diff(elevation) / STEP).max(axis=-1) ** 2


def answer(posterior):
    rates = draw_rates(posterior, np.random.default_rng(0), 40)
    return extreme(rates, 1.0, EXPOSURE), angle_risk(rates, posterior.limit, EXPOSURE)


@pytest.mark.parametrize("history", [False, True])
def test_twenty_runs_find_a_linear_ships_extreme(history):
    posterior, taken, reasons = campaign(
        lambda e: ("completed", largest(e), SHIP(e) if history else None), RECORDS
    )
    found, truth = answer(posterior)[0], true_extreme(largest)
    assert found.value == pytest.approx(truth, rel=0.03)
    assert found.lower < truth < found.upper < 1.12 * truth
    assert len(set(taken)) == 20
    assert {"tall", "steep", "long", "lower", "worst", "narrowing"} <= set(reasons)


def test_scattered_runs_draw_no_narrowing_run_to_a_roll_that_is_common():
    rng, records = np.random.default_rng(0), fields(120)
    posterior, taken, _ = campaign(
        lambda e: ("completed", largest(e) * rng.lognormal(0, 0.25)), records, rounds=(6,)
    )
    roll = expected_roll(list(posterior.samples(8, rng)), 90)
    times = posterior.events.rates(roll) * EXPOSURE / 3600
    picks = Chooser(posterior, taken, EXPOSURE, np.random.default_rng(0)).further(range(6, 14), [])
    assert max(times[pick.event] for pick in picks if pick.reason == "narrowing") < 12


def test_a_ship_that_only_an_indicator_explains_is_found_out():
    posterior, *_ = campaign(lambda e: ("completed", by_steepness(e)), RECORDS)
    found, truth = answer(posterior)[0], true_extreme(by_steepness)
    assert found.lower < truth < found.upper < 1.15 * truth


def test_a_blind_screen_widens_the_interval_and_does_not_settle():
    def by_short_waves(elevation):
        return np.abs(linear_ship(4.5, 0.03, 5)(elevation)).max(axis=-1)

    posterior, *_ = campaign(lambda e: ("completed", by_short_waves(e)), RECORDS)
    found = answer(posterior)[0]
    assert found.lower < true_extreme(by_short_waves) < (found.upper or 90)
    assert assess(posterior, 20, [], EXPOSURE, np.random.default_rng(0)).uncertainty > 0.05


@pytest.mark.parametrize("status", ["capsized", "failed"])
def test_runs_lost_in_the_tail_stay_in_it(status):
    boundary = true_extreme(largest)

    def simulate(elevation):
        roll = largest(elevation)
        return ("completed", roll) if roll < boundary else (status, 90.0 * (status == "capsized"))

    posterior, *_ = campaign(simulate, RECORDS)
    capsize = answer(posterior)[1].per_hour
    assert capsize.lower < 1 / 3 < capsize.upper
    if status == "capsized":
        assert capsize.value == pytest.approx(1 / 3, rel=0.5)
    else:
        assert "unknown" in assess(posterior, 20, [], EXPOSURE, np.random.default_rng(0)).doubt


def test_rolls_beyond_the_worst_run_are_not_vouched_for():
    """The runs of a sea a tenth as high say nothing of a capsize in this one."""
    calm = replace(RECORDS, elevation=RECORDS.elevation / 10)
    runs = campaign(lambda e: ("completed", largest(e)), calm, rounds=(6, 10))[0].observations
    found, capsize = answer(infer(RECORDS, [replace(each, foreign=True) for each in runs]))
    assert found.value > 0.8 * true_extreme(largest)
    assert found.upper is None
    assert capsize.probability.upper > 0.99


def test_a_history_finds_the_period_from_three_runs():
    episodes = gaussian_records(3, 320, np.random.default_rng(1)) * taper(320)
    observations = [Observation(e, "completed", largest(e), SHIP(e)) for e in episodes]
    screen = fit_screen(guess(17.0), observations).screen
    assert 17.0 * np.exp(screen.values[0]) == pytest.approx(14.5, rel=0.02)


@pytest.mark.slow
def test_the_default_amplitudes_give_a_linear_seas_one_percent_roll(tmp_path):
    """In the paper's sea, whose few modes make fixed amplitudes 8% too mild."""
    sea, chunk = gaussian(), WaveFile(tmp_path / "chunk.nc", range(400))
    linear = {"alpha2": 0, "beta2": 0, "epsilon1": 0}
    study = study_in(
        tmp_path,
        [chunk],
        waves={"order": 1, "points_per_wavelength": 8, "breaking_cutoff": 3},
        response={"roll_equation": linear},
        sampling={"unit": None},
    )
    write_chunk(
        chunk.path,
        sea=sea,
        waves=study.waves,
        seed=0,
        times=[50],
        realizations=chunk.realizations,
        recorded=study.conditions[0].recorded,
    )
    rates = draw_rates(EpisodeMethod(study)._posterior([]), np.random.default_rng(0), 40)
    found = extreme(rates, -np.log(0.99), EXPOSURE)

    rng, instants = np.random.default_rng(1), 11520  # three hours, to 0.3%
    omega = 2 * np.pi * np.fft.rfftfreq(instants, sea.tp / 16)
    transfer = np.degrees(0.004) / (0.04 - omega**2 + 0.25j * omega)
    records = (gaussian_records(200, instants, rng, sea) for _ in range(15))
    maxima = [
        np.abs(np.fft.irfft(np.fft.rfft(each) * transfer)[:, 50:]).max(axis=1) for each in records
    ]
    truth = np.quantile(maxima, 0.99)
    assert found.value == pytest.approx(truth, rel=0.03)
    assert found.lower < truth < found.upper
