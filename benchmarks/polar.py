"""A polar of a hidden ship, from 40 runs, against brute force on every course.

The campaign is told of another hull than the one that is run: its lines, loading and damping all
differ, so no fit of the screen makes the two alike. The seas are linear. The truth is that of
`ship_voyages`, and shares no field and no counting with the campaign. One heading is added once the
budget is spent, so its courses have no run.
"""

import argparse
import math
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from benchmarks import polar_campaigns
from benchmarks.ship_voyages import CAPSIZE, CONTAINER_SHIP, Case, largest_rolls_of
from benchmarks.stored_runs import SHIP_AND_SEA, folder_of_campaigns, remembered
from rolltail import Ship
from rolltail.response.mooring import moored_ship
from rolltail.response.ship.model import ShipModel
from rolltail.sea.course import Course

HS, TP, FLOODING = 5.0, 12.0, 20.0
HEADINGS, ADDED, SPEEDS = [120, 150, 180], 135, [0, "8 kn"]
# Of 32 exposures each: on every course, and on those within a fifth of the worst.
BATCHES, MORE_BATCHES = 1, 4
TARGET, COVERAGE = 0.07, 0.9


def hull(block_coefficient, gm, roll_period, damping, quadratic_damping, **others):
    keys = {"block_coefficient": block_coefficient, "gm": gm, "roll_period": roll_period}
    dampings = {"damping": damping, "quadratic_damping": quadratic_damping}
    return CONTAINER_SHIP | keys | dampings | others


TOLD = hull(0.65, 1.2, 23.6, 0.03, 0.4)
TUNING = {"finer": hull(0.62, 1.35, 22.0, 0.02, 0.5)}
HELD_OUT = {
    "fuller": hull(0.68, 1.05, 25.0, 0.02, 0.3),
    "lighter": hull(0.65, 1.2, 22.5, 0.015, 0.7, draft=10.0),
    "stiffer": hull(0.63, 1.6, 20.0, 0.02, 0.3),
}
SHIPS = TUNING | HELD_OUT


@cache
def loaded(name):
    return moored_ship(Ship(**SHIPS[name]).hull, TP)


@cache
def model_of(name, course):
    return ShipModel(loaded(name), course, math.inf, CAPSIZE)


@dataclass(frozen=True)
class WithoutHistory:
    """As a command that prints only its largest roll."""

    model: ShipModel

    def simulate(self, wave, folder):
        return replace(self.model.simulate(wave, folder), history=None)


def truth(name, course, batches):
    """The roll that 63% of exposures pass, its standard error, and the share that fail."""
    case = Case(SHIPS[name], course, HS, TP)

    def rolls_of(batch):
        return largest_rolls_of(model_of(name, course), case, batch)

    keys = ([repr(case), batch] for batch in range(batches))
    rolls = np.ravel([remembered(key, partial(rolls_of, key[1]), SHIP_AND_SEA) for key in keys])
    drawn = np.random.default_rng(0).choice(rolls, (400, len(rolls)))
    usual = np.quantile(rolls, math.exp(-1)), np.quantile(drawn, math.exp(-1), axis=1).std()
    return *usual, np.mean(rolls >= FLOODING)


def campaign(name, has_history):
    def command_on(course):
        return model_of(name, course) if has_history else WithoutHistory(model_of(name, course))

    folder = folder_of_campaigns("polar")
    keys = {
        "campaign": name if has_history else f"{name}-no-history",
        "hull": TOLD,
        "course": {"heading": HEADINGS, "speed": SPEEDS},
        "sea": {"spectrum": "jonswap", "hs": HS, "tp": TP, "spreading": 0},
        "waves": {"order": 1, "points_per_wavelength": 10, "realizations": 24},
        "response": {"command": ["hidden", "{waves}"]},
        "sampling": {"batch": 4},
        "risk": {"angles": [FLOODING], "flooding_angle": FLOODING},
    }
    # The ships share their fields, and so the first screening.
    (folder / "waves").mkdir(parents=True, exist_ok=True)
    if not (link := folder / "results" / keys["campaign"] / "waves").exists():
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(folder / "waves")
    polar_campaigns.sample(polar_campaigns.campaign_in(folder, keys), command_on)
    keys["course"]["heading"] = [*HEADINGS, ADDED]
    return polar_campaigns.answer(polar_campaigns.campaign_in(folder, keys)).courses


def compare(name, has_history):
    """The worst extreme's error, whether each interval holds, and the marks that are unsafe."""
    found = campaign(name, has_history)
    courses = [Course(each.heading, each.speed) for each in found]
    truths = [truth(name, each, BATCHES) for each in courses]
    worst = max(each[0] for each in truths)
    truths = [
        truth(name, course, MORE_BATCHES) if each[0] > 0.8 * worst else each
        for course, each in zip(courses, truths, strict=True)
    ]
    covered, unsafe = [], 0
    for course, risk, (true, error, failing) in zip(courses, found, truths, strict=True):
        usual, mark = risk.most_probable_extreme, risk.failure.mark
        covered.append(usual.lower <= true <= (usual.upper or CAPSIZE))
        # One failure in so few exposures is already more than the acceptable rate.
        unsafe += bool(failing) and mark == "acceptable"
        ends = (
            f"{usual.lower:.1f} to {usual.upper:.1f}" if usual.upper else f"from {usual.lower:.1f}"
        )
        print(
            f"| {name} | {course.in_brief} | {risk.runs} | {true:.1f} ± {error:.1f} | "
            f"{usual.value:.1f} ({ends}) | {'yes' if covered[-1] else 'no'} | {failing:.0%} | "
            f"{mark} |",
            flush=True,
        )
    largest = max(each.most_probable_extreme.value for each in found)
    return largest / max(each[0] for each in truths) - 1, covered, unsafe


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ships", nargs="*", default=list(HELD_OUT))
    parser.add_argument("--no-history", action="store_true")
    options = parser.parse_args()
    if unknown := set(options.ships) - set(SHIPS):
        parser.error(f"no ship is called {sorted(unknown)}; there are {list(SHIPS)}")
    print("| Ship | Course | Runs | Truth (°) | Polar (°) | Covers | Exposures that fail | Mark |")
    print("|---" * 8 + "|")
    compared = [compare(name, not options.no_history) for name in options.ships]
    errors, covered, unsafe = zip(*compared, strict=True)
    median, covered = np.median(np.abs(errors)), np.concatenate(covered)
    print(
        f"\nThe worst course's extreme is out by {', '.join(f'{each:+.1%}' for each in errors)}: "
        f"{median:.1%} at the median. {covered.sum()} of {len(covered)} intervals hold the truth. "
        f"{sum(unsafe)} courses that fail are marked acceptable."
    )
    raise SystemExit(bool(median > TARGET or covered.mean() < COVERAGE or any(unsafe)))


if __name__ == "__main__":
    main()
