"""The whole ship's equations of motion, compiled, with a ship in each lane.

Forces are over the water's density. The modes are those of `ship/seakeeping.py`. Roll may be large;
pitch and yaw are small.
"""

from typing import NamedTuple

from rolltail.response.forces import (
    Forces,
    bilge_forces,
    pressure_forces,
    steep_excess,
    stretched_head,
)
from rolltail.response.stepping import TAPS, Table, advance, interpolate, magnitude, radiate, turn
from rolltail.sea.dispersion import GRAVITY
from rolltail.ship.seakeeping import HEAVE, PITCH, ROLL, SWAY, YAW
from rolltail.waves.compiling import entry, inlined, inner
from rolltail.waves.fourier import VECTOR_BYTES
from rolltail.waves.lanes import Lanes, any_less, every, if_less, load, store

# The rows of the state: the six modes, their speeds, and the memory of the radiated waves.
MODES, SPEED, MEMORY = 6, 6, 12
# The channels of the waves: a linear force for each mode, and then these for each strip. The first
# two are the coefficients of polynomials; see `_head`.
SURFACE, GRADIENT, CURRENT, BILGES, ACCELERATION, A_STRIP = 0, 5, 14, 15, 17, 19
SURFACE_POWERS = 0, 1, 2, 3, 4
"""Of the distance across."""
GRADIENT_POWERS = (0, 0), (1, 0), (2, 0), (3, 0), (0, 1), (1, 1), (2, 1), (0, 2), (1, 2)
"""Of the distance across, and of the immersion."""
# They then fill eight registers. Fewer leave the processor waiting, and more spill to memory.
_SUMS_AT_ONCE = 4 if VECTOR_BYTES == 64 else 2

# The rows of `Work.tuning`. The first moves the centre of gravity down, for the water's pressure.
LOWERING, HARDENING, LINEAR_DAMPING, QUADRATIC_DAMPING = range(4)


class Body(NamedTuple):
    """Strip n has the points `firsts[n]` up to `firsts[n + 1]` of `outline`, with weights.

    They are closed and anticlockwise about G's axis, which is `centre` above the water. The tables
    by strip are `arms` (forward of G), `bilge` (as `BilgeFlow.by_mode`), `eddies` (its share of
    the quadratic damping), `drag`, and `added_mass` (of sway, of heave, and roll's by sway).
    """

    outline: Table
    firsts: Table
    arms: Table
    bilge: Table
    eddies: Table
    drag: Table
    added_mass: Table
    spacing: float
    centre: float
    deepest: float
    weight: Table
    inverse_mass: Table
    stiffness: Table
    damping: Table
    poles: Table
    residues: Table
    capsize_angle: float


class Work(NamedTuple):
    """`of_place` holds the forces that do not depend on speed, and `forces` all of them.

    `recent` holds the channels at `TAPS` instants, each in the place of the oldest.
    """

    state: Table
    trial: Table
    rate: Table
    total: Table
    waves: Table
    of_place: Table
    forces: Table
    tuning: Table
    heads: Table
    recent: Table


@inlined
def _add(table: Table, row: int, value: Lanes) -> None:
    store(table, row, load(table, row) + value)


@inlined
def _add_strip(table: Table, arm: float, forces: Forces) -> None:
    across, up, moment = forces
    _add(table, SWAY, across)
    _add(table, HEAVE, up)
    _add(table, ROLL, moment)
    _add(table, PITCH, up * arm)
    _add(table, YAW, across * arm)


@inlined
def _cubic(waves: Table, row: int, y: Lanes) -> Lanes:
    upper = load(waves, row + 2) + y * load(waves, row + 3)
    return load(waves, row) + y * (load(waves, row + 1) + y * upper)


@inlined
def _head(water: tuple[Body, Table, int], y: Lanes, z: Lanes) -> Lanes:
    """Pressure in metres of water, y to port of the track and z above still water.

    As in the section, it is s / (1 + p) at an immersion s, where p is the dynamic head's mean
    gradient above that point.
    """
    body, waves, row = water
    immersion = load(waves, row + SURFACE) + y * _cubic(waves, row + SURFACE + 1, y) - z
    if not any_less(0, immersion):
        return immersion
    row += GRADIENT
    s = if_less(immersion, body.deepest, immersion, body.deepest)
    second = load(waves, row + 7) + y * load(waves, row + 8)
    first = load(waves, row + 4) + y * (load(waves, row + 5) + y * load(waves, row + 6))
    stretched = immersion + s * (_cubic(waves, row, y) + s * (first + s * second))
    return if_less(0, immersion, stretched_head(immersion, stretched), immersion)


_pressure_forces = pressure_forces(_head)


@inlined
def _steep_wave_forces(body: Body, waves: Table, strip: int) -> Forces:
    """What a steep wave adds to the water's linear acceleration, on the strip's added mass."""
    row, mass = MODES + A_STRIP * strip + ACCELERATION, body.added_mass[strip]
    excess = steep_excess(load(waves, row + 1))
    across, up = load(waves, row) * excess, load(waves, row + 1) * excess
    return across * mass[0], up * mass[1], across * mass[2]


