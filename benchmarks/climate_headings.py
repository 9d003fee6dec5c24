"""A linear ship over IACS revision 1 on seven headings, against the spectral calculation.

    python -m benchmarks.climate_headings [FOLDER] [--year-only]

The ship is an oscillator that stands in for the fast model, in linear long-crested waves. With
--year-only it has half the fields, and none is spent on the marks.
"""

import sys
import tempfile
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import numpy as np
from scipy import fft
from scipy.optimize import brentq

from benchmarks.climate_campaigns import campaign_in, with_waves
from benchmarks.public_data import data_file
from rolltail.constants import HOUR, YEAR
from rolltail.jobs import groups
from rolltail.response.fast import Motion
from rolltail.sea.course import Course
from rolltail.store.allocation import allocated
from tests.workflow.whole_ship import HULL

PERIOD, DAMPING, CAPSIZE = 14.0, 0.07, 90.0
_OMEGA = np.linspace(0.1, 4, 3000)


def slope(k, heading):
    """Degrees a metre of wave, across the ship and 6 m down."""
    return 0.7j * np.degrees(k) * np.exp(-6 * k) * np.sin(np.radians(heading))


def gain(encounter):
    ratio = encounter * PERIOD / (2 * np.pi)
    return 1 / (1 - ratio**2 + 2j * DAMPING * ratio)


@dataclass(frozen=True)
class LinearShip:
    course: Course
    length, highest_wavenumber = 100.0, 1.0
    natural_period, damping_ratio, parameters = PERIOD, DAMPING, ()

    def in_waves(self, waves, heel=0.0):
        forcing = waves.elevation  # which is calm, in a decay
        if field := waves.around:
            forcing = field.filtered(slope(field.k, self.course.heading)[:, None])[:, 0].T
        count, omega = forcing.shape[1], 2 * np.pi / PERIOD
        size = fft.next_fast_len(count + round(15 * PERIOD / waves.step), real=True)
        spectrum = fft.rfft(forcing, size) * gain(2 * np.pi * fft.rfftfreq(size, waves.step))
        turn = omega * waves.step * np.arange(count)
        roll = fft.irfft(spectrum, size)[:, :count] + heel * np.exp(-DAMPING * turn) * np.cos(turn)
        return lambda _values: Motion.of_roll(roll.clip(-CAPSIZE, CAPSIZE).astype(np.float32))


def swings_past(roll, hs, tz, heading, speed):
    """Times a second, by Rice's formula in Pierson and Moskowitz's spectrum, to either side."""
    scaled, k = (2 * np.pi / tz / _OMEGA) ** 4, _OMEGA**2 / 9.81
    met = _OMEGA - k * speed * np.cos(np.radians(heading))
    spectrum = hs**2 / (4 * np.pi) * scaled / _OMEGA * np.exp(-scaled / np.pi)
    spectrum = spectrum * abs(slope(k, heading) * gain(met)) ** 2
    m0, m2 = (np.trapezoid(spectrum * met**n, _OMEGA) for n in (0, 2))
    m0 = max(m0, 1e-100)  # along the keel, nothing rolls it
    return np.sqrt(m2 / m0) / (2 * np.pi) * np.exp(-(np.asarray(roll) ** 2) / (2 * m0))


def spectral_roll(conditions):
    """That passed once a year. A condition is Hs, Tz, heading, speed and its share of the time."""
    rolls = np.linspace(0, 120, 1201)
    yearly = YEAR * sum(share * swings_past(rolls, *rest) for *rest, share in conditions)
    return brentq(lambda roll: np.interp(roll, rolls, np.log(yearly + 1e-300)), 0, 120)


def linear_screen():
    def screen_for(_kind, setup, _sea):
        return LinearShip(setup.course), CAPSIZE

    return mock.patch("rolltail.store.study.screen_for", screen_for)


def answer_over(folder, table, course, risk=None, **waves):
    """The campaign, and its climate's figures."""
    keys = {
        "sea": {"climate": str(table), "spreading": 0},
        "hull": HULL,
        "course": course,
        "waves": {"order": 1, "wavelengths": 32, "periods": 100} | waves,
        "response": {"model": "ship"},
        "risk": risk or {},
    }
    with linear_screen():
        campaign = campaign_in(folder, keys)
        method = with_waves(campaign)
        groups.run(campaign)
        return campaign, method.answer([]).climate


def wrongly_marked(long_term, angle):
    """Limits that pass a sea whose swings fail too often, and that condemn one where they do not.

    A run of large swings is one failure, so the first count errs high.
    """
    acceptable = long_term.avoiding.acceptable_per_hour / HOUR

    def fails(hs, limit):
        heading = Course(limit.heading).off_the_keel().heading
        return swings_past(angle, hs, limit.period, heading, limit.speed) > acceptable

    limits = long_term.limits
    return (
        [x for x in limits if x.acceptable and fails(x.acceptable, x)],
        [x for x in limits if x.unacceptable and not fails(x.unacceptable, x)],
    )


def main(folder, is_year_only):
    headings = dict(zip(range(0, 181, 30), np.array([1, 2, 2, 2, 2, 2, 1]) / 12, strict=True))
    course = {"heading": list(headings), "speed": "5 m/s"}
    table = data_file("iacs_rec34_rev1.csv")
    no_fields = mock.patch("rolltail.methods.climate.method.fields_for_marks", return_value=0)
    with no_fields if is_year_only else nullcontext():
        campaign, found = answer_over(folder, table, course, realizations=100 // (1 + is_year_only))
    true = spectral_roll(
        (state.hs, state.period, heading, 5.0, state.share * share)
        for state in campaign.climate.states
        for heading, share in headings.items()
    )
    roll, avoiding = found.one_year, found.avoiding
    print(f"1-year roll {roll.value:.2f}° ({roll.lower:.2f} to {roll.upper}); spectral {true:.2f}°")
    passed, condemned = wrongly_marked(found, 40)
    print(f"Of {len(found.limits)} limits, wrongly acceptable {passed}, unacceptable {condemned}")
    screened = sum(each.fields for each in allocated(campaign))
    print(f"{found.fields} fields, screened {screened} times in all")
    print(f"Avoiding costs {avoiding.share_of_time:.2%} of the time")


if __name__ == "__main__":
    folders = [each for each in sys.argv[1:] if each != "--year-only"]
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(folders[0] if folders else scratch), "--year-only" in sys.argv)
