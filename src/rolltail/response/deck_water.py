"""Water on an open deck, which takes time to run on and off: compiled, with a ship in each lane.

The pressure round an outline floods a deck to the sea's level at once, and drains it at once. Here
the water obeys the shallow-water equations across the deck (Dillingham, 1981), and its force is
what it adds to that. Lifting it out of the sea takes much of the energy of a large roll.
"""

import math
from typing import Any

import numpy as np

from rolltail.arrays import Array
from rolltail.response.stepping import Table, magnitude
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.compiling import inlined, inner
from rolltail.waves.lanes import Lanes, any_less, every, if_less, load, store

CELLS = 8
# A deck's rows: each cell's head (m) and discharge (m2/s); the head at the two edges, of the
# undisturbed sea and of the water beside the hull; the head of a metre of water on this slope,
# or 0 at first; whether it is wet; and what the water adds to the lift (m2) and the moment (m3).
HEAD, DISCHARGE, SEA, BESIDE = 0, CELLS, 2 * CELLS, 2 * CELLS + 2
UPRIGHT, WET, LIFT, MOMENT, A_DECK = range(BESIDE + 2, BESIDE + 7)
# Of the deck's breadth: a film that drains away in sqrt(breadth / g), so that the work can stop.
_FILM = 2e-4
# Cosines of the heel. Between them the water ceases to lie on the deck, and its force fades out.
_LYING, _STANDING = 0.75, 0.5
# Of a wave in water as deep as the deck is broad. No head is let past that.
_COURANT = 0.6

Edges = tuple[Lanes, Lanes]


def deck_edge(side: Array) -> Array:
    """The corner of a side above water, (point, half-breadth and height in m)."""
    return side[np.argmax(side[:, 0] / side[:, 0].max() + side[:, 1] / side[:, 1].max())]


@inlined
def _larger(a: Lanes, b: Lanes) -> Lanes:
    return if_less(a, b, b, a)


@inlined
def _smaller(a: Lanes, b: Lanes) -> Lanes:
    return if_less(a, b, a, b)


@inlined
def _onward(head: Lanes, speed: Lanes, fastest: float) -> tuple[Lanes, Lanes]:
    """The flux of water and of momentum that leaves a cell in the sense of `speed`.

    It is kinetic (Perthame and Simeoni, 2001): that of particles whose speeds are spread evenly,
    sqrt(1.5 g head) to either side of the water's.
    """
    square = 1.5 * GRAVITY * head
    spread = 0.125 * fastest + square * (2 / fastest)
    for _ in range(5):  # Newton's steps to the root
        spread = 0.5 * (spread + square / spread)
    most, least = _larger(speed + spread, 0), _larger(speed - spread, 0)
    density = head / (2 * spread)
    squares, cubes = most * most - least * least, most * most * most - least * least * least
    return density * squares * 0.5, density * cubes * (1 / 3)


@inlined
def _fluxes(left: tuple[Lanes, ...], right: tuple[Lanes, ...], fastest: float) -> tuple[Lanes, ...]:
    """Of water, and of momentum out of the left cell and into the right one.

    A cell is its head, its speed, and its bed: the deck's height over the sea's level, as a head.
    The bed enters as in Chen and Noelle (2017), so water at the sea's level stays at rest, and a
    film still runs down a steep deck.
    """
    (h1, u1, bed1), (h2, u2, bed2) = left, right
    sill = _smaller(_larger(bed1, bed2), _smaller(bed1 + h1, bed2 + h2))
    over1, over2 = _smaller(bed1 + h1 - sill, h1), _smaller(bed2 + h2 - sill, h2)
    ahead, back = _onward(over1, u1, fastest), _onward(over2, 0 - u2, fastest)
    momentum = ahead[1] + back[1]
    return (
        ahead[0] - back[0],
        momentum + GRAVITY / 2 * (h1 + over1) * (sill - bed1),
        momentum + GRAVITY / 2 * (h2 + over2) * (sill - bed2),
    )


@inlined
def _level(sea: Edges, cell: int) -> Lanes:
    return sea[0] + (sea[1] - sea[0]) * ((cell + 0.5) / CELLS)


