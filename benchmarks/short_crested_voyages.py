"""A linear ship's extreme in short-crested fields, against the spectral calculation.

The truth shares only the strips' hydrodynamics with a campaign. Its roll is a Gaussian record of
the spectrum that the RAOs give, with no field, no model in time and no counting of events.
"""

import argparse
import math
from functools import cache, partial

import numpy as np
from scipy import fft

from benchmarks.ship_voyages import CAPSIZE, CONTAINER_SHIP, EXPOSURE
from benchmarks.stored_runs import ROOT, remembered
from rolltail import Ship, jonswap
from rolltail.config.loading import understand
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.rates import draw_rates
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import join
from rolltail.methods.episodes.spectrum_met import amplitude_ratio, variance_ratios
from rolltail.methods.episodes.timing import recorded_periods
from rolltail.methods.episodes.under_way import Fleet, events_in
from rolltail.response.mooring import moored_ship
from rolltail.response.ship.model import ShipModel
from rolltail.risk.estimates import extreme
from rolltail.sea.course import KNOT, Course
from rolltail.sea.dispersion import GRAVITY
from rolltail.ship.rao import motions
from rolltail.ship.seakeeping import ROLL
from rolltail.store.campaign import resolve
from rolltail.waves.directional import ensemble_for

HULL = CONTAINER_SHIP | {"gm": 3.0, "roll_period": 14, "damping": 0.05, "quadratic_damping": 0.0}
# So low that the ship is linear.
HS, TP, TARGET = 0.5, 12.0, 0.03
COURSES = Course(90), Course(180, 8 * KNOT), Course(45, 12 * KNOT)
RECORDS, STEP = 2000, 0.4


@cache
def hull():
    return moored_ship(Ship(**HULL).hull, TP)


def roll_spectrum(course, met):
    """The variance (degrees squared) about each of the even frequencies `met`, in rad/s."""
    frequency, density = jonswap(hs=HS, tp=TP).over_frequency()
    omega = np.linspace(0.25, 1.3, 141)
    variance = np.interp(omega / (2 * np.pi), frequency, density) * np.diff(omega)[0] / (2 * np.pi)
    spectrum, k = np.zeros(len(met)), omega**2 / GRAVITY
    for angle in np.arange(-87.0, 90, 6):
        heading, share = course.heading + angle, np.cos(np.radians(angle)) ** 2 / 15
        roll = motions(hull(), k, Course(heading, course.speed), math.inf, 1.0)[:, ROLL]
        encounter = abs(omega - k * course.speed * np.cos(np.radians(heading)))
        # Each wave is spread a little, so that the sum has no lines.
        near = np.exp(-(((met[:, None] - encounter) / 0.005) ** 2) / 2)
        spectrum += near @ (share * variance * np.degrees(abs(roll)) ** 2 / near.sum(axis=0))
    return spectrum


def truth(course):
    """The roll that 63% of exposures pass."""
    size, rng = round(EXPOSURE / STEP), np.random.default_rng(7)
    met = 2 * np.pi * fft.rfftfreq(size, STEP)
    amplitudes = np.sqrt(roll_spectrum(course, met[met < 2.5])) / 2
    draws = (rng.standard_normal((len(amplitudes), 2)) @ [1, 1j] for _ in range(RECORDS))
    largest = [abs(fft.irfft(each * amplitudes, size, norm="forward")).max() for each in draws]
    return float(np.quantile(largest, math.exp(-1)))


def error_by_ship_and_by_field(window):
    """The standard error of the rate past the extreme, as a share, if either were independent."""
    order = np.argsort(-window.scores[:, 0])
    high = order[np.cumsum(window.weight[order]) <= window.hours * 3600 / EXPOSURE]
    by_field = np.bincount(window.field[high], window.weight[high], len(window.field_hours))
    ships = np.unique(window.places[high, :2], axis=0, return_inverse=True)[1]
    by_ship = np.bincount(ships, window.weight[high])
    errors = np.linalg.norm(by_ship), by_field.std(ddof=1) * math.sqrt(len(by_field))
    return [float(each / by_field.sum()) for each in errors]


def campaigns(fields, seed):
    """For each course, on the same fields, which are a default campaign's but for their order."""
    typed = {"hull": HULL, "sea": {"hs": HS, "tp": TP}, "waves": {"order": 1}}
    campaign = resolve(understand([], typed)[0], ROOT / "build")
    sea, waves = campaign.sea, campaign.config.waves
    ensemble, recorded, fleets = ensemble_for(sea, waves, seed), recorded_periods(waves.periods), []
    for course in COURSES:
        screen = Screen.guess(ShipModel(hull(), course, math.inf, CAPSIZE), sea, "max_abs", CAPSIZE)
        condition = Condition(None, sea, course, 0, sea, seed, "", [], recorded, fields, False)
        fleets.append(Fleet(condition, [screen]))
    found = [events_in(ensemble, field, fleets, spacing=2) for field in range(fields)]
    for (_, (screen,)), screenings in zip(fleets, zip(*found, strict=True), strict=True):
        events = join(each for (each,) in screenings)
        posterior = Posterior.from_runs(screen, [], lambda _, same=events: same, waves, CAPSIZE)
        roll = extreme(draw_rates(posterior, np.random.default_rng(0), 96), 1.0, EXPOSURE)
        met = amplitude_ratio([variance_ratios(screen, sea, [], posterior.events)])
        errors = error_by_ship_and_by_field(posterior.events)
        yield [roll.value, roll.lower, roll.upper], met.value, errors


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fields", type=int, default=30)
    parser.add_argument("--seed", type=int, default=0)
    options, missed = parser.parse_args(), 0
    arguments = options.fields, options.seed
    found = remembered(["short-crested", *arguments], lambda: list(campaigns(*arguments)))
    print("| Course | Spectral (°) | Campaign (°) | Error | Waves met | Rate's error |")
    print("|---" * 6 + "|")
    for course, ((value, lower, upper), met, errors) in zip(COURSES, found, strict=True):
        true = remembered(["spectral", repr(course)], partial(truth, course))
        missed += not lower <= true <= upper or abs(value / true - 1) > TARGET
        print(
            f"| {course} | {true:.3f} | {value:.3f} ({lower:.3f} to {upper:.3f}) | "
            f"{value / true - 1:+.1%} | {met:.1%} | {errors[0]:.0%}, {errors[1]:.0%} |"
        )
    raise SystemExit(bool(missed))


if __name__ == "__main__":
    main()
