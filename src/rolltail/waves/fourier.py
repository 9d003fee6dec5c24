"""Fourier's transform between a real field and its modes, in vector instructions.

The solver only multiplies fields point by point, so the points may lie in any order. Leaving them
as the butterflies scramble them saves the sorting that a library's transform must do.

A field's even and odd points are the two parts of a complex one of half the length. That is held
in rows of one vector, the real parts first. Each pass joins rows, and the last joins lanes.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from rolltail.waves.butterflies import INDEX, TO_GRID, TO_MODES, Complex, Real, butterfly
from rolltail.waves.compiling import FEATURES
from rolltail.waves.lanes import aligned_zeros

# The tables and the cached code must agree on this, so it rests only on what names the cache.
VECTOR_BYTES = 64 if "+avx512f" in FEATURES else 32
_RADICES = (5, 3, 4, 2)


class Plan(NamedTuple):
    rows: int
    passes: NDArray[np.int64]  # of each: its radix, the rows between its terms, its first twiddle
    twiddles: NDArray[Any]  # each mode's turn across one point, then those of the passes


def fast_size(least: int) -> int:
    """The next number of points that the transform can take."""
    return min(odd * 2 ** max(5, math.ceil(math.log2(least / odd))) for odd in (1, 3, 5))


def room_for(points: int) -> int:
    """The numbers that a field or its spectrum takes up: each half has a spare row."""
    return 64 * (points // 64 + 1)


def plan(points: int, dtype: type) -> Plan:
    width = VECTOR_BYTES // np.dtype(dtype).itemsize
    rows = span = points // 2 // width
    passes, turns = [], [np.arange(points // 2).reshape(rows, width) / points]
    while span > 1:
        radix = next(each for each in _RADICES if span % each == 0)
        span //= radix
        passes.append((radix, span, sum(map(len, turns))))
        place = np.arange(span * width).reshape(span, 1, width) / (radix * span * width)
        turns.append((place * np.arange(1, radix)[:, None]).reshape(-1, width))
    angles = 2 * np.pi * np.concatenate(turns)
    twiddles = aligned_zeros((2, len(angles), width), dtype)
    twiddles[:] = np.cos(angles), np.sin(angles)
    return Plan(rows, np.array(passes, np.int64).reshape(-1, 3), twiddles)


class _Transform:
    """Writes one direction's code. Going to the modes undoes each step, in the reverse order."""

    def __init__(self, context: Any, builder: Any, kinds: Any, values: Any, sign: int) -> None:
        def array(kind: Any, value: Any) -> Any:
            return context.make_array(kind)(context, builder, value)

        self.builder, self.sign = builder, sign
        self.width = 8 * VECTOR_BYTES // kinds[1].dtype.bitwidth
        self.vector = ir.VectorType(context.get_value_type(kinds[1].dtype), self.width)
        rows, passes, twiddles = cgutils.unpack_tuple(builder, values[0])
        self.rows, self.passes = rows, array(kinds[0][1], passes)
        self.twiddles = self._halves(array(kinds[0][2], twiddles))
        spectrum, factor, field = map(array, kinds[1:4], values[1:4])
        self.spectrum, self.field = self._halves(spectrum), self._halves(field)
        self.factor = factor.data

    def to_grid(self) -> None:
        def mode(at: Any) -> Complex:
            return self._read(self.spectrum, at).scaled(self._load(self.factor, at))

        self._fold(mode, partial(self._write, self.field))
        zero = Real(self.builder, self.vector(None))
        self._write(self.field, self._at(self.rows), Complex(zero, zero))
        self._join_rows()
        self._join_lanes()

    def to_modes(self) -> None:
        def keep(at: Any, mode: Complex) -> None:
            self._write(self.spectrum, at, mode.scaled(self._load(self.factor, at)))

        self._join_lanes()
        self._join_rows()
        # Mode 0 is its own mirror image.
        self._write(self.field, self._at(self.rows), self._read(self.field, INDEX(0)))
        self._fold(partial(self._read, self.field), keep)

    def _fold(self, read: Callable[[Any], Complex], write: Callable[..., None]) -> None:
        """Between the real field's modes and the complex one's, each with its mirror image."""
        builder = self.builder
        last = builder.sub(self._at(self.rows), INDEX(self.width - 1))
        to_the_middle = builder.add(builder.ashr(self.rows, INDEX(1)), INDEX(1))
        with cgutils.for_range(builder, to_the_middle) as loop:
            at = self._at(loop.index)
            mirror = builder.sub(last, at)
            own, image = read(at), read(mirror).mirrored()
            odd = (own - image).times(self._read(self.twiddles, at), self.sign)
            even, odd = own + image, odd.turned(self.sign / 4)
            write(mirror, (even - odd).mirrored())
            write(at, even + odd)

    def _join_rows(self) -> None:
        builder, count = self.builder, self.builder.extract_value(self.passes.shape, 0)
        with cgutils.for_range(builder, count) as loop:
            from_last = builder.sub(builder.sub(count, INDEX(1)), loop.index)
            at = builder.mul(loop.index if self.sign == TO_GRID else from_last, INDEX(3))
            radix, span, twiddle = (
                builder.load(builder.gep(self.passes.data, [builder.add(at, INDEX(column))]))
                for column in range(3)
            )
            for each in _RADICES:
                with builder.if_then(builder.icmp_signed("==", radix, INDEX(each))):
                    self._one_pass(each, span, twiddle)

    def _one_pass(self, radix: int, span: Any, first_twiddle: Any) -> None:
        builder = self.builder
        block = builder.mul(span, INDEX(radix))
        with (
            cgutils.for_range_slice(builder, INDEX(0), self.rows, block) as (start, _),
            cgutils.for_range(builder, span) as loop,
        ):
            first = builder.add(start, loop.index)
            rows = [builder.add(first, builder.mul(span, INDEX(n))) for n in range(radix)]
            twiddle = builder.add(first_twiddle, builder.mul(loop.index, INDEX(radix - 1)))
            terms = [self._read(self.field, self._at(row)) for row in rows]
            if self.sign == TO_GRID:
                terms = butterfly(terms, self.sign)
            for n in range(1, radix):
                turn = self._read(self.twiddles, self._at(builder.add(twiddle, INDEX(n - 1))))
                terms[n] = terms[n].times(turn, self.sign)
            if self.sign == TO_MODES:
                terms = butterfly(terms, self.sign)
            for row, term in zip(rows, terms, strict=True):
                self._write(self.field, self._at(row), term)

    def _join_lanes(self) -> None:
        """Two rows swap lanes, so that the terms of each butterfly face each other."""
        builder, lanes = self.builder, np.arange(self.width)
        gaps = [2**level for level in range(int(math.log2(self.width)))][:: -self.sign]

        def swapped(a: Complex, b: Complex, gap: int) -> tuple[Complex, Complex]:
            low = np.where(lanes & gap, lanes - gap + self.width, lanes)
            return a.picked(b, low.tolist()), a.picked(b, (low + gap).tolist())

        with cgutils.for_range_slice(builder, INDEX(0), self.rows, INDEX(2)) as (row, _):
            first, second = self._at(row), self._at(builder.add(row, INDEX(1)))
            a, b = self._read(self.field, first), self._read(self.field, second)
            for gap in gaps:
                turns = self.sign * (lanes % gap) / (2 * gap)
                if self.sign == TO_GRID:
                    a, b = swapped(a, b, gap)
                    a, b = a + b, (a - b).turned(turns)
                else:
                    b = b.turned(turns)
                    a, b = swapped(a + b, a - b, gap)
            self._write(self.field, first, a)
            self._write(self.field, second, b)

    def _halves(self, array: Any) -> tuple[Any, Any]:
        """Where an array's real parts begin, and its imaginary ones."""
        half = self.builder.ashr(array.nitems, INDEX(1))
        return array.data, self.builder.gep(array.data, [half])

    def _at(self, row: Any) -> Any:
        return self.builder.mul(row, INDEX(self.width))

    def _address(self, start: Any, at: Any) -> Any:
        return self.builder.bitcast(self.builder.gep(start, [at]), self.vector.as_pointer())

    def _load(self, start: Any, at: Any) -> Real:
        return Real(self.builder, self.builder.load(self._address(start, at), align=4))

    def _read(self, halves: tuple[Any, Any], at: Any) -> Complex:
        return Complex(*(self._load(start, at) for start in halves))

    def _write(self, halves: tuple[Any, Any], at: Any, value: Complex) -> None:
        for start, part in zip(halves, (value.real, value.imag), strict=True):
            self.builder.store(part.value, self._address(start, at), align=4)


def _to_grid(_typing: Any, plan: Any, spectrum: Any, factor: Any, field: Any) -> Any:
    """Fill `field` from the spectrum's modes, each times its `factor`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        _Transform(context, builder, signature.args, values, TO_GRID).to_grid()

    return types.void(plan, spectrum, factor, field), generate


def _to_modes(_typing: Any, plan: Any, spectrum: Any, factor: Any, field: Any) -> Any:
    """The reverse, where a `factor` of 0.5 / points gives the modes themselves. Spoils `field`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        _Transform(context, builder, signature.args, values, TO_MODES).to_modes()

    return types.void(plan, spectrum, factor, field), generate


to_grid: Any = intrinsic(_to_grid)
to_modes: Any = intrinsic(_to_modes)
