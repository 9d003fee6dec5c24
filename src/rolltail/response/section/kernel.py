"""The section's equations of motion, compiled, with a ship in each lane.

Forces are per metre of length and over the water's density. Roll is clockwise, to leeward.
"""

from typing import NamedTuple

from rolltail.response import deck_water
from rolltail.response.forces import (
    Forces,
    bilge_forces,
    pressure_forces,
    steep_excess,
    stretched_head,
)
from rolltail.response.stepping import (
    Table,
    advance,
    interpolate,
    magnitude,
    radiate,
    small_turn,
    turn,
)
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.compiling import entry_using, inlined
from rolltail.waves.lanes import Lanes, any_less, every, if_less, load, store

Flow = tuple[Lanes, Lanes, Lanes, Lanes, Lanes]
"""The water's speed across the hull (m/s), past its two bilges (as roll rates, rad/s), and its
acceleration across and up (m/s2)."""

# The rows of the state: these, their speeds, and the memory of the radiated waves.
SWAY, HEAVE, ROLL = range(3)
SPEED, MEMORY = 3, 6
# The channels of the waves: three forces, two drift forces, and each mode's cosine and sine.
TRUE_DRIFT, IMPLIED_DRIFT, MODES = 3, 4, 5


class Body(NamedTuple):
    """`outline` is closed and anticlockwise about the centre of gravity, at height `centre`, and is
    `with_pressure_weights`.

    `bilge` is as `BilgeFlow.by_mode`. Without `steep_waves`, pressure is Wheeler's. `deck_edge` is
    the leeward one, in the outline's axes; with no half-breadth, the deck holds no water.
    """

    outline: Table
    centre: float
    weight: float
    mass: float
    inverse_mass: Table
    poles: Table
    residues: Table
    spring: float
    drag: float
    capsize_angle: float
    bilge: Table
    steep_waves: bool
    deck_edge: tuple[float, float]


class Field(NamedTuple):
    """See `LocalSea`. `transfer` gives the diffraction forces and the `Flow` by mode."""

    spacing: float
    bottom_echo: float
    upstream: float
    downstream: float
    transfer: Table


class Tuning(NamedTuple):
    """`lowering` moves the centre of gravity down, for the water's pressure."""

    lowering: float
    hardening: float
    linear_damping: float
    quadratic_damping: float
    wave_height: float
    drift: float


class Work(NamedTuple):
    state: Table
    trial: Table
    rate: Table
    total: Table
    waves: Table
    surface: Table
    pressure: Table
    deck: Table
    heads: Table


@inlined
def _decay(x: Lanes) -> Lanes:
    """exp(-x) for x >= 0. Past 1 it is rough, but still falls to nothing."""
    tail = 1 / 24 + x * (1 / 120 + x * (1 / 720 + x * (1 / 5040)))
    return 1 / (1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * tail))))


@inlined
def _series(modes: Table, real: Lanes, imaginary: Lanes) -> Lanes:
    """The real part of the polynomial with these coefficients, in two chains that overlap."""
    square_real, square_imaginary = real * real - imaginary * imaginary, 2 * real * imaginary
    top = len(modes) - 4
    a, b, c, d = load(modes, top), load(modes, top + 1), load(modes, top + 2), load(modes, top + 3)
    for row in range(top - 4, -1, -4):
        a, b, c, d = (
            load(modes, row) + a * square_real - b * square_imaginary,
            load(modes, row + 1) + a * square_imaginary + b * square_real,
            load(modes, row + 2) + c * square_real - d * square_imaginary,
            load(modes, row + 3) + c * square_imaginary + d * square_real,
        )
    return a + c * real - d * imaginary


