"""One realization against HOS-ocean, from the same initial field and at equal error.

The binary must be built with M = p1 = 3. For a long-crested field it needs n1 = 1024 and
n2 = p2 = 1, and for a short-crested one n1 = n2 = 128 and p2 = 3.
"""

import argparse
import resource
import subprocess
import tempfile
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path
from time import process_time

import numpy as np

from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.equations import Equations
from rolltail.waves.integrator import Integrator
from rolltail.waves.plane_equations import PlaneEquations

ORDER, RAMP_PERIODS, TP = 3, 5.0, 15.0
# HOS-ocean has no breaking model, so the sea is one that does not break.
HS = 7.0
OUR_TOLERANCES = (1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8)


@dataclass(frozen=True)
class Case:
    shape: tuple[int, ...]
    wavelengths: int
    periods: float
    spread: float
    """HOS-ocean's beta: waves run within so many radians of the main direction."""
    tolerances: tuple[float, ...]
    """HOS-ocean's. Tighter than these, its error is lost in the six digits that it prints."""
    rounds: int

    def equations(self):
        length, last = self.wavelengths * GRAVITY * TP**2 / (2 * np.pi), self.shape[0] // 2 - 1
        if len(self.shape) == 1:
            return Equations(length, np.inf, ORDER, damping=np.zeros(last + 1))
        return PlaneEquations.within((last, last), (length, length), np.inf, ORDER)


LONG_CRESTED = Case((1024,), 64, 50, 0.3, (1e-5, 1e-6, 1e-7, 1e-8), rounds=3)
# With a wider spread it starts waves at its Nyquist mode in y, which rolltail does not have.
SHORT_CRESTED = Case((128, 128), 16, 20, np.pi / 4, (1e-5, 1e-6, 1e-7, 1e-8), rounds=1)


def input_file(case, tolerance):
    side, periods = float(case.wavelengths), case.periods
    sections = [
        {"i_restart": 0, "i_case": 3},
        {"xlen": side, "ylen": side if len(case.shape) > 1 else 1.0},
        {
            "T_stop": float(periods),
            "f_out": 1 / periods,
            "toler": tolerance,
            "n": 4,
            "Ta": RAMP_PERIODS,
        },
        {"grav": GRAVITY, "depth": -1.0},
        {"Tp_real": TP, "Hs_real": HS, "gamma": 3.3, "beta": case.spread, "phases": 0},
        {"tecplot": 11, "dim": 1, "i_3d": 1, "i_a_3d": 0, "i_2d": 0, "i_prob": 0, "i_sw": 0},
    ]

    def line(name, value):
        text = f"{value:.12e}" if isinstance(value, float) else str(value)
        return f"{name:29}:: {name:17}:: {text}\n"

    return "---\n".join("".join(line(*item) for item in each.items()) for each in sections)


def run_hos_ocean(binary, case, tolerance):
    """CPU seconds, the first eta and phi, and the last eta."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "Results").mkdir()
        (folder / "input_HOS.dat").write_text(input_file(case, tolerance))
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run([binary], cwd=folder, capture_output=True, check=True)
        seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        zones = (folder / "Results" / "3d.dat").read_text().split("ZONE")[1:]
    fields = [np.loadtxt(zone.splitlines()[1:])[:, -2:].T for zone in zones]
    if len(fields) != 2 or fields[0].shape != (2, np.prod(case.shape)):
        raise SystemExit(f"{binary} did not write the two fields expected. {__doc__}")
    return seconds, fields[0].reshape(2, *case.shape), fields[1][0].reshape(case.shape)


def run_rolltail(start, case, tolerance):
    began = process_time()
    equations = case.equations()
    integrator = Integrator(
        equations, tolerance=tolerance, longest_step=TP / 4, ramp_time=RAMP_PERIODS * TP
    )
    (final,) = integrator.run(equations.to_state(*start), [case.periods * TP])
    seconds, (real, imaginary) = process_time() - began, final.state[0]
    return seconds, equations.to_grid((real + 1j * imaginary)[None], finer=1)[0]


def relative_error(eta, reference):
    return float(np.std(eta - reference) / np.std(reference))


def seconds_at(error, runs):
    """Interpolate among (error, seconds) runs. It never credits a run that was not made."""
    errors, seconds = np.log(sorted(runs)).T
    return float(np.exp(np.interp(np.log(error), errors, seconds, left=np.nan)))


def compare(binary, case=LONG_CRESTED):
    _, start, theirs_exact = run_hos_ocean(binary, case, 1e-10)
    _, ours_exact = run_rolltail(start, case, 1e-9)
    print(f"converged fields differ by {relative_error(ours_exact, theirs_exact):.1e}")
    run_rolltail(start, replace(case, periods=0), 1e-3)  # loads the code for single precision
    ours, theirs, overhead = defaultdict(list), defaultdict(list), np.inf
    for _ in range(case.rounds):  # in turns, so that both meet the same load
        # Its start and its output are not the solver's work.
        overhead = min(overhead, run_hos_ocean(binary, replace(case, periods=1e-3), 1e-5)[0])
        for own, other in zip_longest(OUR_TOLERANCES, case.tolerances):
            seconds, eta = run_rolltail(start, case, own)
            ours[own].append((relative_error(eta, ours_exact), seconds))
            if other:
                seconds, _, eta = run_hos_ocean(binary, case, other)
                theirs[other].append((relative_error(eta, theirs_exact), seconds))
    for tolerance, runs in theirs.items():
        error, seconds = min(runs)
        seconds, equal = seconds - overhead, seconds_at(error, list(map(min, ours.values())))
        print(
            f"HOS-ocean at {tolerance:.0e}: error {error:.1e} in {seconds:.2f} s; "
            f"rolltail {equal:.3f} s: {seconds / equal:.1f} times faster (target 8)"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="HOS-ocean, built for a short-crested field")
    compare(parser.parse_args().binary.resolve(), SHORT_CRESTED)
