"""Episodes against brute force with the hidden ship: make bench-sampling.

The truth is the hidden ship at every berth of a large pool of fields. Its most probable extreme is
the roll under which 1 / e of the three-hour maxima stay, so no counting of peaks is shared. Each
seed is given a random part of the pool, and a roll period that is 5% off.
"""

import argparse
import os
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from benchmarks.episode_seas import CACHE, SEAS, WAVES, records_of
from benchmarks.episode_ships import CAPSIZE, REPORTED, TUNING
from rolltail.formats.digests import digest
from rolltail.methods.episodes.belief import Belief
from rolltail.methods.episodes.design import Chooser
from rolltail.methods.episodes.fitting import Fit, Observation, fit_screen
from rolltail.methods.episodes.rates import draw_rates
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.screening import join, sail
from rolltail.methods.episodes.voyages import SPACING
from rolltail.methods.episodes.watch import choose_watch, stretches
from rolltail.response.oscillator import LIMIT, Oscillator
from rolltail.risk.estimates import angle_risk, extreme
from rolltail.waves.records import BerthRecords, taper

PROBLEMS = TUNING | REPORTED
POOL = 600
EXPOSURE = 10800.0
ROUNDS = (6, 9, 12, 16, 20, 33, 46, 60)


@lru_cache(maxsize=1)
def pool(sea):
    return records_of(sea, POOL)


@lru_cache(maxsize=1)
def largest_by_period(problem):
    """Kept beside the seas."""
    path = CACHE / f"{digest(repr(PROBLEMS[problem]))}.npy"
    if not path.exists():
        np.save(path, _largest_by_period(problem))
    return np.load(path)


def _largest_by_period(problem):
    """The hidden ship's, by field, berth and period."""
    name, ship = PROBLEMS[problem]
    sea, fields = SEAS[name](), pool(name).elevation
    calm = taper(fields.shape[2]).astype(np.float32)
    rolls = (np.abs(ship.roll(field * calm, sea))[:, :-1] for field in fields)
    return np.array([roll.reshape(len(roll), -1, 32).max(axis=2) for roll in rolls]).clip(
        0, CAPSIZE
    )


@cache
def true_extreme(problem, start, end):
    """Voyages from different fields are joined, at random, into three hours each."""
    name, ship = PROBLEMS[problem]
    rng, largest = np.random.default_rng(0), largest_by_period(problem)
    # A swing that began before the watch is not counted twice: it belongs to where it peaks.
    voyages = peaks_within(largest, start, end)
    a_voyage = (end - start) * SEAS[name]().tp
    count = round(EXPOSURE / a_voyage)
    maxima = rng.choice(voyages, (20_000, count))
    maxima = (maxima * (1 + ship.noise * rng.standard_normal(maxima.shape))).max(axis=1)
    return float(np.quantile(maxima, np.exp(-count * a_voyage / EXPOSURE)))


def peaks_within(largest, start, end):
    """The largest roll of each voyage, unless it is only the flank of one just outside it."""
    afloat = largest[..., start - 1] < CAPSIZE
    inside = largest[..., start:end]
    at, top = inside.argmax(axis=2), inside.max(axis=2)
    before, after = (
        largest[..., start - 3 : start].max(axis=2),
        largest[..., end : end + 2].max(axis=2),
    )
    flank = ((at < 3) & (before > top)) | ((at >= end - start - 2) & (after > top))
    return np.where(flank, 0, top)[afloat]


@dataclass(frozen=True)
class Score:
    extreme_error: float
    extreme_covered: bool
    width: float
    rate_error: float
    rate_covered: bool


