"""Error, coverage, stopping and speed of the samplers: python -m benchmarks.sampling --help"""

import argparse
import tempfile
from functools import cache
from pathlib import Path
from time import process_time

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.sampling_problems import PROBLEMS, truth
from rolltail.config.sampling import SamplingSection
from rolltail.config.waves import WavesSection
from rolltail.groups.survey import read_ensemble, write_groups
from rolltail.methods.groups.assessment import assess
from rolltail.methods.groups.design import propose
from rolltail.methods.groups.distribution import TAIL
from rolltail.methods.groups.samples import SamplerSettings
from rolltail.methods.stopping import settled
from rolltail.sea.parametric import gaussian
from rolltail.waves.files import write_chunk
from rolltail.waves.settings import WaveFile

DEFAULTS = SamplingSection()
# Seeds below this one were used in tuning.
FIRST_SEED = 1000
COLUMNS = "problem | method | samples | rounds | median error | worst error | covered | width"


def paper_ensemble():
    sea, waves = gaussian(), WavesSection(snapshots=[])
    indices = range(waves.realizations)
    with tempfile.TemporaryDirectory() as folder:
        chunk, groups, statistics = (Path(folder, f"{name}.nc") for name in "abc")
        write_chunk(chunk, sea=sea, waves=waves, seed=0, times=waves.times, realizations=indices)
        parts = [WaveFile(chunk, indices)]
        write_groups(parts, sea=sea, waves=waves, groups_path=groups, statistics_path=statistics)
        return read_ensemble(groups)


def campaign(problem, ensemble, method, budget, batch, seed):
    """A function that assesses the campaign's first so many samples."""
    settings, samples, rng = SamplerSettings(method), [], np.random.default_rng(seed)
    while len(samples) < budget:
        count = min(batch if samples else DEFAULTS.initial, budget - len(samples))
        groups = propose(samples, ensemble, settings, count=count, seed=seed)
        samples += [problem.simulate(*group, ensemble, rng) for group in groups]
    return cache(lambda count: assess(samples[:count], ensemble, settings, seed=seed))


def relative(assessments, true):
    """Rows of estimate, lower and upper end, as errors. Of capsize, where the tail is all that."""
    if true.capsize > TAIL:
        found = [(a.capsize, a.capsize_lower, a.capsize_upper) for a in assessments]
        return np.transpose(found) / true.capsize - 1
    return np.transpose([(a.level, a.lower, a.upper) for a in assessments]) / true.level - 1


def show(problem, method, runs, count, batch, true):
    error, lower, upper = relative([run(count) for run in runs], true)
    cells = (
        problem.name,
        method,
        count,
        -((DEFAULTS.initial - count) // batch),
        f"{np.median(abs(error)):.3%}",
        f"{abs(error).max():.2%}",
        f"{np.sum((lower <= 0) & (upper >= 0))}/{len(runs)}",
        f"{np.median(upper - lower):.2%}",
    )
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def first_stop(run, budget):
    """Looks at every third count only, and at its history only if the interval is narrow."""
    for count in range(DEFAULTS.budget, budget + 1, 3):
        if run(count).uncertainty > DEFAULTS.tolerance:
            continue
        if settled([run(count - back) for back in (4, 2, 0)], DEFAULTS.tolerance):
            return run(count)
    return None


def judge_default(problem, true, ensemble, seeds):
    budget = problem.budget
    runs = [campaign(problem, ensemble, DEFAULTS.method, budget, 1, seed) for seed in seeds]
    for count in (12, budget) if budget == DEFAULTS.budget else (budget,):
        show(problem, "default", runs, count, 1, true)
    return runs


def judge_stops(problem, true, runs):
    stops = [stop for run in runs if (stop := first_stop(run, problem.budget))]
    worst = f", worst error {abs(relative(stops, true)[0]).max():.2%}" if stops else ""
    print(f"{problem.name}: {len(stops)} of {len(runs)} settled by {problem.budget}{worst}")


def judge_rivals(problem, true, ensemble, seeds):
    budget = problem.budget
    in_half_the_rounds = 2 * budget - DEFAULTS.initial
    for name, method, count, batch in (
        ("default, batch 4", DEFAULTS.method, in_half_the_rounds, 4),
        ("paper", "paper", budget, 1),
        ("random", "random", budget, budget),
    ):
        runs = [campaign(problem, ensemble, method, count, batch, seed) for seed in seeds]
        show(problem, name, runs, count, batch, true)


def time_proposals(problem, ensemble):
    rng = np.random.default_rng(FIRST_SEED)
    groups = propose([], ensemble, SamplerSettings(), count=200, seed=FIRST_SEED)
    samples = [problem.simulate(*group, ensemble, rng) for group in groups]
    for method in (DEFAULTS.method, "paper"):
        for known in (samples[::10], samples):
            started = process_time()
            propose(known, ensemble, SamplerSettings(method), count=1, seed=FIRST_SEED)
            seconds = process_time() - started
            print(f"{problem.name}, {method}: a proposal at {len(known)} takes {seconds:.2f} CPU s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--groups", type=Path, help="a groups.nc, in place of the paper's sea")
    parser.add_argument(
        "--all-rivals", action="store_true", help="run the other methods on the hard problems too"
    )
    options = parser.parse_args()
    ensemble = read_ensemble(options.groups) if options.groups else paper_ensemble()
    seeds = range(FIRST_SEED, FIRST_SEED + options.seeds)
    print(f"| {COLUMNS} |\n{'|---' * 8}|")
    judged = []
    for problem in PROBLEMS:
        true = truth(problem.ship, ensemble)
        judged.append((problem, true, judge_default(problem, true, ensemble, seeds)))
        if problem.budget == DEFAULTS.budget or options.all_rivals:
            judge_rivals(problem, true, ensemble, seeds)
    print()
    for problem, true, runs in judged:
        judge_stops(problem, true, runs)
    for problem in (PROBLEMS[1], PROBLEMS[4]):
        time_proposals(problem, ensemble)


if __name__ == "__main__":
    # Matrices this small are faster on one thread.
    with threadpool_limits(1):
        main()