@inlined
def _follow_drift(field: Field, work: Work, sway: Lanes) -> tuple[Forces, Flow]:
    """Centre the modes on the hull. Returns the diffraction forces and the flow there."""
    place = if_less(sway, field.upstream, field.upstream, sway)
    place = if_less(field.downstream, place, field.downstream, place)
    step_cosine, step_sine = turn(place * field.spacing)
    cosine, sine, echo = every(1), every(0), 1.0 if field.bottom_echo else 0.0
    across = up = moment = current = leeward = windward = pushed = lifted = every(0)
    for row in range(0, len(work.pressure), 2):
        a, b = load(work.waves, MODES + row), load(work.waves, MODES + row + 1)
        a, b = a * cosine - b * sine, a * sine + b * cosine
        store(work.pressure, row, a)
        store(work.pressure, row + 1, b)
        store(work.surface, row, a * (1 + echo))
        store(work.surface, row + 1, b * (1 + echo))
        across = across + a * field.transfer[row, 0] + b * field.transfer[row + 1, 0]
        up = up + a * field.transfer[row, 1] + b * field.transfer[row + 1, 1]
        moment = moment + a * field.transfer[row, 2] + b * field.transfer[row + 1, 2]
        current = current + a * field.transfer[row, 3] + b * field.transfer[row + 1, 3]
        leeward = leeward + a * field.transfer[row, 4] + b * field.transfer[row + 1, 4]
        windward = windward + a * field.transfer[row, 5] + b * field.transfer[row + 1, 5]
        pushed = pushed + a * field.transfer[row, 6] + b * field.transfer[row + 1, 6]
        lifted = lifted + a * field.transfer[row, 7] + b * field.transfer[row + 1, 7]
        cosine, sine = (
            cosine * step_cosine - sine * step_sine,
            cosine * step_sine + sine * step_cosine,
        )
        echo *= field.bottom_echo
    return (across, up, moment), (current, leeward, windward, pushed, lifted)


@inlined
def _run_up(field: Field, work: Work) -> tuple[Lanes, Lanes]:
    """What the hull adds to the elevation at its windward and its leeward side."""
    windward = leeward = every(0)
    for row in range(len(work.pressure)):
        windward += load(work.pressure, row) * field.transfer[row, 8]
        leeward += load(work.pressure, row) * field.transfer[row, 9]
    return windward, leeward


@inlined
def _head(water: tuple[Body, Field, Work], x: Lanes, y: Lanes) -> Lanes:
    """Pressure in metres of water. It is zero on the surface, and negative above.

    Wheeler's (1970) head at an immersion s is s (1 - p), where p is the dynamic head's mean
    gradient. Under a steep crest that falls to nothing. Here the wave decays with the head itself,
    as it does along the water's own paths, which gives s / (1 + p) and is right to second order.
    """
    body, field, work = water
    cosine, sine = small_turn(x * field.spacing)
    immersion = _series(work.surface, cosine, sine) - y
    if not any_less(0, immersion):
        return immersion
    decay = _decay(if_less(0, immersion, immersion, 0) * field.spacing)
    head = _series(work.pressure, cosine * decay, sine * decay) - y
    if field.bottom_echo:
        echo = if_less(decay, field.bottom_echo, 1, field.bottom_echo / decay)
        head += _series(work.pressure, cosine * echo, sine * echo)
    if body.steep_waves:
        head = stretched_head(immersion, 2 * immersion - head)
    return if_less(0, immersion, head, immersion)


_pressure_forces, _deck_heads = pressure_forces(_head), deck_water.edge_heads(_head)


@inlined
def _remembered(body: Body, state: Table) -> Forces:
    """The force of the waves that the hull has radiated, against its motion."""
    across = up = moment = every(0)
    for row in range(len(body.residues)):
        each = load(state, MEMORY + row)
        across = across + each * body.residues[row, 0]
        up = up + each * body.residues[row, 1]
        moment = moment + each * body.residues[row, 2]
    return across, up, moment