@inlined
def _forces_of_place(body: Body, work: Work) -> None:
    for force in range(MODES):
        total = load(work.waves, force) - body.weight[force]
        for mode in range(MODES):
            total -= load(work.trial, mode) * body.stiffness[force, mode]
        store(work.of_place, force, total)
    cosine, sine = turn(load(work.trial, ROLL))
    _add(work.of_place, ROLL, load(work.tuning, HARDENING) * -1.0 * sine * sine * sine)
    height, pitch = load(work.trial, HEAVE) + body.centre, load(work.trial, PITCH)
    scale = GRAVITY * body.spacing
    for strip in range(len(body.arms)):
        arm = body.arms[strip]
        level = height + pitch * arm
        outline = body.outline[body.firsts[strip] : body.firsts[strip + 1]]
        water = body, work.waves, MODES + A_STRIP * strip
        side, lift, couple = _pressure_forces(outline, water, level, cosine, sine, work.heads)
        across, up, moment = _steep_wave_forces(body, work.waves, strip)
        across += scale * (side * cosine + lift * sine)
        up += scale * (lift * cosine - side * sine)
        moment += scale * (couple + load(work.tuning, LOWERING) * side)
        _add_strip(work.of_place, arm, (across, up, moment))


@inlined
def _viscous(body: Body, work: Work, strip: int) -> Forces:
    state, waves, row = work.trial, work.waves, MODES + A_STRIP * strip
    arm, bilge = body.arms[strip], body.bilge[strip]
    sway = load(state, SPEED + SWAY) + load(state, SPEED + YAW) * arm
    heave = load(state, SPEED + HEAVE) + load(state, SPEED + PITCH) * arm
    speeds = sway, heave, load(state, SPEED + ROLL)
    water = load(waves, row + BILGES), load(waves, row + BILGES + 1)
    damping = load(work.tuning, QUADRATIC_DAMPING) * body.eddies[strip]
    across, up, moment = bilge_forces(bilge, speeds, water, damping)
    slip = load(waves, row + CURRENT) - sway
    return across + slip * magnitude(slip) * body.drag[strip], up, moment


@inlined
def _rates(body: Body, work: Work) -> None:
    """From `work.trial` to `work.rate`."""
    for force in range(MODES):
        total = load(work.of_place, force)
        for mode in range(MODES):
            total -= load(work.trial, SPEED + mode) * body.damping[force, mode]
        for row in range(len(body.residues)):
            if body.residues[row, force]:
                total -= load(work.trial, MEMORY + row) * body.residues[row, force]
        store(work.forces, force, total)
    _add(
        work.forces, ROLL, load(work.tuning, LINEAR_DAMPING) * -1.0 * load(work.trial, SPEED + ROLL)
    )
    for strip in range(len(body.arms)):
        _add_strip(work.forces, body.arms[strip], _viscous(body, work, strip))
    for mode in range(MODES):
        acceleration, speed = every(0), load(work.trial, SPEED + mode)
        for force in range(MODES):
            acceleration += load(work.forces, force) * body.inverse_mass[mode, force]
        store(work.rate, mode, speed)
        store(work.rate, SPEED + mode, acceleration)
        radiate(body.poles, work, MEMORY + 2 * mode * len(body.poles), speed)


@inner
def _expand(expansion: Table, series: Table, instant: int, recent: Table) -> None:
    """From the series to the channels at one instant. The linear forces are series of their own."""
    channels, count = expansion.shape
    given, row = instant * count, instant % TAPS * channels
    for force in range(MODES):
        store(recent, row + force, load(series, given + force))
    for start in range(MODES, channels, _SUMS_AT_ONCE):
        first = min(start, channels - _SUMS_AT_ONCE)
        a = b = c = d = every(0)
        for number in range(MODES, count):
            value = load(series, given + number)
            a += value * expansion[first, number]
            b += value * expansion[first + 1, number]
            if _SUMS_AT_ONCE > 2:
                c += value * expansion[first + 2, number]
                d += value * expansion[first + 3, number]
        store(recent, row + first, a)
        store(recent, row + first + 1, b)
        if _SUMS_AT_ONCE > 2:
            store(recent, row + first + 2, c)
            store(recent, row + first + 3, d)


@entry
def integrate(
    body: Body,
    work: Work,
    expansion: Table,
    series: Table,
    weights: Table,
    step: float,
    motion: Table,
) -> None:
    """Fill `motion` (instant, mode, lane) from `work.state`, and leave that an instant further on.

    `series` are the waves, (instant, series, lane), and `expansion` (channel, series) makes the
    channels of them. The motion has `len(weights)` instants for each of theirs. `weights`
    interpolate the waves to each half of each step after each of those.
    """
    for row in range(len(work.state)):
        store(work.trial, row, load(work.state, row))
    for instant in range(TAPS):
        _expand(expansion, series, instant, work.recent)
    interpolate(work.recent, 0, weights[0, 0], work.waves)
    for sample in range(len(motion)):
        instant, halves = sample // len(weights), weights[sample % len(weights)]
        if instant and not sample % len(weights):
            _expand(expansion, series, instant + TAPS - 1, work.recent)
        for mode in range(MODES):
            store(motion, MODES * sample + mode, load(work.state, mode))
        for half in range(0, len(halves) - 1, 2):
            for stage in range(4):
                if stage % 2:
                    interpolate(work.recent, instant, halves[half + (stage + 1) // 2], work.waves)
                if stage != 2:
                    _forces_of_place(body, work)
                _rates(body, work)
                advance(work, MODES, ROLL, body.capsize_angle, stage, step)
