"""Speed and memory of the wave solver and the detector: python -m benchmarks.waves [HOS-OCEAN]"""

import argparse
import resource
import shutil
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter, process_time

import numpy as np
import pyfftw

from benchmarks import waves_hos_ocean
from benchmarks.waves_hos_ocean import relative_error, seconds_at
from rolltail.config.waves import WavesSection
from rolltail.groups import detect
from rolltail.groups.survey import write_groups
from rolltail.sea.parametric import gaussian, jonswap
from rolltail.waves import kernels
from rolltail.waves.attempts import RAMP_PERIODS
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.equations import to_fields
from rolltail.waves.files import write_chunk
from rolltail.waves.settings import WaveFile
from tests.waves import plain
from tests.waves.chunk_job import finish, launch

SEA = gaussian()


def fastest(*functions, calls, rounds=15):
    """The least CPU seconds of a call to each. They take turns, so they meet the same load."""
    best = np.full(len(functions), np.inf)
    for _ in range(rounds):
        for index, function in enumerate(functions):
            began = process_time()
            for _ in range(calls):
                function()
            best[index] = min(best[index], (process_time() - began) / calls)
    return best


def right_hand_side(order):
    ensemble = Ensemble(SEA, WavesSection(order=order), 0)
    integrator = ensemble.integrator()
    (snapshot,) = integrator.run(ensemble.initial_state(0), [10 * SEA.tp])
    work, rate = integrator.work, np.empty_like(snapshot.state)
    points, transforms = work.points, order * (order + 3) // 2 + 3
    bare = pyfftw.FFTW(*pyfftw.zeros_aligned((2, points // 2), "complex64"))
    ours, one = fastest(
        lambda: kernels.nonlinear_terms(work, snapshot.state, rate), bare.execute, calls=300
    )
    print(
        f"right-hand side, order {order}: {ours * 1e6:.1f} us, {ours / one / transforms:.2f} times "
        f"what FFTW's best plan takes for its {transforms} transforms alone (target 2 at order 3)"
    )


def against_numpy(count=4):
    """On a sea that does not break, as the plain solver has no filter."""
    sea, tp = gaussian(hs=8), SEA.tp

    def ours(tolerance):
        ensemble = Ensemble(sea, WavesSection(order=3, tolerance=tolerance), 0)
        ensemble.integrator()
        began = process_time()
        eta = np.array([ensemble.realize(index, [50]).eta[0] for index in range(count)])
        return (process_time() - began) / count, eta

    ensemble = Ensemble(sea, WavesSection(order=3), 0)
    start = np.stack([to_fields(ensemble.initial_state(i), 1024) for i in range(count)], axis=1)
    began = process_time()
    eta, _ = plain.solve(
        *start,
        length=ensemble.length,
        depth=sea.depth,
        order=3,
        duration=50 * tp,
        steps=50 * 20,
        ramp=lambda time: 1 - np.exp(-((time / (RAMP_PERIODS * tp)) ** 4)),
    )
    seconds, (_, exact) = (process_time() - began) / count, ours(1e-8)
    runs = [(relative_error(run[1], exact), run[0]) for run in map(ours, (1e-4, 1e-5, 1e-6, 1e-7))]
    equal = seconds_at(relative_error(eta, exact), runs)
    print(
        f"plain NumPy: error {relative_error(eta, exact):.1e} in {seconds:.2f} s; "
        f"rolltail {equal:.3f} s: {seconds / equal:.1f} times faster (target 3)"
    )


def realization_and_detection(name, sea, count=8):
    ensemble = Ensemble(sea, WavesSection(), 0)
    ensemble.integrator()
    began = process_time()
    fields = [ensemble.realize(index, [50]).eta[0] for index in range(count)]
    seconds, dx = (process_time() - began) / count, ensemble.length / ensemble.points
    (detection,) = fastest(lambda: [detect(eta, dx=dx, k0=sea.k0) for eta in fields], calls=1)
    print(
        f"{name}, default settings: {seconds:.3f} s a realization; "
        f"detection {detection / count * 1e3:.1f} ms (target 5)"
    )


def two_ranks(folder, count=400):
    def wall(*jobs):
        began = perf_counter()
        for job in [launch(folder / name, share, {}, ranks=ranks) for name, share, ranks in jobs]:
            finish(job)
        return perf_counter() - began

    one, two = wall(("a.nc", range(count), 1)), wall(("a.nc", range(count), 2))
    apart = wall(("a.nc", range(count // 2), 1), ("b.nc", range(count // 2, count), 1))
    print(
        f"{count} realizations, start-up included: two ranks are {one / two:.2f} times one "
        f"(target 1.8); two unrelated processes are {one / apart:.2f} times one"
    )


def whole_stage(folder, count):
    """CPU seconds and peak megabytes. Memory does not depend on the order or the duration."""
    waves, path = WavesSection(order=3, periods=3, snapshots=[0, 1, 2]), folder / "chunk.nc"
    Ensemble(SEA, waves, 0).integrator()
    began = process_time()
    write_chunk(path, sea=SEA, waves=waves, seed=0, times=waves.times, realizations=range(count))
    paths = {"groups_path": folder / "groups.nc", "statistics_path": folder / "statistics.nc"}
    write_groups([WaveFile(path, range(count))], sea=SEA, waves=waves, **paths)
    return process_time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def scaling(folder):
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        (short, small), (long, large) = fresh.map(whole_stage, [folder] * 2, [400, 4000])
    print(
        f"4,000 realizations take {long / short:.1f} times as long as 400 (target 10), "
        f"and {large:.0f} MB against {small:.0f} MB (target 1,000)"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hos_ocean", nargs="?", type=Path, help=waves_hos_ocean.__doc__)
    binary = parser.parse_args().hos_ocean
    if binary and not shutil.which(binary.resolve()):
        parser.error(f"{binary} is not a program")
    for order in (3, 5):
        right_hand_side(order)
    if binary:
        waves_hos_ocean.compare(binary.resolve())
    against_numpy()
    realization_and_detection("the paper's sea", SEA)
    realization_and_detection("JONSWAP", jonswap())
    with tempfile.TemporaryDirectory() as name:
        scaling(Path(name))
        if shutil.which("mpiexec"):
            two_ranks(Path(name))
        else:
            print("two ranks: skipped, as there is no mpiexec")


if __name__ == "__main__":
    main()
