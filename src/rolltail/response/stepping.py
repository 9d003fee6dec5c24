"""The step in time that the compiled section and ship share. Each lane holds a ship."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BarycentricInterpolator

from rolltail.arrays import Array
from rolltail.waves.compiling import inlined
from rolltail.waves.lanes import Lanes, every, if_less, load, store

Table = NDArray[Any]

# Samples that an interpolation in time uses, and how many of them come before its interval.
TAPS, TAPS_BEFORE = 6, 2
# The fastest free motion, the memory's included, turns through no more than this in a step.
STABLE_TURN = 2.2
STEPS_A_ROLL = 11


def single(values: Table) -> Table:
    return np.ascontiguousarray(values, np.float32)


def interpolation_weights(steps: int) -> Table:
    """Lagrange's, (half step, tap), for so many steps between two samples."""
    nodes = np.arange(TAPS) - TAPS_BEFORE
    return BarycentricInterpolator(nodes, np.eye(TAPS), rng=0)(np.linspace(0, 1, 2 * steps + 1))


def padded(series: Table) -> Table:
    """With room at both ends of the first axis, which is time, to interpolate."""
    padding = [(TAPS_BEFORE, TAPS - TAPS_BEFORE)] + [(0, 0)] * (series.ndim - 1)
    return np.pad(series, padding, "reflect", reflect_type="odd")


def fading(x: Array, start: float, end: float) -> Array:
    """From 1 at `start` to 0 at `end`."""
    return np.cos(np.pi / 2 * np.clip((x - start) / (end - start), 0, 1)) ** 2


@inlined
def small_turn(angle: Lanes) -> tuple[Lanes, Lanes]:
    """Cosine and sine, up to a radian."""
    square = angle * angle
    cosine = 1 + square * (-1 / 2 + square * (1 / 24 + square * (-1 / 720 + square * (1 / 40320))))
    sine = 1 + square * (-1 / 6 + square * (1 / 120 + square * (-1 / 5040)))
    return cosine, angle * sine


@inlined
def turn(angle: Lanes) -> tuple[Lanes, Lanes]:
    """Cosine and sine, up to four radians."""
    cosine, sine = small_turn(angle * 0.25)
    for _ in range(2):
        cosine, sine = 1 - 2 * sine * sine, 2 * sine * cosine
    return cosine, sine


@inlined
def magnitude(x: Lanes) -> Lanes:
    return if_less(x, 0, 0 - x, x)


@inlined
def interpolate(table: Table, sample: int, weights: Table, waves: Table) -> None:
    """From `TAPS` instants of `table`, which wraps round. One lane of it stands for all."""
    channels, instants = len(waves), len(table)
    if table.shape[2] > 1 and weights[0] == 0 and weights[TAPS_BEFORE] == 0:  # at an instant itself
        first = (sample + TAPS_BEFORE + 1) % instants * channels
        for channel in range(channels):
            store(waves, channel, load(table, first + channel) * weights[TAPS_BEFORE + 1])
        return
    start = sample % instants
    for channel in range(channels):
        total = every(0)
        for tap in range(TAPS):
            instant = start + tap - instants * (start + tap >= instants)
            if table.shape[2] == 1:
                total += every(table[instant, channel, 0]) * weights[tap]
            else:
                total += load(table, instant * channels + channel) * weights[tap]
        store(waves, channel, total)


@inlined
def radiate(poles: Table, work: Any, row: int, drive: Lanes) -> None:
    """The rates of one mode's oscillators, whose states start at this row."""
    for pole in range(len(poles)):
        real, imaginary = poles[pole, 0], poles[pole, 1]
        a, b = load(work.trial, row), load(work.trial, row + 1)
        store(work.rate, row, drive + a * real - b * imaginary)
        store(work.rate, row + 1, a * imaginary + b * real)
        row += 2


@inlined
def advance(work: Any, modes: int, roll: int, capsize: float, stage: int, step: float) -> None:
    """Take in one of the four stages of Nystrom's step. A capsized ship stays as it is.

    The state's rows are the `modes`, of which one is `roll`, then their speeds, then any others.
    """
    heel = magnitude(load(work.state, roll))
    weight = step / 3 if 0 < stage < 3 else step / 6
    ahead = step if stage == 2 else step / 2
    for row in range(len(work.state)):
        rate, state = if_less(heel, capsize, load(work.rate, row), 0), load(work.state, row)
        total = (load(work.total, row) if stage else state) + rate * weight
        store(work.total, row, total)
        store(work.trial, row, total if stage == 3 else state + rate * ahead)
        if stage == 3:
            store(work.state, row, total)
    if stage == 0:  # the place that the second and third stages share
        for mode in range(modes):
            speeds = load(work.state, modes + mode) + load(work.trial, modes + mode)
            store(work.trial, mode, load(work.state, mode) + speeds * (step / 4))