@inlined
def _forces_of_place(
    body: Body, field: Field, tuning: Tuning, work: Work, elapsed: float
) -> tuple[Forces, Flow]:
    """All that do not depend on speed, at `work.trial`; and the flow there.

    The water on deck is moved on by the time `elapsed` since the last place.
    """
    sway, heave, waves = load(work.trial, SWAY), load(work.trial, HEAVE), work.waves
    cosine, sine = turn(load(work.trial, ROLL))
    (across, up, moment), flow = _follow_drift(field, work, sway)
    water, level = (body, field, work), heave + body.centre
    side, lift, couple = _pressure_forces(body.outline, water, level, cosine, sine, work.heads)
    if body.deck_edge[0]:
        heads = _deck_heads(water, body.deck_edge, level, cosine, sine)
        afloat = body.capsize_angle - magnitude(load(work.state, ROLL))
        added = deck_water.follow(
            work.deck, body.deck_edge[0], heads, _run_up(field, work), cosine, afloat, elapsed
        )
        lift, couple = lift + added[0], couple + added[1]
    drift = load(waves, TRUE_DRIFT) * tuning.drift - load(waves, IMPLIED_DRIFT)
    drift *= tuning.wave_height
    across += load(waves, SWAY) + GRAVITY * (side * cosine + lift * sine)
    up += load(waves, HEAVE) + GRAVITY * (lift * cosine - side * sine) - body.weight
    moment += load(waves, ROLL) + GRAVITY * (couple + tuning.lowering * side)
    moment -= drift * body.centre + tuning.hardening * sine * sine * sine
    return (across + drift - body.spring * sway, up, moment), flow


@inlined
def _viscous(body: Body, tuning: Tuning, state: Table, flow: Flow) -> Forces:
    sway, heave, roll = load(state, SPEED), load(state, SPEED + HEAVE), load(state, SPEED + ROLL)
    damping = every(tuning.quadratic_damping)
    across, up, moment = bilge_forces(body.bilge, (sway, heave, roll), (flow[1], flow[2]), damping)
    slip = flow[0] - sway
    return across + body.drag * slip * magnitude(slip), up, moment - tuning.linear_damping * roll


@inlined
def _rates(body: Body, tuning: Tuning, work: Work, forces: Forces, flow: Flow) -> None:
    """From `work.trial` to `work.rate`.

    Diffraction holds the water's linear acceleration. What a steep wave adds to that, by the
    stretching of `_head`, acts as the opposite acceleration of the hull would.
    """
    radiated, viscous = _remembered(body, work.trial), _viscous(body, tuning, work.trial, flow)
    excess = steep_excess(flow[4])
    steep = flow[3] * excess, flow[4] * excess, every(0)
    # The hull's own mass is all that resists moving with the water.
    across = forces[0] + viscous[0] - radiated[0] - body.mass * steep[0]
    up = forces[1] + viscous[1] - radiated[1] - body.mass * steep[1]
    moment = forces[2] + viscous[2] - radiated[2]
    for mode in range(3):
        inverse = body.inverse_mass[mode]
        relative = across * inverse[0] + up * inverse[1] + moment * inverse[2]
        store(work.rate, mode, load(work.trial, SPEED + mode))
        store(work.rate, SPEED + mode, relative + steep[mode])
        radiate(body.poles, work, MEMORY + 2 * mode * len(body.poles), relative)


@entry_using("../response/deck_water.py")
def integrate(
    body: Body,
    field: Field,
    tuning: Tuning,
    work: Work,
    table: Table,
    weights: Table,
    step: float,
    motion: Table,
) -> None:
    """Fill `motion` (instant, mode, lane), starting from `work.state`.

    `table` holds the waves by instant, channel and lane; one lane stands for all. The rows of
    `weights` interpolate it to each half of each of the steps between two instants.
    """
    for row in range(len(work.state)):
        store(work.trial, row, load(work.state, row))
    interpolate(table, 0, weights[0], work.waves)
    for sample in range(len(motion)):
        for mode in range(3):
            store(motion, 3 * sample + mode, load(work.state, mode))
        for half in range(0, len(weights) - 1, 2):
            for stage in range(4):
                if stage % 2:
                    interpolate(table, sample, weights[half + (stage + 1) // 2], work.waves)
                if stage != 2:
                    elapsed = step / 2 if stage else 0.0
                    forces, flow = _forces_of_place(body, field, tuning, work, elapsed)
                _rates(body, tuning, work, forces, flow)
                advance(work, 3, ROLL, body.capsize_angle, stage, step)
