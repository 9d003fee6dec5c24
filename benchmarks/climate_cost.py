"""The time and memory of a climate over IACS revision 1: a section, or a ship on 7 headings."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.measured_runs import cost_of
from benchmarks.public_data import data_file
from benchmarks.ship_voyages import SOFT

MINUTES = 60
SECTION = {"beam": 32, "depth": 19, "bilge_radius": 3, "draft": 11, "gm": 2.5, "roll_period": 15}
CASES = {
    "section": {"hull": SECTION | {"bilge_keel": 0.6, "bilge_keel_span": "35%"}},
    "ship": {"hull": SOFT, "course": {"heading": list(range(0, 181, 30)), "speed": "10 kn"}},
}


def main(scratch):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", choices=CASES)
    parser.add_argument("--folder", type=Path, default=scratch, help="to keep the results in")
    options = parser.parse_args()
    sea = {"climate": str(data_file("iacs_rec34_rev1.csv"))}
    cost = cost_of(CASES[options.case] | {"sea": sea}, options.folder)
    print(f"It takes {cost}.")
    raise SystemExit(cost.minutes > MINUTES)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
