"""Speed and soundness of the section model in HOS seas: python -m benchmarks.section [FIELDS]"""

import argparse
from itertools import product
from time import process_time

import numpy as np

from benchmarks.validate_cfd_runs import SHIPS
from rolltail.config.waves import WavesSection
from rolltail.response.mooring import moored
from rolltail.response.section.model import SectionShip
from rolltail.sea.dispersion import GRAVITY
from rolltail.sea.parametric import jonswap
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.records import INSTANTS_A_PERIOD, taper
from rolltail.waves.tracks import TrackWaves

PERIODS, TIMED_FIELDS = 56, 4


def timed(function, *arguments):
    began = process_time()
    return function(*arguments), process_time() - began


def fields(hs, tp, count):
    """Each field's records, and the seconds that it took to evolve."""
    ensemble = Ensemble(jonswap(hs, (2 * np.pi / tp) ** 2 / GRAVITY), WavesSection(), 0)
    ensemble.realize(0, [1.0])  # compiles
    for index in range(count):
        field, seconds = timed(ensemble.realize, index, [], PERIODS)
        yield field.records * taper(field.records.shape[1]).astype("f4"), seconds


def speed(name, hull, hs, tp):
    ship, building = timed(SectionShip, moored(hull, tp), np.inf, 90.0)
    values, step = [each.value for each in ship.parameters], tp / INSTANTS_A_PERIOD
    ship.in_waves(TrackWaves(np.zeros((1, 16)), step))(values)  # compiles
    totals = np.zeros(4)
    for records, evolving in fields(hs, tp, TIMED_FIELDS):
        motion, tables = timed(ship.in_waves, TrackWaves(records, step))
        totals += records.size * step, evolving, tables, timed(motion, values)[1]
    afloat, evolving, tables, stepping = totals
    screening = tables + stepping
    print(
        f"{name} ship: {afloat / screening:,.0f} times real time (target 100,000), of which tables "
        f"take {tables / screening:.0%}; screening a field takes {screening / evolving:.2f} of "
        f"evolving it (target 1); built in {building:.1f} s"
    )


def soundness(count):
    hull, hs, tp = SHIPS["soft"]
    ship = SectionShip(moored(hull, tp), np.inf, 90.0)
    corners = list(product(*((each.lower, each.upper) for each in ship.parameters)))
    jumps = []
    for records, _ in fields(hs, tp, count):
        motion = ship.in_waves(TrackWaves(records, tp / INSTANTS_A_PERIOD))
        jumps += [abs(np.diff(motion(corner).roll)).max() for corner in corners]
    print(
        f"soft ship, {count} fields at {len(corners)} corners of the bounds: "
        f"{np.isnan(jumps).sum()} blow-ups; the largest roll in one step is {np.nanmax(jumps):.0f}°"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fields", type=int, nargs="?", default=40)
    for name, case in SHIPS.items():
        speed(name, *case)
    soundness(parser.parse_args().fields)