@inlined
def _flow(deck: Table, breadth: float, sea: Edges, beside: Edges, step: float) -> None:
    """One step. Beyond each edge the water is at rest, with the head `beside`."""
    fastest, pace = math.sqrt(GRAVITY * breadth), step * CELLS / breadth
    left = _larger(beside[0], 0), every(0), 0 - sea[0]
    water = momentum = every(0)
    for cell in range(CELLS + 1):
        right = _larger(beside[1], 0), every(0), 0 - sea[1]
        if cell < CELLS:
            head = load(deck, HEAD + cell)
            speed = load(deck, DISCHARGE + cell) / (head + 0.25 * _FILM * breadth)
            right = head, _larger(_smaller(speed, fastest / 2), -fastest / 2), 0 - _level(sea, cell)
        passed, lost, gained = _fluxes(left, right, fastest)
        if cell:
            store(deck, HEAD + cell - 1, _larger(left[0] + (water - passed) * pace, 0))
            store(deck, DISCHARGE + cell - 1, left[0] * left[1] + (momentum - lost) * pace)
        left, water, momentum = right, passed, gained


@inlined
def _between(deck: Table, row: int, now: Edges, share: float) -> Edges:
    first, last = load(deck, row), load(deck, row + 1)
    return first + (now[0] - first) * share, last + (now[1] - last) * share


@inner
def _flood(deck: Table, breadth: float, sea: Edges, beside: Edges, duration: float) -> None:
    steps = math.ceil(duration * math.sqrt(GRAVITY * breadth) * CELLS / breadth / _COURANT)
    for step in range(steps):
        share = (step + 0.5) / steps
        heads = _between(deck, SEA, sea, share), _between(deck, BESIDE, beside, share)
        _flow(deck, breadth, heads[0], heads[1], duration / steps)
    wet = lift = moment = every(0)
    drained = _FILM * duration * math.sqrt(GRAVITY * breadth)
    for cell in range(CELLS):
        level, head = _level(sea, cell), load(deck, HEAD + cell)
        left = _larger(head - _smaller(_larger(0 - level, 0), drained), 0)
        store(deck, HEAD + cell, left)
        store(deck, DISCHARGE + cell, load(deck, DISCHARGE + cell) * (left / (head + 1e-20)))
        extra = (left - _larger(level, 0)) * (breadth / CELLS)
        wet += left + magnitude(extra)
        lift -= extra
        moment += extra * (breadth * ((cell + 0.5) / CELLS - 0.5))
    store(deck, WET, wet)
    store(deck, LIFT, lift)
    store(deck, MOMENT, moment)


@inlined
def _highest(sea: Edges, beside: Edges) -> Lanes:
    return _larger(_larger(sea[0], sea[1]), _larger(beside[0], beside[1]))


def edge_heads(head_at: Any) -> Any:
    """Compile the sea's heads at a deck's two edges, as `pressure_forces` does for an outline."""

    @inlined
    def heads(water: Any, edge: Any, level: Lanes, cosine: Lanes, sine: Lanes) -> Edges:
        across, up = edge[1] * sine, level + edge[1] * cosine
        out, down = edge[0] * cosine, edge[0] * sine
        return head_at(water, across - out, up + down), head_at(water, across + out, up - down)

    return heads


@inlined
def follow(
    deck: Table,
    half_breadth: float,
    heads: Edges,
    run_up: Edges,
    cosine: Lanes,
    afloat: Lanes,
    elapsed: float,
) -> tuple[Lanes, Lanes]:
    """Move the water on by `elapsed` s, to the undisturbed sea's `heads` at the two edges.

    They are in m, and negative above the water. No water is taken on where `afloat` is not
    positive, which spares the work for a capsized ship. Returns the lift and the moment over
    gravity, which leans the mast to the second edge.
    """
    breadth = 2 * half_breadth
    sea = (
        if_less(0, afloat, _smaller(heads[0], breadth), -breadth),
        if_less(0, afloat, _smaller(heads[1], breadth), -2 * breadth),
    )
    beside = sea[0] + run_up[0], sea[1] + run_up[1]
    before, upright = load(deck, UPRIGHT), _larger(cosine, _LYING)
    store(deck, UPRIGHT, upright)
    if not any_less(0, before):  # a ship that was held heeled has a flooded deck
        for cell in range(CELLS):
            store(deck, HEAD + cell, _larger(_level(sea, cell), 0))
        store(deck, WET, if_less(0, _larger(sea[0], sea[1]), 1, 0))
    elif elapsed and any_less(0, _larger(_highest(sea, beside), load(deck, WET))):
        for row in range(2 * CELLS):  # the same water presses harder on a deck that rights itself
            store(deck, row, load(deck, row) * upright / before)
        _flood(deck, breadth, sea, beside, elapsed)
    for side in range(2):
        store(deck, SEA + side, sea[side])
        store(deck, BESIDE + side, beside[side])
    share = _larger(_smaller((cosine - _STANDING) * (1 / (_LYING - _STANDING)), 1), 0)
    return load(deck, LIFT) * share, load(deck, MOMENT) * share
