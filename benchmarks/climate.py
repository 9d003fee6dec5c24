"""The long-term roll against theory and against brute force: make bench-climate.

Finished campaigns are kept under build/, so the same command resumes.
"""

import argparse
from functools import partial

import numpy as np

from benchmarks import climate_theory
from benchmarks.climate_campaigns import campaign_in, rates_of, sampled, with_waves
from benchmarks.climate_truth import CACHE, SHIPS, table_text, true_roll
from benchmarks.episode_seas import default_waves, physics_of
from benchmarks.episode_ships import CAPSIZE
from benchmarks.public_data import data_file
from benchmarks.stored_runs import remembered
from rolltail.constants import YEAR
from rolltail.risk.estimates import extreme

IACS = "iacs_rec34_rev1.csv"
# Roll period and share of critical damping.
LINEAR_SHIPS = ((9, 0.1), (14, 0.08), (22, 0.06))


def keys_of(table, seed, rough_period, **waves):
    return {
        "campaign": f"{table.stem}-{seed}",
        "seed": seed,
        "sea": {"climate": str(table)},
        "waves": waves,
        "response": {"command": ["hidden", "{waves}"], "screening": {"roll_period": rough_period}},
    }


def twelve_seas():
    path = CACHE / "twelve.csv"
    CACHE.mkdir(parents=True, exist_ok=True)
    path.write_text(table_text())
    return path


def extremes(rates, returns):
    """For each return period: the roll and the ends of its interval."""
    found = (extreme(rates, 1.0, years * YEAR) for years in returns)
    return [(each.value, each.lower, each.upper or CAPSIZE) for each in found]


def after_runs(keys, largest_roll, returns):
    campaign = campaign_in(CACHE, keys)
    method = with_waves(campaign)
    return extremes(rates_of(method, sampled(method, largest_roll, campaign.files.folder)), returns)


def as_its_own_screen(keys, name, returns):
    method = with_waves(
        campaign_in(CACHE, keys),
        build_screen=lambda _course: (SHIPS[name], CAPSIZE),
        is_the_screen=True,
        screen_id=name,
    )
    return extremes(rates_of(method, []), returns)


def against(truths, study, ship, keys, *arguments):
    """For each return period: the error, half the interval, and whether it holds the truth."""
    key = [study.__name__, repr(ship), keys, list(truths), physics_of(default_waves("jonswap"))]
    found = remembered(key, partial(study, keys, *arguments, truths))
    return [
        (value / truth - 1, (upper - lower) / 2 / truth, lower <= truth <= upper)
        for (value, lower, upper), (truth, _) in zip(found, truths.values(), strict=True)
    ]


def show(name, truths, scores):
    cells = [name]
    for (years, (truth, doubt)), (errors, widths, covered) in zip(
        truths.items(), np.transpose(scores, (1, 2, 0)), strict=True
    ):
        cells.append(
            f"{years:g} y: {truth:.1f}° ±{doubt:.1%}, bias {np.median(errors):+.1%}, error "
            f"{np.median(abs(errors)):.1%} and {abs(errors).max():.1%} at worst, interval "
            f"±{np.median(widths):.0%}, {covered.sum():.0f} of {len(covered)} covered"
        )
    print(" | ".join(cells), flush=True)


def linear(options):
    """A command that hides a linear ship, in linear waves over IACS revision 1."""
    table = np.genfromtxt(data_file(IACS), delimiter=",")
    cells = [
        (row[0], tz, count / table[1:, 1:].sum())
        for row in table[1:]
        for tz, count in zip(table[0, 1:], row[1:], strict=True)
        if count
    ]
    for period, damping in LINEAR_SHIPS:
        ship = {"period": period, "damping": damping}
        gain = partial(climate_theory.response, **ship)
        truths = {years: (climate_theory.spectral_roll(cells, gain, years), 0) for years in (1, 25)}
        keys = keys_of(data_file(IACS), 0, 1.05 * period, order=1)
        largest = partial(climate_theory.largest_roll, **ship)
        show(f"linear, {period} s", truths, [against(truths, after_runs, ship, keys, largest)])


def hidden(options):
    """40 runs of a command with no hull and no history, whose period is guessed 5% wrong."""
    for name in options.ships:
        ship, truths, scores = SHIPS[name], {1: true_roll(name, 1, options.truth_share)}, []
        for seed in range(options.seeds):
            rough = ship.natural_period * (0.95, 1.05)[seed % 2]
            keys = keys_of(twelve_seas(), seed, rough, realizations=options.fields)
            scores.append(against(truths, after_runs, ship, keys, ship.largest))
        show(name, truths, scores)


def tail(options):
    """The ship as its own screen, in so few fields that the tail's model gives the answer."""
    for name in options.ships:
        ship, scores = SHIPS[name], []
        truths = {years: true_roll(name, years, options.truth_share) for years in (1, 5)}
        for seed in range(options.seeds):
            keys = keys_of(twelve_seas(), seed, ship.natural_period, realizations=48)
            scores.append(against(truths, as_its_own_screen, ship, keys, name))
        show(f"{name}, tail", truths, scores)


def main():
    studies = {each.__name__: each for each in (linear, hidden, tail)}
    parser = argparse.ArgumentParser()
    parser.add_argument("studies", nargs="*", default=list(studies))
    parser.add_argument("--ships", nargs="+", default=list(SHIPS))
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--fields", type=int, default=500)
    parser.add_argument("--truth-share", type=float, default=1, help="of the truth's wave fields")
    options = parser.parse_args()
    for name in options.studies:
        studies[name](options)


if __name__ == "__main__":
    main()
