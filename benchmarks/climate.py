"""The long-term roll against theory and against brute force: make bench-climate."""

import argparse
from functools import partial

import numpy as np

from benchmarks import climate_theory
from benchmarks.climate_campaigns import campaign_in, rates_of, sampled, with_waves
from benchmarks.climate_truth import CACHE, SHIPS, table_text, true_roll
from benchmarks.episode_seas import ROOT
from benchmarks.episode_ships import CAPSIZE
from rolltail.constants import YEAR
from rolltail.risk.estimates import extreme

IACS = ROOT.parent / "shared" / "data" / "iacs_rec34_rev1.csv"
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


def against(rates, truths):
    """For each return period: the error, half the interval, and whether it holds the truth."""
    found = [(extreme(rates, 1.0, years * YEAR), truth) for years, truth in truths.items()]
    return [
        (
            each.value / truth - 1,
            ((each.upper or CAPSIZE) - each.lower) / 2 / truth,
            each.lower <= truth <= (each.upper or CAPSIZE),
        )
        for each, truth in found
    ]


def show(name, truths, scores):
    cells = [name]
    for (years, truth), (errors, widths, covered) in zip(
        truths.items(), np.transpose(scores, (1, 2, 0)), strict=True
    ):
        cells.append(
            f"{years:g} y: {truth:.1f}°, bias {np.median(errors):+.1%}, error "
            f"{np.median(abs(errors)):.1%} and {abs(errors).max():.1%} at worst, interval "
            f"±{np.median(widths):.0%}, {covered.sum():.0f} of {len(covered)} covered"
        )
    print(" | ".join(cells), flush=True)


def linear(options):
    """A command that hides a linear ship, in linear waves over IACS revision 1."""
    table = np.genfromtxt(IACS, delimiter=",")
    cells = [
        (row[0], tz, count / table[1:, 1:].sum())
        for row in table[1:]
        for tz, count in zip(table[0, 1:], row[1:], strict=True)
        if count
    ]
    for period, damping in LINEAR_SHIPS:
        ship = {"period": period, "damping": damping}
        gain = partial(climate_theory.response, **ship)
        truths = {years: climate_theory.spectral_roll(cells, gain, years) for years in (1, 25)}
        campaign = campaign_in(CACHE, keys_of(IACS, 0, 1.05 * period, order=1))
        method = with_waves(campaign)
        runs = sampled(method, partial(climate_theory.largest_roll, **ship), campaign.files.folder)
        show(f"linear, {period} s", truths, [against(rates_of(method, runs), truths)])


def hidden(options):
    """40 runs of a command with no hull and no history, whose period is guessed 5% wrong."""
    for name in options.ships:
        ship, truths, scores = SHIPS[name], {1: true_roll(name, 1)}, []
        for seed in range(options.seeds):
            rough = ship.natural_period * (0.95, 1.05)[seed % 2]
            keys = keys_of(twelve_seas(), seed, rough, realizations=options.fields)
            campaign = campaign_in(CACHE, keys)
            method = with_waves(campaign)
            runs = sampled(method, ship.largest, campaign.files.folder)
            scores.append(against(rates_of(method, runs), truths))
        show(name, truths, scores)


def tail(options):
    """The ship as its own screen, in so few fields that the tail's model gives the answer."""
    for name in options.ships:
        ship, truths, scores = SHIPS[name], {n: true_roll(name, n) for n in (1, 5)}, []
        for seed in range(options.seeds):
            keys = keys_of(twelve_seas(), seed, ship.natural_period, realizations=48)
            method = with_waves(
                campaign_in(CACHE, keys),
                build_screen=lambda ship=ship: (ship, CAPSIZE),
                screen_is_the_ship=True,
                screen_id=name,
            )
            scores.append(against(rates_of(method, []), truths))
        show(f"{name}, tail", truths, scores)


def main():
    studies = {each.__name__: each for each in (linear, hidden, tail)}
    parser = argparse.ArgumentParser()
    parser.add_argument("studies", nargs="*", default=list(studies))
    parser.add_argument("--ships", nargs="+", default=list(SHIPS))
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--fields", type=int, default=500)
    options = parser.parse_args()
    for name in options.studies:
        studies[name](options)


if __name__ == "__main__":
    main()