def campaign(problem, seed, fields, budgets, history):
    name, ship = PROBLEMS[problem]
    sea, rng = SEAS[name](), np.random.default_rng([seed, list(PROBLEMS).index(problem)])
    whole = pool(name)
    chosen = rng.permutation(len(whole.realization))[:fields]
    batches = [
        BerthRecords(each, whole.elevation[chosen[each]])
        for each in np.array_split(np.arange(fields), fields // 20)
    ]
    model = Oscillator(ship.period * sea.tp * rng.choice([0.95, 1.05]), sea)
    guess = Screen.guess(model, sea, "max_abs", LIMIT)
    observations, taken, scores = [], [], {}

    def believe(fit=None, spacing=SPACING):
        fit = fit or (fit_screen(guess, observations) if observations else Fit(guess, np.empty(0)))
        screening = join(sail(fit.screen, each, spacing) for each in batches)
        pieces = stretches(screening, fit.screen, WAVES)
        return Belief(fit, observations, pieces, choose_watch(pieces, WAVES), CAPSIZE)

    belief = believe()
    for count in (each for each in ROUNDS if each <= max(budgets)):
        chooser, numbers = Chooser(belief, taken, EXPOSURE, rng), range(len(taken), count)
        for pick in list(chooser.further(numbers, []) if taken else chooser.first(numbers)):
            field, berth, time = belief.watch.place_of(pick.event)
            instants = belief.fit.screen.episode(time)
            record = whole.elevation[chosen[field], berth, instants] * taper(len(instants))
            roll = ship.roll(record[None], sea)[0]
            value = np.abs(roll).max() * (1 + ship.noise * rng.standard_normal())
            status = "completed" if value < CAPSIZE else "capsized"
            observations = [
                *observations,
                Observation(record, status, min(value, CAPSIZE), roll[::2] if history else None),
            ]
            taken.append((field, berth, time))
        belief = believe()
        if count in budgets:
            scores[count] = score(problem, believe(belief.fit, 1), rng)
    return scores


def score(problem, belief, rng):
    truth = true_extreme(problem, belief.watch.start, belief.watch.end)
    rates = draw_rates(belief, rng, 40)
    found, rate = extreme(rates, 1.0, EXPOSURE), angle_risk(rates, truth, EXPOSURE).per_hour
    upper = found.upper or CAPSIZE
    return Score(
        extreme_error=found.value / truth - 1,
        extreme_covered=found.lower <= truth <= upper,
        width=(upper - found.lower) / 2 / truth,
        rate_error=rate.value * EXPOSURE / 3600 - 1,
        rate_covered=rate.lower <= 3600 / EXPOSURE <= rate.upper,
    )


def row(problem, options):
    name = PROBLEMS[problem][0]
    fields = options.fields * (2 if name == "paper's" else 1)
    runs = [
        campaign(problem, seed, fields, options.budgets, options.history)
        for seed in range(options.seeds)
    ]
    cells = [problem, name, f"{true_extreme(problem, 45, 55):.1f}°"]
    for budget in options.budgets:
        scores = [each[budget] for each in runs]
        errors = np.array([each.extreme_error for each in scores])
        cells += [
            f"{np.median(errors):+.1%}",
            f"{np.median(abs(errors)):.1%}, {abs(errors).max():.1%}",
            f"±{np.median([each.width for each in scores]):.0%}",
            f"{np.median([abs(each.rate_error) for each in scores]):.0%}",
            str(sum(each.extreme_covered for each in scores)),
            str(sum(each.rate_covered for each in scores)),
        ]
    return f"| {' | '.join(cells)} |"


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument(
        "problems", nargs="*", default=sorted(REPORTED, key=lambda name: REPORTED[name][0])
    )
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--fields", type=int, default=150)
    parser.add_argument("--budgets", type=int, nargs="+", default=[20, 60])
    parser.add_argument("--history", action="store_true")
    parser.add_argument("--processes", type=int, default=os.cpu_count())
    options = parser.parse_args()
    columns = "bias", "median, worst error", "interval", "rate's error", "covered", "rate covered"
    headings = [
        "ship",
        "sea",
        "extreme",
        *(f"{n} runs: {each}" for n in options.budgets for each in columns),
    ]
    print(f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    with ProcessPoolExecutor(options.processes) as processes:
        for line in processes.map(row, options.problems, [options] * len(options.problems)):
            print(line, flush=True)


if __name__ == "__main__":
    main()
