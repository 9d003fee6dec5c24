"""One realization against HOS-ocean, from the same initial field and at equal error.

The binary must be built with n1 = 1024, n2 = 1, M = 3, p1 = 3 and p2 = 1.
"""

import resource
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from time import process_time

import numpy as np

from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.equations import Equations, to_fields
from rolltail.waves.integrator import Integrator

POINTS, WAVELENGTHS, ORDER, PERIODS, RAMP_PERIODS, TP = 1024, 64, 3, 50, 5.0, 15.0
# HOS-ocean has no breaking model, so the sea is one that does not break.
HS = 7.0
# Tighter than this, HOS-ocean's error is lost in the six digits that it prints.
THEIR_TOLERANCES = (1e-5, 1e-6, 1e-7, 1e-8)
OUR_TOLERANCES = (1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8)
ROUNDS = 3


def input_file(tolerance, periods):
    sections = [
        {"i_restart": 0, "i_case": 3},
        {"xlen": float(WAVELENGTHS), "ylen": 1.0},
        {
            "T_stop": float(periods),
            "f_out": 1 / periods,
            "toler": tolerance,
            "n": 4,
            "Ta": RAMP_PERIODS,
        },
        {"grav": GRAVITY, "depth": -1.0},
        {"Tp_real": TP, "Hs_real": HS, "gamma": 3.3, "beta": 0.3, "phases": 0},
        {"tecplot": 11, "dim": 1, "i_3d": 1, "i_a_3d": 0, "i_2d": 0, "i_prob": 0, "i_sw": 0},
    ]

    def line(name, value):
        text = f"{value:.12e}" if isinstance(value, float) else str(value)
        return f"{name:29}:: {name:17}:: {text}\n"

    return "---\n".join("".join(line(*item) for item in each.items()) for each in sections)


def run_hos_ocean(binary, tolerance, periods=PERIODS):
    """CPU seconds, the first eta and phi, and the last eta."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "Results").mkdir()
        (folder / "input_HOS.dat").write_text(input_file(tolerance, periods))
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run([binary], cwd=folder, capture_output=True, check=True)
        seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        zones = (folder / "Results" / "3d.dat").read_text().split("ZONE")[1:]
    fields = [np.loadtxt(zone.splitlines()[1:])[:, -2:].T for zone in zones]
    if len(fields) != 2 or fields[0].shape != (2, POINTS):
        raise SystemExit(f"{binary} did not write the two fields expected. {__doc__}")
    return seconds, fields[0], fields[1][0]


def run_rolltail(start, tolerance):
    began = process_time()
    length = WAVELENGTHS * GRAVITY * TP**2 / (2 * np.pi)
    equations = Equations(length, np.inf, ORDER, damping=np.zeros(POINTS // 2))
    integrator = Integrator(
        equations, tolerance=tolerance, longest_step=TP / 4, ramp_time=RAMP_PERIODS * TP
    )
    (final,) = integrator.run(equations.to_state(*start), [PERIODS * TP])
    return process_time() - began, to_fields(final.state, POINTS)[0]


def relative_error(eta, reference):
    return float(np.std(eta - reference) / np.std(reference))


def seconds_at(error, runs):
    """Interpolate among (error, seconds) runs. It never credits a run that was not made."""
    errors, seconds = np.log(sorted(runs)).T
    return float(np.exp(np.interp(np.log(error), errors, seconds, left=np.nan)))


def compare(binary):
    _, start, theirs_exact = run_hos_ocean(binary, 1e-10)
    _, ours_exact = run_rolltail(start, 1e-9)
    print(f"converged fields differ by {relative_error(ours_exact, theirs_exact):.1e}")
    ours, theirs, overhead = defaultdict(list), defaultdict(list), np.inf
    for _ in range(ROUNDS):  # in turns, so that both meet the same load
        # Its start and its output are not the solver's work.
        overhead = min(overhead, run_hos_ocean(binary, 1e-5, periods=1e-3)[0])
        for tolerance in OUR_TOLERANCES:
            seconds, eta = run_rolltail(start, tolerance)
            ours[tolerance].append((relative_error(eta, ours_exact), seconds))
        for tolerance in THEIR_TOLERANCES:
            seconds, _, eta = run_hos_ocean(binary, tolerance)
            theirs[tolerance].append((relative_error(eta, theirs_exact), seconds))
    for tolerance, runs in theirs.items():
        error, seconds = min(runs)
        seconds, equal = seconds - overhead, seconds_at(error, list(map(min, ours.values())))
        print(
            f"HOS-ocean at {tolerance:.0e}: error {error:.1e} in {seconds:.2f} s; "
            f"rolltail {equal:.3f} s: {seconds / equal:.1f} times faster (target 8)"
        )
