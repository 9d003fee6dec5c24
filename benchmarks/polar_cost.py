"""What 13 headings by 5 speeds cost in a short-crested sea, beside a tenth as many courses."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.measured_runs import cost_of
from benchmarks.ship_voyages import SOFT

MINUTES, GIGABYTES = 15, 2
KEYS = {"hull": SOFT, "sea": {"spectrum": "jonswap", "hs": 6, "tp": 12, "spreading": 2}}
POLARS = {
    65: {"heading": "all", "speed": [0, "5 kn", "10 kn", "15 kn", "20 kn"]},
    7: {"heading": list(range(0, 181, 30)), "speed": "5 kn"},
}


def main(scratch):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--courses", type=int, choices=POLARS, help="only this polar")
    parser.add_argument("--folder", type=Path, default=scratch, help="to keep the results in")
    options, costs = parser.parse_args(), {}
    for count in [options.courses] if options.courses else POLARS:
        costs[count] = cost_of(KEYS | {"course": POLARS[count]}, options.folder / str(count))
        print(f"{count} courses take {costs[count]}.", flush=True)
    each = [cost.cpu_minutes / count for count, cost in costs.items()]
    too_dear = any(x.minutes > MINUTES or x.gigabytes > GIGABYTES for x in costs.values())
    raise SystemExit(too_dear or each[0] > each[-1])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
