"""How often too few hours pass a ship that fails too often: python -m benchmarks.failure_marks

Each ship is a roll equation in narrow-band noise, for 15,000 hours. Failure is put at the
angle that it then passes at twice the acceptable rate, and each stretch of the voyage is marked.
"""

import numba
import numpy as np

from rolltail.methods.episodes.rates import counted
from rolltail.risk.failure import Criterion, failure_of
from rolltail.risk.rates import Draws, Rates

AN_HOUR, ACCEPTABLE = 10, 0.0036
"""Events, and failures."""
_HOURS, _STEPS_A_ROLL, _ROLLS_AN_EVENT = 15_000, 24, 18
_STRETCHES = 12, 30, 100, 300, 1000
# Standard deviation of GM over its mean, the encounter over the roll frequency, and the damping.
SHIPS = {
    "resonance": (0.0, 1.0, 0.05),
    "parametric, rare bursts": (0.07, 2.0, 0.03),
    "parametric, near its onset": (0.11, 2.0, 0.03),
    "parametric, past its onset": (0.2, 2.0, 0.03),
    "stability lost on crests": (0.33, 0.3, 0.08),
}


@numba.njit
def _peaks(swing, ratio, damping, events):
    """In degrees. Time is in radians of roll, and the wave has a variance of 1."""
    np.random.seed(0)  # noqa: NPY002
    step, peaks = 2 * np.pi / _STEPS_A_ROLL, np.zeros(events)
    turn = np.exp((1j - 0.1) * ratio * step)
    kick, wave, roll, rate = np.sqrt(1 - abs(turn) ** 2), 0j, 0.0, 0.0
    for event in range(events):
        for _ in range(_STEPS_A_ROLL * _ROLLS_AN_EVENT):
            wave = wave * turn + kick * complex(np.random.randn(), np.random.randn())  # noqa: NPY002
            drag = (2 * damping + 0.3 * abs(rate)) * rate
            rate += step * (0.01 * wave.imag - drag - (1 + swing * wave.real) * roll)
            roll += step * rate
            peaks[event] = max(peaks[event], abs(roll))
    return np.degrees(peaks)


def rates_of(peaks, limit=60, cluster=1):
    """Of independent events, by a bootstrap. A `cluster` of 5 gives the lowest floor on hours."""
    rng, hours = np.random.default_rng(0), len(peaks) / AN_HOUR
    levels = np.linspace(0, min(1.6 * peaks.max(), limit), 101)
    counts = -np.diff(counted(peaks, np.ones(len(peaks)), levels), append=0)
    curves = np.vstack([counts, rng.poisson(counts, (200, len(levels)))])
    curves = np.cumsum(curves[:, ::-1], axis=1)[:, ::-1] / hours
    one, many = (Draws(each, each[:, 0]) for each in (curves[:1], curves[1:]))
    reach = np.where(levels <= peaks.max(), 1.0, 0.0)
    return Rates(levels, one, one, many, many, 0.0, len(peaks), limit, reach, cluster=cluster)


def main():
    print("| Ship | " + " | ".join(f"{each} h" for each in _STRETCHES))
    for name, ship in SHIPS.items():
        peaks, cells = _peaks(*ship, AN_HOUR * _HOURS), []
        criterion = Criterion(np.quantile(peaks, 1 - 2 * ACCEPTABLE / AN_HOUR), ACCEPTABLE)
        for hours in _STRETCHES:
            stretches = peaks.reshape(-1, AN_HOUR * hours)[:50]
            marks = [
                failure_of(criterion, 1, rates_of(each, 1000, cluster=5)).mark for each in stretches
            ]
            cells.append(f"{marks.count('acceptable')} of {len(marks)}")
        usual = np.median(peaks)
        print(
            f"| {name} ({usual:.1f}°, {criterion.angle:.0f}°) | {' | '.join(cells)} |", flush=True
        )


if __name__ == "__main__":
    main()
