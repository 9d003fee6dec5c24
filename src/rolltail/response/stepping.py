"""What the compiled section and ship share: pressure on an outline, and a step in time.

Every value holds a ship in each lane. Forces are over the water's density.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BarycentricInterpolator

from rolltail.arrays import Array
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.compiling import inlined
from rolltail.waves.lanes import Lanes, any_less, every, if_less, load, store

Table = NDArray[Any]
Forces = tuple[Lanes, Lanes, Lanes]

# Samples that an interpolation in time uses, and how many of them come before its interval.
TAPS, TAPS_BEFORE = 6, 2
# A floor on the stretching of pressure, which only the trough of a wave past breaking reaches.
LEAST_STRETCH = 0.4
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


def pressure_weights(outline: Array) -> Array:
    """(force, point): what `edge_forces` and gravity make of a metre of head at each wet point."""
    edges = np.diff(outline, axis=0)
    forces = np.zeros((len(outline), 3))
    for ends, third in (slice(None, -1), 1), (slice(1, None), 2):
        moment = -((outline[:-1] + third / 3 * edges) * edges).sum(axis=1)
        forces[ends] += GRAVITY / 2 * np.column_stack([-edges[:, 1], edges[:, 0], moment])
    return forces.T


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
    channels = len(waves)
    for channel in range(channels):
        total = every(0)
        for tap in range(len(weights)):
            if table.shape[2] == 1:
                total += every(table[sample + tap, channel, 0]) * weights[tap]
            else:
                total += load(table, (sample + tap) * channels + channel) * weights[tap]
        store(waves, channel, total)


@inlined
def edge_forces(outline: Table, point: int, before: Lanes, head: Lanes) -> Forces:
    """Over gravity, across, up and in roll, on the edge that ends at this point of the outline.

    The head (m) is linear along it, and counts only where it is positive.
    """
    start, end = if_less(0, before, before, 0), if_less(0, head, head, 0)
    wet = (start + end) / (magnitude(before) + magnitude(head) + 1e-30)
    push = wet * (start + end) * 0.5
    # The load's first moment along the edge, about the edge's end.
    dry_end = if_less(0, head, 0, 1 - wet)
    lever = push * dry_end + wet * wet * (start * (1 / 3) + end * (1 / 6))
    x, y = outline[point, 0], outline[point, 1]
    run, rise = x - outline[point - 1, 0], y - outline[point - 1, 1]
    moment = lever * (run * run + rise * rise) - push * (x * run + y * rise)
    return push * -rise, push * run, moment


def pressure_forces(head_at: Any) -> Any:
    """Compile the sum of `edge_forces` round a closed outline, for one model's head in m.

    That is `head_at(water, across, up)`, at a place from the track and from still water.
    """

    @inlined
    def forces(outline: Table, water: Any, level: Lanes, cosine: Lanes, sine: Lanes) -> Forces:
        """Along the hull's own axes, whose origin is at the height `level`."""
        across = up = moment = before = first = every(0)
        for point in range(len(outline)):
            x, y = outline[point, 0], outline[point, 1]
            head = first
            if point < len(outline) - 1:
                head = head_at(water, x * cosine + y * sine, level + y * cosine - x * sine)
            if point == 0:
                first = head
            elif any_less(0, before) or any_less(0, head):
                side, lift, couple = edge_forces(outline, point, before, head)
                across, up, moment = across + side, up + lift, moment + couple
            before = head
        return across, up, moment

    return forces


@inlined
def stretched_head(immersion: Lanes, stretched: Lanes) -> Lanes:
    """s / (1 + p) at an immersion s, given s (1 + p). p is the dynamic head's mean gradient."""
    least = LEAST_STRETCH * immersion + 1e-20
    return immersion * immersion / if_less(stretched, least, least, stretched)


@inlined
def steep_excess(upward: Lanes) -> Lanes:
    """The share that a steep wave adds to the water's linear acceleration, by its upward part."""
    stretch = 1 - upward * (1 / GRAVITY)
    return 1 / if_less(stretch, LEAST_STRETCH, LEAST_STRETCH, stretch) - 1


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
