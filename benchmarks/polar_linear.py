"""A linear ship's polar against the spectral calculation, on every course.

That takes the roll's spectrum from the response amplitude operators, by the frequency of encounter,
and its three-hour maxima from Gaussian records of that spectrum. It shares no wave field, no time
stepping and no counting with the campaign. Only the first pass is run, so every course has as many
fields as the others.
"""

import argparse
import contextlib
import io
import math

import numpy as np
from scipy import fft

from benchmarks import polar_campaigns
from benchmarks.ship_voyages import CONTAINER_SHIP, EXPOSURE
from benchmarks.stored_runs import folder_of_campaigns
from rolltail.jobs import groups
from rolltail.response.mooring import moored_ship
from rolltail.sea.course import Course
from rolltail.sea.dispersion import wavenumber
from rolltail.ship.rao import motions
from rolltail.ship.seakeeping import ROLL
from rolltail.store.study import method_of

TARGET, RECORDS, STEP = 0.03, 1000, 0.5
# The waves are so low, and the damping so linear, that the ship is.
KEYS = {
    "hull": CONTAINER_SHIP | {"gm": 3, "roll_period": 14, "damping": 0.1, "quadratic_damping": 0},
    "course": {"heading": [30, 60, 90, 120, 150], "speed": [0, "12 kn"]},
    "sea": {"spectrum": "jonswap", "hs": 0.3, "tp": 12, "spreading": 0},
    "risk": {"angles": [30]},
}
# A campaign of so many fields gives each course 8 in its first pass, as by default, or 32.
FIELDS = 100, 400


def spectral_extreme(campaign, course):
    """The roll that 63% of exposures pass."""
    sea = campaign.sea
    edges = np.linspace(0.15, 1.6, 6001)
    k = wavenumber((edges[1:] + edges[:-1]) / 2, math.inf)
    variance = sea.variance_between(wavenumber(edges, math.inf))
    ship, few = moored_ship(campaign.ship, sea.tp), k[::10]
    roll = np.interp(k, few, np.degrees(np.abs(motions(ship, few, course, math.inf, 0)[:, ROLL])))
    size, rng = round(EXPOSURE / STEP), np.random.default_rng(0)
    met = np.rint(np.abs(course.encounter(k, math.inf)) * EXPOSURE / (2 * np.pi)).astype(int)
    amplitude = np.sqrt(np.bincount(met, variance * roll**2)) / 2
    modes = (rng.standard_normal((len(amplitude), 2)) @ [1, 1j] * amplitude for _ in range(RECORDS))
    maxima = [np.abs(fft.irfft(each, size, norm="forward")).max() for each in modes]
    return np.quantile(maxima, math.exp(-1))


def first_pass(fields):
    waves = {"order": 1, "points_per_wavelength": 12, "realizations": fields}
    campaign = polar_campaigns.campaign_in(folder_of_campaigns("linear"), KEYS | {"waves": waves})
    polar_campaigns.solve(campaign)
    with contextlib.redirect_stdout(io.StringIO()):
        groups.run(campaign)
    return campaign, method_of(campaign).answer([]).courses


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fields", nargs="*", type=int, default=FIELDS)
    print("| Fields | Course | Spectral (°) | Error | Interval | Covers |\n" + "|---" * 6 + "|")
    for fields in parser.parse_args().fields:
        (campaign, courses), errors = first_pass(fields), []
        for each in courses:
            course, found = Course(each.heading, each.speed), each.most_probable_extreme
            true, upper = spectral_extreme(campaign, course), found.upper or math.inf
            errors.append(found.value / true - 1)
            print(
                f"| {each.fields} | {course.in_brief} | {true:.3f} | {errors[-1]:+.1%} | "
                f"±{(upper - found.lower) / 2 / true:.1%} | "
                f"{'yes' if found.lower <= true <= upper else 'no'} |",
                flush=True,
            )
    raise SystemExit(bool(np.abs(errors).max() > TARGET))


if __name__ == "__main__":
    main()
