"""A linear ship's polar against the spectral calculation, on every course.

That takes the roll's spectrum from the response amplitude operators, by the frequency of encounter,
and its three-hour maxima from Gaussian records of that spectrum. It shares no wave field, no time
stepping and no counting with the campaign.
"""

import argparse
import math
from functools import cache, partial
from unittest import mock

import numpy as np
from scipy import fft

from benchmarks import polar_campaigns
from benchmarks.ship_voyages import CONTAINER_SHIP, EXPOSURE
from benchmarks.stored_runs import SHIP_AND_SEA, folder_of_campaigns, remembered
from rolltail import Ship, jonswap
from rolltail.methods.episodes.rates import draw_rates
from rolltail.methods.polar.posterior import PolarPosterior
from rolltail.response.mooring import moored_ship
from rolltail.risk.estimates import extreme
from rolltail.sea.course import Course
from rolltail.sea.dispersion import wavenumber
from rolltail.ship.rao import motions
from rolltail.ship.seakeeping import ROLL
from rolltail.store.study import method_of

TARGET, RECORDS, STEP = 0.03, 4000, 0.5
# The waves are so low, and the damping so linear, that the ship is.
HULL = CONTAINER_SHIP | {"gm": 3, "roll_period": 14, "damping": 0.1, "quadratic_damping": 0}
HS, TP = 0.3, 12
COURSES = {"heading": [30, 60, 90, 120, 150], "speed": [0, "12 kn"]}
_EDGES = wavenumber(np.linspace(0.15, 1.6, 6001), math.inf)
_K = (_EDGES[1:] + _EDGES[:-1]) / 2


@cache
def hull():
    return moored_ship(Ship(**HULL).hull, TP)


@cache
def degrees_a_metre(course):
    roll = motions(hull(), _K[::20], course, math.inf, 0)[:, ROLL]
    return np.interp(_K, _K[::20], np.degrees(np.abs(roll)))


def spectral_extreme(course, spreading):
    """The roll that 63% of exposures pass."""
    variance, size = jonswap(hs=HS, tp=TP).variance_between(_EDGES), round(EXPOSURE / STEP)
    angles = np.arange(-80, 81, 10) if spreading else np.zeros(1)
    shares, spectrum = np.cos(np.radians(angles)) ** spreading, np.zeros(size // 2)
    for angle, share in zip(angles, shares / shares.sum(), strict=True):
        there = Course(abs((course.heading + angle + 180) % 360 - 180), course.speed)
        met = np.rint(np.abs(there.encounter(_K, math.inf)) * EXPOSURE / (2 * np.pi)).astype(int)
        spectrum += share * np.bincount(met, variance * degrees_a_metre(there) ** 2, len(spectrum))
    amplitude, rng = np.sqrt(np.trim_zeros(spectrum, "b")) / 2, np.random.default_rng(0)
    modes = (rng.standard_normal((len(amplitude), 2)) @ [1, 1j] * amplitude for _ in range(RECORDS))
    maxima = [np.abs(fft.irfft(each, size, norm="forward")).max() for each in modes]
    return float(np.quantile(maxima, math.exp(-1)))


def truth(course, spreading):
    key = ["linear polar", HULL, HS, TP, course.label, spreading]
    return remembered(key, partial(spectral_extreme, course, spreading), SHIP_AND_SEA)


def keys_of(seed, spreading):
    return {
        "campaign": f"seed-{seed}-spreading-{spreading}",
        "seed": seed,
        "hull": HULL,
        "course": COURSES,
        "sea": {"spectrum": "jonswap", "hs": HS, "tp": TP, "spreading": spreading},
        "waves": {"order": 1, "points_per_wavelength": 12},
        "risk": {"angles": [30]},
    }


def campaign_of(seed, spreading, is_first_pass):
    """The errors of the answer, and of that which counting alone would give."""
    folder = folder_of_campaigns("linear-first-pass" if is_first_pass else "linear")
    campaign = polar_campaigns.campaign_in(folder, keys_of(seed, spreading))
    (polar_campaigns.solve if is_first_pass else polar_campaigns.screen)(campaign)
    posteriors = method_of(campaign).posterior_from([], whole=True).on_every_course()
    print("Fields:", *(each.conditions[0].allocated for each in posteriors))
    with mock.patch.object(PolarPosterior, "rescaling", None):
        counted = errors_of(posteriors, spreading)
    return errors_of(posteriors, spreading), counted


def errors_of(posteriors, spreading):
    """(course, 3): of the most probable extreme, and of the ends of its interval."""
    rates = (draw_rates(each, np.random.default_rng(0), 40) for each in posteriors)
    found = (extreme(each, 1, EXPOSURE) for each in rates)
    truths = [[truth(each.conditions[0].course, spreading)] for each in posteriors]
    return np.array([(x.value, x.lower, x.upper or math.inf) for x in found]) / truths - 1


def in_words(errors):
    value, lower, upper = np.concatenate(errors).T
    return (
        f"{np.sum(abs(value) <= TARGET)} of {len(value)} within {TARGET:.0%}; mean "
        f"{value.mean():+.1%}, root mean square {np.sqrt(np.mean(value**2)):.1%}, worst "
        f"{max(value, key=abs):+.1%}; {np.sum((lower <= 0) & (upper >= 0))} intervals of "
        f"±{np.median(upper - lower) / 2:.1%} hold the truth"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", nargs="*", type=int, default=[11])
    parser.add_argument("--spreading", type=int, default=0)
    parser.add_argument("--first-pass", action="store_true", help="stop after it")
    options, answered, counted = parser.parse_args(), [], []
    for seed in options.seeds:
        errors = campaign_of(seed, options.spreading, options.first_pass)
        answered.append(errors[0])
        counted.append(errors[1])
        print(f"Seed {seed}:", *(f"{each:+.1%}" for each in answered[-1][:, 0]), flush=True)
    print(f"The answer: {in_words(answered)}.\nBy counting alone: {in_words(counted)}.")
    raise SystemExit(bool(np.abs(np.concatenate(answered)[:, 0]).max() > TARGET))


if __name__ == "__main__":
    main()
