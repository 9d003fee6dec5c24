"""A whole ship's extreme from short voyages, against ships left for hours in one unbroken sea.

Parametric roll grows slowly and comes in bursts, so voyages that are too short would miss it. The
seas are linear. The truth shares only the ship's model with a campaign: its waves are a Gaussian
record of each ship's own, with no periodic field, and it counts no events.
"""

import argparse
import math
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

import numpy as np
from scipy import fft

from benchmarks.stored_runs import SHIP_AND_SEA, remembered
from rolltail import Ship, jonswap
from rolltail.config.waves import WavesSection
from rolltail.constants import HOUR
from rolltail.methods.condition import Condition
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.rates import draw_rates
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import join
from rolltail.methods.episodes.timing import recorded_periods
from rolltail.methods.episodes.under_way import Fleet, events_in
from rolltail.response.mooring import moored_ship
from rolltail.response.ship.model import ShipModel
from rolltail.risk.estimates import extreme
from rolltail.sea.course import KNOT, Course
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.tracks import TrackWaves

EXPOSURE, SETTLING, CAPSIZE, TARGET = 3 * HOUR, HOUR, 60.0, 0.05
SHIPS_AT_ONCE, BATCHES = 32, 20
# Peak periods, fields and their wavelengths: the default, and voyages twice as long.
VOYAGES = (250, 100, 64), (500, 25, 256)

CONTAINER_SHIP = {"form": "container_ship", "length": 230, "beam": 32.2, "depth": 19, "draft": 10.8}
SOFT = CONTAINER_SHIP | {"gm": 1.2, "roll_period": 23.6, "damping": 0.02, "quadratic_damping": 0.4}
STIFFER = CONTAINER_SHIP | {"gm": 1.8, "roll_period": 19, "bilge_keel": 0.4}


@dataclass(frozen=True)
class Case:
    hull: dict
    course: Course
    hs: float
    tp: float


# The gap between bursts was varied on the first two, and left as it was.
CASES = {
    "parametric": Case(SOFT, Course(175), 4.5, 12),
    "near its onset": Case(SOFT, Course(175), 3.3, 12),
    "under way": Case(STIFFER, Course(160, 10 * KNOT), 6, 12),
}


@cache
def model_of(name):
    case = CASES[name]
    return ShipModel(moored_ship(Ship(**case.hull).hull, case.tp), case.course, math.inf, CAPSIZE)


def largest_rolls(name, batch):
    return largest_rolls_of(model_of(name), CASES[name], batch)


def largest_rolls_of(model, case, batch):
    """In the exposure, of ships that have been at sea for an hour before it."""
    rng = np.random.default_rng([7, batch])
    step = case.tp / 16
    size = fft.next_fast_len(round((SETTLING + EXPOSURE) / step), real=True)
    met = fft.rfftfreq(size, step)
    # The spectrum by the frequency of encounter, which is one to one in head seas.
    frequency, density = jonswap(hs=case.hs, tp=case.tp).over_frequency()
    doppler = -2 * np.pi * frequency * case.course.speed_with_waves / GRAVITY
    variance = np.interp(met, frequency * (1 + doppler), density / (1 + 2 * doppler), 0, 0) * met[1]
    modes = rng.standard_normal((SHIPS_AT_ONCE, len(met), 2)) @ [1, 1j] * np.sqrt(variance) / 2
    elevation = fft.irfft(modes, size, norm="forward") * np.minimum(np.arange(size) / 64, 1)
    roll = model.motion(TrackWaves(elevation, step)).roll[:, -round(EXPOSURE / step) :]
    return np.abs(roll).max(axis=1).tolist()


def truth(name):
    """The roll that 63% of exposures pass, and its standard error."""
    batches = (
        remembered([repr(CASES[name]), batch], partial(largest_rolls, name, batch), SHIP_AND_SEA)
        for batch in range(BATCHES)
    )
    rolls = np.concatenate(list(batches))
    drawn = np.random.default_rng(0).choice(rolls, (400, len(rolls)))
    return np.quantile(rolls, math.exp(-1)), np.quantile(drawn, math.exp(-1), axis=1).std()


def campaign(name, periods, fields, seed, wavelengths):
    """Its most probable extreme, with the ends of the interval."""
    case, model = CASES[name], model_of(name)
    sea = jonswap(hs=case.hs, tp=case.tp)
    waves = WavesSection(order=1, periods=periods, amplitudes="rayleigh", wavelengths=wavelengths)
    recorded = recorded_periods(periods)
    condition = Condition(None, sea, case.course, 0, sea, seed, "", [], recorded, fields, False)
    ensemble = Ensemble(sea, waves, seed)

    def screened(screen):
        fleets = [Fleet(condition, [screen])]
        return join(events_in(ensemble, field, fleets)[0][0] for field in range(fields))

    screen = Screen.guess(model, sea, "max_abs", CAPSIZE)
    posterior = Posterior.from_runs(screen, [], screened, waves, CAPSIZE)
    found = extreme(draw_rates(posterior, np.random.default_rng(0), 96), 1.0, EXPOSURE)
    return found.value, found.lower, found.upper or CAPSIZE


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES))
    parser.add_argument("--seeds", type=int, default=1)
    options, missed = parser.parse_args(), 0
    print(
        "| Case | Truth (°) | Peak periods | Campaign (°) | Error | Covers |\n" + "|---" * 6 + "|"
    )
    for name in options.cases:
        true, error = truth(name)
        for (periods, fields, wavelengths), seed in product(VOYAGES, range(options.seeds)):
            arguments = periods, fields, 1000 * seed + periods, wavelengths
            key = [repr(CASES[name]), *arguments]
            value, lower, upper = remembered(key, partial(campaign, name, *arguments))
            covers = lower <= true <= upper
            missed += not covers or abs(value / true - 1) > TARGET
            print(
                f"| {name} | {true:.1f} ± {error:.1f} | {periods} | {value:.1f} ({lower:.1f} to "
                f"{upper:.1f}) | {value / true - 1:+.1%} | {'yes' if covers else 'no'} |",
                flush=True,
            )
    raise SystemExit(bool(missed))


if __name__ == "__main__":
    main()
