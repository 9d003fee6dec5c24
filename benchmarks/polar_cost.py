"""What a polar of 13 headings by 5 speeds costs in a short-crested sea, beside one of 7 courses.

Without --whole, one field is timed with each number of courses, and scaled to the most that the
passes can screen.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import polar_campaigns
from benchmarks.ship_voyages import SOFT
from rolltail.config.loading import understand
from rolltail.store.campaign import resolve
from rolltail.store.screenings import screenings_left

MINUTES, GIGABYTES, CORES = 15, 2, 2
KEYS = {"hull": SOFT, "sea": {"spectrum": "jonswap", "hs": 6, "tp": 12, "spreading": 2}}
SMALL = {"heading": list(range(0, 181, 30)), "speed": "5 kn"}
LARGE = {"heading": "all", "speed": [0, "5 kn", "10 kn", "15 kn", "20 kn"]}


def whole(course):
    """Wall seconds, CPU seconds, and the gigabytes of the largest process so far."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config.yaml").write_text(json.dumps(KEYS | {"course": course}))
        command = [sys.executable, "-m", "rolltail", "run", "config.yaml", "--cores", str(CORES)]
        started, before = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - started, sum(after[:2]) - sum(before[:2]), after.ru_maxrss / 1e6


def one_field(course):
    """CPU seconds of a wave job, with the building of its models."""
    keys = KEYS | {"course": course, "waves": {"realizations": 1}}
    with tempfile.TemporaryDirectory() as folder:
        campaign, started = polar_campaigns.campaign_in(Path(folder), keys), time.process_time()
        polar_campaigns.solve(campaign)
        return time.process_time() - started


def scaled():
    one_field(
        SMALL | {"heading": [0, 90]}
    )  # loads the compiled code, and builds one speed's tables
    two, seven = (one_field(each) for each in (SMALL | {"heading": [0, 90]}, SMALL))
    a_course = (seven - two) / 5
    a_field = two - 2 * a_course
    print(f"A field takes {a_field:.1f} s to solve, and {a_course:.2f} s on each course.")
    for course in SMALL, LARGE:
        campaign = resolve(understand([], KEYS | {"course": course})[0], Path("nowhere"))
        fields, screenings = campaign.config.waves.realizations, screenings_left(campaign)
        print(
            f"{len(campaign.courses)} courses: {fields} fields, screened at most {screenings} "
            f"times, in {fields * a_field + screenings * a_course:.0f} s of CPU."
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--whole", action="store_true")
    if not parser.parse_args().whole:
        return scaled()
    (_, small, _), (wall, large, memory) = whole(SMALL), whole(LARGE)
    print(
        f"65 courses take {wall / 60:.1f} minutes on {CORES} cores, and {memory:.2f} GB in the "
        f"largest process. Their {large:.0f} s of CPU are {large / small:.1f} times those of 7."
    )
    raise SystemExit(wall > 60 * MINUTES or CORES * memory > GIGABYTES or large / small > 65 / 7)


if __name__ == "__main__":
    main()
